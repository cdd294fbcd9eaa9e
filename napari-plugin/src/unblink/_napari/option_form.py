"""An analysis's form, made from the declarations of its options."""

from __future__ import annotations

from typing import Any

import pandas as pd
from napari import Viewer
from qtpy.QtWidgets import QCheckBox, QLabel, QWidget

from unblink import _core
from unblink._catalogue import option_help
from unblink._core import Analysis, OptionKind, OptionSpec, Role
from unblink._napari.controls import Fold, Form, Signal, stack
from unblink._napari.fields import (
    ChannelField,
    Field,
    LayerOrFileField,
    RegionField,
    TextField,
    field_for,
)
from unblink._napari.mapping import best_header
from unblink._napari.reader import channels_in

# These belong to the layer, so the mapping asks for them.
_MAPPED = {
    "pixel_size",
    "x_column",
    "y_column",
    "z_column",
    "frame_column",
    "uncertainty_column",
    "position_unit",
    "uncertainty_unit",
}
_MOST_CHANNELS = 100  # A column with more values holds something else.


class OptionForm(QWidget):
    """A field shows only if it can do something, or is set: nothing may act unseen."""

    wants_layer = Signal(object)

    def __init__(self, viewer: Viewer, *, of_files: bool = False) -> None:
        """`of_files` asks how files are read, and for no region or partner: each has its own."""
        super().__init__()
        self._viewer, self._of_files = viewer, of_files
        self._analysis: Analysis | None = None
        self._features: pd.DataFrame | None = None
        self._headers: list[str] | None = None
        self._channels_of: str | None = None
        self.fields: dict[str, Field] = {}
        self._labels: dict[str, QLabel] = {}
        self._sections: dict[str, list[str]] = {}
        # Analyses share a field if they declare the option alike. So a frame rate is entered
        # once, but a simulated cluster size never fixes the fitted one.
        self._all_fields: dict[tuple[str, str], Field] = {}
        self.folds: dict[str, Fold] = {}
        basic, advanced = QWidget(), QWidget()
        self._forms = {"": Form(basic)}
        self._advanced = stack(advanced)
        self.show_advanced = QCheckBox()
        self.show_advanced.toggled.connect(advanced.setVisible)
        stack(self, basic, self.show_advanced, advanced)
        advanced.hide()

    def show_analysis(self, analysis: Analysis) -> None:
        for form in self._forms.values():
            form.release_fields()
        self._analysis, self.fields = analysis, {}
        specs = {spec.key: spec for spec in analysis.options if self._asks_for(spec)}
        self.fields = {key: self._field(spec) for key, spec in specs.items()}
        self._sections = {
            section.heading: [
                key for key in section.keys if key in specs and specs[key].kind != OptionKind.REGION
            ]
            for section in _core.sections_of(analysis)
        }
        advanced = {key for keys in self._sections.values() for key in keys}
        basic = [key for key in specs if key not in advanced]
        for heading, keys in {"": basic, **self._sections}.items():
            form = self._form(heading)
            for key in keys:
                spec = specs[key]
                unit = f" ({spec.unit.replace('^2', '²').replace('^3', '³')})" if spec.unit else ""
                self._labels[key] = form.add(spec.label + unit, self.fields[key], _help(spec))
        self._channels_of = None
        self._refresh()

    def show_table(self, headers: list[str] | None, features: pd.DataFrame | None) -> None:
        """The headers as they will be read, and the layer's features. None if unknown."""
        self._headers, self._features, self._channels_of = headers, features, None
        self._refresh()

    def forget_regions(self) -> None:
        """And the partner, which belongs to one table just as they do."""
        for field in self._all_fields.values():
            if isinstance(field, LayerOrFileField):
                field.choice.setCurrentIndex(0)

    def values(self) -> dict[str, Any]:
        values = {key: field.value() for key, field in self.fields.items()}
        return {key: value for key, value in values.items() if value is not None}

    def _asks_for(self, spec: OptionSpec) -> bool:
        if self._of_files:
            is_region = spec.kind in (OptionKind.REGION, OptionKind.RECTANGLE)
            return not is_region and spec.key != "partner"
        return spec.key not in _MAPPED

    def _form(self, heading: str) -> Form:
        if heading not in self._forms:
            body = QWidget()
            self._forms[heading], self.folds[heading] = Form(body), Fold(heading, body)
        if heading:
            self._advanced.addWidget(self.folds[heading])  # This moves it to the end.
        return self._forms[heading]

    def _field(self, spec: OptionSpec) -> Field:
        declaration = spec.key, option_help(spec)
        if declaration not in self._all_fields:
            is_typed = self._of_files and spec.key == "channel"
            field = TextField(spec) if is_typed else field_for(spec, self._viewer)
            self._all_fields[declaration] = field
            if isinstance(field, RegionField):
                field.wants_layer.connect(self.wants_layer)
            field.changed.connect(self._refresh)
        return self._all_fields[declaration]

    def _refresh(self) -> None:
        if self._analysis is None:
            return
        self._offer_channels()
        values = self.values()
        texts = {key: str(v) if isinstance(v, str | int) else "set" for key, v in values.items()}
        idle = set(_core.idle_options(self._analysis, texts, self._headers))
        if isinstance(channel := self.fields.get("channel"), ChannelField):
            both = {"channel", "partner_channel"}
            idle = idle - both if channel.choice.count() else idle | {"channel"}
        hidden = idle - set(values) - ({"roi_pixel_size"} if self._of_files else set())
        for key, field in self.fields.items():
            for widget in field, self._labels[key]:
                widget.setVisible(key not in hidden)
        total = 0
        for heading, fold in self.folds.items():
            keys = set(self._sections.get(heading, ()))
            total += (count := len(keys & set(values)))
            fold.name(heading + _counted(count))
            fold.setVisible(bool(keys - hidden))
        self.show_advanced.setText("Advanced options" + _counted(total))
        self.show_advanced.setVisible(any(self._sections.values()))

    def _offer_channels(self) -> None:
        field = self.fields.get("channel")
        if not isinstance(field, ChannelField):
            return
        features = pd.DataFrame() if self._features is None else self._features
        names = {str(key): key for key in features.columns}
        named = self.fields["channel_column"].value()
        header = str(named) if named else best_header(names, Role.CHANNEL) or ""
        if header != self._channels_of:
            self._channels_of = header
            channels = channels_in(features[names[header]]) if header in names else []
            field.offer(channels[:_MOST_CHANNELS])


def _counted(count: int) -> str:
    return f" ({count} set)" if count else ""


def _help(spec: OptionSpec) -> str:
    if spec.kind == OptionKind.REGION:
        return f"{spec.help} Here it can also be a Shapes layer: press Draw to make one."
    if spec.key == "partner":
        return f"{spec.help} Here it can also be a Points layer."
    if spec.kind in (OptionKind.INTEGER, OptionKind.NUMBER, OptionKind.NUMBERS):
        return f"{option_help(spec)} From {spec.lowest:.10g} to {spec.highest:.10g}."
    return option_help(spec)
