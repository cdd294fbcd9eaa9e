"""Summaries, tests and cluster fits with dimensions=3."""

import shutil
import subprocess
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree

import made_depths as made
import unblink
from helpers import X, Y, assert_near_truth, codes, values
from made_depths import SD_Z, Z

MOLECULES = {"rows": "molecules", "dimensions": 3}
fit = partial(unblink.clusters, bootstrap=0, **MOLECULES)


def molecules(seed, place, *arguments, **settings):
    rng = np.random.default_rng(seed)
    return made.as_molecules(rng, place(rng, *arguments, **settings))


def curve(result, name, shortest=0):
    table = result.curves[name].table.to_pandas()
    return table[table.r >= shortest]


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R with spatstat")
def test_k_and_g_are_those_of_spatstat(tmp_path):
    box = {"window": (0, 0, 2000, 1500), "z_range": (-300, 500), "dimensions": 3}
    simulated = unblink.simulate(layout="thomas", appearances=1, molecules_per_cluster=5, **box)
    points = simulated.tables["table"].to_pandas()[[X, Y, Z]].set_axis(list("xyz"), axis=1)
    points.to_csv(tmp_path / "points.csv", index=False)
    subprocess.run(["Rscript", Path(__file__).with_name("depth_reference.R"), tmp_path], check=True)
    reference = pd.read_csv(tmp_path / "reference.csv")
    result = unblink.summary(points, functions="K,L,G", max_r=256, density_scale=0, **box)
    assert list(curve(result, "K").estimate) == pytest.approx(list(reference.K), rel=1e-6)
    assert list(curve(result, "G_nearest").estimate) == pytest.approx(list(reference.G), abs=1e-6)
    radii = np.cbrt(reference.K * 3 / (4 * np.pi))
    assert list(curve(result, "L").estimate) == pytest.approx(list(radii), rel=1e-6)
    assert result.curves["K"].y_label == "K(r) (nm³)"


@pytest.mark.parametrize("depth", [made.in_slab, made.in_focus, made.on_two_membranes])
def test_random_points_follow_the_theory_at_any_density_by_depth(depth):
    table = molecules(1, made.scattered, 6000, depth)
    if depth is made.on_two_membranes:
        table[Z] += np.random.default_rng(0).normal(0, 50, len(table))
    result = unblink.summary(table, functions="K,g,F,G,J", dimensions=3, z_range=(-900, 900))
    for name in "K", "g":
        own = curve(result, name, 100)
        # The docs give this limit of g across a gap.
        limit = 0.12 if name == "g" and depth is made.on_two_membranes else 0.07
        assert np.abs(own.estimate / own.theory - 1).max() < limit, name
    for name in "F", "G_nearest":
        own = curve(result, name)
        assert np.abs(own.estimate - own.theory).max() < 0.025, name
    assert ("depth_profile" in result.curves) == (depth is not made.in_slab)


def test_an_uneven_depth_that_is_taken_as_even_looks_clustered():
    table = molecules(1, made.scattered, 5000, made.in_focus)
    own = curve(unblink.summary(table, functions="K", dimensions=3, density_scale=0), "K", 100)
    assert (own.estimate / own.theory).min() > 1.4


@pytest.mark.parametrize("depth", [made.in_focus, made.in_tilted_layer, made.on_two_membranes])
def test_layers_are_not_called_clusters(depth):
    tests = [
        unblink.test_csr(molecules(seed, made.scattered, 1200, depth), simulations=39, **MOLECULES)
        for seed in range(8)
    ]
    assert sum(values(test)["p_value"] <= 0.05 for test in tests) <= 2
    assert ("z_levelled" in codes(tests[0])) == (depth is made.in_tilted_layer)
    assert tests[0].options["dimensions"] == 3


@pytest.mark.parametrize("depth", [made.on_glass, made.on_dome])
def test_a_thin_sheet_is_analysed_in_2d(depth):
    table = molecules(2, made.clustered, 1000, depth, sizes=(40, 40, 0))
    result = fit(table)
    assert "2D is the right analysis" in result.verdict
    assert "thin_sheet" in codes(result)
    planar = fit(table, dimensions=2)
    assert (values(result), result.options) == (values(planar), planar.options)
    assert "z_projected" in codes(planar)


@pytest.mark.parametrize(
    ("depth", "sizes", "options"),
    [
        (made.in_focus, (40, 40, 40), {}),
        (made.in_focus, (40, 40, 100), {}),
        (made.in_focus, (60, 60, 25), {}),
        (made.in_tilted_layer, (30, 30, 30), {}),
        (made.in_slab, (40, 40, 80), {"z_range": (-400, 400)}),
        (made.in_slab, (100, 100, 150), {"model": "matern"}),
    ],
)
def test_clusters_are_recovered(depth, sizes, options):
    table = molecules(3, made.clustered, 2500, depth, sizes, balls="model" in options)
    found = values(fit(table, **options))
    assert found["cluster_size"] == pytest.approx(sizes[0], rel=0.08)
    assert found["cluster_size_z"] == pytest.approx(sizes[2], rel=0.15)
    assert found["molecules_per_cluster"] == pytest.approx(10, rel=0.25)
    assert found["clustered_fraction"] == pytest.approx(0.6, abs=0.1)
    in_clusters = found["cluster_density"] * found["area"] * found["molecules_per_cluster"]
    assert in_clusters == pytest.approx(found["clustered_fraction"] * found["points"], rel=0.05)


def test_clusters_show_in_a_sample_too_thick_for_the_view_through_it():
    table = molecules(4, made.clustered, 3000, made.in_tissue, sizes=(100, 100, 100))
    found = values(fit(table))
    assert found["cluster_size"] == pytest.approx(100, rel=0.08)
    assert found["cluster_aspect_ratio"] == pytest.approx(1, abs=0.12)
    assert found["molecules_per_cluster"] == pytest.approx(10, rel=0.2)


def test_clusters_above_one_another_are_listed_apart():
    rng = np.random.default_rng(5)
    centres = np.vstack([made.stacked(rng, 12), made.scattered(rng, 48, made.in_focus)])
    members = np.repeat(centres, 20, axis=0) + rng.normal(0, (30, 30, 60), (1200, 3))
    table = made.as_molecules(rng, np.vstack([members, made.scattered(rng, 300, made.in_focus)]))
    result = fit(table, whole_field=True, density_scale=0)
    listed = result.tables["clusters"].to_pandas()
    large = listed[listed.molecules > 12]
    distances, nearest = KDTree(centres).query(large[[X, Y, Z]])
    found = set(nearest[distances < 60])
    assert found >= set(range(12))
    assert len(found) >= 55
    assert large["size_z [nm]"].median() == pytest.approx(60, rel=0.15)
    volume = 4 / 3 * np.pi * 7.815**1.5 * 30 * 30 * 60
    assert large["volume [nm^3]"].median() == pytest.approx(volume, rel=0.25)
    assert values(result)["cluster_volume"] == pytest.approx(volume, rel=0.25)
    places = listed[[X, Y, Z]]
    gaps = KDTree(places).query(places, k=2)[0][:, 1]
    assert list(listed["nearest_cluster [nm]"]) == pytest.approx(gaps, abs=0.01)
    assert values(result)["dbscan_agreement"] > 0.8
    membership = result.tables["membership"].to_pandas()
    assert list(membership[Z]) == pytest.approx(list(table[Z].iloc[membership.id - 1]), abs=1e-3)


def test_the_double_cox_process_gives_both_scales_along_z():
    truth = unblink.simulate(
        dimensions=3,
        layout="double-thomas",
        molecules=2000,
        molecules_per_cluster=8,
        cluster_size=60,
        cluster_size_z=90,
        appearances=4,
        precision=12,
        window=(0, 0, 6000, 6000),
    )
    result = unblink.clusters(truth.tables["table"], dimensions=3, bootstrap=19)
    assert_near_truth(result, truth, ["cluster_size", "cluster_size_z", "precision", "precision_z"])


def test_blinking_round_clusters_come_out_round_and_can_be_gone_on_from(tmp_path):
    rng = np.random.default_rng(6)
    table, _ = made.imaged(rng, made.clustered(rng, 1500, made.in_focus))
    options = {"dimensions": 3, "bootstrap": 39, "simulations": 39}
    result = unblink.analyze(table, **options)
    _, low, high, _ = result.estimates["cluster_aspect_ratio"]
    assert 0.7 < low < 1 < high < 1.4
    assert "may be round" in result.verdict
    assert "three dimensions" in result.methods
    assert set(result.tables["models"]["model"]) == {"thomas", "matern"}
    unblink.correct(table).write(tmp_path)
    again = unblink.analyze(tmp_path, **options)
    assert "linking_reused" in codes(again)
    assert values(again)["cluster_size_z"] == values(result)["cluster_size_z"]


def test_compare_tells_balls_from_gaussians():
    table = molecules(7, made.clustered, 4000, made.in_slab, (120, 120, 120), balls=True)
    result = unblink.compare(table, simulations=19, **MOLECULES)
    assert list(result.tables["models"]["model"]) == ["matern", "thomas"]


def test_a_height_is_doubted_if_no_error_is_known_or_it_fills_the_slab():
    table = molecules(8, made.clustered, 1500, made.in_focus)
    assert not {"height_within_error", "height_undetermined"} & set(codes(fit(table)))
    assert not fit(table.drop(columns=SD_Z)).estimates["cluster_aspect_ratio"].usable
    assert "which is rough" in fit(table[[X, Y, Z]]).verdict
    noisier = table.assign(**{Z: table[Z] + np.random.default_rng(0).normal(0, 35, len(table))})
    assert "the clusters would be round" in " ".join(fit(noisier).warnings)
    columns = fit(table.assign(**{Z: np.random.default_rng(0).uniform(0, 800, len(table))}))
    assert not columns.estimates["cluster_size_z"].usable
    assert "test-columns" in " ".join(columns.warnings)


def test_a_batch_compares_and_pools_heights(tmp_path):
    rows = []
    for seed, height in enumerate([40, 40, 40, 90, 90, 90]):
        table = molecules(seed, made.clustered, 600, made.in_focus, (40, 40, height))
        table[Z] += 300 * seed  # Each has a focus of its own.
        table.to_csv(tmp_path / f"{seed}.csv", index=False)
        rows.append({"table": f"{seed}.csv", "condition": f"h{height}", "cell": f"c{seed}"})
    pd.DataFrame(rows).to_csv(tmp_path / "sheet.csv", index=False)
    options = {"bootstrap": 0} | MOLECULES
    unblink.batch("clusters", sheet=tmp_path / "sheet.csv", out=tmp_path / "out", options=options)
    for height in 40, 90:
        pooled = unblink.load(tmp_path / "out" / "pooled_clusters" / f"h{height}")
        assert values(pooled)["cluster_size_z"] == pytest.approx(height, rel=0.15)
    assert "cluster_size_z" in (tmp_path / "out" / "conditions.csv").read_text("utf-8")


def test_z_range_cuts_a_slice_in_2d():
    table = molecules(9, made.scattered, 2000, made.in_focus)
    result = unblink.summary(table, z_range=(0, 100), window=(-50, -50, 5050, 5050))
    assert values(result)["points"] == table[Z].between(0, 100).sum()


@pytest.mark.parametrize(
    ("change", "options", "error", "words"),
    [
        ({"columns": [Z, SD_Z]}, {}, unblink.DataError, "3D needs z.*z_column"),
        ({}, {"z_range": (-200, 200), "max_r": 300}, unblink.DataError, "slab is too thin"),
        ({}, {"max_r": 1000}, unblink.DataError, "slab is too thin"),
        ({}, {"z_range": (5000, 6000)}, unblink.DataError, "z_range holds too few"),
        ({}, {"z_range": (300, 100)}, unblink.OptionError, "the lowest z and then the highest"),
        ({}, {"dimensions": 4}, unblink.OptionError, "dimensions"),
        ({}, {"model": "nested"}, unblink.OptionError, "nested is for 2D alone"),
        ({}, {"contrast": "likelihood"}, unblink.OptionError, "for 2D alone"),
    ],
)
def test_bad_input(change, options, error, words):
    table = molecules(10, made.clustered, 500, made.in_focus).drop(**{"columns": []} | change)
    with pytest.raises(error, match=words):
        fit(table, **options)


def test_the_simulator_gives_z_with_its_error():
    made_by_core = unblink.simulate(dimensions=3, layout="random", z_range=(100, 700))
    table, truth = (made_by_core.tables[name].to_pandas() for name in ("table", "truth"))
    assert np.std((table[Z] - truth[Z]) / table[SD_Z]) == pytest.approx(1, abs=0.06)
    assert truth[Z].between(100, 700).all()
    assert truth[Z].mean() == pytest.approx(400, abs=40)
    with pytest.raises(unblink.OptionError, match="Set dimensions to 3"):
        unblink.simulate(cluster_size_z=50)
    with pytest.raises(unblink.OptionError, match="no clusters in 3D"):
        unblink.simulate(dimensions=3, layout="fibers")
