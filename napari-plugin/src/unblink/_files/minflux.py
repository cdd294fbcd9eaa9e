"""The exports of Abberior's MINFLUX software, as NumPy or MATLAB files."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unblink._files.contents import Contents

_NANOMETRES_PER_METRE = 1e9
# What users filter by: the emission rate, the counts, and the ratios of centre and of detectors.
_QUALITIES = ("efo", "eco", "cfr", "dcr")
FIELDS = ("tid", "tim", "vld", "fnl", "itr", "loc", "fluo", *_QUALITIES)


def is_minflux(fields: Mapping[str, Any]) -> bool:
    return {"tid", "tim", "itr"} <= fields.keys()


def minflux_contents(fields: Mapping[str, Any], form: str) -> Contents:
    """One row for each valid localization. The microscope closes in on it in several steps."""
    traces = np.ravel(fields["tid"])
    valid = np.ravel(fields.get("vld", np.ones(traces.size))) != 0
    if "fnl" in fields:
        # Since 2024, each step has a row of its own.
        steps, taken = fields, valid & (np.ravel(fields["fnl"]) != 0)
    else:
        nested = fields["itr"]
        if getattr(getattr(nested, "dtype", None), "names", None):
            nested = {name: nested[name] for name in nested.dtype.names}
        steps, taken = nested if isinstance(nested, Mapping) else fields, valid

    places = np.reshape(steps["loc"], (traces.size, -1, 3))[:, -1] * _NANOMETRES_PER_METRE
    columns = {"tid": traces, "tim": np.ravel(fields["tim"])}
    columns |= {f"{axis} (nm)": values for axis, values in zip("xyz", places.T, strict=True)}
    for name in _QUALITIES:
        if name in steps:
            values = np.reshape(steps[name], (traces.size, -1))
            columns[name] = values[:, 0] if "fnl" in fields else _last_measured(values)
    if "fluo" in fields:
        columns["fluo"] = np.ravel(fields["fluo"])
    failed = np.count_nonzero(~valid)
    warnings = [f"Rows that the microscope marks as not valid were left out: {failed}."]
    return Contents(
        f"{form} from MINFLUX",
        {name: values[taken] for name, values in columns.items()},
        warnings=warnings if failed else [],
    )


def _last_measured(steps: NDArray[Any]) -> NDArray[Any]:
    """Not every step measures every quality."""
    measured = np.flatnonzero(np.isfinite(steps).any(axis=0))
    return steps[:, measured[-1] if measured.size else -1]
