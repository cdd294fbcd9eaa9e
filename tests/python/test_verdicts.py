"""A verdict states only figures that mean something, and agrees with the test."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

import unblink
from counts import WINDOW, positions
from helpers import X, Y, codes, shared_file, values

AS_MOLECULES = {"rows": "molecules", "window": WINDOW}


def test_it_gives_the_diameter_and_the_count_with_their_intervals():
    table = unblink.simulate(layout="clusters", noise_fraction=0.1, seed=15).tables["table"]
    fit = unblink.analyze(table, bootstrap=39, simulations=99, skip_comparison=True)
    figure = r"([\d.]+)(?: nm)? \(([\d.]+) to ([\d.]+)\)"
    stated = re.search(f"has a diameter of {figure}, and holds {figure} molecules", fit.verdict)
    found = [*fit.estimates["cluster_diameter"][:3], *fit.estimates["molecules_per_cluster"][:3]]
    assert [float(number) for number in stated.groups()] == pytest.approx(found, rel=0.05)
    assert found[0] == pytest.approx(2 * 2.448 * 50, rel=0.15)
    assert f"The list has {len(fit.tables['clusters']['id'])} clusters" in fit.verdict


@pytest.mark.parametrize("seed", range(3))
def test_one_clump_is_described_and_not_taken_for_a_typical_cluster(seed):
    points = positions(np.random.default_rng(seed), [25], 60, size=40)
    fit = unblink.analyze(points, bootstrap=39, simulations=99, **AS_MOLECULES)
    assert "A cluster has" not in fit.verdict
    assert re.search(r"holds 2[3-8] molecules and is about", fit.verdict)
    assert not fit.estimates["molecules_per_cluster"].usable


def test_a_size_at_its_bound_is_not_stated():
    points = positions(np.random.default_rng(0), np.full(150, 3), 900, size=0.3)
    fit = unblink.clusters(points, bootstrap=0, **AS_MOLECULES)
    assert "cluster_limit" in codes(fit)
    assert not fit.estimates["cluster_diameter"].usable
    assert "has a diameter" not in fit.verdict


def test_a_real_sparse_region_gets_no_absurd_figure():
    table = shared_file("experiments/lat_sparse.csv")
    for seed in range(3):
        fit = unblink.analyze(table, frame_rate=25, seed=seed, simulations=99, bootstrap=19)
        assert "A cluster has" not in fit.verdict


@pytest.mark.parametrize("count", [100, 2000])
def test_no_evidence_comes_with_what_could_have_been_missed(count):
    rng = np.random.default_rng(1)
    fit = unblink.clusters(positions(rng, np.zeros(0, int), count), **AS_MOLECULES)
    limit = values(fit)["clustered_fraction_limit"]
    assert fit.verdict.startswith("There is no evidence of clustering")
    assert f"up to {np.ceil(100 * limit):.0f}% of them could lie in clusters" in fit.verdict
    assert 20 < limit * count < 120

    members = rng.poisson(10, round(1.5 * limit * count / 10))
    clustered = positions(rng, members, count - members.sum(), size=40.9)
    assert values(unblink.clusters(clustered, bootstrap=0, **AS_MOLECULES))["p_value"] <= 0.05


def test_the_test_of_fit_keeps_gaussians_and_rejects_discs():
    def p_value(layout, size, seed):
        settings = {"molecules": 2000, "molecules_per_cluster": 12, "window": (0, 0, 8000, 8000)}
        made = unblink.simulate(layout=layout, cluster_size=size, seed=seed, **settings)
        options = {"rows": "molecules", "window": settings["window"], "simulations": 39}
        points = made.tables["proteins"].to_pandas()[[X, Y]]
        return values(unblink.clusters(points, bootstrap=0, **options))["fit_p_value"]

    assert np.median([p_value("matern", 90, seed) for seed in range(5)]) <= 0.05
    assert 0.25 < np.mean([p_value("thomas", 45, seed) for seed in range(10)]) < 0.75


def test_a_whole_cell_is_not_denied_its_figures_for_a_slight_misfit():
    """The clusters' sizes vary by a tenth, which only so many molecules can show."""
    rng = np.random.default_rng(0)
    side, members = 24_000, rng.poisson(20, 2500)
    centres = np.repeat(rng.uniform(0, side, (len(members), 2)), members, axis=0)
    sizes = np.repeat(50 * rng.lognormal(0, 0.12, len(members)), members)
    places = [rng.normal(centres, sizes[:, None]) % side, rng.uniform(0, side, (12_000, 2))]
    fit = unblink.clusters(np.vstack(places), rows="molecules", bootstrap=0, simulations=19)
    assert "density_variation" not in fit.estimates
    assert values(fit)["cluster_diameter"] == pytest.approx(245, rel=0.04)
    assert "which fits closely" in fit.verdict


def test_a_rank_envelope_gives_its_p_interval():
    points = positions(np.random.default_rng(2), np.zeros(0, int), 300)
    rank, erl = (
        unblink.test_csr(points, envelope=kind, simulations=199, **AS_MOLECULES).estimates[
            "p_value"
        ]
        for kind in ("rank", "erl")
    )
    assert rank.low < erl.value <= rank.high == rank.value
    assert erl.low is None


@pytest.fixture(scope="module")
def redwood(tmp_path_factory):
    """The points, and the size that kppm fits."""
    if not shutil.which("Rscript"):
        pytest.skip("needs R with spatstat")
    file = tmp_path_factory.mktemp("redwood") / "points.csv"
    script = """suppressMessages(library(spatstat))
        write.csv(coords(redwood), commandArgs(TRUE), row.names = FALSE)
        cat(kppm(redwood, ~1, "Thomas")$modelpar[["sigma"]])"""
    size = subprocess.check_output(["Rscript", "-e", script, file], text=True)
    return pd.read_csv(file), float(size)


@pytest.mark.parametrize("side", [1000, 4000])
@pytest.mark.parametrize("options", [{}, {"model": "thomas"}, {"rows": "molecules"}], ids=str)
def test_redwood_is_clustered_at_spatstats_size(redwood, side, options):
    points, size = redwood
    fit = unblink.clusters(points * side, bootstrap=0, **options)
    assert values(fit)["cluster_size"] == pytest.approx(size * side, rel=0.3)
    assert " are clustered (p = 0.005)" in fit.verdict
