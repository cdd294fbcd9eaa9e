"""Runs and documents an analysis of the core's catalogue."""

from __future__ import annotations

import inspect
import os
import textwrap
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from unblink import _core
from unblink._files import read_file
from unblink._memory import explaining_lack_of_memory
from unblink._option_values import core_options
from unblink._progress import Progress, ProgressCallback, reporting
from unblink._result import Result, load
from unblink._roles import indices_in
from unblink._table import Table
from unblink._threads import limited_threads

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
    table: TableLike | Result | None,
    options: Mapping[str, object],
    progress: Progress,
) -> Result:
    analysis = _core.find_analysis(name)
    partner: Any = options.get("partner")
    is_in_memory = not isinstance(partner, str | os.PathLike | None)
    values = core_options(
        analysis.options, {**options, "partner": None} if is_in_memory else options
    )
    with reporting(progress) as callback, limited_threads(options.get("threads")):
        if isinstance(table, str | os.PathLike) and _holds_result(Path(table)):
            table = load(table, progress=callback or False)
        if isinstance(table, Result):
            if is_in_memory:
                raise _core.OptionError(
                    "to go on from a result, partner must be the path of a file"
                )
            result = Result(_core.go_on(table._core, name, values, callback))
            return result._keep_indices(_same_indices(table, result))
        given, second = _table_of(table, callback), _table_of(partner, callback)
        if given is not None and second is not None:
            found = _core.run_with_partner(name, given._core, second._core, values, callback)
        else:
            found = analysis.run(None if given is None else given._core, values, callback)
        result = Result(found)
    if given is not None and analysis.needs_table:
        result._keep_indices(indices_in(result._core, given, second))
    return result


def _table_of(table: TableLike | None, progress: ProgressCallback | None) -> Table | None:
    if isinstance(table, str | os.PathLike):
        with explaining_lack_of_memory(f"reading {table}, which must fit whole"):
            return Table(read_file(table, progress))
    return None if table is None else Table(table)


def _holds_result(path: Path) -> bool:
    try:
        return (path if path.name == "result.json" else path / "result.json").is_file()
    except OSError:
        return False  # The reader will say why.


def _same_indices(earlier: Result, result: Result) -> dict[str, Any]:
    return {
        name: table._index
        for name, table in earlier.tables.items()
        if name in result.tables and result.tables[name].rows == table.rows
        if result.roles[name] == "localizations"
    }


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


def documented(function: _Function) -> _Function:
    """Add the parameters to a docstring, from the options' declarations."""
    analysis = _core.find_analysis(function.__name__.replace("_", "-"))
    helps = {
        "table": f"{analysis.table_help} A path, DataFrame, mapping or array: see `Table`. "
        "Or an earlier result or its folder, to go on from its localizations and molecules."
        if analysis.table_help
        else "Leave it out, since none is taken.",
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
