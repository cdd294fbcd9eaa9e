"""Each fault gets one notification that says what to do. pytest-qt fails on any traceback."""

import numpy as np
import pytest
from qtpy.QtCore import Qt
from qtpy.QtWidgets import QLabel

from helpers import SD

NM = "nm", "nm"


def test_no_layer(user):
    assert "There is no Points layer. Press Open" in user.refusal("correct")


def test_an_empty_layer(user):
    user.viewer.add_points(name="empty")
    assert '"empty" has no points. Choose another layer' in user.refusal("correct")


def test_a_lack_of_memory(user, rows, monkeypatch):
    user.add(rows)
    monkeypatch.setattr("unblink._napari.run.run", lambda *_: bytes(2**60))
    assert "out of memory. Close other programs" in user.refusal("correct")


def test_a_layer_with_no_frames(user, rows):
    user.add(rows, features={})
    message = user.refusal("correct")
    assert '"cell" has no frames' in message
    assert "choose it under Frame" in message


def test_frames_that_are_text(user, rows):
    user.add(rows, features={"frame": ["early"] * len(rows)})
    message = user.refusal("correct")
    assert '"cell"' in message
    assert "early" in message


@pytest.mark.parametrize(
    ("kind", "corners", "advice"),
    [
        ("polygon", None, "has no shapes. Draw a polygon"),
        ("line", [(5000, 1000), (7000, 4000)], "encloses no area. Delete it"),
        ("rectangle", [(5000, 1000), (5000, 4000)], "no area in x and y. Delete it"),
        ("rectangle", [(0, 0), (100, 100)], "lies outside the data"),
    ],
)
def test_an_invalid_shape(user, rows, kind, corners, advice):
    user.add(rows)
    shapes = corners and [np.array(corners)]
    user.viewer.add_shapes(shapes, shape_type=kind, ndim=2, units=NM, name="outline")
    user.pick(user.field("roi").choice, "outline")
    assert advice in user.refusal("correct")


@pytest.mark.parametrize("text", ["-25", "fast", "nan", "1,2"])
def test_a_bad_option_is_named_as_in_the_form(user, rows, text):
    user.add(rows)
    assert '"Frame rate"' in user.refusal("correct", frame_rate=text)


def test_a_bad_pixel_size(user, rows):
    user.add(rows)
    user.mapping.pixel_size.setText("0")
    assert 'The pixel size is "0"; it must be a number above 0' in user.refusal("correct")


def test_one_axis_for_x_and_y(user, rows):
    user.add(rows)
    user.pick(user.mapping.x_axis, "axis 0")
    assert "Choose two different axes" in user.refusal("correct")


def test_a_file_that_is_no_table(user, tmp_path):
    (tmp_path / "notes.csv").write_text("a,b\n1,2\n")
    assert user.open(tmp_path / "notes.csv") is None
    (notification,) = user.notifications
    assert 'the column "x [nm]" is missing' in notification.message


def test_a_place_where_results_cannot_be_saved(user, cell_file):
    user.open(cell_file)
    user.run("convert")
    user.save(cell_file)
    (notification,) = user.notifications
    assert "cannot" in notification.message
    assert "cell.csv" in notification.message


def test_names_are_never_taken_for_html_or_code(user, rows):
    name = '<b>it\'s</b>\n"bold"'
    layer = user.add(rows, name=name, features={"frame": rows["frame"], name: rows[SD]})
    table = user.run("convert").result.tables["table"]
    assert user.repeat_in_python().tables["table"] == table

    user.notifications.clear()
    layer.data = np.empty((0, 2))
    message = user.refusal("convert")
    assert name in message.replace("\N{WORD JOINER}", "")
    as_in_napari, plain = QLabel(message), QLabel(message, textFormat=Qt.TextFormat.PlainText)
    assert as_in_napari.sizeHint() == plain.sizeHint()
    assert name in user.widget.task.status.text()
    assert user.widget.task.status.textFormat() == Qt.TextFormat.PlainText
