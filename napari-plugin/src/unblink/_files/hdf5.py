"""The HDF5 files of Picasso, DECODE and SMAP."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from unblink._core import CameraRecord, DataError
from unblink._files.contents import Contents, Report, check_size, check_unpacked
from unblink._files.picasso import picasso_contents
from unblink._files.smap import smap_contents


def read_hdf5(path: Path, report: Report) -> Contents:
    # Network drives often cannot lock, and reading needs no lock.
    with h5py.File(path, "r", locking=False) as file:
        if isinstance(file.get("locs"), h5py.Dataset) and file["locs"].dtype.names:
            return picasso_contents(file, path, report)
        if "data/xyz" in file:
            return _decode(file, report)
        if "saveloc/loc" in file:
            return smap_contents(_arrays(file["saveloc/loc"], report), _smap_info(file), "7.3")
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


def _smap_info(file: Any) -> dict[str, NDArray[Any]]:
    """With several movies, MATLAB stores references in place of this group."""
    items = {name: file.get(f"saveloc/file/info/{name}") for name in ("cam_pixelsize_um", "roi")}
    return {
        name: item[()]
        for name, item in items.items()
        if isinstance(item, h5py.Dataset) and item.size <= 4 and "MATLAB_empty" not in item.attrs
    }


def _decode(file: Any, report: Report) -> Contents:
    arrays = _arrays(file["data"], report)
    meta = file["meta"].attrs if "meta" in file else {}
    unit = meta.get("xy_unit", "")
    unit = unit.decode() if isinstance(unit, bytes) else unit
    # The pixels need not be square, so they become nm here.
    factors = np.ones(2)
    stated = np.asarray(meta.get("px_size", np.nan))
    sizes = factors * (stated if stated.dtype.kind in "iuf" else np.nan)
    are_known = np.all(np.isfinite(sizes) & (sizes > 0))
    if unit == "px" and "px_size" in meta:
        if not are_known:
            raise DataError(f"its px_size is {sizes.tolist()}; both must be above 0")
        unit, factors = "nm", sizes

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
    contents = Contents("HDF5 from DECODE", columns | arrays)
    if are_known:
        contents.pixel_size = float(sizes[0])
        contents.camera = CameraRecord("its own metadata", aspect=sizes[1] / sizes[0])
    return contents
