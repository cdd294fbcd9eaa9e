"""The estimates, diagnostics and curves of a result."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from unblink import _core
from unblink._table import Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _Numbers(NamedTuple):
    value: float | None
    low: float | None
    high: float | None
    unit: str


class Estimate(_Numbers):
    """A value and its 95% interval, as the tuple (value, low, high, unit).

    `value` is None if the data cannot give it, and a warning says why. `low` and `high` are None
    if the value was given or chosen.

    Attributes
    ----------
    label : str
        Its name for people.
    group : str
        What it is about: "table", "molecules", "blinking", "region", "randomness", "clusters",
        "goodness_of_fit", "cluster_list", "columns", "orientation" or "colocalization".
    scale : str
        "positive", "share" or "signed".
    origin : str
        "fitted", "measured", "chosen", "given", "pooled" or "simulated".
    usable : bool
        False if it has no value, or a diagnostic says that it must not be used.
    """

    # These stay out of the tuple, which programs unpack into four names.
    label: str = ""
    group: str = "table"
    scale: str = "signed"
    origin: str = "fitted"
    usable: bool = True

    @classmethod
    def _of(cls, found: _core.Estimate) -> Estimate:
        estimate = cls(found.value, found.low, found.high, found.unit)
        estimate.label, estimate.group, estimate.scale = found.label, found.group, found.scale
        estimate.origin, estimate.usable = found.origin, found.usable
        return estimate


class Diagnostic(NamedTuple):
    """A warning, in a form that a program can act on.

    `code` is stable, and `estimates` are the names of those that it concerns. `weight` is "note",
    "doubt" (they may be off by more than their intervals) or "no_answer" (do not use them).
    """

    code: str
    weight: str
    message: str
    estimates: tuple[str, ...]


class Curve:
    """A curve by which to judge a result, or a map: a function of two arguments.

    Attributes
    ----------
    title, x_label, y_label : str
    value_label : str
        What the values of a map are. Empty for any other curve.
    group : str
        What it is about, as for an estimate.
    table : Table
        The x axis, then "estimate". "theory" is what the model expects, and "low" and "high"
        bound a band. A map begins with both its arguments, on a full grid with the first changing
        fastest. It is significant where "estimate" lies outside the band.
    """

    def __init__(self, curve: _core.Curve) -> None:
        self._core = curve
        self.title = curve.title
        self.x_label = curve.x_label
        self.y_label = curve.y_label
        self.value_label = curve.value_label
        self.group = curve.group
        self.table = Table(curve.table)

    def __reduce__(self) -> tuple[Any, ...]:
        curve = self._core
        texts = curve.name, curve.title, curve.x_label, curve.y_label
        logs = curve.log_x, curve.log_y
        return _unpickle_curve, (texts, logs, self.table, curve.group, curve.value_label)

    def plot(self, axes: Axes) -> None:
        """Draw the curve on Matplotlib axes. A map has its colour bar beside them."""
        from unblink._plotting import draw_curve

        draw_curve(self._core, axes)


def _unpickle_curve(
    texts: tuple[str, str, str, str],
    logs: tuple[bool, bool],
    table: Table,
    group: str,
    value_label: str = "",
) -> Curve:
    return Curve(_core.Curve(*texts, *logs, table._core, group, value_label))
