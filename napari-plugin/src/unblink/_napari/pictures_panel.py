"""The rendered images of a result, as layers, and its figure for a paper."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from html import escape
from pathlib import Path

import numpy as np
from matplotlib.colors import to_hex
from napari import Viewer
from napari.layers import Image
from qtpy.QtCore import Qt
from qtpy.QtWidgets import QLabel, QWidget

from unblink import _core
from unblink._images import pixels_of, render_all, swatches
from unblink._napari.controls import Choice, Signal, ask_for_new_file, button, row, stack, tooltip
from unblink._napari.layer_state import LayerData
from unblink._napari.run import Outcome
from unblink._napari.saving import file_name
from unblink._napari.task_bar import TaskBar
from unblink._napari.viewer_parts import camera_of, canvas_size, show_scale_bar
from unblink._progress import ProgressCallback

_FORMATS = {"PDF (*.pdf)": ".pdf", "SVG (*.svg)": ".svg"}
_FINEST_PIXEL = 3  # In nm.
_FEWEST_PIXELS, _MOST_PIXELS = 1000, 4096  # Along the longer side. Any graphics card takes that.
_ROLES = {False: "image before", True: "image after"}


class PicturesPanel(QWidget):
    layer_added = Signal(object, object)  # The outcome, and its new layer.

    def __init__(self, viewer: Viewer, task: TaskBar) -> None:
        super().__init__()
        self._viewer, self._task = viewer, task
        self._outcome: Outcome | None = None
        self.colouring = Choice()
        self.colouring.setToolTip(tooltip("What the colours of the images and figure stand for."))
        self.show_images = button(
            "Show images",
            "Add super-resolution images of the localizations and the molecules, as layers.",
            self._render,
        )
        self.save = button(
            "Save figure…",
            "Save the images and the main curves for a paper, as PDF or SVG. If you have zoomed "
            "in, the close-up is of what you see.",
            self._save,
        )
        self.key = QLabel()
        self.key.setTextFormat(Qt.TextFormat.RichText)
        self.key.setWordWrap(True)
        stack(self, row(self.colouring, self.show_images, self.save), self.key)
        self.colouring.activated.connect(self._render)
        task.busy_changed.connect(self.setDisabled)

    def show_outcome(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.colouring.clear()
        for name in outcome.scene.colourings:
            self.colouring.addItem(f"Colour by {name}", name)
        for control in self.colouring, self.show_images:
            control.setVisible(not outcome.scene.is_empty)
        self.save.setVisible(not outcome.scene.is_empty or bool(outcome.result.curves))
        self.key.hide()

    def _render(self) -> None:
        if self._outcome is not None:
            work = partial(_image_layers, self._outcome, self.colouring.currentData())
            self._task.start(work, partial(self._show, self._outcome))

    def _show(self, outcome: Outcome, made: tuple[dict[str, LayerData], str]) -> None:
        layers, key = made
        for role, (pixels, keywords, _) in layers.items():
            if (layer := outcome.layers.get(role)) is not None and layer in self._viewer.layers:
                layer.data, layer.visible = pixels, True
            else:
                outcome.layers[role] = self._viewer.add_layer(Image(pixels, **keywords))
                self.layer_added.emit(outcome, outcome.layers[role])
        self._viewer.dims.ndisplay = 2
        show_scale_bar(self._viewer)
        self.key.setText(key)
        self.key.show()

    def _save(self) -> None:
        if (outcome := self._outcome) is None:
            return
        beside = Path(outcome.source or "").parent / file_name(outcome)
        path = ask_for_new_file(self, "Save figure", str(beside), _FORMATS)
        if path is None:
            return
        options = {"colour_by": self.colouring.currentData(), "close_up": self._zoomed(outcome)}

        def write(progress: ProgressCallback) -> None:
            progress("Drawing the figure", 0)
            _core.write_figure(outcome.result._core, outcome.scene, path, options)

        self._task.start(write, lambda _: self._task.status.say(f"Saved {path}"))

    def _zoomed(self, outcome: Outcome) -> list[float] | None:
        """The square that fills the canvas, in nm, if it is a small part of the result."""
        viewer, placement = self._viewer, outcome.placement
        if viewer.dims.ndisplay != 2 or len(placement.units) != 2:
            return None
        camera = camera_of(viewer)
        middle = np.subtract(camera.center[-2:], placement.shift)
        x = middle[placement.x_axis] * placement.lengths.x
        y = middle[placement.y_axis] * placement.lengths.y
        half = min(canvas_size(viewer)) / camera.zoom * placement.lengths.x / 2
        left, top, right, bottom = outcome.scene.extent
        if not (left < x < right and top < y < bottom) or 4 * half > max(
            right - left, bottom - top
        ):
            return None
        return [x - half, y - half, x + half, y + half]


def _image_layers(
    outcome: Outcome, colouring: str, progress: ProgressCallback
) -> tuple[dict[str, LayerData], str]:
    progress("Rendering", 0)
    placement = outcome.placement
    left, top, right, bottom = view = outcome.scene.extent
    side = np.clip(max(right - left, bottom - top) / _FINEST_PIXEL, _FEWEST_PIXELS, _MOST_PIXELS)
    renderings = render_all(outcome.scene, colouring, view, int(side))
    layers: dict[str, LayerData] = {}
    for of_molecules, rendering in renderings.items():
        pixels = pixels_of(rendering)
        pixel = (right - left) / pixels.shape[1]
        axes = [placement.y_axis - 1, placement.x_axis - 1]
        pixels = pixels.reshape((1,) * (len(placement.units) - 2) + pixels.shape)
        keywords = placement.keywords()
        # napari places a pixel by its centre.
        first = placement.coordinates(np.array([left + pixel / 2]), np.array([top + pixel / 2]))[0]
        keywords["translate"] += first * keywords["scale"]
        keywords["scale"][[placement.x_axis, placement.y_axis]] *= pixel
        keywords |= {"name": f"{_ROLES[of_molecules]} ({outcome.name})", "rgb": True}
        layers[_ROLES[of_molecules]] = np.moveaxis(pixels, [-3, -2], axes), keywords, "image"
    return layers, _key_markup(next(iter(renderings.values())).key)


def _key_markup(key: Sequence[_core.KeyEntry]) -> str:
    def entry_markup(entry: _core.KeyEntry) -> str:
        blocks = (f'<span style="color:{to_hex(tuple(c))}">█</span>' for c in swatches(entry))
        return f"{escape(entry.label)} {''.join(blocks)} {escape(entry.end_label)}"

    return " &nbsp; ".join(map(entry_markup, key))
