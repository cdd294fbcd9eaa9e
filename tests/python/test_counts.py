"""Counts that are not Poisson, two populations, and what is known of tables with no frames."""

import numpy as np
import pandas as pd
import pytest

import unblink
from clustering import PAPER
from counts import COUNTS, DIAMETER, WINDOW, positions
from helpers import SD, X, Y, assert_near_truth, codes, values

AS_MOLECULES = {"rows": "molecules", "window": WINDOW}


@pytest.mark.parametrize("case", COUNTS)
def test_the_mean_count_holds_however_counts_vary(case):
    mean, draw = COUNTS[case]
    rng = np.random.default_rng(0)
    members = draw(rng, round(1400 / mean))
    fit = unblink.clusters(positions(rng, members, 700), bootstrap=39, **AS_MOLECULES)
    members = members[members > 1]
    truths = {"molecules_per_cluster": members.mean(), "cluster_diameter": DIAMETER}
    for name, truth in truths.items():
        value, low, high, _ = fit.estimates[name]
        assert low <= truth <= high, name
        assert value == pytest.approx(truth, rel=0.25), name
    assert values(fit)["count_variation"] == pytest.approx(members.std() / members.mean(), abs=0.3)
    assert values(fit)["clustered_fraction"] == pytest.approx(2 / 3, abs=0.1)


@pytest.mark.parametrize("contrast", ["pairs-and-j", "k", "g", "a"])
def test_a_given_variation_gives_the_mean_by_any_contrast(contrast):
    rng = np.random.default_rng(1)
    points = positions(rng, rng.geometric(1 / 6, 400), 0, size=15)
    options = {"count_variation": 0.91, "clustered_fraction": 1, "contrast": contrast}
    fit = unblink.clusters(points, bootstrap=0, max_r=150, **options, **AS_MOLECULES)
    assert values(fit)["molecules_per_cluster"] == pytest.approx(6, rel=0.2)


def test_simulate_makes_counts_that_vary():
    settings = {
        "layout": "thomas",
        "cluster_size": 0.01,
        "clustered_fraction": 1,
        "molecules": 9000,
    }
    made = unblink.simulate(window=(0, 0, 1e6, 1e6), count_variation=0.7, **settings)
    proteins = made.tables["proteins"].to_pandas()
    counts = proteins.groupby([proteins[X] // 100, proteins[Y] // 100]).size()
    assert counts.mean() == pytest.approx(20, rel=0.1)
    assert counts.std() / counts.mean() == pytest.approx(0.7, abs=0.08)


def test_each_molecules_own_error_is_allowed_for():
    rng = np.random.default_rng(2)
    points = positions(rng, rng.poisson(8, 250), 600, size=12)
    errors = rng.choice([3, 45], len(points), p=[0.6, 0.4])
    table = (points + rng.normal(0, errors[:, None], points.shape)).assign(**{SD: errors})
    fit = unblink.clusters(table, bootstrap=0, **AS_MOLECULES)
    assert values(fit)["cluster_size"] == pytest.approx(12, rel=0.12)
    assert values(fit)["molecules_per_cluster"] == pytest.approx(8, rel=0.15)


def test_the_deconvolved_pairs_are_those_of_the_true_places():
    rng = np.random.default_rng(3)
    points = positions(rng, rng.poisson(10, 300), 0, size=30)
    table = (points + rng.normal(0, 25, points.shape)).assign(**{SD: 25})
    curve = unblink.clusters(table, bootstrap=0, **AS_MOLECULES).curves["molecule_pairs"].table
    truth = 1 + 5000**2 / 300 / (4 * np.pi * 900) * np.exp(-(curve["r"] ** 2) / 3600)
    assert curve["deconvolved"][3:] == pytest.approx(truth[3:], rel=0.25, abs=0.25)
    assert curve["estimate"][3:6].max() < 0.8 * truth[5]


@pytest.fixture(scope="module")
def two_kinds():
    large = {
        "large_cluster_size": 100,
        "large_cluster_molecules": 40,
        "large_cluster_fraction": 0.5,
    }
    return unblink.simulate(
        layout="two-populations",
        molecules=3000,
        window=(0, 0, 9000, 9000),
        cluster_size=20,
        molecules_per_cluster=6,
        **large,
    )


def test_analyze_replaces_a_model_that_is_ruled_out(two_kinds):
    options = {
        "rows": "molecules",
        "window": (0, 0, 9000, 9000),
        "bootstrap": 39,
        "simulations": 99,
    }
    proteins = two_kinds.tables["proteins"].to_pandas()[[X, Y]]
    fit = unblink.analyze(proteins, **options)
    names = ["cluster_diameter", "molecules_per_cluster", "clustered_fraction"]
    names += ["large_cluster_diameter", "large_cluster_molecules", "large_cluster_fraction"]
    assert_near_truth(fit, two_kinds, names)
    assert "two independent populations of Gaussian clusters, which" in fit.verdict
    assert "model_ruled_out" not in codes(fit)

    chosen = unblink.analyze(proteins, model="thomas", **options)
    assert fit.estimates["cluster_size"] == chosen.estimates["cluster_size"]
    assert "no typical cluster is stated" in chosen.verdict
    assert "diameter" not in chosen.verdict


@pytest.fixture(scope="module")
def without_frames():
    settings = {"molecules": 2500, "molecules_per_cluster": 8, "clustered_fraction": 1}
    made = unblink.simulate(layout="thomas", cluster_size=70, window=(0, 0, 9000, 9000), **settings)
    return made.tables["table"].to_pandas()[[X, Y, SD]]


def test_known_blinking_corrects_a_fit_without_frames(without_frames, tmp_path):
    monomers = unblink.simulate(layout="random", molecules=1500, window=(0, 0, 40_000, 40_000))
    unblink.calibrate(monomers.tables["table"], label="palm").write(tmp_path)
    rates = {"frame_rate": 25, "bleach_rate": 3, "dark_rates": 6, "return_rates": 1}
    control = {"control": tmp_path / "label.json"}
    for known, columns in (rates, [X, Y]), (control, [X, Y, SD]):
        fit = unblink.clusters(without_frames[columns], bootstrap=0, **known)
        assert values(fit)["appearances"] == pytest.approx(11.29, rel=0.08)
        assert values(fit)["molecules_per_cluster"] == pytest.approx(8, rel=0.2)
        assert "assumes that blink counts are Poisson" not in fit.verdict
    assert values(unblink.clusters(without_frames, bootstrap=0))["molecules_per_cluster"] < 6


def test_the_prior_can_be_turned_off():
    """Its median of three appearances pulls a small sample with one and a half upwards."""
    settings = PAPER | {"appearances": 1.5, "precision": 6, "molecules": 200}
    shifts = []
    for seed in range(5):
        table = unblink.simulate(**settings, seed=seed).tables["table"]
        options = {"window": PAPER["window"], "bootstrap": 0, "contrast": "pairs-and-j"}
        fits = [unblink.clusters(table, no_prior=off, **options) for off in (False, True)]
        shifts.append(np.subtract(*(values(fit)["appearances"] for fit in fits)))
    assert np.median(shifts) > 0.01


def test_the_double_cox_papers_contrast_finds_its_parameters():
    settings = PAPER | {"window": (0, 0, 12_000, 12_000), "molecules": 3730}
    truth = unblink.simulate(**settings)
    options = {"contrast": "g-root", "max_r": 300, "window": settings["window"], "bootstrap": 0}
    fit = values(unblink.clusters(truth.tables["table"], **options))
    for name in "cluster_size", "molecules_per_cluster", "precision", "noise_fraction":
        assert fit[name] == pytest.approx(values(truth)[name], rel=0.3), name


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"count_variation": 1, "model": "ising"}, "cannot be set for ising"),
        ({"count_variation": 1, "contrast": "likelihood"}, "is for Poisson counts"),
        ({"count_variation": 0, "molecules_per_cluster": 0.5}, "must be above 1"),
        ({"no_prior": True}, "no_prior is for localizations with no frames"),
        ({"rows": "auto", "dbscan_radius": 50}, "DBSCAN is run on molecules"),
        ({"bleach_rate": 1, "dark_rates": 1, "return_rates": 1}, "need unmerged rows"),
    ],
)
def test_options_that_do_not_go_together(options, message):
    points = pd.DataFrame(np.random.default_rng(0).uniform(0, 5000, (200, 2)), columns=[X, Y])
    with pytest.raises(unblink.OptionError, match=message):
        unblink.clusters(points, bootstrap=0, **AS_MOLECULES | options)
