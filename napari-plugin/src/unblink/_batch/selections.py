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
    """`roi` is as the option: GeoJSON, or the path of that, a .roi or a RoiSet.zip."""
    where = "the region" if roi.startswith("{") else roi
    try:
        if roi.startswith("{"):
            selections = _features(roi.encode())
        elif zipfile.is_zipfile(roi):
            selections = _members(roi)
        elif (content := Path(roi).read_bytes()).startswith(b"Iout"):
            selections = [Selection(Path(roi).stem, ".roi", content)]
        else:
            selections = _features(content)
    except OSError as error:
        raise _core.DataError(f"{where}: {error.strerror}") from None
    except (ValueError, TypeError, AttributeError, RuntimeError, zipfile.BadZipFile, zlib.error):
        raise _core.DataError(f"{where}: this is not a whole .roi, RoiSet.zip or GeoJSON") from None
    if not selections:
        raise _core.DataError(f"{where}: it holds no region")
    return selections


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
