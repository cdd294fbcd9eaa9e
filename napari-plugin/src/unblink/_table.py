"""Tables, and what can be turned into one. NumPy loads on first use, to keep commands quick."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from unblink import _core
from unblink._files import read_file
from unblink._progress import Progress, reporting

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike, NDArray

    TableLike: TypeAlias = (
        str | os.PathLike[str] | Mapping[str, ArrayLike] | pd.DataFrame | NDArray[Any]
    )

_SOURCE_PARTS = ("checksum", "lines", "pixel_size", "warnings", "form", "camera")
# Columns that number or count things. The core holds all numbers as floats.
_WHOLE_COLUMNS = frozenset(
    {"id", "molecule", "cluster", "dbscan_cluster", "outline"}
    | {"frame", "first_frame", "last_frame"}
    | {"detections", "blinks", "localizations"}
)
_ARRAY_COLUMNS = ("x", "y", "frame", "uncertainty")


class Table(Mapping[str, "NDArray[Any]"]):
    """Named columns of equal length: a read-only mapping from header to array.

    Parameters
    ----------
    data
        A path; a DataFrame, structured array or mapping with named columns; or an array with
        one row per localization and the columns x, y, frame and uncertainty, in that order, of
        which the last two may be left out. Lengths are in nm unless a name says otherwise, as
        "x [px]" does.
    """

    def __init__(self, data: TableLike | _core.Table) -> None:
        self._core: _core.Table
        self._index: Any = None  # That of the DataFrame whose rows these are.
        if isinstance(data, _core.Table):
            self._core = data
        elif isinstance(data, Table):
            self._core, self._index = data._core, data._index
        elif isinstance(data, str | os.PathLike):
            self._core = read_file(data, None)
        else:
            from unblink._cells import cells_of

            named = [(str(name), values) for name, values in _named_columns(data)]
            self._core = _core.Table(
                [(name, cells_of(name, values)) for name, values in named], _core.TableSource()
            )
            if hasattr(data, "iloc"):
                self._index = getattr(data, "index", None)

    @property
    def rows(self) -> int:
        """The number of rows. As for any mapping, ``len`` counts the columns."""
        return self._core.rows

    def __getitem__(self, name: str) -> NDArray[Any]:
        names = self._core.names
        if name not in names:
            raise KeyError(f"there is no column {name!r}; the columns are {names}")
        return self._column(names.index(name))

    def __iter__(self) -> Iterator[str]:
        return iter(self._core.names)

    def __len__(self) -> int:
        return len(self._core.names)

    def __eq__(self, other: object) -> bool:
        import numpy as np

        if not isinstance(other, Table) or list(self) != list(other):
            return False
        pairs = ((self._column(i), other._column(i)) for i in range(len(self)))
        return all(
            a.dtype == b.dtype and np.array_equal(a, b, equal_nan=a.dtype.kind == "f")
            for a, b in pairs
        )

    def __reduce__(self) -> tuple[Any, ...]:
        columns = [(name, self._core.values(i)) for i, name in enumerate(self)]
        source = {part: getattr(self._core.source, part) for part in _SOURCE_PARTS}
        # pathlib gives "." for no path.
        path = os.fspath(self._core.source.path)
        state = {"_index": self._index}
        return _unpickle_table, (columns, source | {"path": "" if path == "." else path}), state

    def __repr__(self) -> str:
        return f"<Table of {self.rows} rows: {', '.join(self)}>"

    def _repr_html_(self) -> str:
        from unblink._notebook import table_html

        return table_html(self, [self._column(i) for i in range(len(self))], self.rows)

    def to_pandas(self) -> pd.DataFrame:
        """A copy as a DataFrame. Rows that came from one keep its index. Needs pandas."""
        import pandas as pd

        frame = pd.DataFrame({i: self._column(i) for i in range(len(self))})
        if self._index is not None:
            frame.index = self._index
        return frame.set_axis(list(self), axis="columns")

    def write(self, path: str | os.PathLike[str], *, progress: Progress = False) -> None:
        """Write CSV, whole or not at all. ThunderSTORM imports it if it holds only numbers."""
        with reporting(progress) as callback:
            self._core.write(path, callback)

    def _column(self, index: int) -> NDArray[Any]:
        import numpy as np

        values = self._core.values(index)
        if isinstance(values, list):
            return np.array(values, dtype=object)
        if self._core.names[index] not in _WHOLE_COLUMNS or not np.all(np.abs(values) < 2**53):
            return values
        whole = values.astype(np.int64)
        whole.setflags(write=False)
        return whole if np.array_equal(whole, values) else values


def read_table(path: str | os.PathLike[str], *, progress: Progress = False) -> Table:
    """Read a table with its own column names and units. The format is found from the content."""
    with reporting(progress) as callback:
        return Table(read_file(path, callback))


def _unpickle_table(columns: list[tuple[str, Any]], parts: dict[str, Any]) -> Table:
    source = _core.TableSource()
    for part, value in parts.items():
        setattr(source, part, value)
    return Table(_core.Table(columns, source))


def _named_columns(data: Any) -> Iterable[tuple[object, Any]]:
    if hasattr(data, "items"):
        return list(data.items())
    if getattr(getattr(data, "dtype", None), "names", None):
        return [(name, data[name]) for name in data.dtype.names]
    shape = getattr(data, "shape", None)
    if shape is None:
        raise _core.DataError(
            f"a table must be a path, a DataFrame, a mapping or an array, not {type(data).__name__}"
        )
    if len(shape) != 2 or not 2 <= shape[1] <= len(_ARRAY_COLUMNS):
        raise _core.DataError(
            f"the array has the shape {shape}; it must have one row per localization, and 2 to 4 "
            f"columns: {', '.join(_ARRAY_COLUMNS)}"
        )
    return zip(_ARRAY_COLUMNS, data.T, strict=False)
