import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import unblink
from helpers import X, Y, codes, shared_file, values

QUICK = {"simulations": 19}
FIELD = (0, 0, 3000, 3000)


def molecules(count=300, seed=0, **columns):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame({X: rng.uniform(0, 3000, count), Y: rng.uniform(0, 2000, count)})
    for name, bounds in columns.items():
        table[name] = rng.uniform(*bounds, count)
    return table


def align(table, **options):
    return unblink.test_alignment(table, **{"rows": "molecules"} | QUICK | options)


def vectors(result):
    return result.tables["orientations"].to_pandas()[["ux", "uy", "uz"]].to_numpy()


def unit_vectors(azimuth, elevation):
    level = np.cos(elevation)
    return np.c_[level * np.cos(azimuth), level * np.sin(azimuth), np.sin(elevation) + 0 * azimuth]


def assert_holds(estimate, truth):
    """Within one and a half times the 95% interval: about three standard errors."""
    value, low, high, _ = estimate
    assert value - 1.5 * (value - low) <= truth <= value + 1.5 * (high - value)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R with spatstat")
@pytest.mark.parametrize("half_turns", [1, 2])
def test_planar_k_agrees_with_spatstat(tmp_path, half_turns):
    table = molecules(angle=(0, half_turns * np.pi))
    table.rename(columns={X: "x", Y: "y"}).to_csv(tmp_path / "points.csv", index=False)
    script = Path(__file__).with_name("orientation_reference.R")
    subprocess.run(["Rscript", script, tmp_path, str(half_turns)], check=True)
    curve = align(table, window=(0, 0, 3000, 2000), max_r=400).curves["space_sphere_K"]
    reference = pd.read_csv(tmp_path / "reference.csv")["K"]
    assert reference.iloc[-1] > 0
    np.testing.assert_allclose(curve.table["estimate"], reference, rtol=1e-6)


def test_domains_are_found_and_measured():
    made = unblink.simulate_orientations(seed=1)
    result = unblink.test_alignment(made, orientation_model="shot-noise", simulations=99)
    assert result.verdict.startswith("Neighbours align more than molecules far apart")
    assert "no common axis" in result.verdict
    assert "allow the shot noise Cox model" in result.verdict
    for name, truth in made.estimates.items():
        assert_holds(result.estimates[name], truth.value)
    # These follow from the model's pair correlation, as in the benchmark.
    assert_holds(result.estimates["alignment_strength"], 0.454)
    assert_holds(result.estimates["alignment_range"], 145)
    assert result.estimates["independence_p_value"].value == 0.01


@pytest.mark.parametrize("dimensions", [1, 3])
def test_domains_are_measured_on_a_line_and_in_depth(dimensions):
    made = unblink.simulate_orientations(
        dimensions=dimensions,
        on_sphere=True,
        molecules=1000,
        window=(0, 0, 40_000, 1) if dimensions == 1 else FIELD,
        domain_size=30,
    )
    table = made.tables["table"].to_pandas().drop(columns=[Y] if dimensions == 1 else [])
    result = align(table, dimensions=dimensions, orientation_model="shot-noise")
    assert result.estimates["alignment_strength"].low > 0.1
    for name, truth in made.estimates.items():
        assert_holds(result.estimates[name], truth.value)
    assert ("z [nm]" in result.tables["orientations"].to_pandas()) == (dimensions == 3)


def test_a_table_with_no_y_is_read_from_a_file_and_needs_one_dimension(tmp_path):
    path = tmp_path / "line.csv"
    molecules(angle=(0, 180)).drop(columns=Y).to_csv(path, index=False)
    assert len(vectors(align(path, dimensions=1))) == 300
    with pytest.raises(unblink.DataError, match="set dimensions to 1"):
        align(path)


def test_a_common_orientation_is_no_alignment_of_neighbours():
    made = unblink.simulate_orientations(
        orientation_model="independent",
        orientation_type="directions",
        on_sphere=True,
        concentration=10,
        mean_azimuth=200,
        mean_elevation=30,
    )
    result = unblink.test_alignment(made, simulations=99)
    assert result.verdict.startswith("There is no sign that neighbours align")
    assert_holds(result.estimates["alignment_strength"], 0)
    assert_holds(result.estimates["mean_azimuth"], 200)
    assert_holds(result.estimates["mean_elevation"], 30)
    assert_holds(result.estimates["order_parameter"], 1 / np.tanh(10) - 1 / 10)


def test_axes_that_lie_flat_have_a_plane_and_no_common_axis():
    made = unblink.simulate_orientations(
        orientation_model="poisson", on_sphere=True, concentration=-8, mean_elevation=70
    )
    result = unblink.test_alignment(made, orientation_model="poisson", **QUICK)
    assert "near a plane that is tilted by 20°" in result.verdict
    assert not result.estimates["mean_azimuth"].usable
    assert_holds(result.estimates["concentration"], -8)


def test_neighbours_at_right_angles_are_not_said_to_align():
    first = molecules(angle=(0, 180))
    second = first.assign(**{X: first[X] + 20, "angle": (first["angle"] + 90) % 180})
    result = align(pd.concat([first, second]), simulations=99)
    assert "molecules differ more in orientation" in result.verdict
    assert not result.estimates["alignment_range"].usable


def test_the_poisson_model_allows_for_an_uneven_density():
    table = molecules(3000, angle=(0, 180))
    table = table[np.random.default_rng(1).uniform(-600, 3000, len(table)) < table[X]]
    options = {"orientation_model": "poisson", "simulations": 39, "max_r": 200, "whole_field": True}
    assert "The data rule out" in align(table, density_scale=0, **options).verdict
    found = align(table, **options)
    assert "The data allow" in found.verdict
    assert found.curves["orientation_fit_K1"].table["estimate"][-1] == pytest.approx(1, abs=0.04)


def test_the_poisson_and_the_separable_model_are_ruled_out_by_a_joint_field():
    made = unblink.simulate_orientations(
        orientation_model="log-gaussian", dimensions=1, molecules=1000, joint_deviation=1.5
    )
    for model in ("poisson", "separable"):
        result = unblink.test_alignment(made, dimensions=1, orientation_model=model, simulations=39)
        assert "The data rule out" in result.verdict
    assert "orientation_model_ruled_out" in codes(result)


@pytest.fixture(scope="module")
def movie():
    """Blinking molecules, with the axes of their domains and with independent ones."""
    truth = unblink.simulate_orientations(molecules=400, window=FIELD).tables["table"]
    made = unblink.simulate(truth, seed=1)
    owner = np.asarray(made.tables["truth"]["molecule"], int) - 1
    rng = np.random.default_rng(0)
    angles = {f"null{i}": rng.uniform(0, 180, len(truth["ux"])) for i in range(10)}
    angles["angle"] = np.degrees(np.arctan2(truth["uy"], truth["ux"]))
    noise = rng.normal(0, 10, len(owner))
    table = made.tables["table"].to_pandas()
    return table.assign(**{name: (angle[owner] + noise) % 180 for name, angle in angles.items()})


def test_repeats_are_not_taken_for_aligned_neighbours(movie):
    linked = unblink.correct(movie)
    results = [
        unblink.test_alignment(linked, azimuth_column=f"null{i}", seed=i, **QUICK)
        for i in range(10)
    ]
    assert all("linking_reused" in codes(result) for result in results)
    assert sum(result.estimates["alignment_p_value"].value <= 0.05 for result in results) <= 2
    assert abs(np.mean([result.estimates["alignment_strength"].value for result in results])) < 0.02
    bare = movie.drop(columns=["frame", "uncertainty [nm]"])
    unlinked = unblink.test_alignment(bare, azimuth_column="null0", **QUICK)
    assert unlinked.estimates["alignment_strength"].low > 0.05
    assert unlinked.verdict.startswith("Take care: repeats of one molecule")


def test_a_molecule_has_the_principal_axis_of_its_localizations(movie):
    result = unblink.test_alignment(movie, **QUICK)
    assert result.estimates["alignment_strength"].low > 0.2
    rows = result.tables["localizations"].to_pandas().query("molecule > 0")
    sites = np.asarray(result.tables["linking_sites"]["site"])[rows["molecule"].astype(int) - 1]
    doubled = pd.Series(np.exp(2j * np.radians(rows["angle"].to_numpy()))).groupby(sites).sum()
    mean = np.angle(doubled.loc[np.asarray(result.tables["orientations"]["id"])]) / 2
    np.testing.assert_allclose(np.abs((vectors(result) * unit_vectors(mean, 0)).sum(1)), 1)

    shuffled = unblink.test_alignment(movie.sample(frac=1, random_state=0), threads=1, **QUICK)
    assert values(shuffled) == values(result)
    again = unblink.test_alignment(result, **QUICK)
    assert again.estimates["alignment_strength"] == result.estimates["alignment_strength"]


def test_blinking_is_corrected_in_one_dimension_too(movie):
    result = unblink.test_alignment(movie, azimuth_column="null0", dimensions=1, **QUICK)
    assert len(vectors(result)) < len(movie) / 4
    assert_holds(result.estimates["alignment_strength"], 0)


def test_a_result_is_saved_and_repeated(tmp_path):
    table = molecules(angle=(0, 360))
    result = align(table)
    result.write(tmp_path / "out")
    assert (tmp_path / "out" / "report.html").exists()
    assert values(unblink.load(tmp_path / "out")) == values(result)
    assert values(unblink.test_alignment(table, **result.options)) == values(result)


@pytest.mark.parametrize(
    ("columns", "options", "expected", "is_axis"),
    [
        ({"angle": (0, 180)}, {}, lambda a: (np.radians(a), 0), 1),
        ({"phi": (-np.pi, np.pi)}, {}, lambda a: (a, 0), 0),
        ({"theta": (0, 360)}, {}, lambda a: (np.radians(a), 0), 0),
        ({"phi [deg]": (0, 1)}, {}, lambda a: (np.radians(a), 0), 1),
        ({"azimuth_rad": (0, 1)}, {}, lambda a: (a, 0), 1),
        ({"psi": (0, 1)}, {"azimuth_column": "psi", "angle_unit": "radians"}, lambda a: (a, 0), 1),
        ({"phi": (0, 360), "theta": (0, 180)}, {}, lambda a, b: np.radians([a, 90 - b]), 0),
        ({"theta": (0, 360), "phi": (0, 180)}, {}, lambda a, b: np.radians([a, 90 - b]), 0),
        ({"phi": (0, 360), "theta": (-90, 90)}, {}, lambda a, b: np.radians([a, b]), 0),
        ({"azimuth": (0, 360), "elevation": (0, 90)}, {}, lambda a, b: np.radians([a, b]), 1),
        (
            {"phi": (0, 360), "theta": (0, 90)},
            {"tilt_from": "z-axis"},
            lambda a, b: np.radians([a, 90 - b]),
            1,
        ),
        ({"phi": (0, 180), "theta": (0, 90)}, {}, lambda a, _: (np.radians(a), 0), 1),
        ({"ux": (-5, 5), "uy": (-5, 5)}, {}, lambda a, b: (np.arctan2(b, a), 0), 0),
    ],
)
def test_conventions_that_leave_no_doubt_need_no_option(columns, options, expected, is_axis):
    table = molecules(100, **columns)
    result = align(table, **options)
    truth = unit_vectors(*expected(*(table[name].to_numpy() for name in columns)))
    np.testing.assert_allclose(vectors(result), truth, atol=1e-8)
    assert set(result.tables["orientations"]["is_axis"]) == {is_axis}


@pytest.mark.parametrize(
    ("columns", "words", "cure"),
    [
        ({"phi": (0, 1)}, "could be degrees or radians", {"angle_unit": "degrees"}),
        ({"phi [rad]": (0, 180)}, "more than a full turn", {"angle_unit": "degrees"}),
        ({"phi": (0, 360), "theta": (0, 90)}, "from the z axis or", {"tilt_from": "plane"}),
        ({"phi": (0, 360), "polar": (-90, 90)}, "a tilt lies within", {"tilt_column": "none"}),
        ({"phi": (0, 180), "theta": (0, 180)}, "either could be", {"azimuth_column": "theta"}),
        ({"theta": (0, 180)}, "or be tilts out of it", {"azimuth_column": "theta"}),
        ({"a": (0, 1), "b": (0, 1)}, "no column is known", {"vector_columns": "a,b"}),
    ],
)
def test_unclear_angles_name_the_option_that_gets_past(columns, words, cure):
    table = molecules(100, **columns)
    with pytest.raises(unblink.DataError, match=words) as error:
        align(table)
    assert next(iter(cure)) in str(error.value)
    assert len(vectors(align(table, **cure))) == 100


def test_vectors_of_no_length_are_refused_and_missing_ones_left_out():
    table = molecules(100, ux=(-1, 1), uy=(-1, 1), uz=(-1, 1))
    table.loc[3, "ux"] = np.nan
    table.loc[6, ["ux", "uy", "uz"]] = 0
    with pytest.raises(unblink.DataError, match=r"row 7.*no length.*skip_null_vectors"):
        align(table)
    result = align(table, skip_null_vectors=True)
    assert len(vectors(result)) == 98
    assert "orientations_missing" in codes(result)


def test_axes_with_arbitrary_ends_are_noticed():
    table = unblink.simulate_orientations().tables["table"].to_pandas().drop(columns="is_axis")
    table[["ux", "uy"]] *= np.random.default_rng(0).choice([-1, 1], (len(table), 1))
    assert "signs_arbitrary" in codes(align(table))
    directions = unblink.simulate_orientations(orientation_type="directions").tables["table"]
    assert "signs_arbitrary" not in codes(align(directions.to_pandas().drop(columns="is_axis")))


def test_tables_that_can_show_nothing_are_refused():
    with pytest.raises(unblink.DataError, match="very same orientation"):
        align(molecules(angle=(45, 45)))
    with pytest.raises(unblink.DataError, match="too few molecules"):
        align(molecules(17, angle=(0, 180)))
    with pytest.raises(unblink.DataError, match="Raise max_r"):
        align(molecules(angle=(0, 180)), max_r=5)
    with pytest.raises(unblink.OptionError, match="differ by at most 90"):
        align(molecules(angle=(0, 180)), max_angle=120)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"concentration": 3}, "for independent orientations"),
        ({"orientation_model": "poisson", "concentration": -3}, "negative only for axes"),
        ({"orientation_model": "poisson", "ovalness": 1}, "directions on the sphere"),
        ({"orientation_model": "log-gaussian", "space_range": 1}, "too fine a grid"),
        ({"z_range": (0, 100)}, "dimensions must be 3"),
    ],
)
def test_simulations_that_make_no_sense_are_refused(options, words):
    with pytest.raises(unblink.OptionError, match=words):
        unblink.simulate_orientations(**options)


def test_given_positions_get_independent_orientations():
    table = molecules(1000)
    made = unblink.simulate_orientations(
        table, orientation_model="independent", concentration=50, mean_azimuth=90
    ).tables["table"]
    np.testing.assert_array_equal(made[X], table[X])
    assert np.mean(np.square(made["ux"])) == pytest.approx(1 / (2 * 50), rel=0.15)


def test_polcam_counts_from_the_y_axis_and_has_no_signed_tilt():
    table = molecules(100, phi=(-0.3, 0.3), theta=(0.1, 0.5), netDoLP=(0, 1))
    result = align(table)
    assert "tilt_unsigned" in codes(result)
    assert_holds(result.estimates["mean_azimuth"], 90)


def test_dyes_on_real_fibrils_align():
    result = unblink.test_alignment(shared_file("experiments/polcam_fibrils.txt"), frame_rate=20)
    assert result.estimates["alignment_p_value"].value <= 0.01
    assert result.estimates["alignment_strength"].low > 0.1
    # Nile Red lies along a fibril, and this stretch of one runs along y.
    found = result.tables["orientations"].to_pandas()
    straight = found[found[X].between(6200, 6700) & found[Y].between(5000, 6500)]
    assert np.mean(np.square(straight["uy"])) > 0.8


def test_going_on_reads_the_angles_as_before():
    table = unblink.simulate(layout="random", molecules=400, seed=1).tables["table"].to_pandas()
    table["psi"] = np.random.default_rng(0).uniform(0, 0.5, len(table))
    first = unblink.test_alignment(table, azimuth_column="psi", angle_unit="radians", **QUICK)
    np.testing.assert_allclose(vectors(unblink.test_alignment(first, **QUICK)), vectors(first))
