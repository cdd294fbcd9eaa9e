"""The tab that shows a cluster or some molecules: their localizations, trace and numbers."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from napari import Viewer
from napari.layers import Layer, Points
from qtpy.QtCore import QTimer
from qtpy.QtWidgets import QWidget

from unblink import _core
from unblink._core import Role
from unblink._napari.controls import Choice, Signal, Text, stack
from unblink._napari.features_view import FeaturesView
from unblink._napari.mapping import best_header
from unblink._napari.plot import Plot
from unblink._napari.reader import DOT_SIZE
from unblink._napari.result_layers import molecule_colors, points_layer
from unblink._napari.run import Outcome
from unblink._napari.viewer_parts import camera_of, canvas_size
from unblink._plotting import legend_below
from unblink._table import Table

_HINT = "Click a molecule or a cluster, in the table or in the image."
_MOST_TRACES = 10
_MOST_NAMED = 6  # In a legend.
_MOST_MARKED = 5000  # Molecules.
_CLICK_SLACK = 4  # The screen pixels that the mouse may move in a click.
_MARK_STYLE = {
    "name": "selected localizations",
    "size": 0.6 * DOT_SIZE,
    "face_color": "white",
    "canvas_size_limits": (3, 10),
    "blending": "translucent_no_depth",
}


def clickable_layers(outcome: Outcome) -> dict[str, Points]:
    """In the order in which a click tries them."""
    molecules = outcome.layers.get("molecules", outcome.layers.get("membership"))
    layers = {"Molecules": molecules, "Clusters": outcome.layers.get("clusters")}
    return {name: layer for name, layer in layers.items() if layer is not None}


class InspectPanel(QWidget):
    selected = Signal(object)  # The outcome.

    def __init__(self, viewer: Viewer) -> None:
        super().__init__()
        self._viewer = viewer
        self._outcomes: dict[Points, Outcome] = {}  # By their layers of molecules and clusters.
        self._selections: dict[Points, set[int]] = {}
        self._shown: Points | None = None
        self._listed: dict[str, Points] = {}
        self.kind = Choice()
        self.table = FeaturesView()
        self.description = Text(_HINT)
        self.plot = Plot(viewer)
        layout = stack(self, self.kind, self.table, self.description, self.plot, margin=4)
        layout.setStretchFactor(self.table, 1)
        layout.setStretchFactor(self.plot, 2)
        # Layers must not come and go in the middle of napari's handling of a click.
        self._update = QTimer(self)
        self._update.setSingleShot(True)
        self._update.setInterval(50)
        self._update.timeout.connect(self._show_selection)
        self.kind.currentTextChanged.connect(self._list)
        self.table.row_chosen.connect(self._go_to)
        viewer.layers.events.removed.connect(self._forget)

    def watch(self, outcome: Outcome) -> None:
        for layer in clickable_layers(outcome).values():
            self._outcomes[layer] = outcome
            layer.events.highlight.connect(self._schedule)
        for layer in outcome.layers.values():
            self.follow_clicks(outcome, layer)

    def follow_clicks(self, outcome: Outcome, layer: Layer) -> None:
        targets = list(clickable_layers(outcome).values())

        def on_drag(_: Layer, event: Any) -> Iterator[None]:
            if layer.mode == "pan_zoom":
                yield from _select_by_click(targets, event)

        layer.mouse_drag_callbacks.append(on_drag)

    def show_outcome(self, outcome: Outcome) -> None:
        self.kind.clear()
        self._listed = clickable_layers(outcome)
        self.kind.addItems(reversed(self._listed))
        if self._shown is not None and self._outcomes.get(self._shown) is not outcome:
            self._shown.selected_data = set()
            self._schedule()

    def _list(self, kind: str) -> None:
        self.table.show_rows(self._listed[kind].features if kind else pd.DataFrame())

    def _go_to(self, place: int) -> None:
        layer = self._listed[self.kind.currentText()]
        for other in self._listed.values():
            other.selected_data = {place} if other is layer else set()
        outcome = self._outcomes.get(layer)
        if outcome is None:
            return
        left, _, right, _ = _inspection(outcome, layer, layer.features["id"].iloc[place]).view
        camera = camera_of(self._viewer)
        camera.center = tuple(layer.data_to_world(layer.data[place]))[-3:]
        width = 2 * (right - left) / outcome.placement.lengths.x
        camera.zoom = min(canvas_size(self._viewer)) / width
        self._schedule()

    def _forget(self, event: Any) -> None:
        if event.value in self._outcomes:
            if event.value is self._shown:
                self._clear()
            del self._outcomes[event.value]
            self._selections.pop(event.value, None)

    def _schedule(self) -> None:
        if not self._update.isActive():
            self._update.start()

    def _show_selection(self) -> None:
        before = self._selections
        self._selections = {layer: set(layer.selected_data) for layer in self._outcomes}
        changed = [
            layer for layer, now in self._selections.items() if now != before.get(layer, set())
        ]
        if chosen := [layer for layer in changed if self._selections[layer]]:
            self._clear()
            self._shown = layer = chosen[0]
            self._show(layer, layer.features.iloc[sorted(self._selections[layer])])
        elif self._shown in changed:
            self._clear()

    def _show(self, layer: Points, chosen: pd.DataFrame) -> None:
        outcome, ids = self._outcomes[layer], chosen["id"].to_numpy()
        is_cluster = layer is outcome.layers.get("clusters")
        if (
            len(ids) == 1
            or is_cluster
            or "localizations" not in outcome.layers
            or "detections" not in chosen
        ):
            inspection = _inspection(outcome, layer, ids[0])
            traced = rows = Table(inspection.rows).to_pandas()
            self.description.say(inspection.description)
        else:
            rows = outcome.layers["localizations"].features
            rows = rows[rows["molecule"].isin(ids[:_MOST_MARKED])]
            traced = rows[rows["molecule"].isin(ids[:_MOST_TRACES])]
            self.description.say(_description(chosen))
        self._mark(outcome, rows)
        self.plot.draw(partial(_draw_traces, traced) if "frame" in traced else None)
        self.selected.emit(outcome)

    def _mark(self, outcome: Outcome, rows: pd.DataFrame) -> None:
        data, keywords, _ = points_layer(rows, outcome.placement, **_MARK_STYLE)
        layers, marks = self._viewer.layers, outcome.layers.get("selection")
        if marks is not None and marks in layers:
            marks.data, marks.visible = data, True
            marks.selected_data = set()
            return
        active = layers.selection.active
        outcome.layers["selection"] = self._viewer.add_points(data, **keywords | {"features": None})
        # napari selects a new layer, but the next click is again for the molecules.
        layers.selection.active = active

    def _clear(self) -> None:
        """The layers of the marks stay, since napari is slow to remove one."""
        for outcome in self._outcomes.values():
            if (marks := outcome.layers.get("selection")) is not None and len(marks.data) > 0:
                marks.data = marks.data[:0]
        self._shown = None
        self.description.say(_HINT)
        self.plot.draw(None)


def _inspection(outcome: Outcome, layer: Points, number: float) -> _core.Inspection:
    is_cluster = layer is outcome.layers.get("clusters")
    return (outcome.scene.inspect_cluster if is_cluster else outcome.scene.inspect_molecule)(number)


def _select_by_click(targets: list[Points], event: Any) -> Iterator[None]:
    """Selects while panning too. napari's own tool for it also moves points, by a slip."""
    pressed_at, position = np.array(event.pos), event.position
    yield
    while event.type == "mouse_move":
        if np.abs(event.pos - pressed_at).max() > _CLICK_SLACK:
            return
        yield
    ray = {"view_direction": event.view_direction, "dims_displayed": event.dims_displayed}
    is_taken = False
    for layer in targets:
        place = None if is_taken else layer.get_value(position, world=True, **ray)
        is_taken |= place is not None
        clicked = set() if place is None else {int(place)}
        adds = "Shift" in event.modifiers
        layer.selected_data = set(layer.selected_data) ^ clicked if adds else clicked


def _description(molecules: pd.DataFrame) -> str:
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
        axes.plot(
            trace["frame"], heights, "o", color=color, markersize=4, label=f"molecule {number:.0f}"
        )
    axes.set_title("Trace in time", fontsize="medium")
    axes.set_xlabel("Frame")
    axes.set_ylabel(intensity or "", parse_math=False)
    if not intensity:
        axes.set_yticks([0, 1], ["dark", "lit"])
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    axes.ticklabel_format(axis="x", style="plain", useOffset=False)
    axes.spines[["top", "right"]].set_visible(False)
    if 1 < len(axes.lines) <= _MOST_NAMED:
        legend_below(axes)
