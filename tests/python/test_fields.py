"""Fields whose density and background are uneven, against the truth that they were made from."""

import numpy as np
import pandas as pd
import pytest

import unblink
from fields import backgrounds
from helpers import SD, X, Y, codes, values, warnings_about
from made_fields import (
    CLUSTER_SIZE,
    PER_CLUSTER,
    SIDE,
    cell,
    even,
    imaged,
    molecules_in,
    proteins,
    slope,
    with_rows,
)
from scores import replicates

QUICK = {"bootstrap": 0, "simulations": 99, "skip_comparison": True}


def as_table(points):
    return pd.DataFrame(points, columns=[X, Y])


def of_molecules(points, **options):
    return unblink.analyze(as_table(points), rows="molecules", **QUICK, **options)


@pytest.mark.parametrize("ground", [slope, cell])
def test_a_slope_or_an_edge_is_no_cluster_unless_the_density_is_taken_to_be_even(ground):
    def p_value(options, seed):
        points = as_table(proteins(np.random.default_rng(seed), ground))
        return values(unblink.test_csr(points, rows="molecules", simulations=99, **options))[
            "p_value"
        ]

    assert sum(p <= 0.05 for p in replicates(12, p_value, {})) <= 2
    assert p_value({"density_scale": 0, "whole_field": True}, 0) == 0.01


@pytest.mark.parametrize("ground", [slope, cell])
def test_clusters_keep_their_figures_on_uneven_ground(ground):
    def fit(seed):
        found = values(of_molecules(proteins(np.random.default_rng(seed), ground, clustered=True)))
        return found["cluster_size"], found["molecules_per_cluster"], found["clustered_fraction"]

    assert np.median(replicates(6, fit), axis=0) == pytest.approx(
        [CLUSTER_SIZE, PER_CLUSTER, 0.5], rel=0.15
    )


def test_the_verdict_and_the_report_show_the_density(tmp_path):
    rng = np.random.default_rng(0)
    result = unblink.analyze(imaged(proteins(rng, slope), rng), **QUICK)
    assert "no evidence of clustering" in result.verdict
    assert "The density varies" in result.verdict
    assert "cross-validation" in result.methods
    density = result.tables["density"].to_pandas()
    truth = slope(density[[X, Y]].to_numpy())
    assert np.abs(density["relative_density"] - truth / truth.mean()).mean() < 0.12
    result.write(tmp_path)
    assert (tmp_path / "report.html").read_text("utf-8").count("<rect") > len(density)
    assert unblink.load(tmp_path).roles["density"] == "density"


def test_dense_clusters_alone_are_no_uneven_density():
    def is_called_uneven(seed):
        rng = np.random.default_rng(seed)
        points = rng.normal(np.repeat(rng.uniform(0, SIDE, (60, 2)), 25, axis=0), 60) % SIDE
        result = unblink.test_csr(as_table(points), rows="molecules", simulations=19)
        return "density" in result.tables or "cell_outline" in codes(result)

    assert sum(replicates(20, is_called_uneven)) <= 3


def test_membership_allows_for_the_density():
    """Chance groups at the dense end of a steep slope would otherwise be listed as clusters."""
    rng = np.random.default_rng(3)
    points = proteins(rng, lambda p: np.exp(-2.5 * p[:, 0] / SIDE), clustered=True, count=3000)

    def misplaced(**options):
        fit = unblink.clusters(
            as_table(points), rows="molecules", bootstrap=0, whole_field=True, **options
        )
        members = fit.tables["membership"].to_pandas()
        chances = members.groupby(members[X] < SIDE / 4)["unclustered_probability"].mean()
        return chances[False] - chances[True]

    assert abs(misplaced()) < 0.07 < misplaced(density_scale=0)


def test_the_edge_of_a_cell_is_found_to_within_a_few_hundred_nm():
    result = of_molecules(proteins(np.random.default_rng(0), cell, count=2500))
    corners = result.tables["region"].to_pandas()
    inner = corners[corners[X] > 100]
    radius = np.hypot((inner[X] - 1500) / 3000, (inner[Y] - 2500) / 2000)
    assert 0.75 < radius.min() < radius.max() < 1.05


def test_a_region_that_overhangs_the_data_is_cut_to_them():
    points = proteins(np.random.default_rng(0))
    result = of_molecules(points, window=(-200, -200, SIDE + 200, SIDE + 200))
    assert values(result)["area"] == pytest.approx(SIDE**2, rel=0.01)
    assert values(result)["p_value"] > 0.05
    assert warnings_about(result, "reach over only 86%")
    assert not of_molecules(points, window=(0, 0, SIDE, SIDE)).warnings
    as_given = of_molecules(points, window=(0, 0, 2 * SIDE, SIDE), density_scale=0)
    assert values(as_given)["area"] == 2 * SIDE**2
    assert "empty_region" in codes(as_given)


def test_a_round_cell_in_a_huge_window_is_not_taken_for_clusters():
    def p_value(seed):
        points = np.random.default_rng(seed).uniform(0, 8000, (400, 2))
        cell = as_table(points[np.hypot(*(points - 4000).T) < 4000])
        window = (0, 0, 25600, 25600)
        result = unblink.test_csr(cell, rows="molecules", simulations=99, window=window)
        assert warnings_about(result, "a window is in nm")
        return values(result)["p_value"]

    assert sum(p_value(seed) <= 0.05 for seed in range(30)) <= 5


def test_a_roi_of_the_wrong_scale_is_doubted_and_a_loose_one_is_not(table):
    x0, y0, x1, y1 = table[X].min(), table[Y].min(), table[X].max(), table[Y].max()
    box = np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
    width = x1 - x0
    magnified = (box - box[0]) * 5 + box[0] + width / 4
    assert "region_scale" in codes(unblink.kinetics(table, roi=magnified))
    verdict = unblink.test_csr(table, roi=magnified, simulations=19).verdict
    assert verdict.startswith("Take care: the region's scale looks wrong")
    inverted = {"type": "Polygon", "coordinates": [magnified - width, (box + box[0]) / 2]}
    for sound in (box + width / 5, inverted):
        assert "region_scale" not in codes(unblink.kinetics(table, roi=sound))


@pytest.mark.parametrize("offset", [(3e6, 0), (3e6, -3e6)])
def test_two_cells_millimetres_apart(offset):
    rng = np.random.default_rng(0)
    first, second = (proteins(rng, even, clustered=True) for _ in range(2))
    found = values(of_molecules(np.vstack([first, second + offset])))
    assert found["area"] == pytest.approx(2 * SIDE**2, rel=0.02)
    assert found["cluster_size"] == pytest.approx(CLUSTER_SIZE, rel=0.12)
    assert found["clustered_fraction"] == pytest.approx(0.5, rel=0.15)


@pytest.mark.parametrize("direction", [(1, 0), (1, 2)])
def test_points_on_one_line_get_that_cause(direction):
    with pytest.raises(unblink.DataError, match="lie along one straight line"):
        of_molecules(np.outer(np.random.default_rng(0).uniform(0, SIDE, 300), direction))


def test_a_lattice_is_more_even_than_random():
    lattice = np.mgrid[0:4000:160, 0:4000:160].reshape(2, -1).T
    for result in (
        of_molecules(lattice),
        unblink.analyze(imaged(lattice, np.random.default_rng(0)), **QUICK),
    ):
        assert "more evenly than random" in result.verdict
        assert values(result)["cluster_size"] is None


def test_background_is_not_counted_however_it_lies():
    for name, table in backgrounds(np.random.default_rng(0)).items():
        found = values(unblink.kinetics(table.dropna(axis=1)))["molecules"]
        assert found == pytest.approx(molecules_in(table), rel=0.08), name


def test_molecules_keep_the_tables_frame_numbers_across_gaps(table):
    late = table["frame"] > table["frame"].median()
    joined = table.assign(frame=table["frame"] + 500_000 * late)
    result = unblink.correct(joined)
    rows = (
        result.tables["localizations"]
        .to_pandas()
        .query("molecule > 0")
        .groupby("molecule")["frame"]
    )
    assert list(result.tables["molecules"]["frame"]) == list(rows.min())
    assert list(result.tables["molecules"]["last_frame"]) == list(rows.max())
    assert result.options["last_frame"] == joined["frame"].max()
    first, last = joined["frame"][~late].max() + 1, joined["frame"][late].min() - 1
    assert warnings_about(result, f"frames {first:.0f} to {last:.0f}")
    assert "frame_gaps" not in codes(unblink.kinetics(table, quick=True))


def test_a_background_region_on_clean_glass_does_not_hide_the_cells_own():
    rng = np.random.default_rng(0)
    table = backgrounds(rng)["even"].dropna(axis=1)
    glass = rng.uniform((SIDE, 0), (2 * SIDE, SIDE), (40, 2))
    result = unblink.kinetics(
        with_rows(table, glass, rng.integers(1, 20_000, 40), table[SD].median()),
        window=(0, 0, SIDE, SIDE),
        background_window=(SIDE + 100, 0, 2 * SIDE, SIDE),
    )
    assert values(result)["molecules"] == pytest.approx(molecules_in(table), rel=0.08)
    assert warnings_about(result, "the region was not used")


def test_the_total_is_withheld_under_an_uneven_beam():
    def result_with(rate_at_rim):
        rng = np.random.default_rng(0)
        points = proteins(rng)
        in_middle = np.hypot(*(points - SIDE / 2).T) < 0.4 * SIDE
        parts = [
            imaged(points[part], rng, activation_rate=rate, last_frame=10_000)
            for part, rate in ((in_middle, 0.005), (~in_middle, rate_at_rim))
        ]
        return unblink.kinetics(pd.concat(parts))

    assert values(result_with(0.005))["molecules_total"] == pytest.approx(1500, rel=0.06)
    assert values(result_with(0.0015))["molecules_total"] is None
    assert warnings_about(result_with(0.0015), "uneven beam")


def test_molecules_in_a_round_cell_are_not_clustered_by_its_bare_corners():
    def p_value(seed):
        rng = np.random.default_rng(seed)
        places = 3000 * np.sqrt(rng.random(300)) * np.exp(2j * np.pi * rng.random(300))
        points = np.column_stack([places.real, places.imag])
        return values(unblink.test_csr(points, rows="molecules", simulations=99))["p_value"]

    assert sum(p_value(seed) <= 0.05 for seed in range(100, 120)) <= 4


def test_allowing_for_edges_does_not_make_a_few_full_clusters_misfit():
    def fit(seed):
        table = unblink.simulate(layout="clusters", noise_fraction=0.1, seed=seed).tables["table"]
        # Clusters of exactly 20 misfit a little, so one run may reach the lowest p-value by chance.
        runs = [unblink.clusters(table, bootstrap=0, simulations=99, seed=i) for i in range(3)]
        return pd.DataFrame(map(values, runs)).median()

    for found in map(fit, (11, 15, 17)):
        assert found["fit_p_value"] > 0.01
        assert found["clustered_fraction"] == pytest.approx(0.8, abs=0.13)
