"""The viewer's camera, scale bar and depth, some of which moved in napari 0.9."""

from __future__ import annotations

from typing import Any

from napari import Viewer


def camera_of(viewer: Viewer) -> Any:
    return getattr(viewer, "scene", viewer).camera


def canvas_size(viewer: Viewer) -> tuple[int, int]:
    """In screen pixels."""
    canvas = getattr(viewer, "canvas", None)
    height, width = canvas.size if canvas else viewer._canvas_size
    return height, width


def show_scale_bar(viewer: Viewer) -> None:
    canvas = getattr(viewer, "canvas", None)
    (canvas.overlays if canvas else viewer).scale_bar.visible = True


def show_depth(viewer: Viewer) -> None:
    """In 3D, and with all of z in the one slice for when the view is flat again."""
    dims = viewer.dims
    reach = (dims.range[-3].stop - dims.range[-3].start) + dims.range[-3].step
    for side in "margin_left", "margin_right":
        margins = list(getattr(dims, side))
        margins[-3] = reach
        setattr(dims, side, margins)
    dims.ndisplay = 3
