"""Columns, against spatstat and against the truth of simulations."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import unblink
from columns import PATTERNS, QUICK, clusters, finds_columns, fit_layer
from helpers import ROOT, X, Y, all_of, assert_near_truth, codes, shared_file, values

Z = "z [nm]"
FITTED = ["column_count", "column_size", "molecules_per_column", "column_fraction"]
BOX = {"window": (0, 0, 4000, 4000), "z_range": (-400, 400)}


@pytest.fixture(scope="module")
def truth():
    return unblink.simulate_columns(column_fraction=0.7, molecules_per_column=10, precision=8)


@pytest.fixture(scope="module")
def found(truth):
    return unblink.test_columns(truth.tables["table"], rows="molecules", simulations=19, **BOX)


@pytest.mark.parametrize("order", ["xyz", "yzx"])
def test_the_cylindrical_k_agrees_with_spatstat(order, tmp_path):
    if not shutil.which("Rscript"):
        pytest.skip("needs R with spatstat")
    sides = {"x": 1500, "y": 1200, "z": 900}
    box = {"window": (0, 0, 1500, 1200), "z_range": (0, 900)}
    box["axis"] = [float(name == order[-1]) for name in "xyz"]
    table = unblink.simulate_columns(column_density=4e-5, molecules_per_column=6, **box)
    points = table.tables["table"].to_pandas().rename(columns=lambda name: name[0])[list("xyz")]
    result = unblink.test_columns(points, density_scale=0, **box, **QUICK)
    ours = result.curves["cylindrical_K"].table.to_pandas()
    points[list(order)].to_csv(tmp_path / "points.csv", index=False, header=list("xyz"))
    pd.DataFrame([[sides[name] for name in order]], columns=list("xyz")).to_csv(
        tmp_path / "box.csv"
    )
    ours.to_csv(tmp_path / "cylinders.csv")
    script = Path(__file__).with_name("cylindrical_k_reference.R")
    subprocess.run(["Rscript", script, tmp_path], check=True)
    theirs = pd.read_csv(tmp_path / "reference.csv").k
    np.testing.assert_allclose(ours.estimate * 2 * np.pi * ours.r**2 * ours.t, theirs, rtol=1e-6)


def test_columns_among_other_molecules_are_counted_and_measured(truth, found):
    assert "The molecules stand in columns along z" in found.verdict
    assert_near_truth(found, truth, FITTED)
    assert values(found)["column_size"] == pytest.approx(15, rel=0.15)
    assert values(found)["column_fraction"] == pytest.approx(0.7, abs=0.1)
    assert found.tables["column_models"]["outcome"][0] == "kept"
    assert "no_spacing_in_columns" in codes(found)
    assert not found.estimates["near_factor"].usable


def test_the_page_names_all_that_a_result_holds(found):
    page = (ROOT / "docs" / "columns.md").read_text("utf-8")
    own = [name for name, e in found.estimates.items() if e.group == "columns"]
    own += [name for name, curve in found.curves.items() if curve.group == "columns"]
    own += [re.sub(r" \[.*", "", name) for name in found.tables["column_models"].to_pandas()]
    assert len(own) > 30
    assert [name for name in own if f"`{name}`" not in page] == []


def test_a_result_is_saved_with_its_report(found, tmp_path):
    found.write(tmp_path)
    assert "stand in columns" in (tmp_path / "report.html").read_text("utf-8")
    assert values(unblink.load(tmp_path)) == values(found)


def test_threads_and_the_order_of_rows_change_nothing():
    table = unblink.simulate_columns(window=(0, 0, 2500, 2500), molecules_per_column=8)
    rows = table.tables["table"].to_pandas()
    one = unblink.test_columns(rows, rows="molecules", simulations=19, threads=1)
    other = unblink.test_columns(rows[::-1], threads=3, **one.options)
    assert "near_factor" in one.estimates
    for part in "estimates", "curves", "verdict":
        assert all_of(one)[part] == all_of(other)[part]


@pytest.mark.parametrize("pattern", [name for name in PATTERNS if "size 50" not in name])
def test_only_columns_are_called_columns(pattern):
    assert finds_columns(pattern, 0) == ("columns" in pattern or "rods" in pattern)


def test_round_clusters_are_not_random_and_get_no_figures():
    result = unblink.test_columns(clusters(1, count=15, size=20), **QUICK)
    assert "finds no columns" in result.verdict
    assert "do not lie at random" in result.verdict
    assert values(result)["column_count"] is None


def test_a_stated_error_in_z_far_above_the_usual_is_allowed_for():
    repeats = clusters(2, count=4, size=0, size_z=75)
    unstated = unblink.test_columns(repeats, **QUICK)
    stated = repeats.assign(**{"uncertainty_xy [nm]": 10, "uncertainty_z [nm]": 80})
    assert values(unstated)["column_p_value"] < 0.01
    assert values(unblink.test_columns(stated, **QUICK))["column_p_value"] > 0.05


def test_blinking_is_not_taken_for_columns():
    table = unblink.simulate(layout="clusters", dimensions=3, molecules=800).tables["table"]
    result = unblink.test_columns(table, simulations=19)
    assert values(result)["molecules"] == pytest.approx(800, rel=0.2)
    assert values(result)["column_p_value"] > 0.05


@pytest.mark.parametrize(("axis", "given"), [((0, 1, 0), None), ((1, 0, 2), (-2, 0, -4))])
def test_columns_along_other_axes(axis, given):
    truth = unblink.simulate_columns(axis=axis, column_density=1.5e-5, molecules_per_column=15)
    result = unblink.test_columns(truth.tables["table"], axis=given, **BOX, **QUICK)
    direction = [values(result)[f"column_axis_{name}"] for name in "xyz"]
    assert abs(np.dot(direction, axis)) == pytest.approx(np.linalg.norm(axis))
    assert_near_truth(result, truth, FITTED[:3])


def test_the_papers_layer_3_is_recovered():
    truth, fit = fit_layer("L3", 1, simulations=19)
    for name, expected in truth.items():
        value, low, high, _ = fit.estimates[name]
        assert value - 1.5 * (value - low) <= expected <= value + 1.5 * (high - value), name
        assert value == pytest.approx(expected, rel=0.6 if "column" in name else 0.25), name
    outcomes = fit.tables["column_models"]["outcome"]
    assert (outcomes[0], outcomes[-1]) == ("ruled out", "kept")


def test_cortical_cells_stand_in_columns_along_x():
    path = shared_file("experiments/neurons.csv")
    result = unblink.test_columns(path, position_unit="um", **QUICK)
    assert "stand in columns along x" in result.verdict
    assert 10e3 < values(result)["column_diameter"] < 40e3


def test_bad_input_names_its_cause(truth):
    rows = truth.tables["table"].to_pandas()
    flat = rows.assign(**{Z: np.random.default_rng(0).normal(0, 20, len(rows))})
    for table, options, message in [
        (rows[[X, Y]], {}, r"\bz\b"),
        (rows, {"z_range": (0, 100), "max_r": 200}, "too thin"),
        (flat, {}, "thin sheet"),
        (rows, {"axis": (0, 0, 0)}, "axis has no length"),
        (rows, {"axis": (0, 1)}, "must have three"),
        (rows, {"dimensions": 2}, "dimensions must be 3"),
        (rows[:10], {}, "too few"),
    ]:
        with pytest.raises(unblink.Error, match=message):
            unblink.test_columns(table, **QUICK, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"axis": (0, 0, 0)}, "axis has no length"),
        ({"z_range": (5, 5)}, "z_range"),
        ({"hard_core": 200}, "leaves no room"),
        ({"far_factor": 2, "far_reach": 10}, "far_reach must be more"),
        ({"far_factor": 2, "near_shape": "ball"}, "near_shape must be cylinder"),
        ({"column_density": 1}, "the limit is"),
        ({"column_density": 1e-15}, "no molecule"),
    ],
)
def test_columns_that_cannot_be_simulated(options, message):
    with pytest.raises(unblink.OptionError, match=message):
        unblink.simulate_columns(**options)
