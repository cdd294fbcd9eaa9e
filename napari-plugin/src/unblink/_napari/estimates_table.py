"""The table of estimates, which copies into a spreadsheet."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from qtpy.QtCore import QEvent, Qt, QTimer
from qtpy.QtGui import QKeyEvent, QKeySequence
from qtpy.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from unblink._core import Estimate
from unblink._napari.controls import copy_text, tooltip


class EstimatesTable(QTableWidget):
    """As tall as its rows, since the whole tab scrolls."""

    def __init__(self) -> None:
        super().__init__(0, 3)
        self._estimates: Sequence[Estimate] = []
        self.setHorizontalHeaderLabels(["", "Estimate", "95% interval"])
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._top, self._side = (
            QHeaderView(Qt.Orientation.Horizontal),
            QHeaderView(Qt.Orientation.Vertical),
        )
        self.setHorizontalHeader(self._top)
        self.setVerticalHeader(self._side)
        self._side.hide()
        self._top.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self._top.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        # Qt announces a column's new width before it takes effect.
        self._refit = QTimer(self)
        self._refit.setSingleShot(True)
        self._refit.timeout.connect(self._fit_rows)
        self._top.sectionResized.connect(self._schedule_fit)

    def show_estimates(self, estimates: Sequence[Estimate]) -> None:
        self._estimates = estimates
        self.clearSelection()
        self.setRowCount(len(estimates))
        for place, estimate in enumerate(estimates):
            for column, text in enumerate([estimate.label, *estimate.for_reading()]):
                item = QTableWidgetItem(text.replace("um^2", "µm²").replace("um^3", "µm³"))
                item.setToolTip(tooltip(f"{estimate.label}. In files and Python: {estimate.name}"))
                self.setItem(place, column, item)
        self.setVisible(bool(estimates))
        self._fit_rows()

    def copy_all(self) -> None:
        self._copy(self._estimates)

    def event(self, event: QEvent | None) -> bool:
        # napari would otherwise take the keys for its own Copy.
        if isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy):
            if event.type() == QEvent.Type.KeyPress:
                places = sorted({index.row() for index in self.selectedIndexes()})
                self._copy([self._estimates[place] for place in places] or self._estimates)
            event.accept()
            return True
        return super().event(event)

    def _schedule_fit(self) -> None:
        self._refit.start()

    def _fit_rows(self) -> None:
        self.resizeRowsToContents()
        header = self._top.sizeHint().height()
        self.setFixedHeight(header + self._side.length() + 2 * self.frameWidth())

    def _copy(self, estimates: Iterable[Estimate]) -> None:
        """Unrounded, with each number in its own cell. No cell holds a user's text."""
        lines = [("name", "meaning", "value", "low", "high", "unit")]
        for e in estimates:
            value, low, high = ("" if n is None else repr(n) for n in (e.value, e.low, e.high))
            lines.append((e.name, e.label, value, low, high, e.unit))
        copy_text("".join("\t".join(line) + "\n" for line in lines))
