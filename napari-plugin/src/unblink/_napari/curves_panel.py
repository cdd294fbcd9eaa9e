"""The tab of curves."""

from __future__ import annotations

from pathlib import Path

from matplotlib.axes import Axes
from napari import Viewer
from qtpy.QtWidgets import QFileDialog, QWidget

from unblink._core import Curve
from unblink._napari.controls import Choice, button, row, stack
from unblink._napari.messages import fail
from unblink._napari.plot import Plot
from unblink._napari.run import Outcome
from unblink._plotting import curves_figure, draw_curve

_FORMATS = {"PNG (*.png)": ".png", "PDF (*.pdf)": ".pdf", "SVG (*.svg)": ".svg"}


class CurvesPanel(QWidget):
    def __init__(self, viewer: Viewer) -> None:
        super().__init__()
        self._curves: list[Curve] = []
        self.choice = Choice()
        self.save = button("Save…", "Save this plot on white, as PNG, PDF or SVG.", self._save)
        self.plot = Plot(viewer)
        layout = stack(self, row(self.choice, self.save), self.plot, margin=4)
        layout.setStretchFactor(self.plot, 1)
        layout.addStretch()
        self.choice.currentIndexChanged.connect(self._show_curve)

    def show_outcome(self, outcome: Outcome) -> None:
        self._curves = outcome.result._core.curves
        self.choice.clear()
        self.choice.addItems([curve.title for curve in self._curves])

    def _show_curve(self, place: int) -> None:
        self.plot.draw(self._draw if place >= 0 else None)

    def _draw(self, axes: Axes, on_dark: bool) -> None:
        draw_curve(self._curves[self.choice.currentIndex()], axes, on_dark=on_dark)

    def _save(self) -> None:
        curve = self._curves[self.choice.currentIndex()]
        name, kind = QFileDialog.getSaveFileName(self, "Save plot", curve.name, ";;".join(_FORMATS))
        if not name:
            return
        path = Path(name)
        if path.suffix.lower() not in _FORMATS.values():
            path = Path(name + _FORMATS[kind])
            if path.exists():  # The dialog asked only about the name without its ending.
                fail(f"cannot write {path}: it exists. Choose another name")
                return
        try:
            curves_figure([curve]).savefig(path, dpi=300)
        except OSError as error:
            fail(f"cannot write {path}: {error.strerror}. Choose another place")
