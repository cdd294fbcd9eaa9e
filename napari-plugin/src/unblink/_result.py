"""What every analysis returns."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from unblink import _core
from unblink._interrupts import heeding_interrupts, holding_interrupts
from unblink._memory import explaining_lack_of_memory
from unblink._option_values import core_options
from unblink._progress import Progress, reporting
from unblink._result_parts import Curve, Diagnostic, Estimate
from unblink._table import Table

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Colouring: TypeAlias = Literal["auto", "density", "cluster", "molecule", "channel", "depth", "time"]


class Result:
    """The outcome of an analysis. Printing it shows the estimates and warnings.

    Attributes
    ----------
    analysis : str
    verdict : str
        The answer in plain words. Empty unless the analysis answers a question.
    methods : str
        A paragraph for a paper, with its references. Empty unless the analysis has a report.
    estimates : dict of str to Estimate
    tables : dict of str to Table
    roles : dict of str to str
        What each table holds, by its name: "molecules", "region", "details" and so on.
    curves : dict of str to Curve
    warnings : list of str
        Read these: they say when the model does not suit the data. The weightiest come first.
    diagnostics : list of Diagnostic
        The same, with their codes and weights.
    converged : dict of str to bool
        For each fit that was made.
    version : str
        Of the Unblink that computed it.
    options : dict
        As resolved. Passing them again repeats the run.
    """

    def __init__(self, result: _core.Result) -> None:
        self._core = result
        self.analysis = result.analysis
        self.estimates = {e.name: Estimate._of(e) for e in result.estimates}
        self.tables = {named.name: Table(named.table) for named in result.tables}
        self.roles = {named.name: named.role for named in result.tables}
        self.curves = {curve.name: Curve(curve) for curve in result.curves}
        self.verdict = result.verdict
        self.methods = result.methods
        self.warnings = result.warnings
        self.diagnostics = [
            Diagnostic(d.code, d.weight, d.message, tuple(d.estimates)) for d in result.diagnostics
        ]
        self.converged = result.converged
        self.version = result.version
        self.options: dict[str, Any] = dict(result.options)
        for spec in self._entry.options:
            if spec.kind == _core.OptionKind.INTEGER and self.options.get(spec.key) is not None:
                self.options[spec.key] = int(self.options[spec.key])

    @property
    def _entry(self) -> _core.Analysis:
        return _core.find_analysis(self.analysis)

    def __reduce__(self) -> tuple[Any, ...]:
        # As result.json, which every later release can read.
        core = self._core
        tables = {named.name: Table(named.table) for named in core.tables}
        curves = {curve.name: Table(curve.table) for curve in core.curves}
        stored = core.json(), os.fspath(core.input_path), tables, curves
        indices = {name: getattr(self.tables.get(name), "_index", None) for name in tables}
        return _unpickle_result, (*stored, indices)

    def __repr__(self) -> str:
        warnings = "".join(f"\nWarning: {warning}" for warning in self.warnings)
        text = f"{self.verdict}\n\n{self._core.describe()}{warnings}"
        return text.strip("\n") or f"<Result of {self.analysis}>"

    def _repr_html_(self) -> str:
        from unblink._notebook import result_html

        return result_html(self._core)

    def _keep_indices(self, indices: dict[str, Any]) -> Result:
        """For the tables, by name, that hold rows of a DataFrame."""
        for name, index in indices.items():
            self.tables[name]._index = index
        return self

    def to_pandas(self) -> pd.DataFrame:
        """The estimates as a DataFrame, with their names as its index. Needs pandas."""
        import pandas as pd

        numbers, others = ["value", "low", "high"], ["unit", "label", "group", "origin", "usable"]
        rows = [[getattr(e, part) for part in numbers + others] for e in self.estimates.values()]
        names = pd.Index(list(self.estimates), name="estimate")
        return pd.DataFrame(rows, names, numbers + others).astype(dict.fromkeys(numbers, float))

    def write(self, folder: str | os.PathLike[str], *, progress: Progress = False) -> None:
        """Write result.json, the tables, the curves and any report.html.

        All are written or none, and never over the input. The files of an earlier run in the
        folder are removed, and your own stay.
        """
        self._write(folder, progress, {})

    def _write(
        self, folder: str | os.PathLike[str], progress: Progress, documents: dict[str, str]
    ) -> None:
        with holding_interrupts(f"the results are in {folder}"), reporting(progress) as shown:
            callback = heeding_interrupts(shown)
            if self._entry.traits.has_report:
                if callback("Drawing the report", 0) is False:
                    raise _core.Cancelled("cancelled")
                with explaining_lack_of_memory("drawing the report"):
                    documents["report.html"] = self._core.report_page()
            self._core.write(folder, callback, documents)

    def plot(self) -> Figure:
        """All curves in one Matplotlib figure; ``.savefig("curves.png")`` saves it."""
        from unblink._plotting import curves_figure

        if not self.curves:
            raise _core.Error(f"{self.analysis} has no curves to plot")
        return curves_figure(self._core.curves)

    def plot_images(
        self, *, colour_by: Colouring = "auto", window: Sequence[float] | None = None
    ) -> Figure:
        """The rendered localizations and molecules, in a Matplotlib figure with scale bars.

        "auto" colours by cluster if any are listed, and else by density. `window` is the part to
        show, as (x0, y0, x1, y1) in nm.
        """
        from unblink._images import images_figure

        scene = _core.scene_of(self._core, None)
        if scene.is_empty:
            raise _core.DataError(f"this result of {self.analysis} holds no positions to draw")
        return images_figure(scene, colour_by, scene.extent if window is None else window)

    def save_figure(
        self,
        path: str | os.PathLike[str],
        *,
        colour_by: Colouring = "auto",
        window: Sequence[float] | None = None,
        close_up: Sequence[float] | None = None,
    ) -> None:
        """Write a figure for a paper as .pdf or .svg: the images, and the main curves as vectors.

        `colour_by` and `window` are as in `plot_images`. `close_up` is given like `window`, and is
        by default a typically dense place.
        """
        options = {"colour_by": colour_by, "window": window, "close_up": close_up}
        values = core_options(_core.figure_options(), options)
        _core.write_figure(self._core, _core.scene_of(self._core, None), path, values)


def load(folder: str | os.PathLike[str], *, progress: Progress = False) -> Result:
    """The whole result that was written to a folder, by this release or an earlier one.

    Raises a DataError that names the file and the cause if the folder is missing, damaged or from
    a later release.
    """
    with reporting(progress) as callback:
        return Result(_core.load_result(folder, callback))


def _unpickle_result(
    json: str,
    input_path: str,
    tables: dict[str, Table],
    curves: dict[str, Table],
    indices: dict[str, Any] | None = None,
) -> Result:
    def cores(named: dict[str, Table]) -> dict[str, _core.Table]:
        return {name: table._core for name, table in named.items()}

    result = Result(_core.Result(json, input_path, cores(tables), cores(curves)))
    return result._keep_indices(indices or {})
