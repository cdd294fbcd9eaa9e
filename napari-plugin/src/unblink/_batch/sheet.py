"""The sheet that lists a batch's tables, with their conditions and their own options."""

from __future__ import annotations

import codecs
import csv
import io
from collections.abc import Collection
from pathlib import Path

from unblink import _core

LABELS = ("table", "name", "condition", "cell")


def read_sheet(path: Path, option_keys: Collection[str]) -> dict[str, dict[str, str]]:
    """The filled cells of each row, by the row's place in words."""
    text = _decoded(path.read_bytes())
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    try:
        lines = [(reader.line_num, row) for row in reader if any(map(str.strip, row))]
    except csv.Error as error:
        raise _core.DataError(f"{path} is not a CSV file: {error}") from None
    headers = [_key(header) for header in lines[0][1]] if lines else []
    if "table" not in headers:
        raise _core.DataError(f'{path} must be CSV, with a header that has the column "table"')
    for header in filter(None, headers):
        if header not in (*LABELS, *option_keys):
            raise _core.DataError(
                f'{path} has the column "{header}". Columns must be {", ".join(LABELS)}, or an '
                "option of the analysis"
            )
        if headers.count(header) > 1:
            raise _core.DataError(f'{path} has the column "{header}" twice')
    rows = {}
    for number, cells in lines[1:]:
        place = f"{path}, line {number}"
        row = {
            h: cell.strip() for h, cell in zip(headers, cells, strict=False) if h and cell.strip()
        }
        if len(row) < sum(bool(cell.strip()) for cell in cells):
            raise _core.DataError(f"{place} has a cell under no header. Put lists in quotes")
        if "table" not in row:
            raise _core.DataError(f"{place} names no table")
        rows[place] = row
    return rows


def _key(header: str) -> str:
    return header.strip().lower().replace("-", "_").replace(" ", "_")


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")
