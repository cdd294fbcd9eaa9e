"""Turns what the user names into a list of runs."""

from __future__ import annotations

import glob
import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from unblink import _core
from unblink._batch.selections import selections_in
from unblink._batch.sheet import LABELS, read_sheet
from unblink._option_values import core_options

# What each file of the summary has near its start, in every release.
_SUMMARY_MARKS = {
    "summary.csv": b'"name","condition","cell","estimate","unit"',
    "runs.csv": b'"name","condition","cell","table","status"',
    "conditions.csv": b'"estimate","condition","cells","cells_without_value"',
    "report.html": b">Unblink batch: ",
}
_START_BYTES = 65536  # Far more than precedes the title of the report.
OWN_FILES = (*_SUMMARY_MARKS, "regions", "pooled_kinetics")
RUN_COLUMNS = ("name", "condition", "cell", "table", "status", "message", "warnings")
_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".xls", ".hdf5", ".h5", ".mat", ".smlm"}
# Such a file is often a second copy, and is then passed over.
_COPY_SUFFIXES = (".csv.gz", ".tsv.gz", ".txt.gz", ".ascii", ".parquet")
_FILE_KEYS = ("roi", "background_roi", "control")
_WINDOWS_DEVICES = r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?"


@dataclass
class Run:
    """One table, or one region of it."""

    table: Path
    options: dict[str, Any]
    name: str = ""  # Of its folder.
    condition: str = ""
    cell: str = ""
    is_cell_given: bool = False
    status: str = "waiting"  # Then "done", "skipped" or "failed".
    message: str = ""
    pooled: tuple[str, ...] = ()  # The options whose values were fitted to several tables.
    is_one_region: bool = False  # Of those into which a table was split.
    result: _core.Result | None = None  # With empty tables and curves.

    @property
    def estimates(self) -> list[_core.Estimate]:
        return self.result.estimates if self.result else []

    @property
    def warnings(self) -> list[str]:
        return self.result.warnings if self.result else []

    def fail(self, message: str) -> None:
        self.status, self.message = "failed", message

    def files(self) -> list[Path]:
        """All that the run reads."""
        named = [self.options.get(key) for key in _FILE_KEYS]
        return [
            self.table,
            *filter(Path.is_file, _core.side_files_of(self.table)),
            *(Path(str(r)) for r in named if _is_path(r)),
        ]

    def fingerprint(self, analysis: str) -> str:
        """Of all that the result depends on. Where the files lie is not part of it."""
        options = {
            key: "a file" if key in _FILE_KEYS and _is_path(value) else value
            for key, value in sorted(self.options.items())
            if key != "threads"
        }
        digest = hashlib.sha256(json.dumps([_core.version, analysis, options]).encode())
        for path in self.files():
            with path.open("rb") as stream:
                while block := stream.read(1 << 20):
                    digest.update(block)
        return digest.hexdigest()


def plan_runs(
    analysis: _core.Analysis,
    tables: Iterable[str | os.PathLike[str]],
    sheet: Path | None,
    options: Mapping[str, object],
    out: Path,
) -> list[Run]:
    shared = _checked(analysis, options, Path.cwd())
    own = [file.resolve() for file in earlier_summary(out)]
    runs = [
        Run(path.absolute(), shared) for given in tables for path in _tables_at(Path(given), own)
    ]
    if sheet and runs:
        raise _core.OptionError("give tables or a sheet, not both")
    if sheet:
        runs = list(_runs_of_sheet(analysis, sheet, shared))
    if not runs:
        raise _core.OptionError("there are no tables. Name some, a folder of them, or a sheet")
    inputs = {path.resolve() for path in [*(run.table for run in runs), *filter(None, [sheet])]}
    for name in OWN_FILES:
        if (out / name).resolve() in inputs:
            raise _core.OptionError(
                f"{out / name} would overwrite an input. Choose another folder for the results"
            )
    stems = Counter(
        _stem(run.table).casefold() for run in {run.table: run for run in runs}.values()
    )
    for run in runs:
        is_alone = stems[_stem(run.table).casefold()] == 1
        run.name = run.name or (
            _stem(run.table) if is_alone else f"{run.table.parent.name}_{_stem(run.table)}"
        )
    return _named_apart(runs)


def earlier_summary(out: Path) -> list[Path]:
    """The files in which an earlier batch summed up, but none of the user's under their names."""
    return [out / name for name, mark in _SUMMARY_MARKS.items() if mark in _start_of(out / name)]


def require_regions(runs: list[Run]) -> None:
    if any(not run.options.get("roi") for run in runs):
        raise _core.OptionError("each_roi needs a roi for every table")


def split_regions(runs: list[Run], each_is_a_cell: bool, out: Path) -> list[Run]:
    """A run for each selection of each run's `roi`, which is saved as a file of its own."""
    parts = []
    for run in runs:
        try:
            parts += [
                (replace(run, name=f"{run.name}_{s.name}", is_one_region=True), s)
                for s in selections_in(run.options["roi"])
            ]
        except _core.DataError as error:
            run.fail(str(error))
    split = _named_apart([*(run for run, _ in parts), *(r for r in runs if r.status == "failed")])
    for run, selection in parts:
        path = out / "regions" / (run.name + selection.suffix)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(selection.content)
        run.options = run.options | {"roi": str(path)}
        if each_is_a_cell and not run.is_cell_given:
            run.cell = run.name
    return split


def _is_path(region: object) -> bool:
    return isinstance(region, str) and not region.startswith("{")


def _checked(
    analysis: _core.Analysis, options: Mapping[str, object], folder: Path
) -> dict[str, Any]:
    """Without what is left at its default, and with whole paths, as workers may start elsewhere."""
    values: dict[str, Any] = core_options(analysis.options, options)
    analysis.check(values)
    return {
        key: str((folder / value).absolute()) if key in _FILE_KEYS and _is_path(value) else value
        for key, value in values.items()
        if value is not None and value is not False
    }


def _start_of(file: Path) -> bytes:
    if not file.is_file():
        return b""
    with file.open("rb") as stream:
        return stream.read(_START_BYTES)


def _tables_at(path: Path, own: list[Path]) -> list[Path]:
    """What yields none stands for itself, and so is reported."""
    return [file for file in _files_at(path) if file.resolve() not in own] or [path]


def _stem(table: Path) -> str:
    return Path(table.stem).stem if table.suffix.lower() == ".gz" else table.stem


def _tables_in(folder: Path) -> list[Path]:
    files = [file for file in folder.iterdir() if not file.name.startswith(".")]
    tables = {file for file in files if file.suffix.lower() in _TABLE_SUFFIXES}
    stems = set(map(_stem, tables))
    tables |= {
        f for f in files if f.name.lower().endswith(_COPY_SUFFIXES) and _stem(f) not in stems
    }
    settings = {side for table in tables for side in _core.side_files_of(table)}
    return sorted(file for file in tables - settings if not file.name.endswith("-protocol.txt"))


def _files_at(path: Path) -> list[Path]:
    if path.is_dir():
        return _tables_in(path)
    # The shells of Windows do not expand patterns.
    return [path] if path.exists() else sorted(map(Path, glob.glob(str(path))))  # noqa: PTH207


def _with_decimal_point(key: str, kind: _core.OptionKind, text: str) -> str:
    if not re.fullmatch(r"\d+,\d+", text):
        return text
    pointed = text.replace(",", ".")
    if kind == _core.OptionKind.NUMBERS:
        other = text.replace(",", ", ")
    elif kind != _core.OptionKind.NUMBER:
        return text
    elif re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        other = text.replace(",", "")
    else:
        return pointed
    raise _core.OptionError(f'{key} is "{text}", which is unclear. Write "{pointed}" or "{other}"')


def _runs_of_sheet(analysis: _core.Analysis, sheet: Path, shared: dict[str, Any]) -> Iterator[Run]:
    kinds = {spec.key: spec.kind for spec in analysis.options}
    rows = read_sheet(sheet, kinds)
    for place, row in rows.items():
        if "condition" not in row and any("condition" in other for other in rows.values()):
            raise _core.DataError(f"{place} has no condition, though other rows have")
        own = {key: text for key, text in row.items() if key not in LABELS}
        try:
            own = {key: _with_decimal_point(key, kinds[key], text) for key, text in own.items()}
            options = shared | _checked(analysis, own, sheet.parent)
        except _core.OptionError as error:
            raise _core.OptionError(f"{place}: {error}") from None
        name, condition, cell = (row.get(key, "") for key in ("name", "condition", "cell"))
        yield Run(
            (sheet.parent / row["table"]).absolute(), options, name, condition, cell, bool(cell)
        )


def _named_apart(runs: list[Run]) -> list[Run]:
    """With names that every file system takes, and tells apart. A table is one cell by default."""
    taken = set(OWN_FILES)
    cells: dict[Path, str] = {}
    for run in runs:
        plain = (
            re.sub(r'[<>:"/\\|?*\x00-\x1f\ud800-\udfff]', "_", run.name)[:60].strip(" .") or "table"
        )
        plain = run.name = f"_{plain}" if re.fullmatch(_WINDOWS_DEVICES, plain) else plain
        for number in range(2, len(taken) + 3):
            if run.name.casefold() not in taken:
                break
            run.name = f"{plain}_{number}"
        taken.add(run.name.casefold())
        run.cell = run.cell or cells.setdefault(run.table.resolve(), run.name)
    return runs
