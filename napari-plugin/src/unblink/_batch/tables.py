"""The tables that sum up a batch."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from unblink import _core
from unblink._batch.plan import RUN_COLUMNS, Run
from unblink._table import Table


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
    numbers = ["value", "low", "high", "usable"]
    rows = [
        _labels(run)
        | {"estimate": e.name, "unit": e.unit}
        | {key: getattr(e, key) for key in numbers}
        for run in runs
        for e in run.estimates
    ]
    return _table(["name", "condition", "cell", "estimate", "unit"], numbers, rows)


def runs_table(runs: list[Run]) -> Table:
    rows = [
        _labels(run)
        | {"table": str(run.table), "status": run.status}
        | {"message": run.message or (run.result.verdict if run.result else "")}
        | {"warnings": " ".join(run.warnings)}
        for run in runs
    ]
    return _table(RUN_COLUMNS, [], rows)


def compared_estimates(runs: list[Run]) -> _core.ComparedEstimates | None:
    """None with no conditions."""
    if not any(run.condition for run in runs):
        return None
    return _core.choose_compared(
        [_core.RunEstimates(run.condition, run.cell, run.estimates) for run in runs]
    )


def not_compared(runs: list[Run]) -> list[str]:
    """A sentence for each reason."""
    if (chosen := compared_estimates(runs)) is None:
        return []
    reasons = {
        "they were given or pooled": chosen.not_from_data,
        "their units differ between runs": chosen.of_mixed_units,
    }
    return [
        f"Not compared, as {why}: {', '.join(names)}." for why, names in reasons.items() if names
    ]


def conditions_table(runs: list[Run]) -> Table | None:
    chosen = compared_estimates(runs)
    return Table(_core.compare_conditions(chosen.values)) if chosen else None
