"""How a Points layer's lengths become nanometres."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from unblink._core import Role, parse_column_name
from unblink._napari.layer_state import LayerState
from unblink._napari.mapping import Axis, LayerMapping, features_of

NANOMETRES = {"nm": 1.0, "um": 1000.0}
_ROWS_COMPARED = 100


@dataclass(frozen=True)
class Calibration:
    """Lengths in nm. The default is that of a viewer with no layer to go by."""

    x: float = 1  # Of one unit of the viewer's world, along x.
    y: float = 1
    coordinate: float = 1  # Of one unit of the layer's data.
    pixel: float | None = None
    is_assumed: bool = False

    def length_of(self, unit: str) -> float | None:
        """As in a table, a length with no unit follows x."""
        return {**NANOMETRES, "px": self.pixel, "": self.coordinate}.get(unit)


def calibrate(points: LayerState, mapping: LayerMapping) -> Calibration:
    if mapping.x == mapping.y:
        raise points.error("has one axis for both x and y. Choose two different axes.")
    step = points.step(mapping.x.index)
    if not step > 0:
        raise points.error("has a scale of 0. Give it the size of its pixels as its scale.")
    x, y = points.unit_length(mapping.x.index), points.unit_length(mapping.y.index)
    data_unit = _unit_of_data(points, mapping.x)
    is_assumed = False
    if data_unit == "px" and mapping.pixel_size:
        x = y = mapping.pixel_size / step
    elif x is None or y is None:
        if data_unit in NANOMETRES:
            x = y = NANOMETRES[data_unit] / step
        elif data_unit == "px" and step == 1:
            raise points.error("is in pixels. Enter their size under Pixel size in Unblink.")
        else:
            x = y = mapping.pixel_size or 1
            is_assumed = mapping.pixel_size is None
    holds_pixels = data_unit == "px" or (not data_unit and step != 1)
    pixel = mapping.pixel_size or (x * step if holds_pixels else None)
    return Calibration(x, y, x * step, pixel, is_assumed)


def _unit_of_data(points: LayerState, axis: Axis) -> str:
    """A feature such as "x [um]" that repeats the coordinates tells their unit."""
    coordinates = axis.values(points)[:_ROWS_COMPARED]
    for feature in features_of(points):
        name = parse_column_name(feature.header(points))
        if name.role in (Role.X, Role.Y) and name.unit:
            values = feature.values(points).iloc[:_ROWS_COMPARED].to_numpy()
            if values.dtype.kind in "iuf" and np.allclose(values, coordinates, equal_nan=True):
                return name.unit
    return ""
