"""Data that the model does not suit get a warning or an error that names the cause."""

import numpy as np
import pytest

import unblink
from helpers import SD, X, Y, two_bursts_of_activation, warnings_about


def simulated(**settings):
    return unblink.simulate(**settings).tables["table"].to_pandas()


def test_unusable_rows_are_left_out_and_counted(table):
    table["note"] = np.nan
    table.loc[3, X], table.loc[8, Y], table.loc[9, SD], table.loc[20, SD] = (
        np.nan,
        np.inf,
        np.nan,
        0,
    )
    result = unblink.correct(table)
    left_out = np.flatnonzero(result.tables["localizations"]["molecule"] == -1)
    assert list(left_out) == [3, 8, 9, 20]
    (warning,) = result.warnings
    assert warning.startswith("Left out 4 rows")
    assert "row 4" in warning


@pytest.mark.parametrize("quick", [False, True])
@pytest.mark.parametrize("return_rate", [0.05, 0.005])
def test_blinking_as_long_as_the_recording(return_rate, quick):
    table = simulated(
        layout="random",
        bleach_rate=0.3,
        return_rates=return_rate,
        activation_rate=0.02,
        last_frame=10000,
    )
    assert warnings_about(unblink.kinetics(table, quick=quick), "dSTORM")


def test_blinking_faster_than_the_camera():
    table = simulated(bleach_rate=5, dark_rates=100, return_rates=80)
    assert warnings_about(unblink.kinetics(table), "faster than the camera")


def test_moving_molecules():
    assert warnings_about(unblink.kinetics(simulated(precision_scale=5)), "may be moving")


def test_unmarked_pixels(table):
    table[[X, Y, SD]] /= 100
    assert warnings_about(unblink.kinetics(table), "pixels or micrometres")


def test_clusters_that_light_up_at_different_times():
    table = two_bursts_of_activation("clusters")
    assert warnings_about(
        unblink.kinetics(table, quick=True), "returning molecule from a neighbour"
    )
    assert warnings_about(unblink.kinetics(table), "residual_blinking")


def test_few_molecules():
    assert warnings_about(unblink.kinetics(simulated(molecules=30)), "the rates are rough")


def test_crowding():
    table = simulated(layout="random", window=(0, 0, 300, 300), activation_rate=0.02)
    assert warnings_about(unblink.kinetics(table), "crowded")


def test_molecules_merged_without_a_detections_column(corrected):
    merged = corrected.tables["molecules"].to_pandas().drop(columns="detections")
    with pytest.raises(unblink.DataError, match="already merged"):
        unblink.correct(merged)


def test_dense_background_is_not_taken_for_molecules():
    rng = np.random.default_rng(1)
    noise = np.column_stack([rng.uniform(0, 3000, (20000, 2)), rng.integers(1, 2000, 20000)])
    for table in noise, np.column_stack([noise, np.full(20000, 15)]):
        with pytest.raises(unblink.DataError, match="nearly all is background"):
            unblink.correct(table)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window": (9000, 0, 9500, 100)}, "the window lies outside the data, which cover x from"),
        ({"window": (0, 0, 50, 50)}, r"too few rows to fit: \d+ usable of"),
        ({"first_frame": 10**7}, "leave no rows: the table runs from frame"),
        ({"first_frame": 9, "last_frame": 3}, "must not be after last_frame"),
        ({"background_window": (0, 0, 4000, 4000)}, "cannot be background only"),
        ({"background_window": (0, 0, 9, 9), "noise_fraction": 0}, "not both"),
        ({"precision": 20}, "this one has one"),
    ],
)
def test_options_that_do_not_suit_the_table(table, options, message):
    with pytest.raises(unblink.Error, match=message):
        unblink.correct(table, **options)
