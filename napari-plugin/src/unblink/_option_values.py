"""Brings the values that Python users give to the kinds that the core takes."""

from __future__ import annotations

import json
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

from unblink import _core


def core_options(
    specs: Iterable[_core.OptionSpec], options: Mapping[str, object]
) -> dict[str, bool | float | str | list[float] | None]:
    kinds = {spec.key: spec.kind for spec in specs}
    return {key: _option_value(key, kinds.get(key), value) for key, value in options.items()}


def _region_text(key: str, region: Any) -> str:
    if isinstance(region, os.PathLike):
        return os.fsdecode(region)
    geometry = getattr(region, "__geo_interface__", region)
    if isinstance(geometry, list | tuple):
        geometry = {"type": "Polygon", "coordinates": [geometry]}
    try:
        return json.dumps(dict(geometry), default=lambda array: array.tolist())
    except (AttributeError, TypeError, ValueError):
        message = f"{key} is {region!r}; it must be a path, GeoJSON or a polygon's corners"
        raise _core.OptionError(message) from None


def _option_value(
    key: str, kind: _core.OptionKind | None, value: Any
) -> bool | float | str | list[float] | None:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if kind == _core.OptionKind.REGION and not isinstance(value, str | None):
        return _region_text(key, value)
    if kind == _core.OptionKind.INPUT_FILE and value is not None:
        if isinstance(value, str | os.PathLike):
            return os.fsdecode(value)
        raise _core.OptionError(f"{key} is a {type(value).__name__}; it must be the path of a file")
    if kind == _core.OptionKind.CHOICES and isinstance(value, list | tuple):
        return ",".join(map(str, value))
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, list | tuple) and all(isinstance(item, numbers.Real) for item in value):
        return [float(item) for item in value]
    raise _core.OptionError(f"{key} is {value!r}; it must be a number, numbers or text")
