"""Drift correction, against the drift that was put in."""

import numpy as np
import pandas as pd
import pytest

import unblink
from helpers import X, Y, codes, shared_file, unblink_command, values
from made_fields import creep, drift_left, imaged, moved, proteins, with_bead

STEADY = {"activation": "steady", "last_frame": 6000}


@pytest.fixture(scope="module")
def dye():
    rng = np.random.default_rng(1)
    return imaged(proteins(rng, count=300), rng, label="dstorm")


@pytest.fixture(scope="module")
def protein():
    """Random molecules that soon bleach, and so show no drift."""
    rng = np.random.default_rng(2)
    return imaged(proteins(rng, count=400), rng, **STEADY).drop(columns="id")


def test_returning_molecules_give_the_path_within_its_band(dye):
    drift = creep(dye)
    result = unblink.undrift(moved(dye, drift))
    assert drift_left(dye, result.tables["localizations"]) < 2.5
    assert list(result.tables["localizations"]["id"]) == list(dye["id"])
    assert not result.warnings
    for axis, name in enumerate(["drift_x", "drift_y"]):
        curve = result.curves[name].table
        order = np.argsort(dye["frame"])
        truth = np.interp(curve["frame"], dye["frame"][order], drift[order, axis])
        error = curve["estimate"] - truth
        half_width = (curve["high"] - curve["low"]) / 2
        assert np.mean(np.abs(error - np.median(error)) < half_width) > 0.85
        assert np.median(half_width) < 4
    spread = np.hypot(*(drift[::50, None] - drift[None, ::50]).T).max()
    assert values(result)["drift_distance"] == pytest.approx(spread, rel=0.05)


@pytest.mark.parametrize("offset", [(40, 25), (-900, 700)])
@pytest.mark.parametrize("shown_by", ["bead", "molecules"])
def test_a_jump_is_found_at_its_frame(dye, protein, shown_by, offset):
    still = with_bead(protein, np.random.default_rng(0)) if shown_by == "bead" else dye
    result = unblink.undrift(moved(still, creep(still) + np.outer(still["frame"] >= 2500, offset)))
    frame = float(result.verdict.partition("jumps at about frame ")[2].partition(".")[0])
    assert frame == pytest.approx(2500, abs=0 if shown_by == "bead" else 15)
    away = (still["frame"] - 2500).abs() > 15
    assert drift_left(still[away], result.tables["localizations"].to_pandas()[away]) < 3
    assert ("1 bead" in result.verdict) == (shown_by == "bead")


def test_a_bead_that_slides_does_not_take_the_sample_with_it(dye):
    still = with_bead(dye, np.random.default_rng(0))
    still.loc[len(dye) :, X] += np.linspace(0, 200, len(still) - len(dye))
    corrected = unblink.undrift(moved(still, creep(still))).tables["localizations"].to_pandas()
    assert drift_left(dye, corrected[: len(dye)]) < 4


def test_z_is_corrected_too(dye):
    rng = np.random.default_rng(0)
    z = rng.normal(0, 150, 1000)[dye["truth"].astype(int)] + rng.normal(0, 25, len(dye))
    sinking = 200 * np.sqrt(dye["frame"] / dye["frame"].max())
    result = unblink.undrift(dye.assign(**{"z [nm]": z + sinking}))
    assert np.std(result.tables["localizations"]["z [nm]"] - z) < 6
    assert drift_left(dye, result.tables["localizations"]) == 0
    assert "x and y were left alone" in result.verdict


def test_positions_are_left_alone_if_the_table_cannot_tell(protein):
    drifting = moved(protein, creep(protein) / 5)
    result = unblink.undrift(drifting)
    assert drift_left(drifting, result.tables["localizations"]) == 0
    assert (values(result)["drift_distance"], codes(result)) == (None, ["drift_unknown"])


def test_an_analysis_with_undrift_is_that_of_the_corrected_table(dye):
    in_pixels = moved(dye, creep(dye)).rename(columns={X: "x [px]", Y: "y [px]"})
    in_pixels[["x [px]", "y [px]"]] /= 100
    options = {"window": (500, 500, 3500, 3500), "label": "dstorm"}
    direct = unblink.correct(in_pixels, pixel_size=100, undrift=True, **options)
    corrected = unblink.undrift(in_pixels, pixel_size=100).tables["localizations"]
    in_two_steps = unblink.correct(corrected, **options)
    rows = direct.tables["localizations"]
    assert rows["x [px]"] * 100 == pytest.approx(corrected[X], abs=1e-3)
    assert list(rows["molecule"] < 0) == list(in_two_steps.tables["localizations"]["molecule"] < 0)
    assert values(direct)["molecules"] == pytest.approx(values(in_two_steps)["molecules"], rel=0.03)
    assert "drifts by" in direct.verdict
    assert "drift" not in codes(direct)
    summary = unblink.summary(in_pixels, pixel_size=100, undrift=True)
    assert list(summary.tables["localizations"]["y [px]"]) == list(rows["y [px]"])


def test_the_command_keeps_every_row_in_its_order(dye, tmp_path):
    table = moved(dye, creep(dye)).sample(frac=1, random_state=0, ignore_index=True)
    table.loc[3, X] = np.nan
    table.to_csv(tmp_path / "cell.csv", index=False)
    run = unblink_command(
        "undrift", tmp_path / "cell.csv", "--out", tmp_path / "out", "--threads", 1
    )
    assert run.returncode == 0, run.stderr
    rows = pd.read_csv(tmp_path / "out" / "localizations.csv")
    assert list(rows["id"]) == list(table["id"])
    in_order = unblink.undrift(table.sort_values("id")).tables["localizations"]
    assert rows.sort_values("id")[Y].to_numpy() == pytest.approx(in_order[Y], abs=1e-3)
    path = pd.read_csv(tmp_path / "out" / "curves" / "drift.csv")
    taken_out = np.interp(table["frame"], path["frame"], path["y"])
    assert (table[Y] - rows[Y]).to_numpy() == pytest.approx(taken_out, abs=1e-3)
    assert unblink.load(tmp_path / "out").verdict in " ".join(run.stdout.split())


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda table: table.drop(columns="frame"), '"frame" is missing'),
        (lambda table: table[:20], "too little to measure drift from: .. usable rows"),
        (lambda table: table.assign(frame=3), "in 1 frame"),
        (lambda table: table.assign(channel=table["frame"] % 2), "Choose one"),
    ],
)
def test_tables_that_cannot_show_drift(protein, change, cause):
    with pytest.raises(unblink.DataError, match=cause):
        unblink.undrift(change(protein))


def test_real_drift_agrees_with_its_authors_correction_by_beads():
    table = pd.read_csv(shared_file("experiments/af647_drifting.csv"))
    authors = {X: table["x"] - table["drift_x"], Y: table["y"] - table["drift_y"]}
    result = unblink.undrift(table[["frame", "x", "y", "uncertainty"]])
    assert drift_left(authors, result.tables["localizations"]) < 6
    assert "3 beads" in result.verdict
