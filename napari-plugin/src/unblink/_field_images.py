"""Pictures of the field, before and after correction."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle
from numpy.typing import NDArray

from unblink import _core
from unblink._roles import standard_rows, tables_by_role
from unblink._table import Table

_INK, _OUTLINE = "#10243E", "#D55E00"
_MOST_DOTS = 200_000
_CLOSE_UP = 0.8  # In micrometres, as all lengths here.


class _View(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    def crop(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        offsets = points - (self.left, self.top)
        inside = ((offsets >= 0) & (offsets <= (self.width, self.height))).all(axis=1)
        return np.asarray(points[inside])


def _points(table: Table) -> NDArray[np.float64]:
    return np.asarray(np.column_stack([table["x [nm]"], table["y [nm]"]]) / 1000)


def _draw(axes: Axes, points: NDArray[np.float64], view: _View, title: str) -> None:
    shown = view.crop(points)
    size = float(np.clip(9000 / max(len(shown), 1), 0.3, 9))
    shown = shown[:: 1 + len(shown) // _MOST_DOTS]
    axes.scatter(shown[:, 0], shown[:, 1], size, _INK, alpha=0.65, linewidths=0)
    # y runs downwards, as in ImageJ.
    axes.set_xlim(view.left, view.left + view.width)
    axes.set_ylim(view.top + view.height, view.top)
    axes.set(aspect="equal", xlabel="x (µm)", ylabel="y (µm)")
    axes.set_title(title, fontsize="medium")
    axes.locator_params(nbins=5)


def field_figure(result: _core.Result) -> Figure:
    """The whole region with its outline, and below it a close-up of a typically dense place."""
    tables = tables_by_role(result)
    layers = {"Rows of the table": _points(standard_rows(result))}
    if "molecules" in tables:
        layers = {
            "Before: localizations": layers["Rows of the table"],
            "After: molecules": _points(tables["molecules"]),
        }
    corners = _points(tables["region"])
    outline = tables["region"]["outline"]
    low, high = corners.min(axis=0), corners.max(axis=0)
    margin = 0.04 * (high - low).max()
    whole = _View(*(low - margin), *(high - low + 2 * margin))

    last = whole.crop(list(layers.values())[-1])
    side = min(max(_CLOSE_UP, whole.width / 20), whole.width / 2, whole.height / 2)
    squares, counts = np.unique((last - low) // side, axis=0, return_counts=True)
    by_count = np.argsort(counts, kind="stable")
    typical = by_count[np.searchsorted(counts[by_count].cumsum(), 0.6 * counts.sum())]
    left, top = low + squares[typical] * side
    close = _View(left, top, side, side)

    figure = Figure(figsize=(9, 8.6 if len(layers) > 1 else 4.4), layout="constrained")
    panels = figure.subplots(len(layers), 2, squeeze=False)
    for (title, points), (overview, detail) in zip(
        layers.items(), panels.T if len(layers) > 1 else panels, strict=True
    ):
        _draw(overview, points, whole, title)
        _draw(detail, points, close, f"{title}, close up")
        for number in np.unique(outline):
            overview.add_patch(Polygon(corners[outline == number], fill=False, color=_OUTLINE))
        overview.add_patch(Rectangle(close[:2], side, side, fill=False, color="#0072B2"))
    return figure
