import numpy as np
import pytest
import shapely

import unblink
from clustering import BLINKING, PAPER
from helpers import X, Y, assert_near_truth, values, warnings_about

CLUSTER = ["cluster_size", "molecules_per_cluster", "cluster_density"]
CLEAR = PAPER | {"window": (0, 0, 7000, 7000), "molecules": 1500, "molecules_per_cluster": 6}
CLEAR |= {"cluster_size": 70, "appearances": 5, "precision": 10, "noise_fraction": 0.3}
MODELS = ["double-thomas", "thomas-exponential"]


def simulated(**settings):
    return unblink.simulate(**settings).tables["table"]


@pytest.mark.parametrize("model", MODELS)
def test_positions_alone_give_every_parameter(model):
    truth = unblink.simulate(**CLEAR | {"layout": model})
    options = {"model": model, "window": CLEAR["window"], "bootstrap": 39, "simulations": 39}
    fit = unblink.clusters(truth.tables["table"], **options)
    assert_near_truth(fit, truth, truth.estimates)
    assert values(fit)["cluster_size"] == pytest.approx(70, rel=0.2)
    assert values(fit)["fit_p_value"] > 0.05
    errors = fit.tables["bootstrap"].to_pandas().set_index("estimate")
    assert set(errors.index) == set(truth.estimates)
    assert errors.relative_error.between(0.005, 0.25).all()
    assert (errors.relative_bias.abs() < errors.relative_error).all()


@pytest.mark.parametrize("seed", [1, 2])
def test_dense_clusters_are_not_taken_for_one_wide_scale(seed):
    settings = {"window": (0, 0, 8000, 8000), "molecules": 2000, "molecules_per_cluster": 8}
    table = simulated(**CLEAR | settings | {"cluster_size": 50, "seed": seed})
    fit = unblink.clusters(table, window=settings["window"], bootstrap=0)
    assert values(fit)["cluster_size"] == pytest.approx(50, rel=0.1)


@pytest.mark.parametrize("model", MODELS)
def test_frames_separate_background_from_unclustered_molecules(model):
    truth = unblink.simulate(**BLINKING | {"layout": model})
    fit = unblink.clusters(truth.tables["table"], model=model, bootstrap=39)
    assert_near_truth(fit, truth, [*CLUSTER, "clustered_fraction", "noise_fraction"])
    assert values(fit)["molecules_per_cluster"] == pytest.approx(12, rel=0.15)
    assert values(fit)["appearances"] == pytest.approx(11.29, rel=0.06)
    assert fit.verdict.startswith("The molecules are clustered, beyond")


def test_the_molecules_pair_correlation_is_that_of_the_proteins():
    fit = unblink.clusters(simulated(**BLINKING | {"molecules": 4000}), bootstrap=0)
    curve = fit.curves["molecule_pairs"].table
    density, variance = 4000 * 0.7 / 12 / 8000**2, 45**2 + 8**2
    expected = 1 + 0.7**2 / density / (4 * np.pi * variance) * np.exp(
        -(curve["r"] ** 2) / 4 / variance
    )
    assert curve["estimate"][4:] == pytest.approx(expected[4:], rel=0.2)


@pytest.mark.parametrize("name", [*CLUSTER, "appearances", "precision", "noise_fraction"])
def test_any_parameter_can_be_fixed(name):
    truth = unblink.simulate(**CLEAR)
    given = values(truth)[name]
    fit = unblink.clusters(truth.tables["table"], bootstrap=19, **{name: given})
    assert fit.estimates[name][:3] == (given, None, None)
    assert {key: values(fit)[key] for key in truth.estimates} == pytest.approx(
        values(truth), rel=0.2
    )


def test_parameters_can_be_fixed_under_blinking():
    given = {"clustered_fraction": 0.7, "molecules_per_cluster": 12}
    fit = unblink.clusters(simulated(**BLINKING), bootstrap=0, **given)
    assert {name: values(fit)[name] for name in given} == pytest.approx(given)
    assert values(fit)["cluster_size"] == pytest.approx(45, rel=0.1)


@pytest.mark.parametrize("rows", ["auto", "molecules", "points"])
def test_unclustered_data_get_no_cluster_size(rows):
    for seed in range(5):
        tables = unblink.simulate(layout="random", noise_fraction=0.1, seed=seed).tables
        if rows == "auto":
            fit = unblink.clusters(tables["table"])
        else:
            proteins = tables["proteins"].to_pandas()[[X, Y]]
            fit = unblink.clusters(proteins, rows="molecules" if rows == "molecules" else "auto")
        assert [values(fit)[name] for name in CLUSTER] == [None] * 3
        assert fit.verdict.startswith("There is no evidence of clustering")


def test_repeats_alone_are_one_scale():
    verdicts = []
    for seed in range(6):
        rng = np.random.default_rng(seed)
        molecules = np.repeat(rng.uniform(0, 4000, (500, 2)), rng.poisson(4, 500), axis=0)
        fit = unblink.clusters(rng.normal(molecules, 20), bootstrap=0)
        assert warnings_about(fit, "two scales cannot be told apart")
        verdicts.append(fit.verdict.split(",")[0])
        if values(fit)["cluster_size"] is None:
            assert values(fit)["precision"] == pytest.approx(20, rel=0.1)
            assert values(fit)["appearances"] == pytest.approx(4, rel=0.15)
    assert verdicts.count("The points group at one scale only") >= 3


def test_merged_rows_and_coincident_points(corrected):
    molecules = corrected.tables["molecules"].to_pandas()
    fit = unblink.clusters(molecules.iloc[[*range(len(molecules)), 0, 1, 1]], bootstrap=0)
    assert values(fit)["cluster_size"] == pytest.approx(50, rel=0.2)
    assert warnings_about(fit, "already merged")


def test_a_fit_that_fails_says_why():
    points = np.repeat(np.random.default_rng(0).uniform(0, 3000, (200, 2)).round(), 3, axis=0)
    with pytest.raises(unblink.NumericalError, match=r"the fit failed.*rows are duplicated"):
        unblink.clusters(points)


def test_a_wrong_model_fails_its_envelope_test():
    fit = unblink.clusters(
        simulated(**BLINKING), cluster_size=150, bootstrap=0, simulations=99, functions="L,g"
    )
    assert values(fit)["fit_p_value"] <= 0.02
    band = fit.curves["fit_g"].table
    assert (band["estimate"] > band["high"]).any()


@pytest.mark.parametrize(("points", "functions"), [("molecules", "L,J"), ("localizations", "L")])
def test_blinking_is_not_taken_for_clustering(points, functions):
    region = shapely.Point(0, 0).buffer(1800, 4)
    options = {"roi": region, "simulations": 39, "points": points, "functions": functions}

    def p_value(seed, **settings):
        table = simulated(roi=region, molecules=250, noise_fraction=0.1, seed=seed, **settings)
        return values(unblink.test_csr(table, **options))["p_value"]

    random = [p_value(seed, layout="random") for seed in range(16)]
    assert np.sum(np.less_equal(random, 0.05)) <= 3
    assert 0.3 < np.mean(random) < 0.8
    assert p_value(0, layout="clusters") <= 0.05


def test_blinking_that_outlasts_the_recording_is_no_clustering():
    dye = {"bleach_rate": 0.3, "return_rates": 0.005, "activation_rate": 0.02, "last_frame": 10000}
    result = unblink.test_csr(simulated(layout="random", **dye), simulations=19)
    assert result.verdict.startswith("There is no evidence of clustering")
    assert "cannot be told from the table" in result.warnings[0]


def test_a_regular_pattern_is_not_called_clustered():
    grid = np.mgrid[0:3000:150, 0:3000:150].reshape(2, -1).T
    points = grid + np.random.default_rng(0).normal(0, 20, grid.shape)
    result = unblink.test_csr(points, rows="molecules", simulations=1999, envelope="rank")
    assert "more evenly than random" in result.verdict


def test_threads_and_resolved_options_make_no_difference(table):
    first = unblink.analyze(table, bootstrap=19, simulations=19, threads=1)
    second = unblink.analyze(table[::-1], **first.options, threads=3)
    assert first.estimates == second.estimates
    assert [c.table for c in first.curves.values()] == [c.table for c in second.curves.values()]


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ([X, Y], {"clustered_fraction": 0.5}, "clustered_fraction needs frames"),
        ([X, Y], {"dark_states": 2}, "the blinking of this table is not fitted"),
        ([X, Y, "frame"], {"appearances": 3}, "appearances can be fixed only"),
        ([X, Y, "frame"], {"simulations": 5, "bootstrap": 0}, "needs at least 19"),
        ([X, Y], {"window": (0, 0, 100, 100)}, "too few points"),
    ],
)
def test_options_that_cannot_apply(table, columns, options, message):
    with pytest.raises(unblink.Error, match=message):
        unblink.clusters(table[columns], **options)


@pytest.mark.parametrize(("count", "simulations"), [(300, 499), (31_000, 99)])
def test_analyze_simulates_less_often_for_a_whole_cell(count, simulations):
    points = np.random.default_rng(0).uniform(0, 30_000, (count, 2))
    result = unblink.analyze(points, rows="molecules", max_r=100)
    assert result.options["simulations"] == simulations
    assert result.options["bootstrap"] == (200 if count < 30_000 else 39)
    p_value = values(result)["p_value"] * (simulations + 1)
    assert p_value == pytest.approx(round(p_value))
