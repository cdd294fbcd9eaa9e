"""Layers that others made: axes, features, scale, translate and units."""

import numpy as np
import pytest
from driving import world

import unblink
from helpers import SD, X, Y

NM, UM = ("nm", "nm"), ("um", "um")


def assert_read_as(user, rows):
    """Also that the copied call reads the layer alike."""
    table = user.run("convert").result.tables["table"]
    for header in X, Y, "frame", SD:
        assert table[header] == pytest.approx(rows[header].to_numpy()), header
    assert user.repeat_in_python().tables["table"] == table


def test_scale_translate_and_units_place_the_points_the_region_and_the_results(user, rows):
    data = (rows[[Y, X]].to_numpy() / 1000 - (3, -2)) / (0.2, 0.1)
    features = {"frame": rows["frame"], "locprecnm": rows[SD]}
    layer = user.viewer.add_points(
        data, features=features, scale=(0.2, 0.1), translate=(3, -2), units=UM
    )
    assert world(layer) * 1000 == pytest.approx(rows[[Y, X]].to_numpy())
    assert_read_as(user, rows)

    box = [(0, 0), (900, 1000)]
    user.viewer.add_shapes([box], scale=(2, 2), translate=(5100, 1500), units=NM, name="box")
    user.pick(user.setup.analysis, "correct")
    user.pick(user.field("roi").choice, "box")
    shown = user.run("correct").layers["molecules"]
    corners = [(1500, 5100), (3500, 5100), (3500, 6900), (1500, 6900)]
    expected = unblink.correct(rows, roi=corners).tables["molecules"].to_pandas()
    assert shown.units == layer.units
    assert world(shown) * 1000 == pytest.approx(expected[[Y, X]].to_numpy())


def test_a_rotated_layer_is_read_as_it_is_shown(user, rows):
    layer = user.add(rows[:50], rotate=30, affine=[[1, 0, 5], [0, 1, -7], [0, 0, 1]])
    y, x = world(layer).T
    assert_read_as(user, rows[:50].assign(**{X: x, Y: y}))


@pytest.mark.parametrize("labels", [None, ("t", "y", "x")])
def test_the_frame_is_found_among_the_axes(user, rows, labels):
    data = rows[["frame", Y, X]].to_numpy()
    user.viewer.add_points(data, features={"sd": rows[SD]}, axis_labels=labels)
    assert_read_as(user, rows)
    assert "has no unit" in user.notifications[0].message


def test_an_axis_of_length_before_y_is_depth(user, rows):
    data = np.column_stack([np.arange(len(rows)), rows[Y], rows[X]])
    user.viewer.add_points(data, features=rows[["frame", SD]], scale=(2, 1, 1), units=["nm"] * 3)
    assert_read_as(user, rows)
    assert list(user.widget.outcome.result.tables["table"]["z [nm]"]) == list(2 * data[:, 0])


def test_the_user_can_change_the_mapping(user, rows):
    features = {"image": rows["frame"], "error": rows[SD] / 100, "frame": np.ones(len(rows))}
    user.viewer.add_points(rows[[X, Y]].to_numpy() / 100, features=features)
    mapping = user.mapping
    assert (mapping.frame.currentText(), mapping.precision.currentText()) == ("frame", "None")
    user.pick(mapping.x_axis, "axis 0")
    user.pick(mapping.y_axis, "axis 1")
    user.pick(mapping.frame, "image")
    user.pick(mapping.precision, "error")
    mapping.pixel_size.setText("100")
    assert f"precision about {rows[SD].median():.3g} nm" in mapping.summary.text()
    assert_read_as(user, rows)
    assert world(user.widget.outcome.layers["table"]) == pytest.approx(
        rows[[X, Y]].to_numpy() / 100
    )
    assert user.notifications == []


def test_each_layer_keeps_its_mapping_and_the_list_follows_the_viewer(user, rows):
    first, second = user.add(rows, name="first"), user.add(rows, name="second")
    user.pick(user.mapping.precision, "None")
    second.name = "renamed"
    user.pick(user.setup.layer, "renamed")
    assert user.mapping.precision.currentText() == SD
    user.viewer.layers.remove(second)
    assert user.setup.layer.chosen is first
    assert user.mapping.precision.currentText() == "None"


def test_moved_points_count_and_not_the_file_that_they_came_from(user, rows, cell_file):
    layer = user.open(cell_file)
    assert repr(str(cell_file)) in user.run("convert").python
    layer.data = layer.data + np.array([0, 50])
    assert_read_as(user, rows.assign(**{X: rows[X] + 50}))


def test_a_table_in_pixels_needs_their_size(user, rows, tmp_path):
    pixels = (rows[[X, Y, SD]] / 80).rename(columns=lambda name: name.replace("nm", "px"))
    pixels.assign(frame=rows["frame"]).to_csv(tmp_path / "pixels.csv", index=False)
    user.open(tmp_path / "pixels.csv")
    assert "in pixels" in user.notifications.pop().message
    assert "Enter their size under Pixel size" in user.refusal("convert")
    user.mapping.pixel_size.setText("80")
    assert_read_as(user, rows)


def test_an_ellipse_and_a_rectangle_are_joined(user, rows):
    user.add(rows, features={})
    boxes = [[(6000, 1800), (900, 700)], [(5000, 3000), (7000, 4000)]]
    user.viewer.add_shapes(boxes, shape_type=["ellipse", "rectangle"], units=NM, name="two")
    user.pick(user.setup.analysis, "summary")
    user.pick(user.field("roi").choice, "two")
    area = user.run("summary").result.estimates["area"].value
    assert area == pytest.approx(np.pi * 900 * 700 + 2000 * 1000, rel=1e-3)
