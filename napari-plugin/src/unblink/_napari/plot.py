"""A Matplotlib plot in the viewer's colours."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from matplotlib.axes import Axes
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from napari import Viewer
from napari.utils.theme import get_theme
from qtpy.QtGui import QColor, QShowEvent
from qtpy.QtWidgets import QSizePolicy, QWidget

from unblink._napari.controls import stack

# Draws on the axes. The second argument says whether they are dark.
Drawing: TypeAlias = Callable[[Axes, bool], None]


class Plot(QWidget):
    def __init__(self, viewer: Viewer) -> None:
        super().__init__()
        self._viewer = viewer
        self._drawing: Drawing | None = None
        self.figure = Figure(figsize=(4, 3.6), dpi=80, layout="constrained")
        self._canvas = FigureCanvasQTAgg(self.figure)  # type: ignore[no-untyped-call]
        self._canvas.setMinimumSize(260, 200)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMaximumHeight(420)
        stack(self, self._canvas)
        viewer.events.theme.connect(self._redraw)
        self._redraw()

    def draw(self, drawing: Drawing | None) -> None:
        self._drawing = drawing
        self._redraw()

    def _redraw(self) -> None:
        theme = get_theme(self._viewer.theme)
        paper, ink = theme.background.as_hex(), theme.text.as_hex()
        self.figure.clear()
        self.figure.set_facecolor(paper)
        if self._drawing:
            axes = self.figure.add_subplot(facecolor=paper)
            self._drawing(axes, QColor(paper).lightnessF() < 0.5)
            axes.title.set_wrap(True)
            for part in axes.findobj(Axes):  # A map has its colour bar inside.
                part.tick_params(which="both", colors=ink)
                part.spines[:].set_color(ink)
            for text in axes.findobj(Text):
                text.set_color(ink)
        self._paint()

    def showEvent(self, event: QShowEvent | None) -> None:  # noqa: N802
        super().showEvent(event)
        self._paint()

    def _paint(self) -> None:
        # Not draw_idle, whose timer would fire after a closing viewer has deleted the canvas.
        if self.isVisible():
            self._canvas.draw()  # type: ignore[no-untyped-call]
