"""Turns an array or a series into a column of the core."""

from __future__ import annotations

from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unblink import _core


def cells_of(name: str, values: Any) -> NDArray[np.float64] | list[str]:
    array = np.asarray(values)
    if array.ndim != 1:
        raise _core.DataError(f"column {name!r} has the shape {array.shape}; it must be flat")
    if isinstance(values, np.ma.MaskedArray):
        missing = np.ma.getmaskarray(values)
    elif hasattr(values, "isna"):
        missing = np.asarray(values.isna())
    else:
        missing = (
            np.equal(array, np.array(None)) if array.dtype == object else np.zeros(len(array), bool)
        )
    if array.dtype.kind in "biuf" or all(isinstance(cell, Real) for cell in array[~missing]):
        numbers = np.full(len(array), np.nan)
        numbers[~missing] = array[~missing]
        # Long serial numbers would lose digits.
        if array.dtype.kind == "f" or not np.any(np.isfinite(numbers) & (np.abs(numbers) >= 2**53)):
            return numbers
    return [
        "" if gone else cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)
        for cell, gone in zip(array, missing, strict=True)
    ]
