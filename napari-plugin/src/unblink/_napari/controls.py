"""Small Qt parts that the panels share."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

from qtpy import QtCore
from qtpy.QtCore import Qt
from qtpy.QtGui import QGuiApplication
from qtpy.QtWidgets import (
    QComboBox,
    QFileDialog,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from unblink._napari.messages import fail

# qtpy does not export it to type checkers, and PyQt's stubs for it are wrong.
Signal: Any = QtCore.Signal  # type: ignore[attr-defined]

_LABEL_WIDTH = 125  # Lines up the fields of separate forms.


class Text(QLabel):
    """Wrapped, selectable and never taken for HTML. It takes no room while it is empty."""

    def __init__(self, text: str = "", accent: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setMinimumWidth(1)  # A long path must not widen the dock.
        if accent:
            self.setStyleSheet(f"QLabel {{ border-left: 3px solid {accent}; padding: 2px; }}")
        self.setText(text)
        if not text:
            self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))


class Choice(QComboBox):
    """A long name in it does not widen the dock."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)


class Form(QFormLayout):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setContentsMargins(0, 0, 0, 0)
        self.setVerticalSpacing(4)
        self.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def add(self, label: str, field: QWidget, help_text: str) -> QLabel:
        name = QLabel(label)
        name.setMinimumWidth(_LABEL_WIDTH)
        field.setAccessibleName(label)
        for widget in name, field:
            widget.setToolTip(tooltip(help_text))
        self.addRow(name, field)
        return name

    def release_fields(self) -> None:
        """Empties the form. The fields are hidden, and can be added again."""
        while self.count():
            if (item := self.takeAt(0)) and (widget := item.widget()):
                widget.hide()
                if isinstance(widget, QLabel):
                    widget.deleteLater()
        while self.rowCount():
            self.removeRow(0)


class Fold(QWidget):
    """A heading that opens and closes what lies under it."""

    def __init__(self, heading: str, *widgets: QWidget) -> None:
        super().__init__()
        self.heading = QPushButton()
        self.heading.setCheckable(True)
        self.heading.setStyleSheet("text-align: left; background: transparent; font-weight: bold;")
        self._body = QWidget()
        stack(self._body, *widgets)
        stack(self, self.heading, self._body)
        self.heading.toggled.connect(self._show)
        self.name(heading)

    def name(self, heading: str) -> None:
        self._name = heading
        self._show()

    def _show(self) -> None:
        is_open = self.heading.isChecked()
        self.heading.setText(f"{'▾' if is_open else '▸'} {self._name}")
        self._body.setVisible(is_open)


def tooltip(text: str) -> str:
    """Qt wraps a tooltip only if it is HTML."""
    return f"<p>{escape(text, quote=False)}</p>"


def button(label: str, help_text: str, action: Callable[[], object]) -> QPushButton:
    pressed = QPushButton(label)
    pressed.setToolTip(tooltip(help_text))
    pressed.clicked.connect(action)
    return pressed


def row(*widgets: QWidget) -> QWidget:
    box = QWidget()
    layout = QHBoxLayout(box)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for widget in widgets:
        layout.addWidget(widget)
    return box


def stack(parent: QWidget, *widgets: QWidget, margin: int = 0) -> QVBoxLayout:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(6)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def scrolling(*widgets: QWidget) -> QScrollArea:
    content = QWidget()
    stack(content, *widgets, margin=4).addStretch()
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(content)
    return area


def outermost(widget: QWidget) -> QWidget:
    """The viewer's window, also for a dock that floats."""
    while (parent := widget.parentWidget()) is not None:
        widget = parent
    return widget


def ask_for_new_file(parent: QWidget, title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` are the dialog's filters, with their endings. None if the user backs out."""
    chosen, kind = QFileDialog.getSaveFileName(parent, title, name, ";;".join(kinds))
    if not chosen:
        return None
    if Path(chosen).suffix.lower() in kinds.values():
        return Path(chosen)
    path = Path(chosen + kinds[kind])
    if path.exists():  # The dialog asked only about the name without its ending.
        fail(f"cannot write {path}: it exists. Choose another name")
        return None
    return path


def copy_text(text: str) -> None:
    if clipboard := QGuiApplication.clipboard():
        clipboard.setText(text)
