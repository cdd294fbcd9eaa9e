"""The manifest, the reader, the writer and the samples, through napari's own entry points."""

import json
import subprocess
import sys

import napari
import npe2
import numpy as np
import pandas as pd
import pytest
from driving import world
from napari.components import ViewerModel
from napari.layers import Points, Shapes

import made_files
import unblink
from helpers import SD, X, Y


@pytest.fixture
def model(shared_viewer):
    """Quicker than a viewer. Starting one has made napari find its plugins."""
    return ViewerModel()


def test_the_manifest_validates():
    manifest = npe2.PluginManifest.from_distribution("unblink")
    manifest.validate_imports()
    assert [widget.display_name for widget in manifest.contributions.widgets] == [
        "Analyse blinking"
    ]


def test_the_package_and_the_command_work_without_napari_or_qt(cell_file):
    script = (
        "import sys\n"
        "absent = 'napari npe2 qtpy PyQt5 PyQt6 PySide2 PySide6 pandas'.split()\n"
        "sys.modules.update(dict.fromkeys(absent))\n"
        "from unblink._cli import main\n"
        "sys.exit(main('analyze cell.csv --bootstrap 0 --simulations 19 --out out'.split()))"
    )
    subprocess.run([sys.executable, "-c", script], cwd=cell_file.parent, check=True)
    assert (cell_file.parent / "out" / "report.html").exists()


def test_a_table_opens_with_all_its_columns(model, notifications, tmp_path):
    (tmp_path / "t.txt").write_text("x [um]\ty [um]\tframe\tnote\n1\t2\t7\tgood\n\t4\t8\tlost\n")
    (layer,) = model.open(tmp_path / "t.txt", plugin="unblink")
    assert world(layer).tolist() == [[2000, 1000]]
    assert [str(unit) for unit in layer.units] == ["nanometer"] * 2
    columns = {"x [um]": [1], "y [um]": [2], "frame": [7], "note": ["good"]}
    assert layer.features.to_dict("list") == columns
    assert "left out: 1" in notifications[-1].message


@pytest.mark.parametrize("choice", [{}, {"plugin": "unblink"}], ids=["default", "remembered"])
def test_naparis_own_csv_files_still_save_and_open(model, tmp_path, choice):
    points = Points([[1, 2, 3], [4, 5, 6]], features={"kind": ["a", "b"]})
    shapes = Shapes([[[0, 0], [0, 5], [5, 5]]], shape_type="polygon")
    for layer in points, shapes:
        path = tmp_path / "own.csv"
        layer.save(str(path))
        assert "axis-0" in path.read_text()
        (opened,) = model.open(path, **choice)
        assert type(opened) is type(layer)
        assert np.array_equal(opened.data, layer.data)
    assert list(model.layers[0].features["kind"]) == ["a", "b"]


def test_a_layer_saves_as_thunderstorm_csv_with_its_region(model, tmp_path):
    features = {"t": [7, 8], "precision": [0.1, 0.2], "photons": [500, 600]}
    place = {"scale": (0.1, 0.1), "translate": (1, 0), "units": ("um", "um")}
    points = Points([[10, 20], [30, 40]], features=features, **place)
    shapes = Shapes([[[0, 0], [0, 50], [40, 50]]], shape_type="polygon", **place)
    napari.save_layers(str(tmp_path / "out.csv"), [points, shapes], plugin="unblink")
    saved = pd.read_csv(tmp_path / "out.csv")
    expected = {X: [2000, 4000], Y: [2000, 4000], "frame": [7, 8], SD: [10, 20]}
    assert saved[list(expected)].to_dict("list") == expected
    assert list(saved["intensity [photon]"]) == [500, 600]
    region = json.loads((tmp_path / "out-region.geojson").read_text())
    assert region["coordinates"] == [[[[0, 1000], [5000, 1000], [5000, 5000], [0, 1000]]]]


def test_saving_follows_the_mapping_chosen_in_the_widget(user, rows, tmp_path):
    layer = user.add(rows, features={"image": rows["frame"]})
    user.pick(user.mapping.frame, "image")
    layer.save(str(tmp_path / "out.csv"), plugin="unblink")
    saved = unblink.read_table(tmp_path / "out.csv")
    for header in X, Y, "frame":
        assert saved[header] == pytest.approx(rows[header].to_numpy())


def test_saving_never_replaces_the_table_that_was_opened(model, cell_file):
    before = cell_file.read_bytes()
    (layer,) = model.open(cell_file, plugin="unblink")
    with pytest.raises(unblink.Error, match="a layer was read from it"):
        layer.save(str(cell_file), plugin="unblink")
    assert cell_file.read_bytes() == before


@pytest.mark.parametrize("layout", ["clusters", "random", "fibers"])
def test_samples_come_from_the_simulator(model, layout):
    (layer,) = model.open_sample("unblink", layout)
    simulation = unblink.simulate(layout=layout, molecules=1000, noise_fraction=0.1)
    expected = simulation.tables["table"].to_pandas()
    assert np.array_equal(layer.data, expected[[Y, X]])
    assert layer.features.equals(expected)


@pytest.mark.parametrize("name", made_files.FORMATS)
def test_each_programs_file_opens_in_nm(model, notifications, tmp_path, name):
    ending = ".hdf5" if name in made_files.BINARY_FILES else ".txt"
    (layer,) = model.open(made_files.made_file(tmp_path / f"t{ending}", name), plugin="unblink")
    assert world(layer)[:, -2:] == pytest.approx(np.array([[2000, 1500], [1250, 250]]))
    for header, cells in made_files.EXPECTED.items():
        assert made_files.cells_of(layer.features, header) == pytest.approx(cells)


def test_picasso_without_its_yaml_opens_in_pixels(model, notifications, tmp_path):
    made_files.picasso(tmp_path / "t.hdf5", yaml=None)
    (layer,) = model.open(tmp_path / "t.hdf5", plugin="unblink")
    assert world(layer).tolist() == [[16, 12], [10, 2]]
    assert {"x [px]", "uncertainty [px]", "z [nm]"} <= set(layer.features)
    assert "Enter their size" in notifications[-1].message
