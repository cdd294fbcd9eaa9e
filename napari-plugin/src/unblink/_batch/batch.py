"""The function `unblink.batch`."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from unblink import _core
from unblink._interrupts import holding_interrupts, stop_if_interrupted
from unblink._progress import Progress, reporting
from unblink._table import Table

if TYPE_CHECKING:
    from unblink._batch.plan import Run
    from unblink._batch.workers import Workers


class Batch:
    """The outcome of `batch`. Its tables are also in the folder of results.

    Attributes
    ----------
    verdict : str
    summary : Table
        A row for each estimate of each run.
    runs : Table
        A row for each run, with its status.
    conditions : Table or None
        The comparison of conditions, if a sheet gives them.
    failures : dict of str to str
        The reason for each run that failed, by its name.
    """

    def __init__(
        self,
        verdict: str,
        summary: Table,
        runs: Table,
        conditions: Table | None,
        failures: dict[str, str],
    ) -> None:
        self.verdict, self.summary, self.runs = verdict, summary, runs
        self.conditions, self.failures = conditions, failures

    def __repr__(self) -> str:
        return "\n".join([self.verdict, *(f"{name}: {why}" for name, why in self.failures.items())])


def batch(
    analysis: str,
    tables: str | os.PathLike[str] | Iterable[str | os.PathLike[str]] = (),
    *,
    out: str | os.PathLike[str],
    options: Mapping[str, object] | None = None,
    sheet: str | os.PathLike[str] | None = None,
    each_roi: Literal["cell", "part"] | None = None,
    pool_kinetics: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = False,
) -> Batch:
    """Run many tables through one analysis. A run that fails is reported, and the others go on.

    Parameters
    ----------
    analysis
        As on the command line: "analyze", "correct", "test-csr" and so on.
    tables
        Files, folders of them, or patterns such as "day1/*.csv".
    out
        The folder for all results. What it holds of the same input and options is not run again.
    options
        Those of the analysis, for all tables.
    sheet
        In place of `tables`, a CSV file with the column "table", and any of "condition", "cell",
        "name" and the options.
    each_roi
        Run each selection of the option `roi` on its own, as a "cell" or as "part" of one.
    pool_kinetics
        Fit one set of blinking rates to all tables, so that sparse ones borrow from the rest.
    workers
        How many tables to run at once on this computer; by default one for each core.
    scheduler
        The address of a Dask scheduler, whose workers see the same files.
    progress
        As for the analyses.
    """
    # These take as long to import as a small table takes to read.
    from unblink._batch.plan import plan_runs, require_regions, split_regions
    from unblink._batch.pooling import pool_rates, require_poolable
    from unblink._batch.workers import dask_workers, local_workers

    chosen = _checked(analysis, each_roi, workers, scheduler)
    folder = Path(out).absolute()
    named = [tables] if isinstance(tables, str | os.PathLike) else tables
    try:
        runs = plan_runs(chosen, named, Path(sheet) if sheet else None, options or {}, folder)
        if pool_kinetics:
            require_poolable(chosen, runs)
        if each_roi:
            require_regions(runs)
        with _alone_in(folder):
            if each_roi:
                runs = split_regions(runs, each_roi == "cell", folder)
            _spare_inputs(runs, folder)
            _fail_unreadable(runs)
            with (
                reporting(progress) as callback,
                dask_workers(scheduler, callback)
                if scheduler
                else local_workers(workers, callback) as crew,
            ):
                notes = pool_rates(_waiting(runs), crew, folder) if pool_kinetics else []
                _perform(chosen, _waiting(runs), crew, folder)
            with holding_interrupts(f"the batch is finished, and summed up in {folder}"):
                return _sum_up(chosen, runs, notes, folder)
    except OSError as error:
        raise _core.DataError(f"{error.filename or folder}: {error.strerror or error}") from None


@contextmanager
def _alone_in(out: Path) -> Iterator[None]:
    """Two batches would replace each other's runs, and sum up a mixture."""
    out.mkdir(parents=True, exist_ok=True)
    lock = _core.FileLock(out / ".unblink-batch.lock")
    if not lock.try_take():
        raise _core.DataError(
            f"another batch is writing to {out}. Wait for it to end, or choose another folder"
        )
    try:
        yield
    finally:
        lock.release()


def _checked(
    analysis: str, each_roi: str | None, workers: int | None, scheduler: str | None
) -> _core.Analysis:
    names = [entry.name for entry in _core.catalogue()]
    if analysis.replace("_", "-") not in names:
        raise _core.OptionError(f'there is no analysis "{analysis}". There are: {", ".join(names)}')
    if each_roi not in (None, "cell", "part"):
        raise _core.OptionError(f'each_roi is "{each_roi}"; it must be cell or part')
    if workers is not None and not 1 <= workers <= 1024:
        raise _core.OptionError(f"workers is {workers}; it must be from 1 to 1024")
    if workers and scheduler:
        raise _core.OptionError(
            "give workers or scheduler, not both: a cluster has its own workers"
        )
    return _core.find_analysis(analysis.replace("_", "-"))


def _waiting(runs: list[Run]) -> list[Run]:
    return [run for run in runs if run.status == "waiting"]


def _spare_inputs(runs: list[Run], out: Path) -> None:
    inputs = {path.resolve() for run in runs for path in run.files()}
    for folder in (out / run.name for run in runs):
        for path in (folder / name for name in _core.run_files(folder)):
            if path.resolve() in inputs:
                raise _core.OptionError(
                    f"{path} is an input, and would be replaced. "
                    "Choose another folder for the results"
                )


def _fail_unreadable(runs: list[Run]) -> None:
    for run in _waiting(runs):
        if run.table.is_dir():
            run.fail(f"{run.table} holds no tables. Folders inside it are not searched")
            continue
        try:
            for path in run.files():
                path.open("rb").close()
        except OSError as error:
            run.fail(f"{error.filename}: {error.strerror}")


def _perform(analysis: _core.Analysis, runs: list[Run], workers: Workers, out: Path) -> None:
    from unblink._batch.plan import earlier_summary
    from unblink._batch.receipts import finished, has_receipt

    for run in runs:
        folder = out / run.name
        if has_receipt(folder) and (earlier := finished(folder, run.fingerprint(analysis.name))):
            run.status, run.result = "skipped", earlier
    # If the batch is stopped, these must not stay beside runs that they no longer describe.
    summary = [str(file) for file in earlier_summary(out)]
    tasks = [
        {
            "analysis": analysis.name,
            "table": str(run.table),
            "options": run.options,
            "pooled": run.pooled,
            "has_threads": any(spec.key == "threads" for spec in analysis.options),
            "folder": str(out / run.name),
            "is_one_region": run.is_one_region,
            "outdates": summary if _holds_result(out / run.name) else [],
        }
        for run in _waiting(runs)
    ]
    for run, answer in zip(_waiting(runs), workers.answers("Analysing", tasks), strict=True):
        if "error" in answer:
            run.fail(answer["error"])
        elif result := finished(out / run.name, answer["fingerprint"]):
            run.status, run.result = "done", result
        else:
            run.fail(
                f"the worker's results are not in {out}. Either something else has written over "
                "them, or the worker does not see the same folders"
            )


def _holds_result(folder: Path) -> bool:
    return "result.json" in _core.run_files(folder)


def _sum_up(analysis: _core.Analysis, runs: list[Run], notes: list[str], out: Path) -> Batch:
    from unblink._batch.plan import earlier_summary
    from unblink._batch.report import batch_page
    from unblink._batch.tables import conditions_table, not_compared, runs_table, summary_table

    for run in runs:
        if run.status == "failed" and _holds_result(out / run.name):
            run.message = f"{run.message.rstrip('.')}. Its folder still holds an earlier result"
    counts = Counter(run.status for run in runs)
    words = {"done": "done", "skipped": "already done", "failed": "failed"}
    outcome = ", ".join(
        f"{counts[status]} {word}" for status, word in words.items() if counts[status]
    )
    warned = sum(bool(run.warnings) for run in runs)
    notes = [*notes, f"Warnings for {warned} of them are in runs.csv."] if warned else notes
    verdict = " ".join([f"Runs of {analysis.name}: {outcome}.", *notes, *not_compared(runs)])
    failures = {run.name: run.message for run in runs if run.status == "failed"}
    summed = Batch(verdict, summary_table(runs), runs_table(runs), conditions_table(runs), failures)
    tables = {"summary.csv": summed.summary._core, "runs.csv": summed.runs._core}
    if summed.conditions is not None:
        tables["conditions.csv"] = summed.conditions._core
    page = batch_page(analysis, verdict, runs, summed.conditions)
    stop_if_interrupted()
    _core.write_files(out, tables, {"report.html": page.encode(errors="replace")})
    if summed.conditions is None and out / "conditions.csv" in earlier_summary(out):
        (out / "conditions.csv").unlink()
    return summed
