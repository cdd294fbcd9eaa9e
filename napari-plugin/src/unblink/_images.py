"""The core's rendered images, as arrays and in Matplotlib."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.offsetbox import AnchoredOffsetbox, DrawingArea, HPacker, OffsetBox, TextArea
from matplotlib.patches import Rectangle
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar
from numpy.typing import NDArray

from unblink import _core

_LONGER_SIDE = 1000  # In pixels.
_SWATCH = 9  # In points.


def pixels_of(rendering: _core.Rendering) -> NDArray[np.uint8]:
    return np.frombuffer(rendering.pixels, np.uint8).reshape(rendering.shape)


def render_all(
    scene: _core.Scene, colour_by: str, view: Sequence[float], longer_side: int
) -> dict[bool, _core.Rendering]:
    """By whether they are of the molecules."""
    if len(view) != 4 or not (view[0] < view[2] and view[1] < view[3]):
        raise _core.OptionError(f"window is {view}; it must be (x0, y0, x1, y1), in nm")
    width = max(round(longer_side * min((view[2] - view[0]) / (view[3] - view[1]), 1)), 1)
    present = {False: scene.has_localizations, True: scene.has_molecules}
    return {
        of_molecules: scene.render(of_molecules, colour_by, view, width)
        for of_molecules, is_present in present.items()
        if is_present
    }


def swatches(entry: _core.KeyEntry) -> NDArray[np.float64]:
    """From 0 to 1. An entry with a label at each end is a ramp."""
    colours: NDArray[np.float64] = np.array(entry.colours) / 255
    if not entry.label:
        return colours
    return np.asarray(LinearSegmentedColormap.from_list("", colours)(np.linspace(0, 1, 12)))[:, :3]


def images_figure(scene: _core.Scene, colour_by: str, view: Sequence[float]) -> Figure:
    renderings = render_all(scene, colour_by, view, _LONGER_SIDE)
    left, top, right, bottom = view
    figure = Figure(figsize=(5 * len(renderings), 5.5), layout="constrained")
    for place, (of_molecules, rendering) in enumerate(renderings.items(), start=1):
        axes = figure.add_subplot(1, len(renderings), place)
        axes.imshow(pixels_of(rendering), extent=(left, right, bottom, top))
        axes.set_title(scene.title(of_molecules), fontsize="medium")
        axes.set_axis_off()
        length, label = rendering.scale_bar
        bar = AnchoredSizeBar(
            axes.transData, length, label, "lower right", pad=0.4, color="white", label_top=True
        )
        bar.patch.set(facecolor="black", linewidth=0)
        axes.add_artist(bar)
        if place == 1:
            _add_key(axes, rendering.key)
    return figure


def _add_key(axes: Axes, key: Sequence[_core.KeyEntry]) -> None:
    parts: list[OffsetBox] = []
    for entry in key:
        colours = swatches(entry)
        area = DrawingArea(_SWATCH * len(colours), _SWATCH)
        for place, colour in enumerate(colours):
            area.add_artist(Rectangle((_SWATCH * place, 0), _SWATCH, _SWATCH, color=tuple(colour)))
        texts = entry.label, entry.end_label
        before, after = (TextArea(text, textprops={"parse_math": False}) for text in texts)
        parts += [before, area, after]
    below = {"bbox_to_anchor": (0, 0), "bbox_transform": axes.transAxes, "frameon": False}
    row = HPacker(children=list(parts), align="center", sep=4, pad=0)
    axes.add_artist(AnchoredOffsetbox("upper left", child=row, pad=0, **below))  # type: ignore[arg-type]
