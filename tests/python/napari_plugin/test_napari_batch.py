"""The Batch tab, in a real viewer."""

import pandas as pd
import pytest
from qtpy.QtWidgets import QTableWidgetItem, QTableWidgetSelectionRange

import unblink
from helpers import small_table


@pytest.fixture
def panel(user, tmp_path):
    panel = user.widget.batch
    user.widget.tabs.setCurrentWidget(panel)
    panel.out.setText(str(tmp_path / "out"))
    return panel


def run(user):
    user.press(user.widget.task.run)
    user.wait()


def test_a_folder_is_compared_as_from_python_and_a_rerun_skips_it(user, panel, tmp_path):
    (tmp_path / "cells").mkdir()
    for seed in range(6):
        small_table(tmp_path / "cells" / f"{seed}.csv", seed, bleach_rate=3 if seed < 3 else 9)
    user.answer("getExistingDirectory", str(tmp_path / "cells"))
    panel.sheet.folder.click()
    rows = panel.sheet.rows
    for first, condition in (0, "slow"), (3, "<b>fast"):
        rows.clearSelection()
        rows.setRangeSelected(QTableWidgetSelectionRange(first, 1, first + 2, 1), True)
        rows.setItem(first, 1, QTableWidgetItem(condition))
    user.pick(panel.analysis, "kinetics")
    panel.options.fields["frame_rate"].edit.setText("25")
    panel.primary.setText("bleach_rate")
    run(user)
    assert panel.answer.text().startswith('"Bleach rate" is higher in <b>fast than in slow.')
    assert panel.runs.model().rowCount() == 6
    again = unblink.batch(
        "kinetics",
        sheet=tmp_path / "out" / "batch_input" / "sheet.csv",
        out=tmp_path / "out",
        options={"frame_rate": 25},
        primary="bleach_rate",
    )
    assert (again.answer, set(again.runs["status"])) == (panel.answer.text(), {"skipped"})


def test_each_shape_is_a_region(user, panel, viewer, rows, cell, tmp_path):
    points = user.add(rows)
    halves = [[(5000, left), (7000, left + 1500)] for left in (1000, 2500)]
    shapes = viewer.add_shapes(halves, shape_type="rectangle", units=("nm", "nm"))
    viewer.layers.selection = [points, shapes]
    panel.sheet.shapes.click()
    user.pick(panel.analysis, "summary")
    run(user)
    summary = pd.read_csv(tmp_path / "out" / "summary.csv").query("estimate == 'points'")
    alone = [unblink.summary(cell, window=(x, 5000, x + 1500, 7000)) for x in (1000, 2500)]
    assert list(summary["value"]) == [result.estimates["points"].value for result in alone]


def test_an_empty_sheet_is_refused(user, panel, tmp_path):
    run(user)
    assert "Add a folder" in user.notifications[0].message
    assert not (tmp_path / "out").exists()
