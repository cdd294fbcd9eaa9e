"""The control for each kind of option."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

from napari import Viewer
from napari.layers import Layer, Points, Shapes
from qtpy.QtWidgets import QCheckBox, QFileDialog, QGridLayout, QLineEdit, QWidget

from unblink._catalogue import default_text
from unblink._core import OptionKind, OptionSpec, label_of_choice
from unblink._napari.controls import Choice, Signal, button, row, stack
from unblink._napari.layer_choice import LayerChoice
from unblink._napari.layer_state import LayerState
from unblink._napari.mapping import MappedLayer, mapping_of

_NONE, _FROM_FILE = "None", "From a file…"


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
        for name in dict.fromkeys([*spec.choices, self._default]):
            self.choice.addItem(label_of_choice(spec.key, name), name)
        self.choice.setCurrentIndex(self.choice.findData(self._default))
        self.choice.currentIndexChanged.connect(self.changed)
        stack(self, self.choice)

    def value(self) -> str | None:
        chosen: str = self.choice.currentData()
        return None if chosen == self._default else chosen


class ChannelField(Field):
    """The channels that the layer holds."""

    def __init__(self) -> None:
        super().__init__()
        self.choice = Choice()
        self.choice.currentIndexChanged.connect(self.changed)
        stack(self, self.choice)

    def offer(self, channels: list[str]) -> None:
        entries = ["Choose one", *channels] if len(channels) > 1 else []
        if entries != [self.choice.itemText(place) for place in range(self.choice.count())]:
            self.choice.clear()
            self.choice.addItems(entries)

    def value(self) -> str | None:
        return self.choice.currentText() if self.choice.currentIndex() > 0 else None


class ChoicesField(Field):
    def __init__(self, spec: OptionSpec) -> None:
        super().__init__()
        self._default = set(default_text(spec).split(","))
        self.boxes = {name: QCheckBox(label_of_choice(spec.key, name)) for name in spec.choices}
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


class LayerOrFileField(Field):
    def __init__(self, spec: OptionSpec, viewer: Viewer, kind: type[Layer], files: str) -> None:
        super().__init__()
        self.label, self._files = spec.label, files
        self.choice = LayerChoice(viewer, kind, (_NONE, _FROM_FILE))
        self.choice.activated.connect(self._ask_for_file)
        self.choice.changed.connect(self.changed)

    def value(self) -> Any:
        chosen = self.choice.chosen
        if isinstance(chosen, Layer):
            return self._state_of(chosen)
        return None if chosen in (_NONE, _FROM_FILE) else chosen

    def _state_of(self, layer: Layer) -> object:
        return LayerState.of(layer).copy()

    def _ask_for_file(self) -> None:
        if self.choice.chosen == _FROM_FILE:
            path, _ = QFileDialog.getOpenFileName(self, self.label, "", self._files)
            self.choice.choose(str(Path(path)) if path else _NONE)


class RegionField(LayerOrFileField):
    """A Shapes layer, or a file."""

    wants_layer = Signal(object)

    def __init__(self, spec: OptionSpec, viewer: Viewer) -> None:
        files = "Regions (*.roi *.zip *.geojson *.json *.yaml *.csv *.txt);;All files (*)"
        super().__init__(spec, viewer, Shapes, files)
        self.draw = button("Draw", "Add a Shapes layer, and draw a polygon in it.", self._draw)
        stack(self, row(self.choice, self.draw))

    def _draw(self) -> None:
        self.wants_layer.emit(self)


class PartnerField(LayerOrFileField):
    """The second colour, as a Points layer or a file."""

    def __init__(self, spec: OptionSpec, viewer: Viewer) -> None:
        super().__init__(spec, viewer, Points, "All files (*)")
        stack(self, self.choice)

    def _state_of(self, layer: Layer) -> MappedLayer:
        return MappedLayer(LayerState.of(layer).copy(), mapping_of(layer))


_FIELDS: dict[OptionKind, type[SwitchField | ChoiceField | ChoicesField | FileField]] = {
    OptionKind.SWITCH: SwitchField,
    OptionKind.CHOICE: ChoiceField,
    OptionKind.CHOICES: ChoicesField,
    OptionKind.INPUT_FILE: FileField,
}


def field_for(spec: OptionSpec, viewer: Viewer) -> Field:
    if spec.kind == OptionKind.REGION:
        return RegionField(spec, viewer)
    if spec.key == "partner":
        return PartnerField(spec, viewer)
    return ChannelField() if spec.key == "channel" else _FIELDS.get(spec.kind, TextField)(spec)
