"""The tab of a batch: its sheet and options, its runs as they end, and its answer."""

from __future__ import annotations

from pathlib import Path
from queue import SimpleQueue
from typing import Any

import pandas as pd
from napari import Viewer
from napari.layers import Points, Shapes
from qtpy.QtCore import QTimer, QUrl
from qtpy.QtGui import QDesktopServices
from qtpy.QtWidgets import QCheckBox, QFileDialog, QLineEdit, QWidget

from unblink import _core
from unblink._batch.batch import Batch, batch
from unblink._napari.calibration import calibrate
from unblink._napari.columns import layer_columns, layer_table
from unblink._napari.controls import Choice, Fold, Form, Text, button, row, scrolling, stack
from unblink._napari.features_view import FeaturesView
from unblink._napari.layer_state import LayerState
from unblink._napari.mapping import mapping_of
from unblink._napari.option_form import OptionForm
from unblink._napari.placement import Placement
from unblink._napari.run import with_labels
from unblink._napari.sheet_editor import SheetEditor, save_sheet
from unblink._napari.task_bar import TaskBar
from unblink._progress import ProgressCallback
from unblink._table import Table

_GUIDE = (
    "Give each table its condition. The first is the reference. Rows with one cell are parts of "
    "it, and a place is where in the cell. Select several cells to type into all."
)
_POLL_INTERVAL = 200  # In ms.


class BatchPanel(QWidget):
    def __init__(self, viewer: Viewer, task: TaskBar) -> None:
        super().__init__()
        self._viewer, self._task = viewer, task
        self._news: SimpleQueue[Table | str] = SimpleQueue()  # From the batch's thread.
        self._ended: list[pd.DataFrame] = []
        self._report = Path()
        self.sheet = SheetEditor(task.refuse, self._add_shapes)
        self.analysis = Choice()
        for analysis in _core.catalogue():
            if analysis.needs_table and any(spec.key == "roi" for spec in analysis.options):
                self.analysis.addItem(_core.title_of_analysis(analysis.name), analysis.name)
        self.options = OptionForm(viewer, of_files=True)
        self.primary, self.comparisons, self.out = QLineEdit(), QLineEdit(), QLineEdit()
        self.primary.setPlaceholderText("clustering_strength")
        self.comparisons.setPlaceholderText("each against the first")
        self.pool = QCheckBox()
        self.answer, self.warnings, self.verdict = Text("", "#56B4E9"), Text("", "#E69F00"), Text()
        self.runs = FeaturesView()
        self.runs.setMinimumHeight(200)
        self.open = button("Open report", "The figure, each run and all comparisons.", self._open)
        self._plan = Fold(
            "Tables and options", Text(_GUIDE), self.sheet, self._form(), self.options
        )
        self._plan.heading.setChecked(True)
        parts = self._plan, self.answer, self.open, self.runs, self.warnings, self.verdict
        stack(self, scrolling(*parts))
        self.open.hide()
        self.runs.hide()
        self._timer = QTimer(self)
        self._timer.setInterval(_POLL_INTERVAL)
        self._timer.timeout.connect(self._show_news)
        task.busy_changed.connect(self._on_busy)
        self.analysis.currentIndexChanged.connect(self._show_analysis)
        self._show_analysis()

    def start(self) -> None:
        """A batch that was stopped goes on from its finished runs."""
        if not (out := self.out.text().strip()):
            raise _core.OptionError('Choose a folder for the results under "Save in".')
        content, analysis = self.sheet.content(), _core.find_analysis(self.analysis.currentData())
        self._news = SimpleQueue()
        settings: dict[str, Any] = {
            "options": self.options.values(),
            "primary": self.primary.text().strip(),
            "comparisons": self.comparisons.text().strip(),
            "pool_kinetics": self.pool.isChecked(),
            "on_run": self._news.put,
            "on_warning": self._news.put,
        }

        def work(progress: ProgressCallback) -> Batch:
            try:
                sheet = save_sheet(content, Path(out))
                return batch(analysis.name, sheet=sheet, out=out, progress=progress, **settings)
            except _core.OptionError as error:
                raise _core.OptionError(with_labels(str(error), analysis.options)) from None

        self._ended, self._report = [], Path(out).absolute() / "report.html"
        for text in self.answer, self.warnings, self.verdict:
            text.say("")
        self.open.hide()
        self.runs.hide()
        self._task.start(work, self._show_outcome)
        self._timer.start()

    def _form(self) -> QWidget:
        box = QWidget()
        form = Form(box)
        browse = button("Folder…", "Choose the folder.", self._ask_for_folder)
        form.add("Save in", row(self.out, browse), "Finished runs in this folder are not repeated.")
        form.add("Primary estimate", self.primary, "The one that answers your question.")
        form.add("Comparisons", self.comparisons, "As: mutant vs control; rescue vs mutant.")
        form.add("Pool the blinking", self.pool, "Fit one set of rates to all tables.")
        form.add("Analysis", self.analysis, "What to find out of each table.")
        return box

    def _ask_for_folder(self) -> None:
        self.out.setText(QFileDialog.getExistingDirectory(self, "Save in") or self.out.text())

    def _show_analysis(self) -> None:
        self.options.show_analysis(_core.find_analysis(self.analysis.currentData()))

    def _add_shapes(self) -> None:
        chosen = self._viewer.layers.selection
        points, shapes = ([one for one in chosen if isinstance(one, k)] for k in (Points, Shapes))
        if len(points) != 1 or len(shapes) != 1:
            self._task.refuse("Select one layer of points and one of shapes in the list of layers.")
            return
        try:
            self.sheet.add_rows(_rows_of_shapes(points[0], shapes[0]))
        except _core.Error as error:
            self._task.refuse(str(error))

    def _on_busy(self, is_busy: bool) -> None:
        self._plan.setDisabled(is_busy)
        if not is_busy:
            self._timer.stop()

    def _show_news(self) -> None:
        before = len(self._ended)
        while not self._news.empty():
            if isinstance(item := self._news.get(), str):
                self.warnings.say(f"{self.warnings.text()}\n\n{item}".strip())
            else:
                self._ended.append(item.to_pandas())
        if len(self._ended) > before:
            rows = pd.concat(self._ended, ignore_index=True)
            self.runs.show_rows(rows[[*rows.columns.drop("outcome"), "outcome"]])
            self.runs.show()
            self._plan.heading.setChecked(False)

    def _show_outcome(self, outcome: Batch) -> None:
        self._show_news()
        failures = [f"{name} failed: {why}" for name, why in outcome.failures.items()]
        self.answer.say(outcome.answer)
        self.warnings.say("\n\n".join([*outcome.warnings, *failures]))
        self.verdict.say(outcome.verdict)
        self.open.show()

    def _open(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(self._report)))


def _rows_of_shapes(layer: Points, shapes: Shapes) -> list[dict[str, Any]]:
    """As parts of one cell, which the user can change."""
    points, mapping = LayerState.of(layer).copy(), mapping_of(layer)
    lengths = calibrate(points, mapping)
    table = layer_table(points, layer_columns(points, mapping, lengths))
    region = Placement.of(points, mapping, lengths).region(LayerState.of(shapes))
    is_in_pixels = lengths.pixel and _core.has_lengths_in_pixels(list(table))
    return [
        {
            "table": (layer.name, table),
            "cell": layer.name,
            "name": f"{layer.name}_{number}",
            "roi": (f"shape {number}", {"type": "Polygon", "coordinates": polygon}),
            "roi_pixel_size": "1",
            **({"pixel_size": str(lengths.pixel)} if is_in_pixels else {}),
        }
        for number, polygon in enumerate(region.get("geometries", [region])[0]["coordinates"], 1)
    ]
