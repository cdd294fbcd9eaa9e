"""Reads a file by its content: text in the core, and binary formats with their own libraries."""

from __future__ import annotations

import os
from pathlib import Path

from unblink import _core
from unblink._progress import ProgressCallback

_BINARY_STARTS = (
    b"\x89HDF",
    b"MATLAB 5.0 MAT",
    b"MATLAB 7.3 MAT",
    b"PK\x03\x04",
    b"PAR1",
    b"\x93NUMPY",
)


def read_file(path: str | os.PathLike[str], progress: ProgressCallback | None) -> _core.Table:
    start = _first_bytes(Path(path))
    if not start.startswith(_BINARY_STARTS):
        return _core.read_table(path, progress)

    from unblink._files.binary import read_binary

    return read_binary(Path(path), start, progress)


def _first_bytes(path: Path) -> bytes:
    try:
        # What is read from a pipe would be lost to the core.
        if path.is_file():
            with path.open("rb") as file:
                return file.read(16)
    except OSError:
        pass  # The core will say why.
    return b""
