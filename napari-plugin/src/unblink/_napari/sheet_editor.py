"""The sheet of a batch as a table to type in, with the buttons that fill it."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qtpy.QtCore import Qt
from qtpy.QtWidgets import QFileDialog, QTableWidget, QTableWidgetItem, QWidget

from unblink import _core
from unblink._napari.controls import button, row, stack, tooltip
from unblink._table import Table

_LABELS = "table", "condition", "treatment", "place", "cell", "day"
_FOLDER = "batch_input"  # The core's batch keeps this name free.
_HELD = Qt.ItemDataRole.UserRole  # A whole path or GeoJSON, of which a cell shows only a name.


class SheetEditor(QWidget):
    def __init__(self, refuse: Callable[[str], None], add_shapes: Callable[[], None]) -> None:
        super().__init__()
        self._refuse = refuse
        self._keys: list[str] = list(_LABELS)
        self.rows = QTableWidget(0, len(_LABELS))
        self.rows.setHorizontalHeaderLabels(_LABELS)
        self.rows.setMinimumHeight(170)
        if (side := self.rows.verticalHeader()) is not None:
            side.hide()
            side.setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.rows.itemChanged.connect(self._fill_selection)
        self.folder = button(
            "Add folder…",
            "All tables in and below it. Its subfolders name the conditions.",
            lambda: self._add_from(QFileDialog.getExistingDirectory(self, "Add folder")),
        )
        self.sheet = button(
            "Add sheet…",
            "The rows of a CSV file with the column table.",
            lambda: self._add_from(QFileDialog.getOpenFileName(self, "Add sheet")[0]),
        )
        self.shapes = button(
            "Add shapes",
            "Select a layer of points and a layer of shapes. Each shape becomes a row.",
            add_shapes,
        )
        self.remove = button("Remove", "The selected rows.", self._remove)
        stack(self, row(self.folder, self.sheet, self.shapes, self.remove), self.rows)

    def add_rows(self, rows: list[dict[str, Any]]) -> None:
        """A cell is text, or a name with what it stands for: a path, GeoJSON or a Table."""
        self._keys += [key for cells in rows[:1] for key in cells if key not in self._keys]
        self.rows.blockSignals(True)
        self.rows.setColumnCount(len(self._keys))
        self.rows.setHorizontalHeaderLabels(self._keys)
        for cells in rows:
            place = self.rows.rowCount()
            self.rows.insertRow(place)
            for key, cell in cells.items():
                self.rows.setItem(place, self._keys.index(key), _item(cell))
        self.rows.blockSignals(False)
        self.rows.resizeColumnsToContents()

    def content(self) -> dict[str, list[Any]]:
        def held(item: QTableWidgetItem | None) -> Any:
            return (
                "" if item is None else item.data(_HELD).value if item.data(_HELD) else item.text()
            )

        if not self.rows.rowCount():
            raise _core.DataError("There are no tables. Add a folder, a sheet or shapes.")
        places = range(self.rows.rowCount())
        return {
            key: [held(self.rows.item(place, column)) for place in places]
            for column, key in enumerate(self._keys)
        }

    def _add_from(self, path: str) -> None:
        if not path:
            return
        try:
            draft = Table(_core.draft_sheet(path))
        except _core.Error as error:
            self._refuse(str(error))
            return
        rows = [dict(zip(draft, cells, strict=True)) for cells in zip(*draft.values(), strict=True)]
        self.add_rows(
            [cells | {"table": (Path(cells["table"]).name, cells["table"])} for cells in rows]
        )

    def _fill_selection(self, typed: QTableWidgetItem) -> None:
        """What is typed goes into all selected cells of its column."""
        self.rows.blockSignals(True)
        for index in self.rows.selectedIndexes() if typed.isSelected() else ():
            item = self.rows.item(index.row(), index.column())
            if (
                index.column() == typed.column()
                and item is not typed
                and not (item and item.data(_HELD))
            ):
                self.rows.setItem(index.row(), index.column(), _item(typed.text()))
        self.rows.blockSignals(False)

    def _remove(self) -> None:
        for place in sorted({index.row() for index in self.rows.selectedIndexes()}, reverse=True):
            self.rows.removeRow(place)


def save_sheet(content: dict[str, list[Any]], out: Path) -> Path:
    """Writes it with its layers and shapes as files, so that the batch can be repeated."""
    folder = out.absolute() / _FOLDER
    written: dict[int, str] = {}

    def text_of(cell: Any) -> str:
        if isinstance(cell, str):
            return str(cell)
        if id(cell) not in written:
            is_table = isinstance(cell, Table)
            path = folder / f"{len(written) + 1}.{'csv' if is_table else 'geojson'}"
            folder.mkdir(parents=True, exist_ok=True)
            if is_table:
                cell.write(path)
            else:
                path.write_text(json.dumps(cell), "utf-8")
            written[id(cell)] = str(path)
        return written[id(cell)]

    try:
        columns = [(key, [text_of(cell) for cell in cells]) for key, cells in content.items()]
    except OSError as error:
        raise _core.DataError(f"cannot write {error.filename}: {error.strerror}") from None
    Table(_core.Table(columns, _core.TableSource())).write(folder / "sheet.csv")
    return folder / "sheet.csv"


class _Held:
    """Qt would copy a dict or a list, and a table is saved once only if it stays one object."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _item(cell: str | tuple[str, Any]) -> QTableWidgetItem:
    if isinstance(cell, str):
        return QTableWidgetItem(str(cell))
    name, value = cell
    item = QTableWidgetItem(name)
    item.setData(_HELD, _Held(value))
    item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
    item.setToolTip(tooltip(value if isinstance(value, str) else name))
    return item
