"""ShareLoc's .smlm: a zip archive of packed tables, which manifest.json describes."""

from __future__ import annotations

import json
import posixpath
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import numpy as np
from numpy.typing import NDArray

from unblink._core import DataError, Role, parse_column_name
from unblink._files.contents import Contents, Report, check_size, check_unpacked, note_skipped

_MANIFEST = "manifest.json"
_LARGEST_MANIFEST = 10**8
_CHUNK = 2**24


def read_shareloc(path: Path, report: Report) -> Contents:
    with ZipFile(path) as archive:
        manifest = _manifest(archive)
        entries = [entry for entry in manifest["files"] if entry.get("type") == "table"]
        if not entries:
            raise DataError("the archive holds no table of localizations")
        forms = [manifest["formats"][entry["format"]] for entry in entries]
        check_size(
            sum(int(entry["rows"]) for entry in entries),
            len({header for form in forms for header in form.get("headers", ())}),
        )
        check_unpacked(sum(archive.getinfo(_member(entry)).file_size for entry in entries))
        tables = [_table(archive, *pair, report) for pair in zip(entries, forms, strict=True)]

    channels = [str(entry.get("channel") or "default") for entry in entries]
    warnings = []
    if len(set(channels)) < len(channels):
        warnings.append(
            "The archive holds several tables of one channel, which were pooled. To take one, set "
            "channel_column to table and give its number as the option channel."
        )
    for number, (table, entry) in enumerate(zip(tables, entries, strict=True), 1):
        rows = int(entry["rows"])
        if len(set(channels)) > 1:
            if "channel" in table:
                table["input_channel"] = table["channel"]
            table["channel"] = np.full(rows, channels[number - 1], object)
        if len(tables) > 1:
            table["table"] = np.full(rows, number)
    return _joined(tables, [int(entry["rows"]) for entry in entries], warnings)


def _manifest(archive: ZipFile) -> Any:
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        raise DataError("this is an Excel workbook, not a text table. Save it as CSV")
    if _MANIFEST not in names:
        raise DataError(
            f"this zip archive is not a .smlm file: it has no {_MANIFEST}. Unpack it first"
        )
    if archive.getinfo(_MANIFEST).file_size > _LARGEST_MANIFEST:
        raise DataError(f"its {_MANIFEST} is over the limit of {_LARGEST_MANIFEST // 10**6} MB")
    with archive.open(_MANIFEST) as stream:
        return json.loads(stream.read(_LARGEST_MANIFEST))


def _member(entry: Any) -> str:
    return str(posixpath.normpath(entry["name"]))


def _table(archive: ZipFile, entry: Any, form: Any, report: Report) -> dict[str, NDArray[Any]]:
    name = _member(entry)
    if form["mode"] != "binary":
        raise DataError(f'its table "{name}" is text. Unpack the archive, and open that file')
    headers = form["headers"]
    row = np.dtype(
        [
            (header, np.dtype(kind.lower()).newbyteorder("<"), _shape(shape))
            for header, kind, shape in zip(headers, form["dtype"], form["shape"], strict=True)
        ]
    )
    size = archive.getinfo(name).file_size
    if size != int(entry["rows"]) * row.itemsize:
        raise DataError(
            f'its table "{name}" has {size} bytes, and not {entry["rows"]} rows of {row.itemsize}'
        )
    packed = bytearray()
    with archive.open(name) as stream:
        while chunk := stream.read(_CHUNK):
            report(len(packed) / size)
            packed += chunk
    rows = np.frombuffer(packed, row)

    units = form.get("units") or {}
    units = units if isinstance(units, dict) else dict(zip(headers, units, strict=False))
    offsets = entry.get("offset") or {}
    return {
        _header(header, units.get(header)): rows[header].astype(float)
        + float(offsets.get(header, 0))
        for header in headers
    }


def _shape(stated: Any) -> tuple[int, ...]:
    shape = tuple(int(length) for length in np.atleast_1d(stated))
    return () if shape == (1,) else shape


def _header(name: str, unit: str | None) -> str:
    parsed = parse_column_name(name)
    if not unit and parsed.role in (Role.X, Role.Y, Role.Z):
        unit = "nm"
    return name if parsed.unit or unit in (None, "", "1", "frame") else f"{name} ({unit})"


def _joined(
    tables: list[dict[str, NDArray[Any]]], rows: list[int], warnings: list[str]
) -> Contents:
    headers = list(dict.fromkeys(header for table in tables for header in table))
    skipped = [name for name in headers if any(np.ndim(table.get(name, 0)) > 1 for table in tables)]
    columns = {
        name: np.concatenate(
            [table.get(name, np.full(n, np.nan)) for table, n in zip(tables, rows, strict=True)]
        )
        for name in headers
        if name not in skipped
    }
    form = "ShareLoc archive"
    # The format leaves the first frame's number open.
    if np.any(columns.get("frame", np.ones(1)) == 0):
        columns["frame"] = columns["frame"] + 1
        form += ", with 1 added to its frames since they count from 0"
    return Contents(form, columns, warnings=warnings + note_skipped(skipped))
