"""The tab of curves."""

from __future__ import annotations

from matplotlib.axes import Axes
from napari import Viewer
from qtpy.QtWidgets import QWidget

from unblink._core import Curve
from unblink._napari.controls import Choice, Text, ask_for_new_file, button, row, stack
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
        self.caption = Text()
        layout = stack(self, row(self.choice, self.save), self.plot, self.caption, margin=4)
        layout.setStretchFactor(self.plot, 1)
        layout.addStretch()
        self.choice.currentIndexChanged.connect(self._show_curve)

    def show_outcome(self, outcome: Outcome) -> None:
        self.choice.clear()
        self._curves = outcome.result._core.curves
        self.choice.addItems([curve.title for curve in self._curves])

    def _show_curve(self, place: int) -> None:
        self.plot.draw(self._draw if place >= 0 else None)
        self.caption.say(self._curves[place].caption if place >= 0 else "")

    def _draw(self, axes: Axes, on_dark: bool) -> None:
        draw_curve(self._curves[self.choice.currentIndex()], axes, on_dark=on_dark)

    def _save(self) -> None:
        curve = self._curves[self.choice.currentIndex()]
        if (path := ask_for_new_file(self, "Save plot", curve.name, _FORMATS)) is None:
            return
        try:
            curves_figure([curve]).savefig(path, dpi=300)
        except OSError as error:
            fail(f"cannot write {path}: {error.strerror}. Choose another place")
