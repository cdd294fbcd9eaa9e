"""The page that sums up a batch, and compares its conditions."""

from __future__ import annotations

import base64
import io
import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any
from urllib.parse import quote

import numpy as np
from matplotlib.figure import Figure

from unblink import _core
from unblink._batch.plan import Run
from unblink._interrupts import stop_if_interrupted
from unblink._table import Table

_HOW_TO_READ = (
    "Each dot is a cell, and each bar a condition's mean with its 95% interval. Sizes, counts and "
    "rates have geometric means, and change by a ratio. Conditions are tested against the first by "
    "Welch's test on the cells. The adjusted p-value allows for all tests on this page (Holm); the "
    "plain one holds only for an estimate that you chose beforehand."
)
_MISSING = (
    "Some cells have no value for some estimates, since their run failed, found no clusters or "
    "gave a figure that must not be used. They are left out there, so compare the counts of "
    "cells too."
)


def batch_page(
    analysis: _core.Analysis, verdict: str, runs: list[Run], conditions: Table | None
) -> str:
    title = f"Unblink batch: {analysis.name}"
    parts = [
        _core.page_head,
        _tag("title", title),
        _tag("h1", title),
        _tag("p", verdict, "verdict"),
    ]
    if conditions is not None and conditions.rows > 0:
        rows = [
            dict(zip(conditions, cells, strict=True))
            for cells in zip(*conditions.values(), strict=True)
        ]
        parts += [_tag("h2", "Conditions"), _tag("p", _HOW_TO_READ, "note")]
        if any(row["cells_without_value"] for row in rows):
            parts.append(_tag("p", _MISSING, "alert"))
        usable = {e.name: e for run in runs for e in run.estimates if e.usable}
        shown = [usable[name] for name in dict.fromkeys(row["estimate"] for row in rows)]
        for estimate in sorted(shown, key=lambda estimate: estimate.group != "clusters"):
            own = [row for row in rows if row["estimate"] == estimate.name]
            parts += _section(estimate, own, runs)
    lines = [
        _run_cells(run, "report.html" if analysis.traits.has_report else "result.json")
        for run in runs
    ]
    parts += [_tag("h2", "Runs"), _grid(["Run", "Condition", "Outcome"], lines)]
    return "".join(parts) + "</html>\n"


def _tag(name: str, text: str, style: str = "") -> str:
    return f'<{name} class="{style}">{escape(text)}</{name}>\n'


def _grid(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The cells are HTML."""
    lines = ["".join(_tag("th", header) for header in headers)]
    lines += ["".join(f"<td>{cell}</td>" for cell in cells) for cells in rows]
    return '<table class="wide">' + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>\n"


def _run_cells(run: Run, file: str) -> list[str]:
    if run.status == "failed" or run.result is None:
        return [escape(run.name), escape(run.condition), f"<b>Failed:</b> {escape(run.message)}"]
    count = len(run.warnings)
    outcome = (run.result.verdict or "Done.") + (f" Warnings: {count}." if count else "")
    return [
        f'<a href="{quote(run.name)}/{file}">{escape(run.name)}</a>',
        escape(run.condition),
        escape(outcome),
    ]


def _number(value: float) -> str:
    return "" if math.isnan(value) else f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


def _interval(value: float, low: float, high: float) -> str:
    return _number(value) + ("" if math.isnan(low) else f" ({_number(low)} to {_number(high)})")


def _section(estimate: _core.Estimate, rows: list[dict[str, Any]], runs: list[Run]) -> list[str]:
    unit, factor = estimate.unit, 1.0
    if unit == "1/nm^2":
        unit, factor = "1/µm²", 1e6
        rows = [row | {key: factor * row[key] for key in ("mean", "low", "high")} for row in rows]
    label = estimate.label + (f" ({unit})" if unit else "")
    cells: dict[tuple[str, str], list[float]] = {}
    for run in runs:
        for own in run.estimates:
            if own.name == estimate.name and own.usable and own.value is not None:
                cells.setdefault((run.condition, run.cell), []).append(factor * own.value)
    lines = [
        [
            escape(row["condition"]),
            f"{row['cells']:.0f} of {row['cells'] + row['cells_without_value']:.0f}",
            _interval(row["mean"], row["low"], row["high"]),
            _interval(row["change"], row["change_low"], row["change_high"]),
            *(
                "" if math.isnan(row[key]) else f"{row[key]:.2g}"
                for key in ("p_value", "adjusted_p_value")
            ),
        ]
        for row in rows
    ]
    headers = ["Condition", "Cells", "Mean", rows[0]["change_as"].capitalize(), "p", "Adjusted p"]
    picture = "data:image/png;base64," + base64.b64encode(_dots(label, rows, cells)).decode()
    return [
        _tag("h3", label),
        f'<div class="curves"><img src="{picture}" alt="{escape(label)}"></div>\n',
        _grid(headers, lines),
    ]


def _dots(
    label: str, rows: list[dict[str, Any]], cells: dict[tuple[str, str], list[float]]
) -> bytes:
    stop_if_interrupted()
    is_ratio = rows[0]["change_as"] == "ratio"
    figure = Figure(figsize=(4.6, 0.7 + 0.45 * len(rows)), layout="constrained")
    axes = figure.add_subplot()
    for place, row in enumerate(rows):
        regions = [
            values for (condition, _), values in cells.items() if condition == row["condition"]
        ]
        means = [
            np.exp(np.log(values).mean()) if is_ratio else np.mean(values) for values in regions
        ]
        axes.plot(
            means,
            place + np.linspace(-0.25, 0.05, len(means)),
            "o",
            color="#0072B2",
            markersize=4,
            alpha=0.7,
        )
        axes.plot([row["low"], row["mean"], row["high"]], [place + 0.22] * 3, "|-", color="#D55E00")
    # A dollar sign would begin a formula.
    axes.set_yticks(range(len(rows)), [row["condition"][:24].replace("$", r"\$") for row in rows])
    axes.set(ylim=(len(rows) - 0.5, -0.5), xlabel=label)
    axes.locator_params(axis="x", nbins=4)
    low, high = axes.dataLim.intervalx
    if is_ratio and high > 20 * low:
        axes.set_xscale("log")
    axes.spines[["top", "right"]].set_visible(False)
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=130)
    return png.getvalue()
