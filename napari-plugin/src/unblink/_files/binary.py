"""Chooses the reader of a binary file, and hands its columns to the core."""

from __future__ import annotations

import zlib
from pathlib import Path

from unblink import _core
from unblink._cells import cells_of
from unblink._files.contents import Contents, Report
from unblink._progress import ProgressCallback

_CHUNK = 2**24


def read_binary(path: Path, start: bytes, progress: ProgressCallback | None) -> _core.Table:
    def report(share: float) -> None:
        if progress is not None and progress("Reading", share) is False:
            raise _core.Cancelled("cancelled")

    try:
        report(0)
        contents = _contents(path, start, report)
        source = _core.TableSource()
        source.path, source.checksum = path.absolute(), _checksum(path, report)
        source.form, source.warnings = contents.form, contents.warnings
        source.pixel_size, source.camera = contents.pixel_size, contents.camera
        columns = [(name, cells_of(name, values)) for name, values in contents.columns.items()]
        return _core.Table(columns, source)
    except (_core.Cancelled, MemoryError):
        raise
    except _core.DataError as error:
        raise _core.DataError(f"{path}: {error}") from None
    except ImportError as error:
        package = (error.name or "").partition(".")[0].replace("yaml", "pyyaml")
        raise _core.DataError(
            f"{path}: this kind of file needs a further package. Run: pip install {package}"
        ) from None
    except Exception as error:
        # The libraries raise nearly any kind of exception for a broken file.
        problem = f"{type(error).__name__}: {error}"
        raise _core.DataError(f"{path}: the file is cut short or damaged ({problem})") from error


def _contents(path: Path, start: bytes, report: Report) -> Contents:
    if start.startswith(b"PK"):
        from unblink._files.shareloc import read_shareloc

        return read_shareloc(path, report)
    if start.startswith(b"MATLAB 5"):
        from unblink._files.matlab import read_older_mat

        return read_older_mat(path)
    if start.startswith((b"PAR1", b"\x93NUMPY")):
        from unblink._files.arrays import read_numpy, read_parquet

        return read_parquet(path, report) if start.startswith(b"PAR1") else read_numpy(path)

    from unblink._files.hdf5 import read_hdf5

    return read_hdf5(path, report)


def _checksum(path: Path, report: Report) -> str:
    crc = 0
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK):
            report(1)
            crc = zlib.crc32(chunk, crc)
    return f"crc32:{crc:08x}"
