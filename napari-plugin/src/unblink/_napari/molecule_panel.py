"""The tab that shows selected molecules: their localizations, and their traces in time."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from napari import Viewer
from napari.layers import Points
from qtpy.QtCore import QTimer
from qtpy.QtWidgets import QWidget

from unblink._core import Role
from unblink._napari.controls import Signal, Text, stack
from unblink._napari.mapping import best_header
from unblink._napari.plot import Plot
from unblink._napari.reader import DOT_SIZE
from unblink._napari.result_layers import molecule_colors, points_layer
from unblink._napari.run import Outcome

_HINT = "Select the molecules layer in the layer list, and click a molecule."
_MOST_TRACES = 10
_MOST_MARKED = 5000  # Molecules.
_CLICK_SLACK = 4  # The screen pixels that the mouse may move in a click.
_MARK_STYLE = {
    "name": "selected localizations",
    "size": 1.5 * DOT_SIZE,
    "face_color": "white",
    "border_color": "black",
    "border_width": 0.2,
}


class MoleculePanel(QWidget):
    selected = Signal()

    def __init__(self, viewer: Viewer) -> None:
        super().__init__()
        self._viewer = viewer
        self._outcomes: dict[Points, Outcome] = {}  # By their layer of molecules.
        self._shown: tuple[Points | None, set[int]] = None, set()
        self.description = Text(_HINT)
        self.plot = Plot(viewer)
        layout = stack(self, self.description, self.plot, margin=4)
        layout.setStretchFactor(self.plot, 1)
        layout.addStretch()
        # Layers must not come and go in the middle of napari's handling of a click.
        self._update = QTimer(self)
        self._update.setSingleShot(True)
        self._update.setInterval(50)
        self._update.timeout.connect(self._show_selection)
        viewer.layers.events.removed.connect(self._forget)

    def watch(self, outcome: Outcome) -> None:
        molecules = outcome.layers["molecules"]
        self._outcomes[molecules] = outcome
        molecules.events.highlight.connect(self._schedule)
        molecules.mouse_drag_callbacks.append(_select_by_click)
        self._schedule()

    def _forget(self, event: Any) -> None:
        if event.value in self._outcomes:
            if event.value is self._shown[0]:
                self._clear_marks()
            del self._outcomes[event.value]
            self._schedule()

    def _schedule(self) -> None:
        if not self._update.isActive():
            self._update.start()

    def _show_selection(self) -> None:
        active = self._viewer.layers.selection.active
        layer = next((one for one in (active, self._shown[0]) if one in self._outcomes), None)
        places = set() if layer is None else set(layer.selected_data)
        if (layer, places) == self._shown:
            return
        had_selection, self._shown = bool(self._shown[1]), (layer, places)
        self._clear_marks()
        if layer is not None and places:
            self._show(self._outcomes[layer], layer.features.iloc[sorted(places)])
        elif had_selection:
            self.description.say(_HINT)
            self.plot.draw(None)

    def _show(self, outcome: Outcome, molecules: pd.DataFrame) -> None:
        ids = molecules["id"].to_numpy()
        rows = outcome.layers["localizations"].features
        rows = rows[rows["molecule"].isin(ids[:_MOST_MARKED])]
        self._mark(outcome, rows)
        self.description.say(_description(molecules))
        self.plot.draw(partial(_draw_traces, rows[rows["molecule"].isin(ids[:_MOST_TRACES])]))
        self.selected.emit()

    def _mark(self, outcome: Outcome, rows: pd.DataFrame) -> None:
        data, keywords, _ = points_layer(rows, outcome.placement, **_MARK_STYLE)
        layers, marks = self._viewer.layers, outcome.layers.get("selection")
        if marks is not None and marks in layers:
            marks.data = data
            return
        active = layers.selection.active
        outcome.layers["selection"] = self._viewer.add_points(data, **keywords | {"features": None})
        # napari selects a new layer, but the next click is again for the molecules.
        layers.selection.active = active

    def _clear_marks(self) -> None:
        """Their layers stay, since napari is slow to remove one."""
        for outcome in self._outcomes.values():
            if (marks := outcome.layers.get("selection")) is not None and len(marks.data) > 0:
                marks.data = marks.data[:0]


def _select_by_click(layer: Points, event: Any) -> Iterator[None]:
    """Selects while panning too. napari's own tool for it also moves points, by a slip."""
    if layer.mode != "pan_zoom":
        return
    pressed_at, position = np.array(event.pos), event.position
    yield
    while event.type == "mouse_move":
        if np.abs(event.pos - pressed_at).max() > _CLICK_SLACK:
            return
        yield
    place = layer.get_value(
        position,
        view_direction=event.view_direction,
        dims_displayed=event.dims_displayed,
        world=True,
    )
    clicked = set() if place is None else {int(place)}
    adds = "Shift" in event.modifiers
    layer.selected_data = set(layer.selected_data) ^ clicked if adds else clicked


def _description(molecules: pd.DataFrame) -> str:
    if len(molecules) == 1:
        one = molecules.iloc[0]
        precision = one[best_header(molecules.columns, Role.UNCERTAINTY) or ""]
        return (
            f"Molecule {one['id']:.0f}, in frames {one['frame']:.0f} to {one['last_frame']:.0f}. "
            f"Localizations: {one['detections']:.0f}. Blinks: {one['blinks']:.0f}. "
            f"Precision: {precision:.3g} nm. Confidence: {one['confidence']:.0%}."
        )
    text = f"{len(molecules):,} molecules, with {molecules['detections'].sum():,.0f} localizations."
    if len(molecules) > _MOST_MARKED:
        text += f" Those of the first {_MOST_MARKED:,} are marked."
    if len(molecules) > _MOST_TRACES:
        text += f" The traces are of the first {_MOST_TRACES}."
    return text


def _draw_traces(rows: pd.DataFrame, axes: Axes, _on_dark: bool) -> None:
    """A stem in each frame in which a molecule is seen, as high as it is bright."""
    intensity = best_header(rows.columns, Role.INTENSITY)
    for number, trace in rows.groupby("molecule"):
        color = tuple(molecule_colors([number])[0].tolist())
        heights = trace[intensity] if intensity else np.ones(len(trace))
        axes.vlines(trace["frame"], 0, heights, colors=[color], linewidth=1)
        axes.plot(trace["frame"], heights, "o", color=color, markersize=4, label=f"{number:.0f}")
    axes.set_title("Trace in time", fontsize="medium")
    axes.set_xlabel("Frame")
    axes.set_ylabel(intensity or "", parse_math=False)
    if not intensity:
        axes.set_yticks([0, 1], ["dark", "lit"])
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    axes.ticklabel_format(axis="x", style="plain", useOffset=False)
    axes.spines[["top", "right"]].set_visible(False)
    if len(axes.lines) > 1:
        axes.legend(title="Molecule", frameon=False, fontsize="small", ncols=2)
