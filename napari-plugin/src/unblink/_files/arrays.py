"""Tables in the formats of data libraries: Parquet, and NumPy's arrays with named fields."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from unblink._core import DataError
from unblink._files.contents import Contents, Report, check_size, check_unpacked, note_skipped
from unblink._files.minflux import is_minflux, minflux_contents


def read_parquet(path: Path, report: Report) -> Contents:
    import pyarrow as pa
    from pyarrow.parquet import ParquetFile

    # From an open file, so that a path is never taken for an address.
    with path.open("rb") as stream:
        file = ParquetFile(stream)
        fields = list(file.schema_arrow)
        check_size(file.metadata.num_rows, len(fields))
        groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
        check_unpacked(sum(group.total_byte_size for group in groups))
        columns, skipped = {}, []
        for done, field in enumerate(fields):
            report(done / len(fields))
            if pa.types.is_nested(field.type):
                skipped.append(field.name)
                continue
            cells = file.read([field.name]).column(0)
            is_number = pa.types.is_integer(field.type) or pa.types.is_floating(field.type)
            if pa.types.is_dictionary(field.type):
                cells = cells.cast(field.type.value_type)
            columns[field.name] = (
                cells.to_numpy() if is_number else np.array(cells.to_pylist(), object)
            )
    return Contents("Parquet", columns, warnings=note_skipped(skipped))


def read_numpy(path: Path) -> Contents:
    try:
        # Mapping reads nothing yet, and refuses the pickled objects that could run code.
        rows = np.load(path, mmap_mode="r", allow_pickle=False)
    except ValueError as error:
        raise DataError(f"this NumPy file is damaged, or holds Python objects ({error})") from None
    if not rows.dtype.names or rows.ndim != 1:
        raise DataError(
            "this NumPy array has no named fields, so its columns are not known. Save it as CSV "
            "with a header"
        )
    check_size(rows.size, len(rows.dtype.names))
    fields = {name: rows[name] for name in rows.dtype.names}
    if is_minflux(fields):
        return minflux_contents(fields, "NumPy file")
    columns = {name: np.array(values) for name, values in fields.items() if values.ndim == 1}
    skipped = [name for name in fields if name not in columns]
    return Contents("NumPy file", columns, warnings=note_skipped(skipped))
