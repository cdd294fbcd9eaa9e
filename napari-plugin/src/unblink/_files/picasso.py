"""Picasso's HDF5 files, with the metadata inside or beside them."""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from unblink._core import CameraRecord
from unblink._files.contents import Contents, Report, check_size, check_unpacked, note_skipped

_ROWS_AT_ONCE = 10**6
_IN_PIXELS = ("x", "y", "lpx", "lpy", "sx", "sy")


def picasso_contents(file: Any, path: Path, report: Report) -> Contents:
    locs = file["locs"]
    check_size(locs.size, len(locs.dtype))
    check_unpacked(locs.nbytes)
    rows = np.empty(len(locs), locs.dtype)
    for begin in range(0, len(rows), _ROWS_AT_ONCE):
        report(begin / len(rows))
        rows[begin : begin + _ROWS_AT_ONCE] = locs[begin : begin + _ROWS_AT_ONCE]
    flat = [name for name in locs.dtype.names if rows[name].ndim == 1]
    columns = {f"{name} (px)" if name in _IN_PIXELS else name: rows[name] for name in flat}
    warnings = note_skipped([name for name in locs.dtype.names if name not in flat])
    # The file beside it comes first, since that is the one that users can correct.
    size, place = _size_in_yaml(path, warnings), "Picasso's YAML file beside it"
    if size is None and "metadata" in file:
        size, place = _size_in_file(file["metadata"], warnings), "its own metadata"
    return Contents("HDF5 from Picasso", columns, size, warnings, CameraRecord(place))


def _last_pixel_size(steps: Any) -> float | None:
    """Each step of processing adds its settings. The last that states the size counts."""
    steps = steps if isinstance(steps, list) else [steps]
    stated = [step["Pixelsize"] for step in steps if isinstance(step, dict) and "Pixelsize" in step]
    return size if stated and 0 < (size := float(stated[-1])) < math.inf else None


def _size_in_yaml(table: Path, warnings: list[str]) -> float | None:
    path = table.with_suffix(".yaml")
    if not path.is_file():
        return None

    import yaml

    try:
        # This loader keeps all values as text, and passes over the tags of Python's objects.
        if size := _last_pixel_size(list(yaml.load_all(path.read_bytes(), yaml.BaseLoader))):
            return size
        warnings.append(f'"{path.name}" states no Pixelsize.')
    except (OSError, TypeError, ValueError, RecursionError, yaml.YAMLError):
        warnings.append(f'"{path.name}" could not be read, so its Pixelsize was not used.')
    return None


def _size_in_file(metadata: Any, warnings: list[str]) -> float | None:
    try:
        check_unpacked(metadata.nbytes)
        return _last_pixel_size(json.loads(metadata[()]))
    except (AttributeError, TypeError, ValueError, RecursionError):
        warnings.append("The file's metadata could not be read, so its Pixelsize was not used.")
        return None
