import enum
from collections.abc import Callable, Mapping, Sequence
from os import PathLike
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

class Error(Exception): ...
class OptionError(Error, ValueError): ...
class DataError(Error, ValueError): ...
class NumericalError(Error): ...
class Cancelled(Error): ...  # noqa: N818

class TableSource:
    path: _Path
    checksum: str
    pixel_size: float | None
    warnings: list[str]
    form: str

class Table:
    rows: int
    names: list[str]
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
    def for_reading(self) -> list[str]: ...

class NamedTable:
    name: str
    table: Table

class Curve:
    name: str
    title: str
    x_label: str
    y_label: str
    log_x: bool
    log_y: bool
    table: Table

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
    def describe(self) -> str: ...
    def readable_tables(self) -> list[ReadableTable]: ...
    def report_page(self, pictures: Mapping[str, bytes]) -> str: ...
    def write(self, folder: _Path, progress: _Progress, documents: Mapping[str, str]) -> None: ...

class OptionKind(enum.Enum):
    SWITCH = ...
    INTEGER = ...
    NUMBER = ...
    NUMBERS = ...
    CHOICE = ...
    RECTANGLE = ...
    CHOICES = ...
    REGION = ...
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

class Analysis:
    name: str
    summary: str
    table_help: str
    needs_table: bool
    options: list[OptionSpec]
    def run(
        self, table: Table | None, options: Mapping[str, _Value], progress: _Progress
    ) -> Result: ...

def read_table(path: _Path, progress: _Progress) -> Table: ...
def parse_column_name(header: str) -> ColumnName: ...
def best_header(headers: Sequence[str], role: Role) -> str | None: ...
def has_own_conventions(headers: Sequence[str]) -> bool: ...
def catalogue() -> list[Analysis]: ...
def find_analysis(name: str) -> Analysis: ...
