"""The `unblink` command. Its subcommands and flags come from the core's catalogue."""

from __future__ import annotations

import argparse
import io
import os
import re
import signal
import sys
import textwrap
from collections.abc import Sequence
from pathlib import Path

from unblink import _core
from unblink._catalogue import option_help, respell_keys, run
from unblink._result import Result
from unblink._table import Table

_FAILED, _WRONG_USAGE, _INTERRUPTED = 1, 2, 130
_UNIT_NAMES = {"Hz": "HZ", "nm": "NM", "1/s": "RATE"}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # A job that is killed also removes its half-written files.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    given = _parser().parse_args(
        _joined_negatives(sys.argv[1:] if arguments is None else arguments)
    )
    analysis = _core.find_analysis(given.command)
    try:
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


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def _with_flags(message: str, analysis: _core.Analysis) -> str:
    return respell_keys(message, {spec.key: _flag(spec.key) for spec in analysis.options})


def _joined_negatives(arguments: Sequence[str]) -> list[str]:
    """argparse takes the value in `--window -5,0,10,10` for a flag, unless it follows a "="."""
    joined: list[str] = []
    for argument in arguments:
        if joined and re.match(r"-[\d.]", argument) and re.fullmatch(r"--[\w-]+", joined[-1]):
            joined[-1] += "=" + argument
        else:
            joined.append(argument)
    return joined


def _metavar(spec: _core.OptionSpec) -> str:
    if spec.kind == _core.OptionKind.RECTANGLE:
        return "X0,Y0,X1,Y1"
    if spec.kind == _core.OptionKind.REGION:
        return "FILE"
    if spec.kind == _core.OptionKind.TEXT:
        return "NAME"
    if spec.kind == _core.OptionKind.CHOICES:
        return ",".join(spec.choices)
    if spec.kind == _core.OptionKind.CHOICE:
        return "|".join(spec.choices)
    name = _UNIT_NAMES.get(spec.unit, "N" if spec.kind == _core.OptionKind.INTEGER else "VALUE")
    return f"{name},..." if spec.kind == _core.OptionKind.NUMBERS else name


def _parser() -> argparse.ArgumentParser:
    # An abbreviation that works today would break when an option is added.
    parser = argparse.ArgumentParser(
        prog="unblink",
        description="From blinking localizations to molecules, with honest error bars.",
        epilog="Example: unblink analyze cell.csv --frame-rate 25 --out results",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"unblink {_core.version}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for analysis in _core.catalogue():
        converts = analysis.name == "convert"
        table = "TABLE" if analysis.needs_table else "[TABLE]"
        command = commands.add_parser(
            analysis.name,
            help=analysis.summary,
            description=analysis.summary,
            usage=f"%(prog)s {table} {'OUT.csv' if converts else '[--out DIR]'} [options]",
            allow_abbrev=False,
        )
        command.add_argument(
            "table",
            metavar="TABLE",
            type=Path,
            nargs=None if analysis.needs_table else "?",
            help=analysis.table_help,
        )
        if converts:
            command.add_argument("out", metavar="OUT.csv", type=Path, help="The file to write.")
        else:
            command.add_argument("--out", metavar="DIR", type=Path, help="The folder for results.")
        advanced = command.add_argument_group("advanced options")
        for spec in analysis.options:
            add = advanced.add_argument if spec.advanced else command.add_argument
            text = option_help(spec).replace("%", "%%")
            if spec.kind == _core.OptionKind.SWITCH:
                add(_flag(spec.key), action="store_true", help=text)
            else:
                add(_flag(spec.key), metavar=_metavar(spec), help=text)
    return parser
