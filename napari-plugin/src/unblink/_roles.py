"""A result's tables by what they hold, and not by their names."""

from __future__ import annotations

from unblink import _core
from unblink._table import Table


def tables_by_role(result: _core.Result) -> dict[str, Table]:
    """Of several in one role, the first."""
    return {named.role: Table(named.table) for named in reversed(result.tables)}


def product(result: _core.Result) -> Table:
    """What a conversion or a simulation made."""
    return tables_by_role(result)["product"]


def standard_rows(result: _core.Result) -> Table:
    """The analysed channel's localizations, with ThunderSTORM's names and in nm."""
    how_to_read = {spec.key for spec in _core.find_analysis("info").options}
    options = {key: value for key, value in result.options.items() if key in how_to_read}
    rows = tables_by_role(result)["localizations"]
    return product(_core.find_analysis("convert").run(rows._core, options, None))
