"""Runs and documents an analysis of the core's catalogue."""

from __future__ import annotations

import inspect
import json
import numbers
import os
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from unblink import _core
from unblink._files import read_file
from unblink._memory import explaining_lack_of_memory
from unblink._progress import Progress, reporting
from unblink._result import Result
from unblink._roles import indices_in
from unblink._table import Table

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from unblink._table import TableLike

    RegionLike: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | ArrayLike

_Function = TypeVar("_Function", bound=Callable[..., Result])
_PYTHON_FORMS = {
    _core.OptionKind.RECTANGLE: " As (x0, y0, x1, y1).",
    _core.OptionKind.REGION: " Also a GeoJSON mapping, a Shapely polygon, or corners as (x, y).",
}


def run(
    name: str,
    table: TableLike | None,
    options: Mapping[str, object],
    progress: Progress,
    pooled: Iterable[str] = (),
    only_analysed_rows: bool = False,
) -> Result:
    """`pooled` are the options whose values were fitted to several tables."""
    analysis = _core.find_analysis(name)
    values = core_options(analysis, options)
    given: Table | None
    with reporting(progress) as callback:
        if isinstance(table, str | os.PathLike):
            with explaining_lack_of_memory(f"reading {table}, which must fit whole"):
                given = Table(read_file(table, callback))
        else:
            given = None if table is None else Table(table)
        rows = None if given is None else given._core
        result = Result(analysis.run(rows, values, callback, set(pooled), only_analysed_rows))
    if given is not None and analysis.needs_table and not only_analysed_rows:
        result._keep_indices(indices_in(result._core, given))
    return result


def core_options(
    analysis: _core.Analysis, options: Mapping[str, object]
) -> dict[str, bool | float | str | list[float] | None]:
    kinds = {spec.key: spec.kind for spec in analysis.options}
    return {key: _option_value(key, kinds.get(key), value) for key, value in options.items()}


def call(name: str, arguments: Mapping[str, Any]) -> Result:
    """Run an analysis on the ``locals()`` of its public function."""
    options = dict(arguments)
    table, progress = options.pop("table"), options.pop("progress")
    return run(name, table, options, progress)


def default_text(spec: _core.OptionSpec) -> str:
    """Empty for an option that is found automatically, or a switch that is off."""
    default = spec.default
    if isinstance(default, list):
        return ",".join(f"{number:g}" for number in default)
    return f"{default:g}" if isinstance(default, float) else str(default or "")


def option_help(spec: _core.OptionSpec) -> str:
    default = default_text(spec)
    unit = f" In {spec.unit}." if spec.unit else ""
    return spec.help + unit + (f" Default: {default}." if default else "")


def respell_keys(message: str, spellings: Mapping[str, str]) -> str:
    """Spell a message's option keys as a host does. Paths, quotes and plain words stay."""
    named = r"(?<!\S)\w+_\w+|(?:(?<=the option )|(?<=\b[Ss]et )|(?<=\b[Tt]urn ))\w+|^\w+(?= is )"
    words = rf'"[^"]*"|(?:{named})(?=[,.;]?(?:\s|$))'
    return re.sub(words, lambda word: spellings.get(word[0], word[0]), message)


def documented(function: _Function) -> _Function:
    """Add the parameters to a docstring, from the options' declarations."""
    analysis = _core.find_analysis(function.__name__.replace("_", "-"))
    helps = {
        "table": f"{analysis.table_help} A path, DataFrame, mapping or array: see `Table`.",
        **{
            spec.key: option_help(spec) + _PYTHON_FORMS.get(spec.kind, "")
            for spec in analysis.options
        },
        "progress": "True shows a bar. A function is called with the stage and the share done, "
        "and cancels the run by returning False.",
    }
    lines = [inspect.cleandoc(function.__doc__ or ""), "", "Parameters", "----------"]
    for key, text in helps.items():
        lines += [key, textwrap.indent(textwrap.fill(text, 88), "    ")]
    function.__doc__ = "\n".join(lines)
    return function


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
