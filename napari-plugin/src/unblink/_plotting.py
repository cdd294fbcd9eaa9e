"""The one plotter for all curves."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.transforms import ScaledTranslation

from unblink import _core
from unblink._table import Table

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_ON_LIGHT = "#0072B2", "#D55E00", "#666666", "#009E73", "#CC79A7"
_ON_DARK = "#56B4E9", "#E69F00", "#BBBBBB", "#009E73", "#CC79A7"
_LABELS_HEIGHT = 0.42  # In inches, of the ticks and the label of x.
_LETTERS_BESIDE_BAR = 38  # In a line of a colour bar's label.


def draw_curve(curve: _core.Curve, axes: Axes, *, on_dark: bool = False) -> None:
    data_color, model_color, *other_colors = _ON_DARK if on_dark else _ON_LIGHT
    axes.set(xlabel=curve.x_label, ylabel=curve.y_label)
    axes.set_title(curve.title, fontsize="medium")
    axes.spines[["top", "right"]].set_visible(False)
    if curve.value_label:
        _draw_map(curve, axes)
        return
    columns = dict(Table(curve.table))
    x = columns.pop(next(iter(columns)))
    estimate = columns.pop("estimate")
    if curve.group == "cluster_list":
        axes.bar(x, estimate, 0.92 * (x[1] - x[0]), color=data_color)
        axes.locator_params(axis="y", integer=True)
        axes.locator_params(axis="x", nbins=6)
        return
    axes.plot(
        x,
        estimate,
        "o-" if len(x) <= 100 else "-",
        color=data_color,
        markersize=3,
        linewidth=1,
        label="observed",
    )
    if "theory" in columns:
        label = _core.label_of_theory(curve)
        axes.plot(x, columns.pop("theory"), color=model_color, label=label)
    low, high = columns.pop("low", estimate), columns.pop("high", None)
    if high is not None:
        axes.fill_between(x, low, high, color="#999999", alpha=0.3, linewidth=0, label="95% band")
    for (name, values), color in zip(columns.items(), other_colors, strict=False):
        axes.plot(x, values, "--", color=color, linewidth=1, label=name.replace("_", " "))
    if curve.log_x:
        axes.set_xscale("log")
    if curve.log_y and (estimate > 0).any():
        axes.set_yscale("log")
        axes.set_ylim(bottom=estimate[estimate > 0].min() / 3)
    elif all(np.nan_to_num(line).min() >= 0 for line in (estimate, low, *columns.values())):
        # A band that is very wide where there are few data must not flatten the curve.
        top = 1.6 * max(np.nan_to_num(line.get_ydata()).max() for line in axes.lines)
        axes.set_ylim(0, min(axes.get_ylim()[1], top) or 1)
    legend_below(axes)


def _draw_map(curve: _core.Curve, axes: Axes) -> None:
    view = _core.view_of_map(curve)
    colors = ListedColormap([_color(shade.colour) for shade in view.scale])
    cells = axes.pcolormesh(
        view.x_edges,
        view.y_edges,
        np.reshape(view.cells, (len(view.y_edges) - 1, -1)),
        cmap=colors.with_extremes(bad=_color(view.no_value)),
        vmin=-0.5,
        vmax=colors.N - 0.5,
    )
    # The white rim keeps a dark line visible on a dark page, as in the legend.
    rim = withStroke(linewidth=3, foreground="white")
    for outline in view.outlines:
        line = Line2D(outline.xs, outline.ys, linewidth=1.8, color=_color(outline.colour))
        line.set(label=outline.label, path_effects=[rim], clip_on=False, zorder=3)
        axes.add_line(line)
    if curve.log_x and view.x_edges[0] > 0:
        axes.set_xscale("log")
    if curve.log_y and view.y_edges[0] > 0:
        axes.set_yscale("log")
    bar = axes.figure.colorbar(cells, cax=axes.inset_axes((1.03, 0, 0.05, 1)))
    labels = {place: shade.label for place, shade in enumerate(view.scale) if shade.label}
    bar.set_ticks(list(labels), labels=list(labels.values()))
    bar.set_label(textwrap.fill(view.scale_label, _LETTERS_BESIDE_BAR), fontsize="small")
    if view.outlines or view.remark:
        legend_below(axes, view.remark or None)


def _color(levels: Sequence[int]) -> str:
    return "#" + bytes(levels).hex()


def legend_below(axes: Axes, title: str | None = None) -> None:
    """Under the label of x, where it covers no data."""
    below = axes.transAxes + ScaledTranslation(0, -_LABELS_HEIGHT, axes.figure.dpi_scale_trans)
    axes.legend(
        handles=axes.get_legend_handles_labels()[0],
        title=title,
        title_fontsize="small",
        frameon=False,
        fontsize="small",
        ncols=3,
        columnspacing=1,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=below,
    )


def curves_figure(curves: Sequence[_core.Curve]) -> Figure:
    across = min(len(curves), 3)
    down = math.ceil(len(curves) / across)
    figure = Figure(figsize=(4.4 * across, 3.8 * down), layout="constrained")
    for place, curve in enumerate(curves, start=1):
        draw_curve(curve, figure.add_subplot(down, across, place))
    return figure
