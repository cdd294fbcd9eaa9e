"""The command's subcommands and flags, which come from the core's catalogue."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from pathlib import Path

from unblink import _core
from unblink._catalogue import option_help

_UNIT_NAMES = {"Hz": "HZ", "nm": "NM", "1/s": "RATE"}


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    return _parser().parse_args(_joined_negatives(arguments))


def flag(key: str) -> str:
    return "--" + key.replace("_", "-")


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
    if spec.kind in (_core.OptionKind.REGION, _core.OptionKind.INPUT_FILE):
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
        converts = analysis.traits.writes_one_table
        optional = "[TABLE] " if analysis.table_help else ""
        table = "TABLE " if analysis.needs_table else optional
        command = commands.add_parser(
            analysis.name,
            help=analysis.summary,
            description=analysis.summary,
            usage=f"%(prog)s {table}{'OUT.csv' if converts else '[--out DIR]'} [options]",
            allow_abbrev=False,
        )
        command.add_argument(
            "table",
            metavar="TABLE",
            type=Path,
            nargs=None if analysis.needs_table else "?",
            help=f"{analysis.table_help} Or a folder of results, to go on from it."
            if table
            else argparse.SUPPRESS,
        )
        if converts:
            command.add_argument("out", metavar="OUT.csv", type=Path, help="The file to write.")
        else:
            command.add_argument("--out", metavar="DIR", type=Path, help="The folder for results.")
        _add_options(command, analysis)
    summary = "Show a result that was saved with --out."
    load = commands.add_parser("load", help=summary, description=summary, allow_abbrev=False)
    load.add_argument("folder", metavar="DIR", type=Path, help="The folder with result.json.")
    load.add_argument("--out", metavar="DIR", type=Path, help="A folder to write it to again.")
    summary = "Draw a saved result as a figure for a paper."
    figure = commands.add_parser("figure", help=summary, description=summary, allow_abbrev=False)
    figure.add_argument("folder", metavar="DIR", type=Path, help="The folder with result.json.")
    figure.add_argument("out", metavar="OUT.pdf", type=Path, help="The PDF or SVG file to write.")
    _add_flags(figure, _core.figure_options())
    summary = "List the tables in and below a folder, as a sheet to fill in for a batch."
    sheet = commands.add_parser("sheet", help=summary, description=summary, allow_abbrev=False)
    sheet.add_argument("folder", metavar="DIR", type=Path, help="Subfolders name the conditions.")
    sheet.add_argument("out", metavar="OUT.csv", type=Path, help="A file that is not yet there.")
    summary = "Run many tables through one analysis, and compare conditions."
    _add_batches(
        commands.add_parser("batch", help=summary, description=summary, allow_abbrev=False)
    )
    return parser


def _add_options(command: argparse.ArgumentParser, analysis: _core.Analysis) -> None:
    command.set_defaults(analysis=analysis.name)
    specs = {spec.key: spec for spec in analysis.options}
    _add_flags(command, [spec for spec in analysis.options if not spec.advanced])
    for section in _core.sections_of(analysis):
        group = command.add_argument_group(f"advanced options. {section.heading}")
        _add_flags(group, [specs[key] for key in section.keys])


def _add_flags(group: argparse._ActionsContainer, specs: Sequence[_core.OptionSpec]) -> None:
    add = group.add_argument
    for spec in specs:
        text = option_help(spec).replace("%", "%%")
        if spec.kind == _core.OptionKind.SWITCH:
            add(flag(spec.key), action="store_true", help=text)
        else:
            add(flag(spec.key), metavar=_metavar(spec), help=text)


def _add_batches(parser: argparse.ArgumentParser) -> None:
    commands = parser.add_subparsers(metavar="ANALYSIS", required=True)
    for analysis in _core.catalogue():
        usage = "%(prog)s (TABLE... | --sheet FILE) --out DIR [options]"
        command = commands.add_parser(
            analysis.name, help=analysis.summary, usage=usage, allow_abbrev=False
        )
        add = command.add_argument
        add("tables", metavar="TABLE", nargs="*", help="Tables, or folders of them.")
        add(
            "--out",
            metavar="DIR",
            required=True,
            help="The folder for all results. Finished runs in it are skipped.",
        )
        add(
            "--sheet",
            metavar="FILE",
            help="CSV with the column table, and any of condition, treatment, place, cell, day, "
            "name and the options.",
        )
        add(
            "--primary",
            metavar="ESTIMATE",
            help="The estimate that answers your question. Default: the analysis's main one, "
            "such as clustering_strength.",
        )
        add(
            "--comparisons",
            metavar='"A vs B; C vs B"',
            default="",
            help="Those that answer it. Default: each condition against the first.",
        )
        add(
            "--each-roi",
            choices=["cell", "part"],
            help="Run each selection of --roi on its own, as a cell or as part of one.",
        )
        add(
            "--pool-kinetics",
            action="store_true",
            help="Fit one set of blinking rates to all tables.",
        )
        add(
            "--workers",
            metavar="N",
            type=int,
            help="How many tables to run at once; by default one for each core.",
        )
        add(
            "--scheduler",
            metavar="ADDRESS",
            help="Run on the Dask cluster whose scheduler is there.",
        )
        _add_options(command, analysis)
