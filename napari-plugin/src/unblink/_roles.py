"""A result's tables by what they hold, and not by their names."""

from __future__ import annotations

from typing import Any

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
    return _converted(tables_by_role(result)["localizations"], result)


def indices_in(result: _core.Result, given: Table, partner: Table | None = None) -> dict[str, Any]:
    """The index of the given DataFrame, for each table of the result that holds its rows."""
    if given._index is None:
        return {}
    indices = {}
    for named in result.tables:
        if named.role not in ("localizations", "product"):
            continue
        if _core.find_analysis(result.analysis).traits.subject == "colocalization":
            indices[named.name] = _index_of_two_colours(Table(named.table), given, partner)
        elif named.table.rows == given.rows:
            indices[named.name] = given._index
        elif len(taken := _rows_taken(given, result)) == named.table.rows:
            indices[named.name] = given._index[taken]
    return indices


def _index_of_two_colours(rows: Table, given: Table, partner: Table | None) -> Any:
    """The rows of a partner's own table come last. With no index, they count from 0."""
    index: Any = given._index
    places = rows["input_row"].astype(int) - 1
    if partner is None:
        return index[places]
    own, others = places[rows["channel"] == 1], places[rows["channel"] == 2]
    if partner._index is not None:
        return index[own].append(partner._index[others])
    import pandas as pd

    return index[own].append(pd.Index(others))


def _rows_taken(given: Table, result: _core.Result) -> list[int]:
    """Those of the chosen channel that pass the filter. A last column comes through unchanged."""
    columns = [(name, given._core.values(i)) for i, name in enumerate(given)]
    columns.append(("row of the input", Table({"row": range(given.rows)})._core.values(0)))
    kept = _converted(Table(_core.Table(columns, given._core.source)), result)
    return list(map(int, kept._column(len(kept) - 1)))


def _converted(rows: Table, result: _core.Result) -> Table:
    how_to_read = {spec.key for spec in _core.find_analysis("info").options}
    options = {key: value for key, value in result.options.items() if key in how_to_read}
    return product(_core.find_analysis("convert").run(rows._core, options, None))
