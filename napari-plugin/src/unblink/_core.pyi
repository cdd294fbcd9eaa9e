import enum
from collections.abc import Callable, Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Path: TypeAlias = str | PathLike[str]
_Progress: TypeAlias = Callable[[str, float], object] | None
_Value: TypeAlias = bool | float | str | list[float] | None

version: str
most_rows: int
most_columns: int
largest_table_bytes: int

class OutOfMemoryError(MemoryError): ...
class Error(Exception): ...
class OptionError(Error, ValueError): ...
class DataError(Error, ValueError): ...
class NumericalError(Error): ...
class Cancelled(Error): ...  # noqa: N818

class CameraRecord:
    def __init__(
        self, stated_in: str, origin_x: float = 0, origin_y: float = 0, aspect: float = 1
    ) -> None: ...

class TableSource:
    camera: CameraRecord
    path: _Path
    checksum: str
    lines: list[int]
    pixel_size: float | None
    warnings: list[str]
    form: str

class Table:
    rows: int
    names: list[str]
    source: TableSource
    warnings: list[str]
    def __init__(
        self, columns: Sequence[tuple[str, NDArray[np.float64] | list[str]]], source: TableSource
    ) -> None: ...
    def values(self, index: int) -> NDArray[np.float64] | list[str]: ...
    def write(self, path: _Path, progress: _Progress) -> None: ...

class Role(enum.Enum):
    OTHER = ...
    ID = ...
    X = ...
    Y = ...
    Z = ...
    FRAME = ...
    UNCERTAINTY = ...
    UNCERTAINTY_Z = ...
    PSF_WIDTH = ...
    INTENSITY = ...
    DETECTIONS = ...
    CHANNEL = ...

class ColumnName:
    role: Role
    quantity: str
    unit: str

class Estimate:
    name: str
    label: str
    value: float | None
    low: float | None
    high: float | None
    unit: str
    group: str
    scale: str
    origin: str
    usable: bool
    def for_reading(self) -> list[str]: ...

class NamedTable:
    name: str
    table: Table
    role: str

class Curve:
    name: str
    title: str
    x_label: str
    y_label: str
    log_x: bool
    log_y: bool
    table: Table
    group: str
    value_label: str
    caption: str
    def __init__(
        self,
        name: str,
        title: str,
        x_label: str,
        y_label: str,
        log_x: bool,
        log_y: bool,
        table: Table,
        group: str,
        value_label: str,
        /,
    ) -> None: ...

class Diagnostic:
    code: str
    weight: str
    message: str
    estimates: list[str]

class ReadableTable:
    heading: str
    caption: str
    rows: list[list[str]]

class Result:
    analysis: str
    options: dict[str, _Value]
    warnings: list[str]
    estimates: list[Estimate]
    tables: list[NamedTable]
    curves: list[Curve]
    verdict: str
    methods: str
    diagnostics: list[Diagnostic]
    converged: dict[str, bool]
    version: str
    input_path: Path
    def __init__(
        self,
        json: str,
        input_path: _Path,
        tables: Mapping[str, Table],
        curves: Mapping[str, Table],
        /,
    ) -> None: ...
    def json(self) -> str: ...
    def describe(self) -> str: ...
    def readable_tables(self) -> list[ReadableTable]: ...
    def report_page(self) -> str: ...
    def main_estimates(self) -> list[str]: ...
    def write(self, folder: _Path, progress: _Progress, documents: Mapping[str, str]) -> None: ...

class KeyEntry:
    label: str
    colours: list[list[int]]
    end_label: str

class Rendering:
    shape: list[int]
    pixels: bytes
    key: list[KeyEntry]
    scale_bar: tuple[float, str]

class Shade:
    colour: list[int]
    label: str

class Outline:
    label: str
    colour: list[int]
    xs: list[float]
    ys: list[float]

class MapView:
    x_edges: list[float]
    y_edges: list[float]
    cells: list[float]
    scale: list[Shade]
    scale_label: str
    no_value: list[int]
    outlines: list[Outline]
    remark: str

class Inspection:
    description: str
    rows: Table
    view: list[float]

class Scene:
    is_empty: bool
    has_molecules: bool
    has_localizations: bool
    extent: list[float]
    colourings: list[str]
    def title(self, of_molecules: bool, /) -> str: ...
    def render(
        self, of_molecules: bool, colouring: str, view: Sequence[float], width: int, /
    ) -> Rendering: ...
    def inspect_molecule(self, number: float, /) -> Inspection: ...
    def inspect_cluster(self, number: float, /) -> Inspection: ...

class FormSection:
    heading: str
    keys: list[str]

class OptionKind(enum.Enum):
    SWITCH = ...
    INTEGER = ...
    NUMBER = ...
    NUMBERS = ...
    CHOICE = ...
    RECTANGLE = ...
    CHOICES = ...
    REGION = ...
    INPUT_FILE = ...
    TEXT = ...

class OptionSpec:
    key: str
    label: str
    unit: str
    lowest: float
    highest: float
    help: str
    advanced: bool
    choices: list[str]
    kind: OptionKind
    default: _Value

class AnalysisTraits:
    subject: str
    fits_blinking: bool
    has_report: bool
    writes_one_table: bool
    only_describes: bool

class Analysis:
    name: str
    summary: str
    table_help: str
    result_help: str
    needs_table: bool
    traits: AnalysisTraits
    options: list[OptionSpec]
    def run(
        self,
        table: Table | None,
        options: Mapping[str, _Value],
        progress: _Progress,
    ) -> Result: ...
    def check(self, options: Mapping[str, _Value]) -> None: ...

class FileLock:
    def __init__(self, path: _Path, /) -> None: ...
    def try_take(self) -> bool: ...
    def release(self) -> None: ...

class BatchResult:
    answer: str
    verdict: str
    warnings: list[str]
    tables: list[NamedTable]
    failures: list[tuple[str, str]]

class Batch:
    warnings: list[str]
    def __init__(
        self,
        analysis: str,
        out: _Path,
        tables: Sequence[_Path],
        sheet: _Path | None,
        options: Mapping[str, _Value],
        each_roi: str,
        pool_kinetics: bool,
        workers: int | None,
        primary: str,
        comparisons: str,
        /,
    ) -> None: ...
    def work(
        self,
        answers: Callable[[str, list[str]], Iterable[tuple[int, str, bool]]],
        on_run: Callable[[Table], object],
        progress: _Progress,
        /,
    ) -> None: ...
    def sum_up(self, progress: _Progress, /) -> BatchResult: ...
    def close(self) -> None: ...

def camera_image(table: Table, /) -> tuple[float, float, bool, float]: ...
def channels_of(one_column: Table, /) -> list[str]: ...
def scene_of(result: Result, rows: Table | None, /) -> Scene: ...
def view_of_map(curve: Curve, /) -> MapView: ...
def label_of_theory(curve: Curve, /) -> str: ...
def figure_options() -> list[OptionSpec]: ...
def write_figure(
    result: Result, scene: Scene, path: _Path, options: Mapping[str, _Value], /
) -> None: ...
def reading_guide() -> str: ...
def sections_of(analysis: Analysis, /) -> list[FormSection]: ...
def idle_options(
    analysis: Analysis, values: Mapping[str, _Value], headers: Sequence[str] | None, /
) -> list[str]: ...
def title_of_analysis(name: str, /) -> str: ...
def label_of_choice(key: str, choice: str, /) -> str: ...
def respell_keys(message: str, spellings: Mapping[str, str], /) -> str: ...
def go_on(
    earlier: Result, name: str, options: Mapping[str, _Value], progress: _Progress, /
) -> Result: ...
def run_with_partner(
    name: str, table: Table, partner: Table, options: Mapping[str, _Value], progress: _Progress, /
) -> Result: ...
def limit_threads(count: int, /) -> int: ...
def read_table(path: _Path, progress: _Progress) -> Table: ...
def load_result(folder: _Path, progress: _Progress) -> Result: ...
def parse_column_name(header: str) -> ColumnName: ...
def best_header(headers: Sequence[str], role: Role) -> str | None: ...
def unit_in_some_program(header: str, role: Role) -> str | None: ...
def resembles_frames(header: str) -> bool: ...
def has_lengths_in_pixels(headers: Sequence[str]) -> bool: ...
def has_own_conventions(headers: Sequence[str]) -> bool: ...
def catalogue() -> list[Analysis]: ...
def find_analysis(name: str) -> Analysis: ...
def perform(
    task: str, threads: int, read: Callable[[Path, _Progress], Table], progress: _Progress, /
) -> str: ...
def earlier_summary(out: _Path, /) -> list[Path]: ...
def draft_sheet(folder_or_sheet: _Path, /) -> Table: ...
