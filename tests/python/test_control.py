"""Calibrating a label, and using it as a control."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import unblink
from helpers import X, Y, codes, shared_file, unblink_command, values, warnings_about
from labels import real


def monomers(label="dstorm", molecules=600, side=30_000, **options):
    window = (0, 0, side, side)
    simulation = unblink.simulate(
        label=label, layout="random", molecules=molecules, window=window, seed=1, **options
    )
    return simulation.tables["table"]


def with_dimers(share, label="dstorm", **options):
    places = np.random.default_rng(2).uniform(0, 6000, (round(800 * (1 - share / 2)), 2))
    proteins = np.vstack([places, places[: 800 - len(places)]])
    simulation = unblink.simulate(pd.DataFrame(proteins, columns=[X, Y]), label=label, **options)
    return simulation.tables["table"]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("control")
    monomers().to_pandas().to_csv(folder / "monomers.csv", index=False)
    done = unblink_command(
        "calibrate", folder / "monomers.csv", "--frame-rate", 50, "--out", folder / "label"
    )
    assert done.returncode == 0, done.stderr
    return folder / "label" / "label.json"


def test_calibrate_gives_curves_that_the_label_follows(saved):
    result = unblink.load(saved.parent)
    assert result.estimates["molecules"].value == pytest.approx(600, rel=0.04)
    for name in ("blink_counts", "lit_times", "dark_times"):
        curve = result.curves[name].table
        assert np.abs(curve["estimate"] - curve["theory"]).max() < 0.06, name


@pytest.mark.parametrize("share", [0, 0.6])
def test_a_control_tells_dimers_from_returns(saved, share):
    result = unblink.correct(with_dimers(share), frame_rate=50, control=saved)
    _, low, high, _ = result.estimates["monomer_fraction"]
    assert low <= 1 - share <= high
    assert high - low < 0.35
    assert result.estimates["molecules"].value == pytest.approx(800, rel=0.1)
    alone = unblink.load(saved.parent).estimates["localizations_per_molecule"].value
    assert result.estimates["localizations_per_molecule"].value == pytest.approx(alone, rel=0.15)
    assert "By the control" in result.verdict
    assert result.warnings == []


def test_dimers_that_an_imprecise_label_hides_stay_within_the_interval(tmp_path):
    shared_file("labels/pscfp2.csv")
    rng = np.random.default_rng(0)
    control, _ = real("pscfp2", rng.uniform(0, 30_000, (1500, 2)), rng, side=30_000)
    unblink.calibrate(control, label="palm").write(tmp_path)
    spots = rng.uniform(0, 4000, (840, 2))
    sample, _ = real("pscfp2", np.vstack([spots, spots[:360]]), rng)
    result = unblink.kinetics(sample, control=tmp_path / "label.json")
    assert result.estimates["monomer_fraction"].low < 0.45
    assert "oligomers_unresolved" in codes(result)


def test_a_table_and_its_saved_label_are_the_same_control(saved):
    table = with_dimers(0.6)
    from_file = values(unblink.kinetics(table, frame_rate=50, control=saved))
    from_table = unblink.kinetics(table, frame_rate=50, control=saved.parents[1] / "monomers.csv")
    assert values(from_table) == pytest.approx(from_file)


def test_a_loaded_calibration_writes_the_same_label(saved, tmp_path):
    unblink.load(saved.parent).write(tmp_path)
    assert (tmp_path / "label.json").read_text() == saved.read_text()


def test_proteins_that_are_not_seen_raise_the_share_in_groups(saved):
    table = with_dimers(0.4)
    seen, all_of_them = (
        values(unblink.kinetics(table, control=saved, detection_efficiency=efficiency))
        for efficiency in (1, 0.6)
    )
    assert all_of_them["monomer_fraction"] < seen["monomer_fraction"] - 0.2
    with pytest.raises(unblink.OptionError, match="need a control"):
        unblink.kinetics(table, detection_efficiency=0.6)


def test_a_small_or_dense_control_says_which():
    assert "control_small" in codes(unblink.calibrate(monomers(molecules=60)))
    with pytest.raises(unblink.DataError, match="too small"):
        unblink.calibrate(monomers(molecules=10))
    assert "control_dense" in codes(unblink.calibrate(monomers("palm", side=3500)))
    with pytest.raises(unblink.DataError, match="too dense"):
        unblink.calibrate(monomers("palm", side=1000))


def test_a_control_of_other_imaging_says_which(saved):
    table = with_dimers(0)
    with pytest.raises(unblink.DataError, match="another frame rate: 50 Hz"):
        unblink.kinetics(table, frame_rate=100, control=saved)
    with pytest.raises(unblink.DataError, match="another label: dSTORM"):
        unblink.kinetics(table, label="paint", control=saved)
    faster = unblink.kinetics(with_dimers(0, frame_rate=150), control=saved)
    assert warnings_about(faster, "another frame rate")
    assert warnings_about(unblink.kinetics(with_dimers(0, "palm"), control=saved), "another label")


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda label: label.pop("unblink_label_format"), "not a label.json"),
        (lambda label: label.update(unblink_label_format=2), "later release"),
        (lambda label: label["parameters"].pop("frailty"), "frailty is missing"),
        (lambda label: label["parameters"].update(stays_lit=[2, 0.5]), "stays_lit must be"),
        (lambda label: label["parameters"].update(laser_power=[]), "laser_power is missing"),
        (lambda label: label["parameters"].update(frames="many"), "not a list of numbers"),
    ],
)
def test_a_damaged_label_is_refused_with_its_cause(saved, tmp_path, damage, words):
    label = json.loads(saved.read_text())
    damage(label)
    Path(tmp_path, "label.json").write_text(json.dumps(label))
    with pytest.raises(unblink.DataError, match=f"control cannot be used.*{words}"):
        unblink.kinetics(monomers(), control=tmp_path / "label.json")
