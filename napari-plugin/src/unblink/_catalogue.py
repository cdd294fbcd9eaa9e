"""Runs and documents an analysis of the core's catalogue."""

from __future__ import annotations

import inspect
import numbers
import os
import textwrap
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from unblink import _core
from unblink._progress import Progress, reporting
from unblink._result import Result
from unblink._table import Table

if TYPE_CHECKING:
    from unblink._table import TableLike

_Function = TypeVar("_Function", bound=Callable[..., Result])


def run(
    name: str, table: TableLike | None, options: Mapping[str, object], progress: Progress
) -> Result:
    values = {key: _option_value(key, value) for key, value in options.items()}
    with reporting(progress) as callback:
        if isinstance(table, str | os.PathLike):
            core_table = _core.read_table(table, callback)
        else:
            core_table = None if table is None else Table(table)._core
        return Result(_core.find_analysis(name).run(core_table, values, callback))


def call(name: str, arguments: Mapping[str, Any]) -> Result:
    """Run an analysis on the ``locals()`` of its public function."""
    options = dict(arguments)
    table, progress = options.pop("table"), options.pop("progress")
    return run(name, table, options, progress)


def option_help(spec: _core.OptionSpec) -> str:
    default = spec.default
    if isinstance(default, list):
        default = ",".join(f"{number:g}" for number in default)
    elif isinstance(default, float):
        default = f"{default:g}"
    unit = f" In {spec.unit}." if spec.unit else ""
    return spec.help + unit + (f" Default: {default}." if default else "")


def documented(function: _Function) -> _Function:
    """Add the parameters to a docstring, from the options' declarations."""
    analysis = _core.find_analysis(function.__name__.replace("_", "-"))
    helps = {
        "table": f"{analysis.table_help} A path, DataFrame, mapping or array: see `Table`.",
        **{spec.key: option_help(spec) for spec in analysis.options},
        "progress": "True shows a bar. A function is called with the stage and the share done, "
        "and cancels the run by returning False.",
    }
    lines = [inspect.cleandoc(function.__doc__ or ""), "", "Parameters", "----------"]
    for key, text in helps.items():
        lines += [key, textwrap.indent(textwrap.fill(text, 88), "    ")]
    function.__doc__ = "\n".join(lines)
    return function


def _option_value(key: str, value: Any) -> bool | float | str | list[float] | None:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, list | tuple) and all(isinstance(item, numbers.Real) for item in value):
        return [float(item) for item in value]
    raise _core.OptionError(f"{key} is {value!r}; it must be a number, numbers or text")
