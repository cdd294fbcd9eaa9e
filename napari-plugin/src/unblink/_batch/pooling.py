"""One set of blinking rates from many tables."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from pathlib import Path
from typing import Any

from unblink import _core
from unblink._batch.plan import Run
from unblink._batch.receipts import finished, save, unchanged_inputs
from unblink._batch.workers import Workers
from unblink._result import Result

_RATES = ("bleach_rate", "dark_rates", "return_rates", "miss_probability")
_SHARED = ("frame_rate", "dark_states", "miss_probability")
# A sparse table's own fit may overlook a slow dark state, and so cut its longest gaps. The second
# round links under the pooled rates, and finds them.
_ROUNDS = 2


def require_poolable(analysis: _core.Analysis, runs: list[Run]) -> None:
    if not analysis.traits.fits_blinking:
        raise _core.OptionError(
            f"pool_kinetics is for analyses that fit the blinking, and {analysis.name} does not"
        )
    if any(key in run.options for run in runs for key in _RATES[:3]):
        raise _core.OptionError("give pool_kinetics or the rates, not both")
    if any("control" in run.options for run in runs):
        raise _core.OptionError("give pool_kinetics or a control, not both")


def pool_rates(runs: list[Run], workers: Workers, out: Path) -> list[str]:
    """Fixes the rates in the runs' options. Returns a note on each pool."""
    pools = defaultdict(list)
    for run in runs:
        pools[
            tuple(_plain(run.options.get(key)) for key in ("channel", "filter", *_SHARED))
        ].append(run)
    notes = []
    for number, members in enumerate(pools.values(), start=1):
        folder = out / "pooled_kinetics" / str(number)
        try:
            pooled = _pooled_result(members, workers, folder)
        except (_core.DataError, _core.NumericalError) as error:
            for run in members:
                run.fail(str(error))
            continue
        for run in members:
            run.pooled = tuple(key for key in _RATES if run.options.get(key, "auto") == "auto")
            run.options = run.options | {key: _as_in_json(pooled.options[key]) for key in _RATES}
        names = "the usable tables" if len(pools) == 1 else ", ".join(run.name for run in members)
        notes.append(
            f"The blinking rates of {names} were pooled. They are in pooled_kinetics/{number}."
        )
    return notes


def _plain(value: Any) -> Any:
    """The same for 25, "25" and "25.0"."""
    try:
        return float(value)
    except (TypeError, ValueError):
        return value


def _as_in_json(value: Any) -> Any:
    """Stored receipts were made from rates as result.json spells them, with 0 and not 0.0."""
    if isinstance(value, list):
        return [_as_in_json(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _pooled_result(members: list[Run], workers: Workers, folder: Path) -> _core.Result:
    keys = {spec.key for spec in _core.find_analysis("kinetics").options} - {"quick"}
    runs = [
        Run(m.table, {k: v for k, v in m.options.items() if k in keys}, m.name) for m in members
    ]
    with unchanged_inputs(runs):
        fingerprint = hashlib.sha256(
            "".join(run.fingerprint("pool") for run in runs).encode()
        ).hexdigest()
        if earlier := finished(folder, fingerprint):
            return earlier
        pooled = _fit_rates(runs, workers)
    save(pooled, folder, fingerprint)
    return pooled._core


def _fit_rates(runs: list[Run], workers: Workers) -> Result:
    shared = {key: runs[0].options[key] for key in _SHARED if key in runs[0].options}
    rates: dict[str, Any] = {}
    for _ in range(_ROUNDS):
        tasks = [
            {
                "analysis": None,
                "table": str(run.table),
                "options": run.options | rates,
                "has_threads": True,
            }
            for run in runs
        ]
        answers = workers.answers("Pooling the kinetics", tasks)
        traces = [answer["traces"] for answer in answers if "traces" in answer]
        if not traces:
            raise _core.DataError(
                f"no table could be pooled. The first says: {answers[0]['error']}"
            )
        pooled = Result(_core.pool_kinetics(traces, shared))
        rates = pooled.options
    return pooled
