"""The function `unblink.batch`."""

from __future__ import annotations

import glob
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Literal

from unblink import _core
from unblink._interrupts import heeding_interrupts, holding_interrupts
from unblink._option_values import core_options
from unblink._progress import Progress, reporting
from unblink._table import Table


class Batch:
    """The outcome of `batch`. Its tables are also in the folder of results.

    Attributes
    ----------
    answer : str
        To the experiment's question, in plain words. Empty with no conditions.
    warnings : list of str
        What a reader of the answer must know.
    verdict : str
        How the runs went.
    summary : Table
        A row for each estimate of each run.
    runs : Table
        A row for each run, with its status.
    conditions : Table or None
        Each condition against the first, if a sheet gives them.
    tables : dict of str to Table
        Those three, and any of "comparisons", "groups", "cells", "curves" and "cluster_fits".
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
        self.answer = ""
        self.warnings: list[str] = []
        self.tables: dict[str, Table] = {}

    @classmethod
    def _of(cls, result: _core.BatchResult) -> Batch:
        tables = {named.name: Table(named.table) for named in result.tables}
        failures = dict(result.failures)
        made = cls(
            result.verdict, tables["summary"], tables["runs"], tables.get("conditions"), failures
        )
        made.answer, made.warnings, made.tables = result.answer, result.warnings, tables
        return made

    def __repr__(self) -> str:
        failures = [f"{name}: {why}" for name, why in self.failures.items()]
        return "\n".join(filter(None, [self.verdict, *failures, self.answer, *self.warnings]))


def draft_sheet(folder: str | os.PathLike[str]) -> Table:
    """A sheet for `batch` to fill in, with a row for each table in or below the folder.

    The name of a table's first subfolder is its condition. Given a sheet, it returns that one.
    """
    return Table(_core.draft_sheet(folder))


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
    primary: str | None = None,
    comparisons: str | Iterable[str] = (),
    on_run: Callable[[Table], object] | None = None,
    on_warning: Callable[[str], object] | None = None,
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
        In place of `tables`, a CSV file with the column "table", and any of "condition",
        "treatment", "place", "cell", "day", "name" and the options.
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
    primary
        The estimate that answers your question. By default it is "clustering_strength".
    comparisons
        Those that answer it, each as "mutant vs control". By default, each condition is compared
        with the first.
    on_run
        Called as each run ends, with a table of one row.
    on_warning
        Called before any work with each flaw of the plan. By default they are logged.
    """
    # These take as long to import as a small table takes to read.
    import logging

    from unblink._batch.workers import dask_workers, local_workers

    if workers and scheduler:
        raise _core.OptionError(
            "give workers or scheduler, not both: a cluster has its own workers"
        )
    named = [tables] if isinstance(tables, str | os.PathLike) else tables
    specs = [
        s for a in _core.catalogue() if a.name == analysis.replace("_", "-") for s in a.options
    ]
    planned = _core.Batch(
        analysis,
        Path(out),
        [file for given in named for file in _files_at(Path(given), Path(out))],
        sheet or None,
        core_options(specs, options or {}),
        each_roi or "",
        pool_kinetics,
        workers,
        primary or "",
        comparisons if isinstance(comparisons, str) else ";".join(comparisons),
    )
    for warning in planned.warnings:
        (on_warning or partial(logging.getLogger("unblink").warning, "Warning: %s"))(warning)
    with closing(planned), reporting(progress) as callback:
        crew = dask_workers(scheduler, callback) if scheduler else local_workers(workers, callback)
        with crew as ready:
            planned.work(ready.answers, lambda row: on_run and on_run(Table(row)), callback)
        with holding_interrupts(f"the batch is finished, and summed up in {Path(out).absolute()}"):
            return Batch._of(planned.sum_up(heeding_interrupts(callback)))


def _files_at(path: Path, out: Path) -> list[Path]:
    """The shells of Windows do not expand patterns. One that fits nothing is reported."""
    if path.exists():
        return [path]
    own = [file.resolve() for file in _core.earlier_summary(out)]
    found = sorted(map(Path, glob.glob(str(path))))  # noqa: PTH207
    return [file for file in found if file.resolve() not in own] or [path]
