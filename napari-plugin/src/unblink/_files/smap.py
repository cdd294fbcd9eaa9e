"""SMAP's MATLAB files."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from unblink._core import CameraRecord, DataError
from unblink._files.contents import Contents, check_size, note_skipped


def smap_contents(fields: Mapping[str, Any], info: Mapping[str, Any], version: str) -> Contents:
    """From the fields of saveloc.loc, and those of saveloc.file.info if it is of one movie."""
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
    pixel_size, camera = _camera(info)
    form = f"MATLAB {version} file from SMAP"
    return Contents(form, columns, pixel_size, note_skipped(skipped), camera)


def _camera(info: Mapping[str, Any]) -> tuple[float | None, CameraRecord]:
    """SMAP adds the corner of what the camera read out to each position."""
    sizes = 1000 * np.ravel(info.get("cam_pixelsize_um", [])).astype(float)
    corner = np.ravel(info.get("roi", [])).astype(float)[:2]
    is_whole = sizes.size > 0 and corner.size == 2 and np.isfinite([*sizes, *corner]).all()
    if not is_whole or sizes.min() <= 0:
        return None, CameraRecord("")
    record = CameraRecord("its own metadata", -corner[0], -corner[1], sizes[-1] / sizes[0])
    return round(float(sizes[0]), 6), record
