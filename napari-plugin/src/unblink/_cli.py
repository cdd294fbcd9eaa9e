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
from unblink._batch.batch import batch
from unblink._catalogue import respell_keys, run
from unblink._result import Result
from unblink._table import Table

_FAILED, _WRONG_USAGE, _INTERRUPTED = 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # A job that is killed also removes its half-written files.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    given = parse(sys.argv[1:] if arguments is None else arguments)
    analysis = _core.find_analysis(given.analysis)
    try:
        if given.command == "batch":
            return _run_batch(analysis, given)
        _run(analysis, given)
    except _core.Error as error:
        print(f"unblink: error: {_with_flags(str(error), analysis)}", file=sys.stderr)
        return _WRONG_USAGE if isinstance(error, _core.OptionError) else _FAILED
    except MemoryError:
        print("unblink: error: out of memory. Try a smaller --window", file=sys.stderr)
        return _FAILED
    except KeyboardInterrupt:
        print("unblink: stopped", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has left, as `head` does; Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"unblink: error: {error}", file=sys.stderr)
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _FAILED
    return 0


def _run(analysis: _core.Analysis, given: argparse.Namespace) -> None:
    options = {spec.key: getattr(given, spec.key) for spec in analysis.options}
    show_bar = sys.stderr.isatty()
    result = run(analysis.name, given.table, options, show_bar)
    if analysis.name == "convert":
        result.tables["table"].write(given.out, progress=show_bar)
        print(f"Wrote {_rows(result.tables['table'])} to {given.out}")
    else:
        if given.out is not None:
            result.write(given.out, progress=show_bar)
        if result.verdict:
            lines = result.verdict.split("\n")
            indent = "  " if len(lines) > 1 else ""
            for line in lines:
                print(textwrap.fill(line, 88, subsequent_indent=indent, break_on_hyphens=False))
            print()
        print(result._core.describe())
        if given.out is not None or result.tables or result.curves:
            print(_files_written(result, given.out))
    sys.stdout.flush()
    for warning in result.warnings:
        text = f"Warning: {_with_flags(warning, analysis)}"
        if show_bar:
            text = "\n" + textwrap.fill(text, 88, subsequent_indent="  ", break_on_hyphens=False)
        print(text, file=sys.stderr)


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
    )
    print(textwrap.fill(outcome.verdict, 88))
    print(
        f"Wrote a folder for each run, and summary.csv, to {given.out}. Open report.html there.",
        flush=True,
    )
    for name, reason in outcome.failures.items():
        print(f"unblink: {name} failed: {_with_flags(reason, analysis)}", file=sys.stderr)
    return _FAILED if outcome.failures else 0


def _files_written(result: Result, folder: Path | None) -> str:
    if folder is None:
        return "Nothing was saved. Add --out DIR to save the tables and curves."
    lines = [f"Wrote to {folder}:", "  result.json"]
    if result.analysis == "analyze":
        lines.insert(1, "  report.html (open this first)")
    for name, table in result.tables.items():
        lines.append(f"  {name}.csv ({_rows(table)})")
    return "\n".join(lines + [f"  curves/{name}.csv" for name in result.curves])


def _rows(table: Table) -> str:
    return "1 row" if table.rows == 1 else f"{table.rows} rows"


def _with_flags(message: str, analysis: _core.Analysis) -> str:
    keys = [spec.key for spec in analysis.options] + ["each_roi", "pool_kinetics"]
    return respell_keys(message, {key: flag(key) for key in keys})
