"""Labels that behave as real ones do: their counts, their kind, and the verdict on them."""

import functools

import numpy as np
import pandas as pd
import pytest

import unblink
from helpers import X, Y, codes, shared_file, values

QUICK = {"simulations": 99, "bootstrap": 0, "skip_comparison": True}


@functools.cache
def simulated(label, layout="random", **options):
    return unblink.simulate(label=label, layout=layout, molecules=300, **options)


def run(analysis, simulation, **options):
    rate = simulation.options["frame_rate"]
    return analysis(simulation.tables["table"], frame_rate=rate, **options)


def holds_the_count(fit, simulation):
    value, low, high, _ = fit.estimates["molecules"]
    truth = simulation.estimates["molecules"].value
    return low <= truth <= high and high - low < 0.25 * value


@pytest.mark.parametrize(("label", "name"), [("dstorm", "dSTORM"), ("paint", "DNA-PAINT")])
def test_auto_finds_the_label_says_why_and_counts_its_molecules(label, name):
    simulation = simulated(label)
    fit = run(unblink.correct, simulation)
    assert fit.options["label"] == label
    assert f"taken to be {name}, as a spot lights up" in fit.verdict
    assert codes(fit) == ["label_chosen"]
    assert holds_the_count(fit, simulation)
    assert values(run(unblink.correct, simulation, label=label)) == values(fit)


def test_palm_is_chosen_without_a_warning_even_under_a_ramped_laser():
    fit = run(
        unblink.correct, simulated("palm", laser_ramp=30, last_frame=8000, activation_rate=0.001)
    )
    assert "taken to be PALM" in fit.verdict
    assert fit.estimates["molecules_total"].value is None
    assert fit.warnings == []


def test_paint_gives_its_times_and_takes_sticking_for_background():
    simulation = simulated("paint", sticking=3)
    found = values(run(unblink.correct, simulation, label="paint"))
    # A binding is seen in one frame more than it lasts.
    assert found["binding_time"] == pytest.approx(1 / 3 + 0.1, rel=0.1)
    assert found["dark_time"] == pytest.approx(1 / 0.008, rel=0.08)
    assert found["shared_error"] == pytest.approx(2, rel=0.2)
    assert found["noise_fraction"] == pytest.approx(values(simulation)["noise_fraction"], rel=0.1)
    assert found["molecules"] == pytest.approx(300, rel=0.04)


@pytest.mark.parametrize("laser", [{"laser_ramp": 10}, {"laser_period": 200}])
def test_a_dye_is_counted_under_a_ramped_or_pulsed_laser(laser):
    simulation = simulated("dstorm", **laser)
    assert holds_the_count(run(unblink.correct, simulation, label="dstorm"), simulation)


def test_a_thousand_localizations_per_molecule_give_a_narrow_interval():
    simulation = unblink.simulate(
        label="paint",
        layout="random",
        molecules=30,
        bleach_rate=1e-5,
        dark_rates=1,
        return_rates=0.06,
    )
    assert values(simulation)["localizations_per_molecule"] > 1000
    assert holds_the_count(run(unblink.correct, simulation, label="paint"), simulation)


@pytest.mark.parametrize(("label", "leaves_many_pieces"), [("dstorm", True), ("paint", False)])
def test_single_molecules_are_not_clustered_even_under_the_wrong_label(label, leaves_many_pieces):
    result = run(unblink.analyze, simulated(label), label="palm", **QUICK)
    assert result.estimates["p_value"].value > 0.05
    assert result.estimates["cluster_size"].value is None
    if leaves_many_pieces:
        assert values(result)["sites"] < 0.9 * values(result)["molecules"]
    assert "label_mismatch" in codes(result)


@functools.cache
def dimers(clustered):
    rng = np.random.default_rng(1)
    places = rng.uniform(0, 4000, (600, 2))
    if clustered:
        places = np.repeat(places[:75], 8, axis=0) + rng.normal(0, 50, (600, 2))
    return unblink.simulate(pd.DataFrame(np.tile(places, (2, 1)), columns=[X, Y]))


@pytest.mark.parametrize(
    "analysis", [unblink.analyze, unblink.test_csr, unblink.clusters, unblink.compare]
)
def test_dimers_are_reported_apart_and_are_no_clusters(analysis):
    result = run(analysis, dimers(clustered=False), label="palm")
    found = values(result)
    assert found["molecules_per_site"] == pytest.approx(2, abs=0.2)
    assert found["sites"] == pytest.approx(600, rel=0.1)
    assert found.get("p_value", 1) > 0.05
    assert found.get("cluster_size") is None
    assert "models" not in result.tables
    assert "returns of one molecule or oligomers, and a control tells which" in result.verdict


def test_dimers_do_not_bias_the_clusters_that_they_lie_in():
    result = run(unblink.clusters, dimers(clustered=True), label="palm", bootstrap=0)
    found = values(result)
    assert found["cluster_size"] == pytest.approx(50, rel=0.2)
    assert found["molecules_per_cluster"] == pytest.approx(8, rel=0.25)
    assert len(result.tables["membership"]["id"]) > 1.5 * found["points"]


def test_the_wrong_label_for_a_protein_is_noticed():
    assert "label_mismatch" in codes(run(unblink.correct, simulated("palm"), label="paint"))


def test_quick_links_a_dye_all_the_same():
    fit = run(unblink.kinetics, simulated("dstorm"), label="dstorm", quick=True)
    assert codes(fit) == ["quick_unused"]
    assert holds_the_count(fit, simulated("dstorm"))


def test_real_single_sites_and_molecules_are_counted():
    sites = unblink.correct(shared_file("experiments/paint_38_sites.csv"))
    assert sites.options["label"] == "paint"
    assert 36 <= sites.estimates["molecules"].value <= 40
    assert (
        unblink.kinetics(shared_file("experiments/paint_origami.csv")).options["label"] == "paint"
    )
    monomers = unblink.correct(shared_file("experiments/pscfp2_monomers.csv"))
    assert monomers.estimates["molecules"].value == pytest.approx(721, rel=0.1)


def test_real_fibrils_are_not_taken_for_beads():
    table = shared_file("experiments/polcam_fibrils.txt")
    assert "beads" not in codes(unblink.summary(table, uncertainty_column="uncertainty_xy"))
