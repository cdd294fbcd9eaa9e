"""The tables that sum up a batch."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from unblink import _core
from unblink._batch.plan import Run
from unblink._table import Table

# These describe the analysis, and not the cell.
_NOT_COMPARED = {"p_value", "fit_p_value", "log_likelihood_ratio", "area", "points", "dark_states"}


def _table(texts: Sequence[str], numbers: Sequence[str], rows: Sequence[dict[str, Any]]) -> Table:
    import numpy as np

    columns: list[tuple[str, Any]] = [
        (key, [row[key].encode(errors="replace").decode() for row in rows]) for key in texts
    ]
    columns += [
        (key, np.array([math.nan if row[key] is None else row[key] for row in rows], float))
        for key in numbers
    ]
    return Table(_core.Table(columns, _core.TableSource()))


def _labels(run: Run) -> dict[str, str]:
    return {"name": run.name, "condition": run.condition, "cell": run.cell}


def summary_table(runs: list[Run]) -> Table:
    rows = [
        _labels(run) | {"estimate": name} | estimate
        for run in runs
        for name, estimate in run.result.get("estimates", {}).items()
    ]
    return _table(["name", "condition", "cell", "estimate", "unit"], ["value", "low", "high"], rows)


def runs_table(runs: list[Run]) -> Table:
    rows = [
        _labels(run)
        | {"table": str(run.table), "status": run.status}
        | {"message": run.message or run.result.get("verdict", "")}
        | {"warnings": " ".join(run.result.get("warnings", []))}
        for run in runs
    ]
    return _table(["name", "condition", "cell", "table", "status", "message", "warnings"], [], rows)


def conditions_table(runs: list[Run]) -> Table | None:
    """None with no conditions. An estimate whose unit differs between runs cannot be compared."""
    if not any(run.condition for run in runs):
        return None
    units: dict[str, set[str]] = {}
    for run in runs:
        for name, estimate in run.result.get("estimates", {}).items():
            units.setdefault(name, set()).update(
                [estimate["unit"]] if estimate["value"] is not None else []
            )
    values = [
        _core.CellValue(
            name,
            run.condition,
            run.cell,
            run.result.get("estimates", {}).get(name, {}).get("value"),
        )
        for name in units
        if len(units[name]) == 1 and name not in _NOT_COMPARED
        for run in runs
    ]
    return Table(_core.compare_conditions(values))
