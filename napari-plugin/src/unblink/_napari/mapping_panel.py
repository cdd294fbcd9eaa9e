"""Shows how the chosen layer is read, and lets users change it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from napari.layers import Points
from qtpy.QtCore import QTimer
from qtpy.QtWidgets import QLineEdit, QWidget

from unblink._core import Error, OptionError, Role
from unblink._napari.calibration import calibrate
from unblink._napari.columns import mapped_columns
from unblink._napari.controls import Choice, Form, Signal, Text, row, stack
from unblink._napari.layer_state import LayerState
from unblink._napari.mapping import (
    Axis,
    LayerMapping,
    Source,
    axes_of,
    chosen_mappings,
    features_of,
    mapping_of,
    stated_unit,
)

_UNITS = {"as x": "", "nm": "nm", "µm": "um", "pixels": "px"}
_LAYER_EVENTS = ("data", "features", "scale", "rotate", "shear", "affine", "units", "axis_labels")
_NO_LAYER = "Open a localization table, or try File > Open Sample > Unblink."


class _ValueChoice(Choice):
    def __init__(self) -> None:
        super().__init__()
        self._values: list[Any] = []

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def offer(self, labels: Sequence[str], values: Sequence[Any], chosen: object) -> None:
        self._values = list(values)
        self.clear()
        self.addItems(labels)
        self.setCurrentIndex(self._values.index(chosen))


class MappingPanel(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._layer: Points | None = None
        self._is_filling = False
        self.x_axis, self.y_axis, self.z_axis = _ValueChoice(), _ValueChoice(), _ValueChoice()
        self.frame, self.precision, self.unit = _ValueChoice(), _ValueChoice(), _ValueChoice()
        self.pixel_size = QLineEdit()
        self.summary = Text(_NO_LAYER)
        self.unit.setFixedWidth(72)

        self._fields = QWidget()
        form = Form(self._fields)
        form.add(
            "x and y",
            row(self.x_axis, self.y_axis),
            "The layer's axes of x and of y. napari's order is (y, x), so x is usually the last.",
        )
        self._z_label = form.add("z", self.z_axis, "The axis of depth, which is averaged.")
        form.add("Frame", self.frame, "The feature or axis that holds each point's camera frame.")
        form.add(
            "Precision",
            row(self.precision, self.unit),
            "The feature or axis that holds each point's localization error, and its unit. This "
            "is not sigma, the width of the spot. With None, one error is estimated for all.",
        )
        form.add(
            "Pixel size (nm)",
            self.pixel_size,
            "Needed only if the layer has no unit, or is in pixels. For a layer whose numbers "
            "are micrometres, enter 1000.",
        )
        stack(self, self._fields, self.summary)

        # Dragging a point sends an event for each step of the mouse.
        self._refill = QTimer(self)
        self._refill.setSingleShot(True)
        self._refill.setInterval(200)
        self._refill.timeout.connect(self._fill)
        self.precision.currentIndexChanged.connect(self._on_precision)
        for choice in self.x_axis, self.y_axis, self.z_axis, self.frame, self.unit:
            choice.currentIndexChanged.connect(self._on_edit)
        self.pixel_size.textChanged.connect(self._on_edit)
        self._fill()

    def show_layer(self, layer: Points | None) -> None:
        for event in _LAYER_EVENTS:
            if self._layer is not None:
                self._layer.events[event].disconnect(self._on_layer_event)
            if layer is not None:
                layer.events[event].connect(self._on_layer_event)
        self._layer = layer
        self.pixel_size.blockSignals(True)
        self.pixel_size.clear()
        self.pixel_size.blockSignals(False)
        self._fill()

    def mapping(self) -> LayerMapping:
        """Raises an OptionError if the pixel size is not one."""
        if self._refill.isActive():
            self._fill()
        return replace(self._choices(), pixel_size=self._pixel_size())

    def _choices(self) -> LayerMapping:
        choices = self.x_axis, self.y_axis, self.z_axis, self.frame, self.precision, self.unit
        return LayerMapping(*(choice.value for choice in choices))

    def _pixel_size(self) -> float | None:
        text = self.pixel_size.text().strip()
        if not text:
            return None
        try:
            if 0 < float(text) < math.inf:
                return float(text)
        except ValueError:
            pass
        raise OptionError(
            f'The pixel size is "{text}"; it must be a number above 0, such as 107.5.'
        )

    def _on_layer_event(self) -> None:
        self._refill.start()

    def _fill(self) -> None:
        self._refill.stop()
        layer = self._layer
        self._fields.setEnabled(layer is not None)
        for widget in self._z_label, self.z_axis:
            widget.setVisible(layer is not None and layer.ndim > 2)
        if layer is None:
            self.summary.say(_NO_LAYER)
            self.changed.emit()
            return
        points, mapping = LayerState.of(layer), mapping_of(layer)
        axes = axes_of(points)
        anything: list[Source | None] = [None, *features_of(points), *axes]
        offers: list[tuple[_ValueChoice, Sequence[Source | None], Source | None]] = [
            (self.x_axis, axes, mapping.x),
            (self.y_axis, axes, mapping.y),
            (self.z_axis, [None, *axes], mapping.z),
            (self.frame, anything, mapping.frame),
            (self.precision, anything, mapping.precision),
        ]
        self._is_filling = True
        for choice, sources, chosen in offers:
            choice.offer([_label(points, source) for source in sources], sources, chosen)
        self.unit.offer(list(_UNITS), list(_UNITS.values()), mapping.precision_unit)
        if mapping.pixel_size and not self.pixel_size.text():
            self.pixel_size.setText(str(mapping.pixel_size).removesuffix(".0"))
        self._is_filling = False
        self._summarize(points)

    def _on_precision(self) -> None:
        if not self._is_filling and self._layer is not None:
            unit = stated_unit(LayerState.of(self._layer), self.precision.value)
            self.unit.setCurrentIndex(list(_UNITS.values()).index(unit))
            self._on_edit()

    def _on_edit(self) -> None:
        if self._is_filling or self._layer is None:
            return
        try:
            pixel_size = self._pixel_size()
        except OptionError:
            pixel_size = None  # The summary says so.
        chosen_mappings[self._layer] = replace(self._choices(), pixel_size=pixel_size)
        self._summarize(LayerState.of(self._layer))

    def _summarize(self, points: LayerState) -> None:
        try:
            self.summary.say(_summary(points, self.mapping()))
        except Error as error:
            self.summary.say(str(error))
        self.changed.emit()


def _label(points: LayerState, source: Source | None) -> str:
    if source is None:
        return "None"
    header = source.header(points)
    if isinstance(source, Axis):
        return f"axis {header or points.axes.index(source.index)}"
    return header


def _summary(points: LayerState, mapping: LayerMapping) -> str:
    """The layer as it will be read, so that a wrong unit or column shows before the run."""
    if len(points.data) == 0:
        return "The layer has no points."
    lengths = calibrate(points, mapping)
    found = {}
    for role, column in mapped_columns(points, mapping, lengths).items():
        values = column.numbers(points)
        found[role] = finite if (finite := values[np.isfinite(values)]).size else np.zeros(1)
    width, height = (np.ptp(found[role]) / 1000 for role in (Role.X, Role.Y))
    parts = [f"{len(points.data):,} points in {width:.3g} \N{MULTIPLICATION SIGN} {height:.3g} µm"]
    frames = found.get(Role.FRAME)
    parts.append(
        "no frames" if frames is None else f"frames {frames.min():.0f} to {frames.max():.0f}"
    )
    if Role.UNCERTAINTY in found:
        parts.append(f"precision about {np.median(found[Role.UNCERTAINTY]):.3g} nm")
    return ", ".join(parts) + (". No unit is set, so nm is assumed." if lengths.is_assumed else ".")
