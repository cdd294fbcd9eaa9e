"""What real recordings hold beside molecules: beads, drift, duplicates and wild values."""

import re

import numpy as np
import pandas as pd
import pytest

import unblink
from helpers import SD, X, Y, values, warnings_about

STEADY = {"activation": "steady", "last_frame": 20000}


def simulated(**settings):
    return unblink.simulate(**settings).tables["table"].to_pandas()


def spot(frames, drift=0, spread=4, place=2000):
    x, y = np.random.default_rng(abs(place)).normal(place, spread, (2, len(frames)))
    return pd.DataFrame({X: x + np.linspace(0, drift, len(x)), Y: y, "frame": frames, SD: 4})


def screened(table, **options):
    return unblink.summary(table, functions="G", whole_field=True, **options)


def left_out(result):
    return result.tables["localizations"]["molecule"] == -1


def drift_told(result):
    found = [
        re.search(r"move by about (\d+) nm", text) for text in warnings_about(result, "drift:")
    ]
    return float(found[0][1]) if found else None


@pytest.mark.parametrize(
    ("frames", "drift"),
    [
        (np.arange(1, 38000), 0),
        (np.arange(1, 38000), 600),
        (np.arange(1000, 2000), 0),
        (np.flatnonzero(np.arange(38000) % 100 < 60), 0),
        (np.flatnonzero(np.random.default_rng(1).random(38000) < 0.3), 0),
        (np.sort(np.r_[1:38000, 1:38000:7]), 600),
    ],
    ids=["fixed", "drifting", "fading", "flickering", "dim", "drifting and detected twice"],
)
def test_a_bead_is_left_out_and_reported(table, corrected, frames, drift):
    result = unblink.correct(pd.concat([table, spot(frames, drift)]), frame_rate=25)
    (report,) = warnings_about(result, "fiducial bead")
    assert "Left out 1 spot" in report
    assert "y = 2000 nm" in report
    assert left_out(result)[len(table) :].all()
    for name in "molecules", "bleach_rate":
        assert values(result)[name] == pytest.approx(values(corrected)[name], rel=0.05)
    assert drift_told(result) == (pytest.approx(drift, rel=0.1) if drift else None)


def test_beads_are_left_out_of_summaries_too_and_do_not_set_the_uncertainty(table):
    beads = [spot(np.arange(1, 38000), place=place).assign(**{SD: 0.5}) for place in (-300, 4500)]
    result = screened(pd.concat([table, *beads]))
    assert warnings_about(result, "Left out 2 spots")
    assert values(result)["points"] == len(table)


def test_a_bead_in_a_merged_table_is_left_out(corrected):
    merged = corrected.tables["molecules"].to_pandas()
    result = screened(pd.concat([merged, spot(np.arange(1, 38000, 40)).assign(detections=38)]))
    assert warnings_about(result, "Left out 1 spot")
    assert values(result)["points"] == pytest.approx(len(merged), abs=2)


def test_a_spot_too_brief_for_a_bead_is_named(table):
    result = unblink.correct(pd.concat([table, spot(np.arange(1000, 1480))]))
    assert warnings_about(result, "The spot at x = 2000 nm, y = 2000 nm")


@pytest.mark.parametrize(
    "settings",
    [
        {"layout": "random"},
        {"layout": "fibers", "noise_fraction": 0.4},
        {"molecules": 40},
        {"molecules": 5000, "molecules_per_cluster": 300, "activation_rate": 0.02},
        {"molecules": 2000, "molecules_per_cluster": 2, "cluster_size": 3},
        {"molecules": 200, "bleach_rate": 0.2, "dark_rates": 0.1},
    ],
    ids=["random", "fibers", "few", "busy clusters", "dimers", "long lit"],
)
def test_clean_recordings_lose_nothing(settings):
    for seed in range(5):
        table = simulated(seed=seed, **settings)
        result = screened(table)
        assert (values(result)["points"], drift_told(result)) == (len(table), None)


@pytest.mark.parametrize("length", [150, 700])
@pytest.mark.parametrize("course", [lambda t: t, lambda t: np.sin(np.pi * t)], ids=["on", "back"])
def test_drift_shows_in_the_structures(length, course):
    table = simulated(**STEADY)
    table[[X, Y]] += length * np.outer(course(table.frame / 20000), [0.6, -0.8])
    assert drift_told(screened(table)) == pytest.approx(length, rel=0.4)


def test_a_field_that_lights_up_from_one_side_is_not_drift():
    table = simulated(molecules=4000, **STEADY)
    early = simulated(molecules=2000, window=(0, 0, 2000, 4000), activation_rate=0.02, seed=1)
    assert drift_told(screened(pd.concat([table, early]))) is None


def test_duplicated_rows_count_once(table, corrected):
    result = unblink.correct(pd.concat([table, table[::3]]), frame_rate=25)
    assert result.estimates == corrected.estimates
    assert left_out(result).sum() == len(table[::3])
    assert warnings_about(result, f"Left out {len(table[::3])} rows with the same frame")


def test_without_frames_only_rounded_positions_may_coincide(table):
    twice = pd.concat([table, table])[[X, Y]]
    assert values(screened(twice))["points"] == len(table)
    rounded = screened(twice.round())
    assert values(rounded)["points"] == len(twice)
    assert warnings_about(rounded, "rounded to whole nm")


@pytest.mark.parametrize("share", [0.03, 0.3])
def test_a_spot_detected_twice_counts_once(table, corrected, share):
    again = table.sample(frac=share, random_state=0)
    again[[X, Y]] += np.random.default_rng(0).normal(0, 12, (len(again), 2))
    again[SD] *= 1.5
    result = unblink.correct(pd.concat([table, again]), frame_rate=25)
    assert warnings_about(result, "detected twice")
    assert left_out(result)[len(table) :].all()
    assert left_out(result)[: len(table)].mean() < 0.01
    assert values(result)["molecules"] == pytest.approx(values(corrected)["molecules"], rel=0.02)


def test_a_pause_in_the_recording_makes_no_double_detections(table):
    later = table.assign(frame=table.frame + 10**8)
    assert values(screened(pd.concat([table, later])))["points"] == 2 * len(table)


def test_rows_merged_into_whole_molecules_are_for_clustering_only(corrected):
    merged = corrected.tables["molecules"].to_pandas()
    nstorm = merged.rename(columns={X: "Xc", Y: "Yc", "detections": "Length"}).assign(Link=0)
    assert values(screened(nstorm))["points"] == len(merged)
    fit = unblink.clusters(nstorm, bootstrap=0)
    assert values(fit)["cluster_size"] == pytest.approx(50, rel=0.25)
    assert warnings_about(fit, "already merged")
    with pytest.raises(unblink.DataError, match="already merged"):
        unblink.correct(nstorm)


@pytest.mark.parametrize(
    ("wild", "words"),
    [
        ({"frame": 9e8}, "a frame far outside"),
        ({SD: 1e6}, "an uncertainty over 20 times"),
        ({X: 1e9}, "far outside the field"),
        ({X: 2e9}, "a length over a metre"),
        ({SD: 3e12}, "a length over a metre"),
        ({Y: -50000}, "far outside the field"),
    ],
)
def test_one_wild_value_changes_nothing(table, corrected, wild, words):
    row = table[100:101].assign(**{X: 1234.5} | wild)
    result = unblink.correct(pd.concat([table, row]), frame_rate=25)
    assert result.estimates == corrected.estimates
    (warning,) = result.warnings
    assert words in warning
    assert f"row {len(table) + 1}." in warning


def test_a_far_row_stays_in_a_window_that_asks_for_it(table):
    rows = pd.concat([table, table[:1].assign(**{X: 50000})])
    assert values(screened(rows, window=(0, 0, 60000, 4000)))["points"] > len(table) * 0.99
    assert not warnings_about(screened(rows, window=(0, 0, 60000, 4000)), "far outside")


def test_a_frame_past_its_limit_is_refused(table):
    with pytest.raises(unblink.DataError, match=f"row {len(table) + 1}: .*from 0 to 1000000000"):
        unblink.correct(pd.concat([table, table[:1].assign(frame=2e9)]))


@pytest.mark.parametrize(
    ("frames", "spread"),
    [(np.full(100_000, 50), 0), (np.full(100_000, 50), 10), (np.arange(100_000) // 3, 10)],
    ids=["copies", "in one frame", "all the time"],
)
def test_100000_rows_on_one_spot_are_left_out(table, corrected, frames, spread):
    result = unblink.correct(pd.concat([table, spot(frames, spread=spread)]))
    assert left_out(result).sum() == pytest.approx(100_000, abs=200)
    assert values(result)["molecules"] == pytest.approx(values(corrected)["molecules"], rel=0.02)


@pytest.mark.parametrize(
    ("rows", "spread", "message"),
    [
        (100_000, 10, "square of 100 nm .* the limit is 20000"),
        (100_000, 100, "square of 500 nm .* the limit is 50000"),
        (15_000, 10, "over a quarter of all"),
    ],
)
def test_a_crowd_with_no_frames_is_refused_unless_the_region_avoids_it(
    table, rows, spread, message
):
    crowd = pd.concat([table, spot(np.zeros(rows), spread=spread)])[[X, Y]]
    with pytest.raises(unblink.DataError, match=message):
        unblink.analyze(crowd)
    assert values(screened(crowd, window=(0, 0, 4000, 1000)))["points"] > 100
