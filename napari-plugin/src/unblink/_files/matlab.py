"""MATLAB files from before version 7.3, which are not HDF5."""

from __future__ import annotations

import struct
import zlib
from pathlib import Path
from typing import Any

from scipy.io import loadmat

from unblink._core import DataError
from unblink._files.contents import Contents, check_unpacked
from unblink._files.minflux import FIELDS, is_minflux, minflux_contents
from unblink._files.smap import smap_contents

_HEADER_SIZE, _COMPRESSED = 128, 15


def read_older_mat(path: Path) -> Contents:
    check_unpacked(_unpacked_size(path))
    variables: Any = loadmat(path, variable_names=["saveloc", *FIELDS], simplify_cells=True)
    if is_minflux(variables):
        return minflux_contents(variables, "MATLAB 7 file")
    saved = variables.get("saveloc")
    if not isinstance(saved, dict) or not isinstance(saved.get("loc"), dict):
        raise DataError(
            "this MATLAB file is not from SMAP or MINFLUX: it has no saveloc.loc, and no tid"
        )
    file = saved.get("file")
    info = file.get("info") if isinstance(file, dict) else None
    return smap_contents(saved["loc"], info if isinstance(info, dict) else {}, "7")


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
