"""The table that a Points layer stands for. Each column can be computed, or written as Python."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unblink._core import Role, parse_column_name
from unblink._napari.calibration import Calibration
from unblink._napari.layer_state import LayerState
from unblink._napari.mapping import (
    Axis,
    Feature,
    LayerMapping,
    Source,
    axes_of,
    best_header,
    features_of,
)
from unblink._table import Table


@dataclass(frozen=True)
class Column:
    """A sum of axes or features, each times a factor, plus an offset."""

    header: str
    terms: tuple[tuple[Source, float], ...]
    offset: float = 0

    @property
    def is_copy(self) -> bool:
        return len(self.terms) == 1 and self.terms[0][1] == 1 and self.offset == 0

    def values(self, points: LayerState) -> Any:
        return self.terms[0][0].values(points) if self.is_copy else self.numbers(points)

    def numbers(self, points: LayerState) -> NDArray[np.float64]:
        total = np.zeros(len(points.data))
        for source, factor in self.terms:
            try:
                total += np.asarray(source.values(points).astype(float)) * factor
            except (TypeError, ValueError):
                problem = f'has a feature "{source.header(points)}" that is not numbers.'
                raise points.error(f"{problem} Choose another, or correct it.") from None
        return total + self.offset

    def code(self) -> str:
        """The same values from a variable `layer`, to the last bit."""
        if self.is_copy:
            return _code(self.terms[0][0])
        parts = [f"{_code(source)}.astype(float) * {factor!r}" for source, factor in self.terms]
        return " + ".join([*parts, repr(self.offset)] if self.offset else parts)


def layer_table(points: LayerState, columns: Sequence[Column]) -> Table:
    if len(points.data) == 0:
        raise points.error("has no points. Choose another layer, or open a localization table.")
    return Table({column.header: column.values(points) for column in columns})


def layer_columns(points: LayerState, mapping: LayerMapping, lengths: Calibration) -> list[Column]:
    """Every feature in its place, but with the mapped columns for those of the same meaning."""
    mapped = mapped_columns(points, mapping, lengths)
    features = features_of(points)
    headers = [feature.header(points) for feature in features]
    # Features x and y, and a file's z, only repeat the coordinates, and go stale when points move.
    repeated = [Role.X, Role.Y, Role.Z] if mapping.z and points.source else [Role.X, Role.Y]
    stale = {best_header(headers, role): role for role in repeated}
    chosen = {mapping.frame: Role.FRAME, mapping.precision: Role.UNCERTAINTY}
    claimed = {Role.FRAME, Role.UNCERTAINTY, *mapped}
    columns = []
    for feature, header in zip(features, headers, strict=True):
        role = chosen.get(feature, stale.get(header))
        if role in mapped:
            columns.append(mapped.pop(role))
        else:
            columns.append(_carried(feature, header, claimed, lengths))
    for axis in axes_of(points):
        if axis not in (mapping.x, mapping.y, mapping.z, *chosen):
            header = axis.header(points) or f"axis_{points.axes.index(axis.index)}"
            columns.append(_carried(axis, header, claimed, lengths))
    columns = [*mapped.values(), *columns]
    headers = distinct([column.header for column in columns])
    return [replace(column, header=new) for column, new in zip(columns, headers, strict=True)]


def mapped_columns(
    points: LayerState, mapping: LayerMapping, lengths: Calibration
) -> dict[Role, Column]:
    columns = {
        Role.X: _position("x [nm]", points, mapping.x, lengths.x),
        Role.Y: _position("y [nm]", points, mapping.y, lengths.y),
    }
    if mapping.z:
        length = points.unit_length(mapping.z.index) or lengths.x
        columns[Role.Z] = _position("z [nm]", points, mapping.z, length)
    if mapping.frame:
        # An axis's scale may make seconds of it, but its data count frames.
        columns[Role.FRAME] = Column("frame", ((mapping.frame, 1),))
    if mapping.precision:
        factor = lengths.length_of(mapping.precision_unit)
        if factor is None:
            raise points.error(
                "has its precision in pixels. Enter their size under Pixel size in Unblink."
            )
        newer = parse_column_name(mapping.precision.header(points)).quantity == "uncertainty_xy"
        header = "uncertainty_xy [nm]" if newer else "uncertainty [nm]"
        columns[Role.UNCERTAINTY] = Column(header, ((mapping.precision, factor),))
    return columns


def distinct(headers: Sequence[str]) -> list[str]:
    """Numbers the repeats, since a layer's features and a mapping need distinct names."""
    taken: list[str] = []
    for header in headers:
        name, count = header, 1
        while name in taken or (count > 1 and name in headers):
            count += 1
            name = f"{header} {count}"
        taken.append(name)
    return taken


def _position(header: str, points: LayerState, axis: Axis, length: float) -> Column:
    *factors, offset = (points.to_world[axis.index] * length).tolist()
    terms = zip(axes_of(points), factors, strict=True)
    return Column(header, tuple(term for term in terms if term[1] != 0), offset)


def _carried(source: Source, header: str, claimed: set[Role], lengths: Calibration) -> Column:
    name = parse_column_name(header)
    if name.role in claimed:
        # Under its own name the core would use it, against the user's choice.
        return Column(f"input_{header}", ((source, 1),))
    is_depth = name.role in (Role.Z, Role.UNCERTAINTY_Z)
    if is_depth and not name.unit and lengths.coordinate != 1:
        return Column(f"{name.quantity} [nm]", ((source, lengths.coordinate),))
    return Column(header, ((source, 1),))


def _code(source: Source) -> str:
    if isinstance(source, Feature):
        return f"layer.features[{source.key!r}]"
    return f"layer.data[:, {source.index}]"
