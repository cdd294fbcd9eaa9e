import numpy as np
import pytest

import unblink
from helpers import SD, X, Y, assert_near_truth, two_bursts_of_activation, values, warnings_about

MAIN = ["molecules", "bleach_rate", "dark_rate", "return_rate", "localizations_per_molecule"]
TWO_DARK = {"dark_rates": [5, 4], "return_rates": [6, 0.3]}


@pytest.mark.parametrize("quick", [False, True])
@pytest.mark.parametrize(
    "settings",
    [
        {"layout": "random"},
        {"layout": "fibers", "dark_rates": 12, "return_rates": 0.5},
        {"noise_fraction": 0.3, "precision_scale": 1.6},
        {"miss_probability": 0.2, **TWO_DARK},
        {"molecules": 1500, "activation_rate": 0.001, "last_frame": 25000},
    ],
    ids=str,
)
def test_estimates_hold_the_truth(settings, quick):
    simulation = unblink.simulate(seed=5, **settings)
    fit = unblink.kinetics(simulation.tables["table"], frame_rate=25, quick=quick)
    assert_near_truth(fit, simulation, set(simulation.estimates) - {"dark_states"})
    assert values(fit)["dark_states"] == values(simulation)["dark_states"]
    molecules = fit.estimates["molecules"]
    # With much background the ratio lies between 1.07 and 1.17, depending on the seed of the fit.
    assert molecules.high / molecules.low < (1.4 if quick else 1.2)
    assert fit.warnings == []


def test_intervals_are_neither_too_narrow_nor_too_wide():
    scores = []
    for seed in range(30):
        simulation = unblink.simulate(molecules=300, noise_fraction=0.05, seed=seed)
        fit = unblink.kinetics(simulation.tables["table"], frame_rate=25)
        for name in MAIN:
            value, _, high, _ = fit.estimates[name]
            scores.append(1.96 * np.log(values(simulation)[name] / value) / np.log(high / value))
    assert 0.75 < np.sqrt(np.mean(np.square(scores))) < 1.25


def test_three_dark_states_are_found_and_listed():
    rates = {"dark_rates": [4, 4, 4], "return_rates": [10, 1, 0.15]}
    simulation = unblink.simulate(
        layout="random", molecules=4000, window=(0, 0, 12000, 12000), **rates
    )
    states = unblink.kinetics(simulation.tables["table"], frame_rate=25).tables["dark_states"]
    assert states["dark_rate [1/s]"] == pytest.approx(rates["dark_rates"], rel=0.15)
    assert states["return_rate [1/s]"] == pytest.approx(rates["return_rates"], rel=0.15)


def test_dimers_are_not_taken_for_a_slow_dark_state():
    dimers = {"molecules_per_cluster": 2, "cluster_size": 3, "clustered_fraction": 1}
    for seed in range(12):
        fit = unblink.kinetics(unblink.simulate(seed=seed, **dimers).tables["table"])
        assert values(fit)["molecules"] == pytest.approx(500, rel=0.04)
        assert warnings_about(fit, "oligomers")


def test_without_a_frame_rate_times_are_in_frames(table, corrected):
    fit = unblink.kinetics(table)
    assert fit.estimates["bleach_rate"].unit == "1/frame"
    assert values(fit)["bleach_rate"] * 25 == pytest.approx(values(corrected)["bleach_rate"])
    assert fit.estimates["lifetime_q99"].unit == "frames"
    assert values(fit)["lifetime_q99"] / 25 == pytest.approx(values(corrected)["lifetime_q99"])


@pytest.mark.parametrize("quick", [False, True])
def test_given_values_are_kept_and_have_no_interval(table, quick):
    given = {"dark_states": 2, "miss_probability": 0.05, "precision_scale": 1.1}
    given["noise_fraction"] = 0.2
    fit = unblink.kinetics(table, quick=quick, **given)
    assert {name: fit.estimates[name][:3] for name in given} == {
        name: (value, None, None) for name, value in given.items()
    }


def test_a_ramped_laser_gives_no_total_unless_an_exponential_is_forced():
    table = two_bursts_of_activation("random")
    fit = unblink.kinetics(table)
    assert values(fit)["molecules"] == pytest.approx(600, rel=0.03)
    assert values(fit)["activation_rate"] is values(fit)["molecules_total"] is None
    assert "constant rate" in fit.estimates["molecules_total"].label
    assert fit.warnings == []
    assert values(unblink.kinetics(table, activation="exponential"))["molecules_total"] > 590
    assert warnings_about(unblink.kinetics(table, activation="steady"), "set to steady")


def test_noise_fraction_from_a_background_window():
    cell = np.random.default_rng(0).uniform(0, 3000, (400, 2))
    table = unblink.simulate(cell, window=(0, 0, 6000, 3000), noise_fraction=0.3).tables["table"]
    fit = unblink.kinetics(
        table, window=(0, 0, 3000, 3000), background_window=(3500, 0, 5500, 3000)
    )

    def count(left, right):
        x, y = table[X], table[Y]
        return np.sum((x >= left) & (x <= right) & (y >= 0) & (y <= 3000))

    value, low, high, _ = fit.estimates["noise_fraction"]
    in_region = count(3500, 5500) * 1.5 / count(0, 3000)
    alone = unblink.kinetics(table, window=(0, 0, 3000, 3000)).estimates["noise_fraction"]
    assert min(alone.value, in_region) < value < max(alone.value, in_region)
    assert high - low < min(alone.high - alone.low, 3.92 * value / np.sqrt(count(3500, 5500)))
    assert values(fit)["molecules"] == pytest.approx(400, rel=0.03)


def test_precision_is_estimated_when_the_table_states_none(table):
    fit = unblink.kinetics(table.drop(columns=SD), frame_rate=25)
    assert values(fit)["precision"] == pytest.approx(17, rel=0.15)
    assert values(fit)["precision_scale"] is None
    assert values(fit)["molecules"] == pytest.approx(500, rel=0.04)
    assert warnings_about(fit, "no uncertainty column")
    assert values(unblink.kinetics(table.drop(columns=SD), precision=18))["precision"] == 18


def test_close_pairs_match_brute_force_and_the_model(table, corrected):
    curve = unblink.kinetics(table, precision_scale=1).curves["close_pairs"].table
    for row, lag in enumerate([1, 2, 3]):
        pairs = table.merge(table.assign(frame=table.frame - lag), on="frame", suffixes=("", "2"))
        squared = (pairs[X] - pairs[X + "2"]) ** 2 + (pairs[Y] - pairs[Y + "2"]) ** 2
        ratio = squared / (pairs[SD] ** 2 + pairs[SD + "2"] ** 2)
        assert curve["lag"][row] == lag
        assert curve["estimate"][row] == pytest.approx(np.exp(-ratio[ratio <= 9] / 2).sum(), 1e-5)
    assert np.mean((curve["low"] <= curve["theory"]) & (curve["theory"] <= curve["high"])) > 0.75

    activation = corrected.curves["activation"].table
    expected = 500 * 0.004 * np.exp(-0.004 * activation["lag"])
    assert activation["theory"][:8] == pytest.approx(expected[:8], rel=0.15)
    assert activation["estimate"].sum() == pytest.approx(expected.sum(), rel=0.05)
