"""The tabs of words and numbers: the results, and the Python call."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from qtpy.QtCore import QUrl
from qtpy.QtGui import QDesktopServices, QFontDatabase
from qtpy.QtWidgets import QPlainTextEdit, QWidget

from unblink._napari.comparison_tables import ComparisonTables
from unblink._napari.controls import Text, button, copy_text, row, scrolling, stack
from unblink._napari.estimates_table import EstimatesTable
from unblink._napari.run import Outcome


class ResultsPanel(QWidget):
    def __init__(self, save: Callable[[], None]) -> None:
        super().__init__()
        self._saved = Path()
        self._paragraph = ""
        self.verdict = Text(accent="#56B4E9")
        self.warnings = Text(accent="#E69F00")
        self.estimates = EstimatesTable()
        self.comparison = ComparisonTables()
        self.save = button(
            "Save results…",
            "Write the tables, the curves and any report into a new folder, inside the one that "
            "you choose.",
            save,
        )
        self.open = button("", "Show what was saved.", self._open_saved)
        self.copy = button(
            "Copy table",
            "Copy the estimates, unrounded, for a spreadsheet.",
            self.estimates.copy_all,
        )
        self.methods = Text()
        self.copy_methods = button(
            "Copy methods",
            "Copy the paragraph above, with its references, for a paper.",
            lambda: copy_text(self._paragraph),
        )
        content = scrolling(
            self.verdict,
            self.warnings,
            self.estimates,
            self.comparison,
            self.methods,
            self.copy_methods,
        )
        stack(self, content, row(self.save, self.open, self.copy))

    def show_outcome(self, outcome: Outcome) -> None:
        self.verdict.say(outcome.result.verdict)
        self.warnings.say("\n\n".join(f"Warning: {warning}" for warning in outcome.warnings))
        self.estimates.show_estimates(outcome.result._core.estimates)
        self.comparison.show_result(outcome.result._core)
        self._paragraph = outcome.result.methods
        self.methods.say(self._paragraph and f"Methods\n{self._paragraph}")
        self.copy_methods.setVisible(bool(self._paragraph))
        self.copy.setEnabled(bool(outcome.result.estimates))
        self.open.hide()

    def show_saved(self, folder: Path) -> None:
        report = folder / "report.html"
        self._saved = report if report.exists() else folder
        self.open.setText("Open report" if report.exists() else "Open folder")
        self.open.show()

    def _open_saved(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(self._saved)))


class PythonPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.code = QPlainTextEdit()
        self.code.setReadOnly(True)
        family = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
        self.code.setStyleSheet(f'font-family: "{family}";')
        self.copy = button("Copy", "Copy the call.", self._copy)
        stack(self, Text("This call gives the same result."), self.code, self.copy, margin=4)

    def show_outcome(self, outcome: Outcome) -> None:
        self.code.setPlainText(outcome.python)

    def _copy(self) -> None:
        copy_text(self.code.toPlainText())
