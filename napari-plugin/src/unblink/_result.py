"""What every analysis returns."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, NamedTuple

from unblink import _core
from unblink._progress import Progress, reporting
from unblink._table import Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Estimate(NamedTuple):
    """A value and its 95% interval.

    `value` is None if the data cannot give it, and a warning says why. `low` and `high` are None
    if the value was given or chosen.
    """

    value: float | None
    low: float | None
    high: float | None
    unit: str


class Curve:
    """A curve by which to judge a result.

    Attributes
    ----------
    title, x_label, y_label : str
    table : Table
        The x axis, then "estimate". "theory" is what the model expects, and "low" and "high"
        bound a band.
    """

    def __init__(self, curve: _core.Curve) -> None:
        self._core = curve
        self.title = curve.title
        self.x_label = curve.x_label
        self.y_label = curve.y_label
        self.table = Table(curve.table)

    def plot(self, axes: Axes) -> None:
        """Draw the curve on Matplotlib axes."""
        from unblink._plotting import draw_curve

        draw_curve(self._core, axes)


class Result:
    """The outcome of an analysis. Printing it shows the estimates and warnings.

    Attributes
    ----------
    analysis : str
    verdict : str
        The answer in plain words. Empty unless the analysis is of clustering, or `info`.
    estimates : dict of str to Estimate
    tables : dict of str to Table
    curves : dict of str to Curve
    warnings : list of str
        Read these: they say when the model does not suit the data.
    options : dict
        As resolved. Passing them again repeats the run.
    """

    def __init__(self, result: _core.Result) -> None:
        self._core = result
        self.analysis = result.analysis
        self.estimates = {
            e.name: Estimate(e.value, e.low, e.high, e.unit) for e in result.estimates
        }
        self.tables = {named.name: Table(named.table) for named in result.tables}
        self.curves = {curve.name: Curve(curve) for curve in result.curves}
        self.verdict = result.verdict
        self.warnings = result.warnings
        self.options: dict[str, Any] = dict(result.options)
        for spec in _core.find_analysis(self.analysis).options:
            if spec.kind == _core.OptionKind.INTEGER and self.options.get(spec.key) is not None:
                self.options[spec.key] = int(self.options[spec.key])

    def __repr__(self) -> str:
        warnings = "".join(f"\nWarning: {warning}" for warning in self.warnings)
        text = f"{self.verdict}\n\n{self._core.describe()}{warnings}"
        return text.strip("\n") or f"<Result of {self.analysis}>"

    def _standard_rows(self) -> Table:
        """The analysed channel's part of "localizations", with ThunderSTORM's names and in nm."""
        keys = [spec.key for spec in _core.find_analysis("info").options]
        options = {key: self.options[key] for key in keys}
        converted = _core.find_analysis("convert").run(
            self.tables["localizations"]._core, options, None
        )
        return Table(converted.tables[0].table)

    def write(self, folder: str | os.PathLike[str], *, progress: Progress = False) -> None:
        """Write result.json, the tables, the curves and, for `analyze`, report.html.

        All are written or none, and never over the input.
        """
        self._write(folder, progress, {})

    def _write(
        self, folder: str | os.PathLike[str], progress: Progress, documents: dict[str, str]
    ) -> None:
        with reporting(progress) as callback:
            if self.analysis == "analyze":
                if callback and callback("Drawing the report", 0) is False:
                    raise _core.Cancelled("cancelled")
                from unblink._report import report_page

                documents["report.html"] = report_page(self)
            self._core.write(folder, callback, documents)

    def plot(self) -> Figure:
        """All curves in one Matplotlib figure; ``.savefig("curves.png")`` saves it."""
        from unblink._plotting import curves_figure

        if not self.curves:
            raise _core.Error(f"{self.analysis} has no curves to plot")
        return curves_figure(self._core.curves)
