"""The `unblink` command."""

from __future__ import annotations

import argparse
import io
import os
import signal
import sys
import textwrap
from collections.abc import Sequence
from pathlib import Path

from unblink import _core
from unblink._arguments import flag, parse
from unblink._batch.batch import batch, draft_sheet
from unblink._catalogue import run
from unblink._interrupts import TooLate, heeding_interrupts, holding_interrupts
from unblink._memory import hide_memory_errors_in_callbacks, memory_problem
from unblink._progress import reporting
from unblink._result import Result, load
from unblink._roles import product
from unblink._table import Table
from unblink._threads import limited_threads

_FAILED, _WRONG_USAGE, _INTERRUPTED = 1, 2, 130
_KEPT_OF_BATCH = "The runs that had finished are saved. Give the same command again to go on"


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # A job that is killed also removes its half-written files.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Pictures need no threads of NumPy's. If there is no memory for them, it feigns a Ctrl-C.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    hide_memory_errors_in_callbacks()
    given = parse(sys.argv[1:] if arguments is None else arguments)
    analysis = _core.find_analysis(given.analysis) if "analysis" in given else None
    try:
        if analysis is None:
            {"load": _load, "figure": _save_figure, "sheet": _write_sheet}[given.command](given)
        elif given.command == "batch":
            return _run_batch(analysis, given)
        else:
            _run(analysis, given)
    except TooLate as interrupt:
        print(f"unblink: {interrupt}", file=sys.stderr)
        # A batch has not yet said whether any run failed.
        return _INTERRUPTED if given.command == "batch" else 0
    except KeyboardInterrupt:
        kept = f". {_KEPT_OF_BATCH}" if given.command == "batch" else ""
        print(f"unblink: stopped{kept}", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        _drop_output()  # The reader has left, as `head` does.
    except Exception as error:
        problem = memory_problem(error)
        if not problem and not isinstance(error, _core.Error | OSError):
            raise
        message = _with_flags(problem or str(error), analysis)
        print(f"unblink: error: {message}", file=sys.stderr)
        if isinstance(error, OSError):
            _drop_output()
        return _WRONG_USAGE if isinstance(error, _core.OptionError) else _FAILED
    return 0


def _drop_output() -> None:
    """Python would try to write it again on exit, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(analysis: _core.Analysis, given: argparse.Namespace) -> None:
    with limited_threads(getattr(given, "threads", None)):
        _run_and_write(analysis, given)


def _run_and_write(analysis: _core.Analysis, given: argparse.Namespace) -> None:
    options = {spec.key: getattr(given, spec.key) for spec in analysis.options}
    show_bar = sys.stderr.isatty()
    result = run(analysis.name, given.table, options, show_bar)
    if analysis.traits.writes_one_table:
        table = product(result._core)
        with holding_interrupts(f"the table is in {given.out}"):
            with reporting(show_bar) as callback:
                table.write(given.out, progress=heeding_interrupts(callback))
            print(f"Wrote {_rows(table)} to {given.out}")
            _show_warnings(result)
    elif given.out is not None:
        _write_and_show(result, given.out)
    else:
        _show(result)
        if result.tables or result.curves:
            print("Nothing was saved. Add --out DIR to save the tables and curves.")
        _show_warnings(result)


def _load(given: argparse.Namespace) -> None:
    result = load(given.folder, progress=sys.stderr.isatty())
    if given.out is not None:
        _write_and_show(result, given.out)
    else:
        _show(result)
        _show_warnings(result)


def _save_figure(given: argparse.Namespace) -> None:
    options = {spec.key: getattr(given, spec.key) for spec in _core.figure_options()}
    result = load(given.folder, progress=sys.stderr.isatty())
    with holding_interrupts(f"the figure is in {given.out}"):
        result.save_figure(given.out, **options)
        print(f"Wrote {given.out}")
        _show_warnings(result)


def _write_sheet(given: argparse.Namespace) -> None:
    if given.out.exists():
        raise _core.OptionError(
            f"{given.out} is already there, and may be filled in. Name a new file"
        )
    sheet = draft_sheet(given.folder)
    sheet.write(given.out)
    print(f"Wrote {_rows(sheet)} to {given.out}. Fill it in, and give it to a batch as --sheet.")


def _write_and_show(result: Result, out: Path) -> None:
    with holding_interrupts(f"the results are in {out}"):
        result.write(out, progress=sys.stderr.isatty())
        _show(result)
        print(_files_written(result, out))
        _show_warnings(result)


def _show(result: Result) -> None:
    if result.verdict:
        print(_wrapped(result.verdict, "  " if "\n" in result.verdict else ""), end="\n\n")
    print(result._core.describe())
    if result.methods:
        print(_wrapped(f"Methods\n{result.methods}", ""), end="\n\n")


def _show_warnings(result: Result) -> None:
    sys.stdout.flush()
    for warning in result.warnings:
        text = f"Warning: {_with_flags(warning, result._entry)}"
        print(f"\n{_wrapped(text, '  ')}" if sys.stderr.isatty() else text, file=sys.stderr)


def _wrapped(text: str, indent: str) -> str:
    return "\n".join(
        textwrap.fill(line, 88, subsequent_indent=indent, break_on_hyphens=False)
        for line in text.split("\n")
    )


def _run_batch(analysis: _core.Analysis, given: argparse.Namespace) -> int:
    outcome = batch(
        analysis.name,
        given.tables,
        out=given.out,
        options={spec.key: getattr(given, spec.key) for spec in analysis.options},
        sheet=given.sheet,
        each_roi=given.each_roi,
        pool_kinetics=given.pool_kinetics,
        workers=given.workers,
        scheduler=given.scheduler,
        progress=sys.stderr.isatty(),
        primary=given.primary,
        comparisons=given.comparisons,
    )
    for paragraph in filter(None, [outcome.answer, *outcome.warnings]):
        print(_wrapped(paragraph, ""), end="\n\n")
    print(textwrap.fill(outcome.verdict, 88))
    print(
        f"Wrote a folder for each run, and summary.csv, to {given.out}. Open report.html there.",
        flush=True,
    )
    for name, reason in outcome.failures.items():
        print(f"unblink: {name} failed: {_with_flags(reason, analysis)}", file=sys.stderr)
    return _FAILED if outcome.failures else 0


def _files_written(result: Result, folder: Path) -> str:
    lines = [f"Wrote to {folder}:", "  result.json"]
    if result._entry.traits.has_report:
        lines.insert(1, "  report.html (open this first)")
    for name, table in result.tables.items():
        lines.append(f"  {name}.csv ({_rows(table)})")
    return "\n".join(lines + [f"  curves/{name}.csv" for name in result.curves])


def _rows(table: Table) -> str:
    return "1 row" if table.rows == 1 else f"{table.rows} rows"


def _with_flags(message: str, analysis: _core.Analysis | None) -> str:
    specs = analysis.options if analysis else _core.figure_options()
    keys = [spec.key for spec in specs] + ["each_roi", "pool_kinetics"]
    return _core.respell_keys(message, {key: flag(key) for key in keys})
