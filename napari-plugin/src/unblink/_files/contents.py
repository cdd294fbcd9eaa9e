"""What the readers of binary formats share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from numpy.typing import NDArray

from unblink import _core

# Takes the share that has been read, and raises if the user has cancelled.
Report: TypeAlias = Callable[[float], None]


@dataclass
class Contents:
    """Headers keep the program's names, by which the core knows its conventions."""

    form: str
    columns: dict[str, NDArray[Any]]
    pixel_size: float | None = None
    warnings: list[str] = field(default_factory=list)
    camera: _core.CameraRecord = field(default_factory=lambda: _core.CameraRecord(""))


def check_size(rows: int, columns: int) -> None:
    """Before anything is unpacked: a small file can claim a huge table."""
    for count, limit, what in (
        (rows, _core.most_rows, "rows"),
        (columns, _core.most_columns, "columns"),
    ):
        if count > limit:
            raise _core.DataError(f"the table has {count} {what}; the limit is {limit}")
    check_unpacked(8 * rows * columns)


def check_unpacked(size: int) -> None:
    if size > _core.largest_table_bytes:
        limit = _core.largest_table_bytes // 10**6
        raise _core.DataError(f"it unpacks to {size // 10**6} MB; the limit is {limit} MB")


def note_skipped(names: list[str]) -> list[str]:
    listed = ", ".join(f'"{name}"' for name in names)
    return (
        [f"These fields are not one value per row, and were not read: {listed}."] if names else []
    )
