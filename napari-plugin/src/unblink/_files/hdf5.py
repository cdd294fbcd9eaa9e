"""The HDF5 files of Picasso, DECODE and SMAP."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from unblink._core import DataError
from unblink._files.contents import Contents, Report, check_size, check_unpacked, note_skipped
from unblink._files.smap import smap_contents

_ROWS_AT_ONCE = 10**6
_PICASSO_PIXELS = ("x", "y", "lpx", "lpy", "sx", "sy")


def read_hdf5(path: Path, report: Report) -> Contents:
    # Network drives often cannot lock, and reading needs no lock.
    with h5py.File(path, "r", locking=False) as file:
        if isinstance(file.get("locs"), h5py.Dataset) and file["locs"].dtype.names:
            return _picasso(file["locs"], path, report)
        if "data/xyz" in file:
            return _decode(file, report)
        if "saveloc/loc" in file:
            return smap_contents(_arrays(file["saveloc/loc"], report), "7.3")
        raise DataError(
            "this HDF5 file is not from Picasso, DECODE or SMAP, which have locs, data/xyz and "
            f"saveloc/loc. It has {', '.join(list(file)[:10]) or 'nothing'}"
        )


def _arrays(group: Any, report: Report) -> dict[str, NDArray[Any]]:
    """The datasets that hold something."""
    datasets = {
        name: item
        for name, item in group.items()
        if isinstance(item, h5py.Dataset) and item.shape and "MATLAB_empty" not in item.attrs
    }
    check_unpacked(sum(max(8 * item.size, item.nbytes) for item in datasets.values()))
    check_size(max((max(item.shape) for item in datasets.values()), default=0), len(datasets))
    arrays = {}
    for done, (name, item) in enumerate(datasets.items()):
        report(done / len(datasets))
        arrays[name] = item[()]
    return arrays


def _picasso(locs: Any, path: Path, report: Report) -> Contents:
    check_size(locs.size, len(locs.dtype))
    check_unpacked(locs.nbytes)
    rows = np.empty(len(locs), locs.dtype)
    for begin in range(0, len(rows), _ROWS_AT_ONCE):
        report(begin / len(rows))
        rows[begin : begin + _ROWS_AT_ONCE] = locs[begin : begin + _ROWS_AT_ONCE]
    flat = [name for name in locs.dtype.names if rows[name].ndim == 1]
    columns = {f"{name} (px)" if name in _PICASSO_PIXELS else name: rows[name] for name in flat}
    warnings = note_skipped([name for name in locs.dtype.names if name not in flat])
    return Contents("HDF5 from Picasso", columns, _picasso_pixel_size(path, warnings), warnings)


def _picasso_pixel_size(table: Path, warnings: list[str]) -> float | None:
    """Each step of processing adds a document. The last one that states the size counts."""
    path = table.with_suffix(".yaml")
    if not path.is_file():
        return None

    import yaml

    try:
        # This loader keeps all values as text, and passes over the tags of Python's objects.
        steps = list(yaml.load_all(path.read_bytes(), yaml.BaseLoader))
        stated = [
            step["Pixelsize"] for step in steps if isinstance(step, dict) and "Pixelsize" in step
        ]
        if stated and 0 < (size := float(stated[-1])) < math.inf:
            return size
        warnings.append(f'"{path.name}" states no Pixelsize.')
    except (OSError, TypeError, ValueError, RecursionError, yaml.YAMLError):
        warnings.append(f'"{path.name}" could not be read, so its Pixelsize was not used.')
    return None


def _decode(file: Any, report: Report) -> Contents:
    arrays = _arrays(file["data"], report)
    meta = file["meta"].attrs if "meta" in file else {}
    unit = meta.get("xy_unit", "")
    unit = unit.decode() if isinstance(unit, bytes) else unit
    # The pixels need not be square, so they become nm here.
    factors = np.ones(2)
    if unit == "px" and "px_size" in meta:
        unit, factors = "nm", factors * meta["px_size"]
        if not np.all(np.isfinite(factors) & (factors > 0)):
            raise DataError(f"its px_size is {factors.tolist()}; both must be above 0")

    columns = {}
    for name in ("xyz", "xyz_sig", "xyz_cr"):
        if name not in arrays:
            continue
        for axis, values in zip("xyz", arrays.pop(name).T, strict=False):
            header = name.replace("xyz", axis)
            if axis == "z" or name == "xyz_cr" or not unit:
                columns[header] = values
            else:
                columns[f"{header} ({unit})"] = values.astype(float) * factors["xy".index(axis)]
    return Contents("HDF5 from DECODE", columns | arrays)
