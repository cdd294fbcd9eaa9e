"""The tables that sum up a batch."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from unblink import _core
from unblink._batch.plan import RUN_COLUMNS, Run
from unblink._table import Table

# These describe the analysis, and not the cell.
_NOT_COMPARED = {"p_value", "fit_p_value", "log_likelihood_ratio", "area", "points", "dark_states"}
_FROM_RATES = {"dark_rate", "return_rate", "bleach_probability", "localizations_per_molecule"}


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
    return _table(RUN_COLUMNS, [], rows)


def _units(runs: list[Run]) -> dict[str, set[str]]:
    """Of each estimate that describes the cell, and has a value in some run."""
    units: dict[str, set[str]] = {}
    for run in runs:
        for name, estimate in run.result.get("estimates", {}).items():
            if name not in _NOT_COMPARED:
                known = [] if estimate["value"] is None else [estimate["unit"]]
                units.setdefault(name, set()).update(known)
    return {name: own for name, own in units.items() if own}


def _obstacle(name: str, units: set[str], runs: list[Run]) -> str | None:
    """Why an estimate cannot be compared between conditions."""
    follows_rates = name in _FROM_RATES or name.startswith("lifetime_")
    for run in runs:
        is_given = run.options.get(name, "auto") != "auto"
        if is_given or (follows_rates and "dark_rates" in run.options):
            return "they were given or pooled"
    return "their units differ between runs" if len(units) > 1 else None


def not_compared(runs: list[Run]) -> list[str]:
    """A sentence for each reason."""
    names: dict[str, list[str]] = {}
    for name, units in _units(runs).items():
        if any(run.condition for run in runs) and (why := _obstacle(name, units, runs)):
            names.setdefault(why, []).append(name)
    return [f"Not compared, as {why}: {', '.join(own)}." for why, own in names.items()]


def conditions_table(runs: list[Run]) -> Table | None:
    """None with no conditions."""
    if not any(run.condition for run in runs):
        return None
    values = [
        _core.CellValue(
            name,
            run.condition,
            run.cell,
            run.result.get("estimates", {}).get(name, {}).get("value"),
        )
        for name, units in _units(runs).items()
        if not _obstacle(name, units, runs)
        for run in runs
    ]
    return Table(_core.compare_conditions(values))
