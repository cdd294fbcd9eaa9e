"""Maps, orientations, and clusters that lie above one another."""

import numpy as np
import pytest
from driving import world
from matplotlib.colors import rgb_to_hsv

import unblink
from helpers import X, Y
from made_results import ABOVE, Z, add_parts, known_map, two_domains


def test_a_map_shows_and_saves(user, rows, tmp_path):
    unblink.correct(rows).write(tmp_path / "saved")
    add_parts(tmp_path / "saved", maps={"known": known_map()})
    user.open_results(tmp_path / "saved")
    panel = user.widget.curves
    user.pick(panel.choice, "The known map")
    (axes,) = panel.plot.figure.axes
    assert np.nanmax(axes.lines[0].get_xydata(), axis=0).tolist() == [ABOVE[1], ABOVE[3]]
    (bar,) = axes.child_axes
    assert bar.get_yticklabels()[0].get_color() == axes.title.get_color()
    user.answer("getSaveFileName", (str(tmp_path / "map"), "SVG (*.svg)"))
    panel.save.click()
    assert "significantly above" in (tmp_path / "map.svg").read_text("utf-8")
    panel.choice.setCurrentIndex(0)
    assert [axes.child_axes for axes in panel.plot.figure.axes] == [[]]


@pytest.mark.parametrize(("axes", "is_axis"), [([Y, X], True), ([Z, Y, X], False)])
def test_orientations_are_vectors_on_their_molecules(user, rows, tmp_path, axes, is_axis):
    result = unblink.correct(rows.assign(**{Z: rows[X] / 10}) if Z in axes else rows)
    result.write(tmp_path / "saved")
    directions = two_domains(result.tables["molecules"].to_pandas(), is_axis=is_axis)
    directions.loc[0, ["ux", "uy", "uz"]] = 0.6, 0, -0.8
    add_parts(tmp_path / "saved", tables={"orientations": directions})
    layer = user.open_results(tmp_path / "saved").layers["orientations"]
    assert user.viewer.dims.ndisplay == len(axes)
    assert layer.vector_style == ("line" if is_axis else "arrow")
    tails, steps = layer.data.swapaxes(0, 1)
    assert tails + steps / 2 == pytest.approx(directions[axes].to_numpy())
    expected = directions[["uz", "uy", "ux"][-len(axes) :]].to_numpy()
    assert steps / np.linalg.norm(steps[-1]) == pytest.approx(expected)
    hues = rgb_to_hsv(layer.edge_color[:, :3])[:, 0]
    assert hues == pytest.approx(directions["uy"].to_numpy() / (2 if is_axis else 4), abs=0.01)


def test_clusters_of_the_plane_lie_at_the_depth_of_their_molecules(user, rows, tmp_path):
    rows.assign(**{Z: rows[X] / 10}).to_csv(tmp_path / "deep.csv", index=False)
    user.open(tmp_path / "deep.csv")
    outcome = user.run("clusters", bootstrap=0)
    for name in "clusters", "membership":
        z, _, x = world(outcome.layers[name]).T
        assert z == pytest.approx(x / 10, abs=3)


def test_a_cluster_under_another_is_picked_from_the_side(user, rows, tmp_path):
    result = unblink.clusters(rows.assign(**{Z: rows[X] / 10}), bootstrap=0)
    result.write(tmp_path / "saved")
    found = result.tables["clusters"].to_pandas()[:2]
    place = {X: 2500, Y: 6000, Z: [-900, 1500], "height [nm]": [210, 330], "volume [nm^3]": 2e6}
    add_parts(tmp_path / "saved", tables={"clusters": found.assign(**place)})
    user.show_canvas()
    outcome = user.open_results(tmp_path / "saved")
    assert world(outcome.layers["clusters"])[:, 0].tolist() == place[Z]
    user.camera.set_view_direction((0, 1, 0), (1, 0, 0))
    text = user.widget.inspect.description.text
    for z, height in zip(place[Z], place["height [nm]"], strict=True):
        user.camera.center, user.camera.zoom = (z, 6000, 2500), 0.5
        user.click_canvas(6000, 2500)
        user.qtbot.waitUntil(lambda height=height: f"Height: {height} nm" in text())
        assert f"z: {z} nm" in text()
        assert "Volume: 0.002 µm³" in text()
        assert user.viewer.layers["selected localizations"].ndim == 3


def test_simulated_orientations_are_tested_from_their_layer(user):
    made = user.run("simulate-orientations", molecules=300, dimensions=3, z_range="-200, 200")
    assert made.layers["orientations"].ndim == user.viewer.dims.ndisplay == 3
    user.setup.layer.choose(made.layers["table"])
    outcome = user.run("test-alignment", simulations=19, dimensions=3, z_range="-200, 200")
    assert outcome.result.options["z_range"] == [-200, 200]
    assert outcome.result.estimates["alignment_p_value"].value <= 0.05
    assert outcome.layers["orientations"].ndim == 3
    assert user.repeat_in_python().estimates == outcome.result.estimates


def test_a_flat_layer_with_z_as_a_feature_gets_its_clusters_in_3d(user):
    settings = {"molecules": 300, "window": (0, 0, 2500, 2000), "z_range": (-400, 400), "seed": 1}
    rows = unblink.simulate(layout="clusters", dimensions=3, **settings).tables["table"].to_pandas()
    user.add(rows, features=rows.drop(columns=[X, Y]))
    assert "2" in user.refusal("clusters", dimensions=4)
    outcome = user.run("clusters", dimensions=3, z_range="-400, 400", bootstrap=0, simulations=19)
    assert outcome.result.options["z_range"] == [-400, 400]
    assert user.viewer.dims.ndisplay == 3
    for name in "molecules", "clusters", "membership":
        expected = outcome.result.tables[name].to_pandas()[[Z, Y, X]].to_numpy()
        assert world(outcome.layers[name]) == pytest.approx(expected)
    user.widget.inspect.table.selectRow(0)
    user.qtbot.waitUntil(lambda: "Height: " in user.widget.inspect.description.text())
    assert user.camera.center == pytest.approx(world(outcome.layers["clusters"])[0])
