"""Writes the typed Python function of each analysis, from the installed core's catalogue."""

import subprocess
import sys
import textwrap
from pathlib import Path

from unblink import _core

TARGET = Path(__file__).resolve().parents[1] / "napari-plugin/src/unblink/_analyses.py"
Kind = _core.OptionKind
TYPES = {
    Kind.SWITCH: "bool",
    Kind.INTEGER: "int",
    Kind.NUMBER: "float",
    Kind.NUMBERS: "float | Sequence[float]",
    Kind.RECTANGLE: "Sequence[float]",
    Kind.CHOICES: "str | Sequence[str]",
    Kind.REGION: "RegionLike",
    Kind.TEXT: "str | int",
    Kind.INPUT_FILE: "str | PathLike[str]",
}
HEAD = '''"""One typed function for each analysis. Do not edit: `make format` writes this."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING, Literal, TypeAlias

from unblink._catalogue import call, documented
from unblink._progress import Progress
from unblink._result import Result

if TYPE_CHECKING:
    from unblink._catalogue import RegionLike
    from unblink._table import TableLike
'''


def alias(spec: _core.OptionSpec) -> str:
    return spec.key.title().replace("_", "")


def literal(value: object) -> str:
    if isinstance(value, list):
        return f"({', '.join(map(literal, value))},)"
    return repr(int(value) if isinstance(value, float) and value.is_integer() else value)


def parameter(spec: _core.OptionSpec) -> str:
    hint = alias(spec) if spec.kind == Kind.CHOICE else TYPES[spec.kind]
    if spec.key == "partner":
        hint = "TableLike"
    return f"{spec.key}: {hint}{' | None' * (spec.default is None)} = {literal(spec.default)},"


def function(analysis: _core.Analysis) -> str:
    name = analysis.name.replace("-", "_")
    table = "TableLike | Result" + ("" if analysis.needs_table else " | None = None")
    lines = [
        "@documented",
        f"def {name}(table: {table}, *,",
        *map(parameter, analysis.options),
        "progress: Progress = False,) -> Result:",
        f'    """{analysis.summary}\n',
        textwrap.indent(textwrap.fill(analysis.result_help, 96), "    "),
        '    """',
        f"    return call({analysis.name!r}, locals())",
    ]
    if name.startswith("test_"):
        lines += [f"{name}.__test__ = False  # type: ignore[attr-defined]  # Keeps pytest from it."]
    return "\n".join(lines)


def module_text() -> str:
    aliases = {
        f"{alias(spec)}: TypeAlias = Literal{spec.choices!r}"
        for analysis in _core.catalogue()
        for spec in analysis.options
        if spec.kind == Kind.CHOICE
    }
    source = "\n".join([HEAD, *sorted(aliases), *map(function, _core.catalogue())])
    formatter = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(TARGET)]
    return subprocess.check_output(formatter, input=source, encoding="utf-8")


if __name__ == "__main__":
    TARGET.write_text(module_text(), "utf-8")
