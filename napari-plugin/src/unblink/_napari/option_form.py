"""An analysis's form, made from the declarations of its options."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

from napari import Viewer
from napari.layers import Shapes
from qtpy.QtWidgets import QCheckBox, QFileDialog, QGridLayout, QLineEdit, QWidget

from unblink._catalogue import default_text, option_help
from unblink._core import Analysis, OptionKind, OptionSpec
from unblink._napari.controls import Choice, Form, Signal, button, row, stack
from unblink._napari.layer_choice import LayerChoice
from unblink._napari.layer_state import LayerState

_NO_REGION, _FROM_FILE = "None", "From a file…"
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


class Field(QWidget):
    changed = Signal()

    def value(self) -> Any:
        """None while the option has its default."""
        raise NotImplementedError


class TextField(Field):
    """Numbers, and any kind of option that has no field of its own. The core checks them."""

    def __init__(self, spec: OptionSpec) -> None:
        super().__init__()
        numeric = OptionKind.INTEGER, OptionKind.NUMBER, OptionKind.NUMBERS, OptionKind.RECTANGLE
        self._is_numeric = spec.kind in numeric
        self.edit = QLineEdit()
        hint = "x0, y0, x1, y1" if spec.kind == OptionKind.RECTANGLE else "optional"
        self.edit.setPlaceholderText(default_text(spec) or hint)
        self.edit.textChanged.connect(self.changed)
        stack(self, self.edit)

    def value(self) -> Any:
        text = self.edit.text().strip()
        try:
            numbers = [float(item) for item in text.split(",")]
        except ValueError:
            return text or None
        if not self._is_numeric or not all(map(math.isfinite, numbers)):
            return text
        plain = [int(number) if number.is_integer() else number for number in numbers]
        return plain if len(plain) > 1 else plain[0]


class SwitchField(Field):
    def __init__(self, spec: OptionSpec) -> None:
        super().__init__()
        self._default = bool(spec.default)
        self.box = QCheckBox()
        self.box.setChecked(self._default)
        self.box.toggled.connect(self.changed)
        stack(self, self.box)

    def value(self) -> bool | None:
        return None if self.box.isChecked() == self._default else self.box.isChecked()


class ChoiceField(Field):
    def __init__(self, spec: OptionSpec) -> None:
        super().__init__()
        self._default = default_text(spec) or "auto"
        self.choice = Choice()
        self.choice.addItems(list(dict.fromkeys([*spec.choices, self._default])))
        self.choice.setCurrentText(self._default)
        self.choice.currentIndexChanged.connect(self.changed)
        stack(self, self.choice)

    def value(self) -> str | None:
        return None if self.choice.currentText() == self._default else self.choice.currentText()


class ChoicesField(Field):
    def __init__(self, spec: OptionSpec) -> None:
        super().__init__()
        self._default = set(default_text(spec).split(","))
        self.boxes = {name: QCheckBox(name) for name in spec.choices}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        across = 3 if max(map(len, spec.choices)) < 6 else 1
        for place, (name, box) in enumerate(self.boxes.items()):
            box.setChecked(name in self._default)
            box.toggled.connect(self.changed)
            grid.addWidget(box, *divmod(place, across))

    def value(self) -> str | None:
        ticked = [name for name, box in self.boxes.items() if box.isChecked()]
        return None if set(ticked) == self._default else ",".join(ticked)


class FileField(Field):
    """The path of a file to read."""

    def __init__(self, spec: OptionSpec) -> None:
        super().__init__()
        self.label = spec.label
        self.edit = QLineEdit()
        self.edit.setPlaceholderText("optional")
        self.edit.textChanged.connect(self.changed)
        self.browse = button("File…", "Choose the file.", self._ask_for_file)
        stack(self, row(self.edit, self.browse))

    def value(self) -> str | None:
        return self.edit.text().strip() or None

    def _ask_for_file(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, self.label)
        if path:
            self.edit.setText(str(Path(path)))


class RegionField(Field):
    """A Shapes layer, or a file."""

    wants_layer = Signal(object)

    def __init__(self, spec: OptionSpec, viewer: Viewer) -> None:
        super().__init__()
        self.label = spec.label
        self.choice = LayerChoice(viewer, Shapes, (_NO_REGION, _FROM_FILE))
        self.choice.activated.connect(self._ask_for_file)
        self.draw = button("Draw", "Add a Shapes layer, and draw a polygon in it.", self._draw)
        stack(self, row(self.choice, self.draw))

    def value(self) -> LayerState | str | None:
        chosen = self.choice.chosen
        if isinstance(chosen, Shapes):
            return LayerState.of(chosen).copy()
        return None if chosen in (_NO_REGION, _FROM_FILE) else chosen

    def _draw(self) -> None:
        self.wants_layer.emit(self)

    def _ask_for_file(self) -> None:
        if self.choice.chosen == _FROM_FILE:
            kinds = "Regions (*.roi *.zip *.geojson *.json *.yaml *.csv *.txt);;All files (*)"
            path, _ = QFileDialog.getOpenFileName(self, self.label, "", kinds)
            self.choice.choose(str(Path(path)) if path else _NO_REGION)


_FIELDS: dict[OptionKind, type[SwitchField | ChoiceField | ChoicesField | FileField]] = {
    OptionKind.SWITCH: SwitchField,
    OptionKind.CHOICE: ChoiceField,
    OptionKind.CHOICES: ChoicesField,
    OptionKind.INPUT_FILE: FileField,
}


class OptionForm(QWidget):
    wants_layer = Signal(object)

    def __init__(self, viewer: Viewer) -> None:
        super().__init__()
        self._viewer = viewer
        self.fields: dict[str, Field] = {}
        self._advanced_fields: list[Field] = []
        # Analyses share a field if they declare the option alike. So a frame rate is entered
        # once, but a simulated cluster size never fixes the fitted one.
        self._all_fields: dict[tuple[str, str], Field] = {}
        self._basic, self._advanced = QWidget(), QWidget()
        self._forms = Form(self._basic), Form(self._advanced)
        self.show_advanced = QCheckBox()
        self.show_advanced.toggled.connect(self._advanced.setVisible)
        stack(self, self._basic, self.show_advanced, self._advanced)
        self._advanced.hide()

    def show_analysis(self, analysis: Analysis) -> None:
        for form in self._forms:
            form.release_fields()
        self.fields, self._advanced_fields = {}, []
        for spec in analysis.options:
            if spec.key in _MAPPED:
                continue
            field = self.fields[spec.key] = self._field(spec)
            is_advanced = spec.advanced and spec.kind != OptionKind.REGION
            label = f"{spec.label} ({spec.unit.replace('^2', '²')})" if spec.unit else spec.label
            self._forms[is_advanced].add(label, field, _help(spec))
            field.show()
            if is_advanced:
                self._advanced_fields.append(field)
        self.show_advanced.setVisible(bool(self._advanced_fields))
        self._count_advanced()

    def values(self) -> dict[str, Any]:
        values = {key: field.value() for key, field in self.fields.items()}
        return {key: value for key, value in values.items() if value is not None}

    def _field(self, spec: OptionSpec) -> Field:
        declaration = spec.key, option_help(spec)
        if declaration not in self._all_fields:
            field: Field
            if spec.kind == OptionKind.REGION:
                field = RegionField(spec, self._viewer)
                field.wants_layer.connect(self.wants_layer)
            else:
                field = _FIELDS.get(spec.kind, TextField)(spec)
            field.changed.connect(self._count_advanced)
            self._all_fields[declaration] = field
        return self._all_fields[declaration]

    def _count_advanced(self) -> None:
        count = sum(field.value() is not None for field in self._advanced_fields)
        self.show_advanced.setText("Advanced options" + (f" ({count} set)" if count else ""))


def _help(spec: OptionSpec) -> str:
    if spec.kind == OptionKind.REGION:
        return f"{spec.help} Here it can also be a Shapes layer: press Draw to make one."
    if spec.kind in (OptionKind.INTEGER, OptionKind.NUMBER, OptionKind.NUMBERS):
        return f"{option_help(spec)} From {spec.lowest:.10g} to {spec.highest:.10g}."
    return option_help(spec)
