"""The tabs of words and numbers: the results, and the Python call."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from qtpy.QtCore import QUrl
from qtpy.QtGui import QDesktopServices, QFontDatabase
from qtpy.QtWidgets import QLabel, QPlainTextEdit, QWidget

from unblink import _core
from unblink._napari.comparison_tables import ComparisonTables
from unblink._napari.controls import (
    Choice,
    Fold,
    Text,
    button,
    copy_text,
    row,
    scrolling,
    stack,
    tooltip,
)
from unblink._napari.estimates_table import EstimatesTable
from unblink._napari.run import Outcome

_PREFIXES = {"no_answer": "Do not use: ", "doubt": "Doubt: ", "note": ""}


class ResultsPanel(QWidget):
    """The answer comes first. What few readers need is folded away."""

    def __init__(
        self, pictures: QWidget, save: Callable[[], None], go_on: Callable[[], None]
    ) -> None:
        super().__init__()
        self._saved = Path()
        self._paragraph = ""
        self.choice = Choice()
        self.choice.setToolTip(tooltip("The result that all tabs show."))
        self.verdict = Text(accent="#56B4E9")
        self.main_estimates, self.estimates = EstimatesTable(), EstimatesTable()
        self.warnings = {
            "no_answer": Text(accent="#D55E00"),
            "doubt": Text(accent="#E69F00"),
            "note": Text(),
        }
        self.comparison = ComparisonTables()
        self.save = button(
            "Save results…",
            "Write the tables, the curves and any report into a new folder, inside the one that "
            "you choose.",
            save,
        )
        self.open = button("", "Show what was saved.", self._open_saved)
        self.go_on = button(
            "Go on…", "Analyse another region or model, without linking again.", go_on
        )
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
        guide = QLabel(_core.reading_guide().replace("h2>", "h4>"))
        guide.setWordWrap(True)
        self.folds = {
            "notes": Fold("", self.warnings["note"]),
            "estimates": Fold("All estimates", self.estimates, self.copy, self.comparison),
            "methods": Fold("Methods", self.methods, self.copy_methods),
            "guide": Fold("How to read this", guide),
        }
        self._content = scrolling(
            self.verdict,
            self.main_estimates,
            self.warnings["no_answer"],
            self.warnings["doubt"],
            *self.folds.values(),
        )
        self._body = QWidget()
        stack(self._body, self._content, pictures, row(self.save, self.open, self.go_on))
        self.choice.setPlaceholderText("Choose an earlier result")
        layout = stack(self, self.choice, self._body)
        layout.setStretchFactor(self._body, 1)
        layout.addStretch()

    def show_content(self, is_shown: bool) -> None:
        self._body.setVisible(is_shown)

    def show_outcome(self, outcome: Outcome) -> None:
        result = outcome.result
        self.verdict.say(result.verdict)
        by_name = {estimate.name: estimate for estimate in result._core.estimates}
        self.main_estimates.show_estimates([by_name[n] for n in result._core.main_estimates()])
        for weight, text in self.warnings.items():
            text.say("\n\n".join(_PREFIXES[weight] + one for one in outcome.warnings(weight)))
        notes = len(outcome.warnings("note"))
        self.folds["notes"].name(f"Notes on what was done ({notes})")
        self.estimates.show_estimates(result._core.estimates)
        self.comparison.show_result(result._core)
        self._paragraph = result.methods
        self.methods.say(self._paragraph)
        for name, content in ("notes", notes), ("estimates", by_name), ("methods", self._paragraph):
            self.folds[name].setVisible(bool(content))
        self.go_on.setVisible("localizations" in result.roles.values())
        self.open.hide()
        self._content.ensureVisible(0, 0)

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
