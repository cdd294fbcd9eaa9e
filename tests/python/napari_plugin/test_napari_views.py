"""The second cell, pictures, clicks, channels, depth, and going on from a result."""

import numpy as np
import pandas as pd
import pytest
from driving import world
from qtpy.QtCore import Qt

import unblink
from helpers import X, Y, codes, values

PROTOCOL = """
{"imageInfo": {"roiBounds": {"x": 40, "y": 20, "width": 64, "height": 80}},
 "cameraSettings": {"pixelSize": 100.0}}"""


def shown_layers(user):
    return {layer.name for layer in user.viewer.layers if layer.visible}


def shown_fields(user):
    options = user.setup.options
    options.show_advanced.setChecked(True)
    for fold in options.folds.values():
        fold.heading.setChecked(True)
    return {key for key, field in options.fields.items() if field.isVisibleTo(options)}


def test_a_second_cell_puts_the_first_result_away(user, cell_file, tmp_path):
    user.open(cell_file)
    user.press(user.field("roi").draw)
    user.viewer.layers["Region (ROI)"].add_rectangles([[(5000, 1000), (7000, 4000)]])
    first = user.run("clusters", bootstrap=0)
    results = user.widget.results
    assert results.choice.currentText() == "1. Measure clusters: cell"
    unblink.simulate(layout="random", molecules=100).tables["table"].write(tmp_path / "other.csv")
    user.open(tmp_path / "other.csv")
    assert not results.verdict.isVisibleTo(results)
    assert user.run("clusters").result.options["roi"] is None
    assert results.verdict.text().startswith("There is no evidence")
    assert not any("cell" in name for name in shown_layers(user))

    user.qtbot.keyClick(results.choice, Qt.Key.Key_Up)
    assert results.verdict.text() == first.result.verdict
    assert "clusters (cell)" in shown_layers(user)
    assert "molecules (other)" not in shown_layers(user)
    for layer in first.layers.values():
        user.viewer.layers.remove(layer)
    assert [results.choice.itemText(0), results.choice.count()] == ["2. Measure clusters: other", 1]
    assert not results.verdict.isVisibleTo(results)


def test_a_cluster_is_inspected_from_its_table_or_by_a_click(user, cell_file):
    user.show_canvas()
    user.open(cell_file)
    outcome = user.run("clusters", bootstrap=0)
    tables = {name: table.to_pandas() for name, table in outcome.result.tables.items()}
    largest = tables["clusters"].sort_values("molecules", kind="stable").iloc[-1]
    panel = user.widget.inspect
    panel.table.sortByColumn(list(largest.index).index("molecules"), Qt.SortOrder.DescendingOrder)
    panel.table.selectRow(0)
    user.qtbot.waitUntil(lambda: f"Cluster {largest['id']:.0f}," in panel.description.text())
    members = tables["molecules"].query(f"cluster == {largest['id']}")
    own = tables["localizations"][tables["localizations"]["molecule"].isin(members["id"])]
    assert world(user.viewer.layers["selected localizations"]) == pytest.approx(own[[Y, X]].values)
    assert len(panel.plot.figure.axes[0].lines) == len(members)
    assert user.camera.center[-2:] == pytest.approx(tuple(largest[[Y, X]]))

    outcome.layers["clusters"].selected_data = set()
    user.qtbot.waitUntil(lambda: "Click" in panel.description.text())
    around = largest[[Y, X]].to_numpy(float) + np.random.default_rng(0).uniform(-30, 30, (99, 2))
    gaps = np.linalg.norm(around[:, None] - tables["molecules"][[Y, X]].values, axis=2).min(axis=1)
    user.click_canvas(*around[gaps.argmax()])
    user.qtbot.waitUntil(lambda: f"Cluster {largest['id']:.0f}," in panel.description.text())


def test_images_lie_under_their_molecules_and_the_figure_saves(user, rows, tmp_path):
    user.add(rows.assign(**{X: rows[X] / 1000, Y: rows[Y] / 1000}), units=("um", "um"))
    user.pick(user.mapping.unit, "nm")
    outcome = user.run("correct")
    pictures = user.widget.pictures
    user.pick(pictures.colouring, "time")
    user.press(pictures.show_images)
    user.wait()
    image, molecules = user.viewer.layers["image after (cell)"], outcome.layers["molecules"]
    pixels = (
        np.array([image.world_to_data(place) for place in world(molecules)]).round().astype(int)
    )
    colours = image.data[tuple(pixels.T)].astype(float)
    assert colours.max(axis=1).min() > 150
    assert np.median(image.data) == 0
    lateness = molecules.features["frame"]
    assert np.corrcoef(lateness, colours[:, 2])[0, 1] < -0.5  # Early ones are blue.
    assert "frame" in pictures.key.text()

    user.answer("getSaveFileName", (str(tmp_path / "figure"), "SVG (*.svg)"))
    user.press(pictures.save)
    user.wait()
    outcome.result.save_figure(tmp_path / "same.svg", colour_by="time")
    assert (tmp_path / "figure.svg").read_bytes() == (tmp_path / "same.svg").read_bytes()


def test_going_on_from_a_saved_result_to_a_drawn_region(user, rows, tmp_path):
    unblink.correct(rows).write(tmp_path / "saved")
    user.open_results(tmp_path / "saved")
    assert shown_layers(user) == {"molecules (saved)"}
    user.press(user.widget.results.go_on)
    user.pick(user.setup.analysis, "test-csr")
    user.press(user.field("roi").draw)
    user.viewer.layers["Region (ROI)"].add_rectangles([[(5100, 1100), (6900, 2500)]])
    result = user.run("test-csr", simulations=19).result
    assert "linking_reused" in codes(result)
    assert values(result)["area"] == pytest.approx(1800 * 1400)
    assert user.repeat_in_python().estimates == result.estimates


def test_only_fields_that_apply_are_shown(user, rows):
    user.add(rows)
    idle = {"halo_size", "precision", "appearances", "channel", "detection_efficiency"}
    assert not shown_fields(user) & idle
    assert {"precision_scale", "cluster_size"} <= shown_fields(user)
    user.pick(user.field("model").choice, "A core and a halo (gaussian-sum)")
    user.field("halo_size").edit.setText("90")
    user.pick(user.field("model").choice, "matern")
    assert shown_fields(user) & {"halo_size", "halo_fraction"} == {"halo_size"}  # It is set.
    assert user.refusal("analyze").startswith('"Halo size" is for gaussian-sum alone')


def test_the_fields_of_3d_show_for_a_layer_with_z(user, rows, tmp_path):
    user.add(rows)
    assert not shown_fields(user) & {"dimensions", "z_range"}
    rows.assign(**{"z [nm]": rows[X] / 10}).to_csv(tmp_path / "deep.csv", index=False)
    user.open(tmp_path / "deep.csv")
    assert {"dimensions", "z_range"} <= shown_fields(user)
    user.pick(user.setup.analysis, "simulate")
    assert not shown_fields(user) & {"z_range", "cluster_size_z"}
    user.field("dimensions").edit.setText("3")
    assert {"z_range", "cluster_size_z"} <= shown_fields(user)


def test_the_channels_of_one_layer_are_chosen_from_a_list(user, rows):
    both = pd.concat([rows.assign(channel=name) for name in ("red", "green")], ignore_index=True)
    user.add(both, features=both.drop(columns=[X, Y]))
    assert 'the option "Channel"' in user.refusal("correct")
    user.pick(user.field("channel").choice, "red")
    assert user.run("correct").result.estimates == unblink.correct(rows).estimates


def test_a_table_with_z_opens_in_3d(user, rows, tmp_path):
    rows["z [um]"] = rows[X] / 10_000
    rows.to_csv(tmp_path / "deep.csv", index=False)
    layer = user.open(tmp_path / "deep.csv")
    assert user.viewer.dims.ndisplay == 3
    assert world(layer)[:, 0] == pytest.approx(rows[X] / 10)
    outcome = user.run("correct")
    assert "deep.csv" in outcome.python
    z, _, x = world(outcome.layers["molecules"]).T
    assert z == pytest.approx(x / 10, abs=2)

    user.press(user.field("roi").draw)
    assert user.viewer.dims.ndisplay == 2
    user.qtbot.waitUntil(lambda: len(layer._view_data) == len(rows))
    user.viewer.layers["Region (ROI)"].add_rectangles([[(5100, 1100), (6900, 2500)]])
    assert values(user.run("summary").result)["area"] == pytest.approx(1800 * 1400)


def test_a_table_of_a_crop_lies_on_the_cameras_image(user, rows, tmp_path):
    rows.to_csv(tmp_path / "crop.csv", index=False)
    (tmp_path / "crop-protocol.txt").write_text(PROTOCOL)
    layer = user.open(tmp_path / "crop.csv")
    corner = np.array([20, 40]) * 100
    assert world(layer) == pytest.approx(rows[[Y, X]].to_numpy() + corner)
    user.press(user.field("roi").draw)
    box = np.array([(5100, 1100), (6900, 2500)])
    user.viewer.layers["Region (ROI)"].add_rectangles([box + corner])
    outcome = user.run("correct")
    expected = unblink.correct(rows, window=box[:, ::-1].ravel()).tables["molecules"].to_pandas()
    assert outcome.result.tables["molecules"].rows == len(expected)
    shown = world(outcome.layers["molecules"])
    assert shown == pytest.approx(expected[[Y, X]].to_numpy() + corner, abs=0.01)
