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

from unblink._core import Error
from unblink._napari.controls import stack
from unblink._napari.curves_panel import CurvesPanel
from unblink._napari.messages import warn
from unblink._napari.molecule_panel import MoleculePanel
from unblink._napari.reader import read_layers
from unblink._napari.removal_guard import RemovalGuard
from unblink._napari.results_panel import PythonPanel, ResultsPanel
from unblink._napari.run import Outcome, perform, reopen
from unblink._napari.saving import save_outcome
from unblink._napari.setup_panel import SetupPanel
from unblink._napari.task_bar import TaskBar
from unblink._progress import ProgressCallback

_TABLES = "Localization tables (*.csv *.tsv *.txt *.xls *.hdf5 *.h5 *.mat *.smlm);;All files (*)"


class UnblinkWidget(QWidget):
    def __init__(self, napari_viewer: Viewer) -> None:
        super().__init__()
        # napari may pass a proxy, which wraps a layer anew at each access, hiding its identity.
        self._viewer: Viewer = getattr(napari_viewer, "__wrapped__", napari_viewer)
        self._guard = RemovalGuard(self._viewer, self)
        self._input: Points | None = None  # Of the run under way.
        self.outcome: Outcome | None = None
        self.setup = SetupPanel(self._viewer, self._open_table, self._open_results)
        self.results = ResultsPanel(self._save)
        self.curves = CurvesPanel(self._viewer)
        self.molecule = MoleculePanel(self._viewer)
        self.python = PythonPanel()
        self.task = TaskBar(self._run)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.setup, "Set up")
        for title, panel in [
            ("Results", self.results),
            ("Curves", self.curves),
            ("Molecule", self.molecule),
            ("Python", self.python),
        ]:
            self.tabs.addTab(panel, title)
            self._offer(panel, False)
        stack(self, self.tabs, self.task, margin=4).setStretchFactor(self.tabs, 1)
        self.setMinimumWidth(370)

        self.task.busy_changed.connect(self._on_busy)
        self.molecule.selected.connect(self._show_molecule_tab)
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
        for layer in layers:
            self._viewer.add_layer(layer)
            if isinstance(layer, Points):
                self.setup.layer.choose(layer)
        for warning in warnings:
            warn(warning)

    def _run(self) -> None:
        try:
            request = self.setup.request()
        except Error as error:
            self.task.refuse(str(error))
            return
        self._input = self.setup.input_layer()
        self.task.start(partial(perform, request), self._show_outcome)

    def _show_outcome(self, outcome: Outcome) -> Iterator[None]:
        for layer in outcome.layers.values():
            self._viewer.add_layer(layer)
            yield
        self.outcome = outcome
        for panel in self.results, self.curves, self.python:
            panel.show_outcome(outcome)
            self._offer(panel, True)
        self._offer(self.curves, bool(outcome.result.curves))
        if "molecules" in outcome.layers:
            self.molecule.watch(outcome)
            self._offer(self.molecule, True)
        self.tabs.setCurrentWidget(self.results)
        for notice in outcome.notices:
            warn(notice)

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

    def _show_molecule_tab(self) -> None:
        self.tabs.setCurrentWidget(self.molecule)

    def _on_busy(self, is_busy: bool) -> None:
        for starter in self.setup.open, self.setup.open_results, self.results.save:
            starter.setEnabled(not is_busy)
        if not is_busy:
            self._input = None

    def _on_removed(self, event: Any) -> None:
        if event.value is self._input:
            self.task.stop("Cancelled, since the layer was removed.")


def _opened(path: str, progress: ProgressCallback) -> tuple[list[Layer], list[str]]:
    layers, warnings = read_layers(path, progress)
    progress("Making the layer", 0)
    return [Layer.create(*layer) for layer in layers], warnings
