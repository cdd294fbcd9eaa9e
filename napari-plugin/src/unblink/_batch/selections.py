"""Takes a file of regions apart."""

from __future__ import annotations

import json
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from unblink import _core

_LARGEST_BYTES = 64_000_000


class Selection(NamedTuple):
    name: str
    suffix: str
    content: bytes


def selections_in(roi: str) -> list[Selection]:
    """`roi` is as the option: GeoJSON, or a file's path. Lines and points are passed over."""
    where = "the region" if roi.startswith("{") else roi
    try:
        selections = _features(roi.encode()) if roi.startswith("{") else _parts_of_file(roi)
    except OSError as error:
        raise _core.DataError(f"{where}: {error.strerror}") from None
    except _core.DataError as error:
        raise _core.DataError(f"{where}: {error}") from None
    except (ValueError, TypeError, AttributeError, RuntimeError, zipfile.BadZipFile, zlib.error):
        raise _core.DataError(
            f"{where}: this is not a whole .roi, RoiSet.zip, GeoJSON, file of picks or list of "
            "corners"
        ) from None
    areas = [selection for selection in selections if not _core.holds_only_marks(selection.content)]
    if not areas:
        raise _core.DataError(f"{where}: it holds no region that encloses an area")
    return areas


def _parts_of_file(path: str) -> list[Selection]:
    if zipfile.is_zipfile(path):
        return _members(path)
    content = Path(path).read_bytes()
    if content.startswith(b"Iout"):
        return [Selection(Path(path).stem, ".roi", content)]
    parts = _core.split_region_text(content)
    return _features(content) if parts is None else [Selection(*part) for part in parts]


def _members(path: str) -> list[Selection]:
    with zipfile.ZipFile(path) as archive:
        members = [(PurePosixPath(member.filename), member) for member in archive.infolist()]
        # macOS adds a hidden twin for each file.
        members = [
            (n, m) for n, m in members if n.suffix.lower() == ".roi" and not n.name.startswith("._")
        ]
        if sum(member.file_size for _, member in members) > _LARGEST_BYTES:
            raise ValueError
        return [Selection(name.stem, ".roi", archive.read(member)) for name, member in members]


def _features(content: bytes) -> list[Selection]:
    whole = json.loads(content)
    parts = (
        whole
        if isinstance(whole, list)
        else whole.get("features", whole.get("geometries", [whole]))
    )
    return [
        Selection(
            str((part.get("properties") or {}).get("name") or number),
            ".geojson",
            json.dumps(part).encode(),
        )
        for number, part in enumerate(parts, start=1)
    ]
