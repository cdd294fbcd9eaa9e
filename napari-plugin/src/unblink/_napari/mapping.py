"""Which of a Points layer's axes and features hold the position, the frame and the precision."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from napari.layers import Points
from numpy.typing import NDArray

from unblink import _core
from unblink._core import Role, parse_column_name
from unblink._napari.layer_state import LayerState

_FEWEST_FRAMES = 20  # An unnamed axis with fewer values is more likely a channel or a plane.


@dataclass(frozen=True)
class Axis:
    index: int

    def values(self, points: LayerState) -> NDArray[Any]:
        return np.asarray(points.data[:, self.index])

    def header(self, points: LayerState) -> str:
        """Empty if the axis has only the number that napari gave it."""
        label = points.axis_labels[self.index]
        return "" if re.fullmatch(r"(axis )?-?\d+", label) else label


@dataclass(frozen=True)
class Feature:
    key: Hashable

    def values(self, points: LayerState) -> pd.Series[Any]:
        return points.features[self.key]

    def header(self, points: LayerState) -> str:
        return str(self.key)


Source: TypeAlias = Axis | Feature


@dataclass(frozen=True)
class LayerMapping:
    x: Axis
    y: Axis
    z: Axis | None = None
    frame: Source | None = None
    precision: Source | None = None
    precision_unit: str = ""  # "nm", "um" or "px"; empty for that of the layer's coordinates.
    pixel_size: float | None = None  # In nm.


@dataclass(frozen=True)
class MappedLayer:
    points: LayerState
    mapping: LayerMapping


# What users chose in the widget, which saving follows too. Input layers are never written to.
chosen_mappings: WeakKeyDictionary[Points, LayerMapping] = WeakKeyDictionary()


def axes_of(points: LayerState) -> list[Axis]:
    return [Axis(index) for index in points.axes]


def features_of(points: LayerState) -> list[Feature]:
    return [Feature(key) for key in points.features.columns]


def best_header(headers: Iterable[str], role: Role) -> str | None:
    return _core.best_header(list(headers), role)


def mapping_of(layer: Points) -> LayerMapping:
    """The user's choice while the layer still has all that it names, and else a guess."""
    points, chosen = LayerState.of(layer), chosen_mappings.get(layer)
    present = {None, *axes_of(points), *features_of(points)}
    if chosen and {chosen.x, chosen.y, chosen.z, chosen.frame, chosen.precision} <= present:
        return chosen
    return guess_mapping(points)


def guess_mapping(points: LayerState) -> LayerMapping:
    axes = axes_of(points)
    named = {parse_column_name(axis.header(points)).role: axis for axis in axes}
    frame, precision = _find(points, Role.FRAME), _find(points, Role.UNCERTAINTY)
    free = [axis for axis in axes if axis not in (frame, precision)]
    if len(free) < 2:
        free = axes
    if Role.X in named and Role.Y in named:
        y, x = named[Role.Y], named[Role.X]
    else:
        y, x = free[-2:]
    unnamed = [axis for axis in free if axis not in (x, y) and not axis.header(points)]
    if frame is None:
        frame = next((axis for axis in unnamed if _looks_like_frames(points, axis)), None)
    depths = [axis for axis in unnamed if axis != frame and points.unit_length(axis.index)]
    return LayerMapping(
        x=x,
        y=y,
        z=named.get(Role.Z, depths[-1] if depths else None),
        frame=frame,
        precision=precision,
        precision_unit=stated_unit(points, precision),
    )


def stated_unit(points: LayerState, source: Source | None) -> str:
    """The unit of length that the name gives, if any."""
    header = source.header(points) if source else ""
    name = parse_column_name(header)
    unit = name.unit
    # A program's pixels are those of the layer's coordinates, which need no name.
    if not unit and name.role == Role.OTHER:
        return "nm" if _core.unit_in_some_program(header, Role.UNCERTAINTY) == "nm" else ""
    return unit if unit in ("nm", "um", "px") else ""


def _find(points: LayerState, role: Role) -> Source | None:
    sources: list[Source] = [*features_of(points), *axes_of(points)]
    by_header = {source.header(points): source for source in reversed(sources)}
    if header := best_header(by_header, role):
        return by_header[header]
    for header, source in reversed(by_header.items()):
        if role == Role.FRAME:
            if _core.resembles_frames(header) and _are_whole(source.values(points)):
                return source
        elif _core.unit_in_some_program(header, role) is not None:
            return source
    return None


def _are_whole(values: Any) -> bool:
    numbers = np.asarray(values)
    return numbers.dtype.kind in "iuf" and bool(
        np.all((numbers >= 0) & (numbers == numbers.round()))
    )


def _looks_like_frames(points: LayerState, axis: Axis) -> bool:
    values = axis.values(points)
    if points.unit_length(axis.index) or not _are_whole(values):
        return False
    return len(pd.unique(values)) >= _FEWEST_FRAMES
