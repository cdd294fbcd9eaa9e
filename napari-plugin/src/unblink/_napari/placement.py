"""Where an analysed layer lies in the viewer: shapes come in by it, and results go out by it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unblink._napari.calibration import Calibration
from unblink._napari.layer_state import LayerState
from unblink._napari.mapping import LayerMapping

_ELLIPSE_CORNERS = 90  # The polygon then has 99.9% of the ellipse's area.
_THINNEST = 1e-2  # In nm. Rounding makes a line no wider than this.


@dataclass(frozen=True)
class Placement:
    """The default is napari's (y, x), in nm."""

    x_axis: int = -1
    y_axis: int = -2
    lengths: Calibration = field(default_factory=Calibration)
    units: tuple[Any, ...] = ("nm", "nm")  # From the first of the two axes to the last of all.
    has_lengths: bool = True
    shift: tuple[float, float] = (0, 0)  # Of the last two axes, in the world's units.
    depth: tuple[Any, float] | None = None  # The unit of an axis of z before those, and its nm.
    is_flat: bool = True  # The layer has no axis but x and y.

    @classmethod
    def of(cls, points: LayerState, mapping: LayerMapping, lengths: Calibration) -> Placement:
        x, y = mapping.x.index, mapping.y.index
        has_lengths = points.unit_length(x) is not None
        depth = None
        if mapping.z and mapping.z.index == min(x, y) - 1:
            z = mapping.z.index
            depth = points.units[z], points.unit_length(z) or lengths.x
        units, is_flat = points.units[min(x, y) :], len(points.units) == 2
        return cls(x, y, lengths, units, has_lengths, points.shift, depth, is_flat)

    def deepened(self) -> Placement:
        """With an axis of z in the unit of x, unless it has one or another axis is in its place."""
        if self.depth or not self.is_flat:
            return self
        return replace(self, depth=(self.units[self.x_axis], self.lengths.x))

    def coordinates(self, x: NDArray[Any], y: NDArray[Any]) -> NDArray[np.float64]:
        """A layer's data. Axes before x and y are left out, so it shows in every slice."""
        data = np.zeros((len(x), len(self.units)))
        data[:, self.x_axis], data[:, self.y_axis] = x, y
        return data

    def keywords(self, *, with_depth: bool = False) -> dict[str, Any]:
        """Those that lay data in nm over the analysed layer."""
        units, scale = self.units, np.ones(len(self.units))
        if with_depth and self.depth:
            units, scale = (self.depth[0], *units), np.append(1 / self.depth[1], scale)
        scale[self.x_axis], scale[self.y_axis] = 1 / self.lengths.x, 1 / self.lengths.y
        translate = np.append(np.zeros(len(units) - 2), self.shift)
        return {"scale": scale, "translate": translate, "units": units}

    def region(self, shapes: LayerState, unit: float = 1) -> dict[str, Any]:
        """A Shapes layer as GeoJSON, in multiples of `unit` nm."""
        if not shapes.shape_types:
            raise shapes.error("has no shapes. Draw a polygon in it, or set the region to None.")
        if len(shapes.axes) < len(self.units):
            raise shapes.error("lacks the axes of x and y. Press Draw for a layer that has them.")
        axes = [self.x_axis, self.y_axis]
        # napari shows a shape in its own unit only if the points have one too.
        own = [shapes.unit_length(axis) if self.has_lengths else None for axis in axes]
        lengths = np.array([own[0] or self.lengths.x, own[1] or self.lengths.y])
        polygons, marks, refusals = [], [], []
        for number, kind in enumerate(shapes.shape_types):
            corners = np.asarray(shapes.data[number], float)
            if kind == "ellipse":
                corners = _ellipse(corners)
            world = corners @ shapes.to_world[:, :-1].T + shapes.to_world[:, -1]
            world[:, -2:] += np.subtract(shapes.shift, self.shift)
            # Rounding to a thousandth of a nanometre keeps the Python call readable.
            ring = (world[:, axes] * lengths).round(3)
            subject = f"has a {kind} (shape {number + 1})"
            if not np.isfinite(ring).all():
                raise shapes.error(
                    f"{subject} with a missing corner. Delete it, and draw it again."
                )
            if kind not in ("rectangle", "polygon", "ellipse"):
                refusals.append(
                    f"{subject}, which encloses no area. Delete it, and draw a polygon, a "
                    "rectangle or an ellipse."
                )
            elif np.linalg.matrix_rank(ring - ring[0], _THINNEST) < 2:
                refusals.append(f"{subject} with no area in x and y. Delete it, and draw it again.")
            else:
                polygons.append([(np.vstack([ring, ring[:1]]) / unit).tolist()])
                continue
            marks.append({"type": "LineString", "coordinates": (ring / unit).tolist()})
        if not polygons:
            raise shapes.error(refusals[0])
        areas = {"type": "MultiPolygon", "coordinates": polygons}
        # The core leaves the marks out, and says so.
        return {"type": "GeometryCollection", "geometries": [areas, *marks]} if marks else areas


def _ellipse(box: NDArray[np.float64]) -> NDArray[np.float64]:
    angles = np.linspace(0, 2 * np.pi, _ELLIPSE_CORNERS, endpoint=False)[:, None]
    first, second = (box[1] - box[0]) / 2, (box[3] - box[0]) / 2
    return np.asarray(box.mean(axis=0) + np.cos(angles) * first + np.sin(angles) * second)
