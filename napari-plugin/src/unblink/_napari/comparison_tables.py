"""The short tables of cells, models and shortcuts."""

from __future__ import annotations

from qtpy.QtCore import Qt
from qtpy.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from unblink import _core
from unblink._napari.controls import Text, stack


class ComparisonTables(QWidget):
    """Each is wider than the dock, and scrolls sideways."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = stack(self)
        self._parts: list[QWidget] = []

    def show_result(self, result: _core.Result) -> None:
        for part in self._parts:
            part.hide()
            part.deleteLater()
        self._parts = []
        for table in result.readable_tables():
            self._parts += [Text(table.heading), _grid(table.rows), Text(table.caption)]
        for part in self._parts:
            self._layout.addWidget(part)
        self.setVisible(bool(self._parts))


def _grid(rows: list[list[str]]) -> QTableWidget:
    headers, *body = rows
    grid = QTableWidget(len(body), len(headers))
    top, side = QHeaderView(Qt.Orientation.Horizontal), QHeaderView(Qt.Orientation.Vertical)
    grid.setHorizontalHeader(top)
    grid.setVerticalHeader(side)
    side.hide()
    grid.setHorizontalHeaderLabels(headers)
    grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    for row, cells in enumerate(body):
        for column, cell in enumerate(cells):
            grid.setItem(row, column, QTableWidgetItem(cell))
    grid.resizeColumnsToContents()
    grid.resizeRowsToContents()
    grid.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    # With room for the bar below.
    grid.setFixedHeight(5 * top.sizeHint().height() // 2 + side.length())
    return grid
