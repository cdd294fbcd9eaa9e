"""Keeps napari from crashing when a layer, such as a drawn region, is removed.

On a removal, napari 0.9.2 sends its pending OpenGL commands without making the canvas's context
current. They are lost, and with Mesa's drivers the next drawing can end the process.
"""

from __future__ import annotations

from napari import Viewer
from qtpy.QtWidgets import QOpenGLWidget, QWidget  # type: ignore[attr-defined]

from unblink._napari.controls import outermost


class RemovalGuard:
    """Acts for as long as `widget` is in the viewer's window."""

    def __init__(self, viewer: Viewer, widget: QWidget) -> None:
        self._widget = widget
        viewer.layers.events.removing.connect(self._make_current)
        # A removal changes the selection, which can repaint the window and so switch contexts.
        viewer.layers.selection.events.changed.connect(self._make_current)

    def _make_current(self) -> None:
        for canvas in outermost(self._widget).findChildren(QOpenGLWidget)[:1]:
            canvas.makeCurrent()
