"""SMAP's MATLAB files."""

from __future__ import annotations

import struct
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from unblink._core import DataError
from unblink._files.contents import Contents, check_size, check_unpacked, note_skipped

_HEADER_SIZE, _COMPRESSED = 128, 15


def smap_contents(fields: Mapping[str, Any], version: str) -> Contents:
    """From the fields of saveloc.loc."""
    if "xnm" not in fields:
        raise DataError("SMAP's saveloc.loc has no field xnm, so it holds no localizations")
    rows = np.size(fields["xnm"])
    check_size(rows, len(fields))
    arrays = {name: np.asarray(values) for name, values in fields.items()}
    columns = {
        name: values.ravel()
        for name, values in arrays.items()
        if values.size == rows and values.dtype.kind in "biuf"
    }
    skipped = [name for name, values in arrays.items() if name not in columns and values.size]
    return Contents(f"MATLAB {version} file from SMAP", columns, warnings=note_skipped(skipped))


def read_older_mat(path: Path) -> Contents:
    """Before version 7.3 a MATLAB file is not HDF5."""
    from scipy.io import loadmat

    check_unpacked(_unpacked_size(path))
    saved: Any = loadmat(path, variable_names=["saveloc"], simplify_cells=True).get("saveloc")
    if not isinstance(saved, dict) or not isinstance(saved.get("loc"), dict):
        raise DataError("this MATLAB file is not from SMAP: it has no saveloc.loc")
    return smap_contents(saved["loc"], "7")


def _unpacked_size(path: Path) -> int:
    """Each variable begins with its type and size, also inside its compressed form."""
    total = 0
    with path.open("rb") as file:
        tag = struct.Struct("<II" if file.read(_HEADER_SIZE).endswith(b"IM") else ">II")
        while len(head := file.read(tag.size)) == tag.size:
            kind, size = tag.unpack(head)
            end = file.tell() + size
            if kind == _COMPRESSED:
                _, size = tag.unpack(zlib.decompressobj().decompress(file.read(1024), tag.size))
            total += size
            file.seek(end)
    return total
