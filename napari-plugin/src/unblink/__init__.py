"""From blinking localizations to molecules, with honest error bars."""

from unblink import _core
from unblink._analyses import (
    analyze,
    calibrate,
    clusters,
    colocalize,
    compare,
    convert,
    correct,
    info,
    kinetics,
    simulate,
    simulate_colours,
    simulate_columns,
    simulate_orientations,
    summary,
    test_alignment,
    test_columns,
    test_csr,
    undrift,
)
from unblink._batch.batch import Batch, batch, draft_sheet
from unblink._core import Cancelled, DataError, Error, NumericalError, OptionError
from unblink._result import Result, load
from unblink._result_parts import Curve, Diagnostic, Estimate
from unblink._table import Table, read_table

__version__: str = _core.version

__all__ = [
    "Batch",
    "Cancelled",
    "Curve",
    "DataError",
    "Diagnostic",
    "Error",
    "Estimate",
    "NumericalError",
    "OptionError",
    "Result",
    "Table",
    "analyze",
    "batch",
    "calibrate",
    "clusters",
    "colocalize",
    "compare",
    "convert",
    "correct",
    "draft_sheet",
    "info",
    "kinetics",
    "load",
    "read_table",
    "simulate",
    "simulate_colours",
    "simulate_columns",
    "simulate_orientations",
    "summary",
    "test_alignment",
    "test_columns",
    "test_csr",
    "undrift",
]
