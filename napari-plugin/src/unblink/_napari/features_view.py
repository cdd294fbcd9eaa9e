"""A table of any length, which sorts by a click on a header."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from qtpy.QtCore import QAbstractTableModel, QModelIndex, Qt
from qtpy.QtWidgets import QHeaderView, QTableView

from unblink._napari.controls import Signal


class _Rows(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.rows = pd.DataFrame()
        self.order = np.arange(0)

    def replace(self, rows: pd.DataFrame, order: Any) -> None:
        self.beginResetModel()
        self.rows, self.order = rows, order
        self.endResetModel()

    def rowCount(self, _parent: Any = None) -> int:  # noqa: N802
        return len(self.rows)

    def columnCount(self, _parent: Any = None) -> int:  # noqa: N802
        return len(self.rows.columns)

    def data(self, index: QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        value = self.rows.iat[int(self.order[index.row()]), index.column()]
        if isinstance(value, float):
            return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
        return str(value)

    def headerData(self, section: int, side: Qt.Orientation, role: int = 0) -> str | None:  # noqa: N802
        is_name = role == Qt.ItemDataRole.DisplayRole and side == Qt.Orientation.Horizontal
        return str(self.rows.columns[section]) if is_name else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        if 0 <= column < self.columnCount():
            places = np.argsort(self.rows.iloc[:, column].to_numpy(), kind="stable")
            self.replace(
                self.rows, places if order == Qt.SortOrder.AscendingOrder else places[::-1]
            )


class FeaturesView(QTableView):
    row_chosen = Signal(int)  # Its place among the rows as they were given.

    def __init__(self) -> None:
        super().__init__()
        self._rows = _Rows()
        self.setModel(self._rows)
        side = QHeaderView(Qt.Orientation.Vertical)
        side.setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.setVerticalHeader(side)
        side.hide()
        self.setSortingEnabled(True)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setMinimumHeight(100)

    def show_rows(self, rows: pd.DataFrame) -> None:
        self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self._rows.replace(rows, np.arange(len(rows)))
        for place, header in enumerate(rows.columns):
            self.setColumnWidth(place, self.fontMetrics().horizontalAdvance(f"{header}0000") + 8)

    def selectionChanged(self, selected: Any, deselected: Any) -> None:  # noqa: N802
        super().selectionChanged(selected, deselected)
        for index in selected.indexes()[:1]:
            self.row_chosen.emit(int(self._rows.order[index.row()]))
