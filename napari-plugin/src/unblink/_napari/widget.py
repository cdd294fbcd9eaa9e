"""The dock widget. It starts the jobs, and hands their outcomes to the viewer and the tabs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from napari import Viewer
from napari.layers import Layer, Points
from qtpy.QtCore import QSize
from qtpy.QtWidgets import QFileDialog, QTabWidget, QWidget

from unblink._core import Error, title_of_analysis
from unblink._napari.batch_panel import BatchPanel
from unblink._napari.controls import stack
from unblink._napari.curves_panel import CurvesPanel
from unblink._napari.inspect_panel import InspectPanel, clickable_layers
from unblink._napari.messages import warn
from unblink._napari.pictures_panel import PicturesPanel
from unblink._napari.reader import has_depth, read_layers
from unblink._napari.removal_guard import RemovalGuard
from unblink._napari.results_panel import PythonPanel, ResultsPanel
from unblink._napari.run import Outcome, perform, reopen
from unblink._napari.saving import save_outcome
from unblink._napari.setup_panel import SetupPanel
from unblink._napari.task_bar import TaskBar
from unblink._napari.viewer_parts import show_depth, show_scale_bar
from unblink._progress import ProgressCallback

_ENDINGS = "*.csv *.tsv *.txt *.xls *.ascii *.gz *.hdf5 *.h5 *.mat *.smlm *.parquet *.npy"
_TABLES = f"Localization tables ({_ENDINGS});;All files (*)"


class UnblinkWidget(QWidget):
    def __init__(self, napari_viewer: Viewer) -> None:
        super().__init__()
        # napari may pass a proxy, which wraps a layer anew at each access, hiding its identity.
        self._viewer: Viewer = getattr(napari_viewer, "__wrapped__", napari_viewer)
        self._guard = RemovalGuard(self._viewer, self)
        self._input: Points | None = None  # Of the run under way.
        self.outcome: Outcome | None = None  # The one that the tabs show.
        self._outcomes: list[Outcome] = []
        self._runs = 0
        self._put_away: dict[Outcome, list[Layer]] = {}  # The layers hidden for another's sake.
        self.task = TaskBar(self._run)
        self.setup = SetupPanel(self._viewer, self._open_table, self._open_results)
        self.pictures = PicturesPanel(self._viewer, self.task)
        self.results = ResultsPanel(self.pictures, self._save, self._go_on)
        self.curves = CurvesPanel(self._viewer)
        self.inspect = InspectPanel(self._viewer)
        self.python = PythonPanel()
        self.tabs = QTabWidget()
        self.tabs.addTab(self.setup, "Set up")
        for title, panel in [
            ("Results", self.results),
            ("Curves", self.curves),
            ("Inspect", self.inspect),
            ("Python", self.python),
        ]:
            self.tabs.addTab(panel, title)
            self._offer(panel, False)
        self.batch = BatchPanel(self._viewer, self.task)
        self.tabs.addTab(self.batch, "Batch")
        stack(self, self.tabs, self.task, margin=4).setStretchFactor(self.tabs, 1)
        self.setMinimumWidth(370)

        self.task.busy_changed.connect(self._on_busy)
        self.inspect.selected.connect(self._show_inspection)
        self.pictures.layer_added.connect(self.inspect.follow_clicks)
        self.results.choice.activated.connect(lambda place: self._choose(self._outcomes[place]))
        self._viewer.layers.events.removed.connect(self._on_removed)

    def sizeHint(self) -> QSize:  # noqa: N802
        return QSize(400, 600)

    def _open_table(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, "Open a localization table", "", _TABLES)
        if path:
            self.task.start(partial(_opened, path), self._show_table)

    def _open_results(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "Open a folder of results", ""):
            self.task.start(partial(reopen, Path(folder)), self._show_outcome)

    def _show_table(self, opened: tuple[list[Layer], list[str]]) -> None:
        layers, warnings = opened
        self._choose(None)
        for layer in layers:
            self._viewer.add_layer(layer)
        self.setup.go_on(None)
        for layer in layers[:1]:
            if isinstance(layer, Points):
                self.setup.layer.choose(layer)
            if has_depth({"axis_labels": layer.axis_labels}):
                show_depth(self._viewer)
        for warning in warnings:
            warn(warning)

    def _run(self) -> None:
        try:
            if self.tabs.currentWidget() is self.batch:
                self.batch.start()
                return
            request = self.setup.request()
        except Error as error:
            self.task.refuse(str(error))
            return
        self._input = self.setup.input_layer()
        self.task.start(partial(perform, request), self._show_outcome)

    def _show_outcome(self, outcome: Outcome) -> Iterator[None]:
        self._choose(None)
        source = self._input if self._input is not None else outcome.input_layer
        if outcome.result.analysis == "colocalize" and outcome.replaces_input():
            for layer in self.setup.partner_layers():
                layer.visible = False  # It is out of register, and would bury its molecules.
        for layer in outcome.layers.values():
            self._viewer.add_layer(layer)
            yield
        # Over a layer that has a depth itself, the view stays as the user has set it.
        dimensions = max((layer.ndim for layer in outcome.layers.values()), default=2)
        if outcome.placement.depth and dimensions > (2 if source is None else source.ndim):
            show_depth(self._viewer)
        if self._input is not None:
            outcome.input_layer = self._input
        self.inspect.watch(outcome)
        self._outcomes.append(outcome)
        self._runs += 1
        title = title_of_analysis(outcome.result.analysis)
        self.results.choice.addItem(f"{self._runs}. {title}: {outcome.name}")
        self._choose(outcome)
        if outcome.layers:
            show_scale_bar(self._viewer)
        self.tabs.setCurrentWidget(self.results)
        for notice in outcome.notices:
            warn(notice)

    def _choose(self, outcome: Outcome | None) -> None:
        """One result at a time shows, in the tabs and on the canvas."""
        if self.outcome is not None and self.outcome is not outcome:
            layers = *self.outcome.layers.values(), self.outcome.input_layer
            shown = [layer for layer in layers if layer is not None and layer.visible]
            # A layer that is being analysed is no longer just part of a result.
            self._put_away[self.outcome] = [one for one in shown if one is not self._input]
            for layer in self._put_away[self.outcome]:
                layer.visible = False
        self.outcome = outcome
        self.results.choice.setCurrentIndex(self._outcomes.index(outcome) if outcome else -1)
        self.results.show_content(outcome is not None)
        self._offer(self.results, bool(self._outcomes))
        self._offer(self.python, outcome is not None)
        self._offer(self.curves, outcome is not None and bool(outcome.result.curves))
        self._offer(self.inspect, outcome is not None and bool(clickable_layers(outcome)))
        if outcome is None:
            return
        for layer in self._put_away.pop(outcome, []):
            layer.visible = True
        # napari slices a layer anew even if it was visible before.
        if (rows := outcome.input_layer) is not None and rows.visible == outcome.replaces_input():
            rows.visible = not rows.visible
        for panel in self.results, self.pictures, self.curves, self.inspect, self.python:
            panel.show_outcome(outcome)

    def _go_on(self) -> None:
        self.setup.go_on(self.outcome)
        self.tabs.setCurrentWidget(self.setup)

    def _save(self) -> None:
        if self.outcome is None:
            return
        beside = str(Path(self.outcome.source).parent) if self.outcome.source else ""
        if parent := QFileDialog.getExistingDirectory(self, "Save a folder of results in", beside):
            self.task.start(partial(save_outcome, self.outcome, Path(parent)), self._show_saved)

    def _show_saved(self, folder: Path) -> None:
        self.task.status.say(f"Saved in {folder}")
        self.results.show_saved(folder)

    def _offer(self, panel: QWidget, is_offered: bool) -> None:
        self.tabs.setTabEnabled(self.tabs.indexOf(panel), is_offered)

    def _show_inspection(self, outcome: Outcome) -> None:
        if outcome is not self.outcome and outcome in self._outcomes:
            self._choose(outcome)
        self.tabs.setCurrentWidget(self.inspect)

    def _on_busy(self, is_busy: bool) -> None:
        for starter in self.setup.open, self.setup.open_results, self.results.save:
            starter.setEnabled(not is_busy)
        if not is_busy:
            self._input = None

    def _on_removed(self, event: Any) -> None:
        if event.value is self._input:
            self.task.stop("Cancelled, since the layer was removed.")
        for place, outcome in reversed(list(enumerate(self._outcomes))):
            if event.value is outcome.input_layer:
                outcome.input_layer = None
            layers = list(outcome.layers.values())
            if event.value in layers and not any(layer in self._viewer.layers for layer in layers):
                del self._outcomes[place]
                self.results.choice.removeItem(place)
                self._choose(None if outcome is self.outcome else self.outcome)
                self._put_away.pop(outcome, None)
                if self.setup.earlier is outcome:
                    self.setup.go_on(None)


def _opened(path: str, progress: ProgressCallback) -> tuple[list[Layer], list[str]]:
    layers, warnings = read_layers(path, progress)
    progress("Making the layer", 0)
    return [Layer.create(*layer) for layer in layers], warnings
