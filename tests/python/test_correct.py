import numpy as np
import pandas as pd
import pytest

import unblink
from helpers import SD, X, Y, values, warnings_about
from scores import share_recovered


def labels(result):
    return result.tables["localizations"]["molecule"]


def test_most_molecules_and_the_background_are_recovered(simulation, corrected):
    truth = simulation.tables["truth"]["molecule"]
    assert share_recovered(truth, labels(corrected)) > 0.88
    assert np.mean((truth == 0) == (labels(corrected) == 0)) > 0.99
    residual = corrected.curves["residual_blinking"].table
    assert np.sum(residual["estimate"] > residual["high"]) <= 1


def test_confidence_is_the_chance_of_being_exactly_right():
    simulation = unblink.simulate(molecules=2000, dark_rates=12, return_rates=0.5)
    result = unblink.correct(simulation.tables["table"])
    rows = pd.DataFrame({"true": simulation.tables["truth"]["molecule"], "found": labels(result)})
    rows["true_size"] = rows.groupby("true").found.transform("size")
    found = rows[rows.found > 0].groupby("found")
    right = (found.true.nunique() == 1) & (found.size() == found.true_size.first())
    confidence = result.tables["molecules"]["confidence"]
    for group in confidence < 0.6, (confidence >= 0.6) & (confidence < 0.9), confidence >= 0.9:
        assert right[group].mean() == pytest.approx(confidence[group].mean(), abs=0.07)


def test_uncertainty_matches_the_true_error():
    simulation = unblink.simulate(layout="random", precision_scale=1.5)
    result = unblink.correct(simulation.tables["table"])
    ids, first = np.unique(labels(result), return_index=True)
    molecules = result.tables["molecules"]
    error = (molecules[X] - simulation.tables["truth"][X][first[ids > 0]]) / molecules[SD]
    assert error.std() == pytest.approx(1, abs=0.1)


def test_molecules_are_the_sums_of_their_rows(table):
    rng = np.random.default_rng(0)
    table["uncertainty_z [nm]"] = rng.uniform(20, 60, len(table))
    table["z [um]"] = rng.normal(0, table["uncertainty_z [nm]"] / 1000)
    table["intensity [photon]"] = rng.uniform(100, 900, len(table))
    result = unblink.correct(table)
    rows = result.tables["localizations"].to_pandas().query("molecule > 0")
    groups = rows.groupby("molecule")

    def total(column):
        return column.groupby(rows.molecule).sum()

    weight, weight_z = rows[SD] ** -2, rows["uncertainty_z [nm]"] ** -2
    expected = {
        "id": groups.size().index,
        "frame": groups.frame.min(),
        X: total(rows[X] * weight) / total(weight),
        Y: total(rows[Y] * weight) / total(weight),
        SD: values(result)["precision_scale"] / np.sqrt(total(weight)),
        "detections": groups.size(),
        "z [nm]": 1000 * total(rows["z [um]"] * weight_z) / total(weight_z),
        "uncertainty_z [nm]": total(weight_z) ** -0.5,
        "intensity [photon]": total(rows["intensity [photon]"]),
        "blinks": total(groups.frame.diff() != 1),
        "last_frame": groups.frame.max(),
    }
    molecules = result.tables["molecules"]
    assert list(molecules) == [*expected, "confidence"]
    for name, column in expected.items():
        # Linking also finds the scale of the errors in z, and a part that bursts share.
        near = {"z [nm]": {"abs": 3}, "uncertainty_z [nm]": {"rel": 0.2}}.get(name, {"abs": 1e-4})
        assert molecules[name] == pytest.approx(np.asarray(column), **near), name
    assert not rows.duplicated(["molecule", "frame"]).any()


def test_z_survives_infinite_axial_uncertainty(table):
    result = unblink.correct(table.assign(z=40.0, uncertainty_z=np.inf))
    assert (result.tables["molecules"]["z [nm]"] == 40).all()


def test_thread_count_and_row_order_make_no_difference(table, corrected):
    shuffled = table.sample(frac=1, random_state=0)
    for threads in 1, 5:
        result = unblink.correct(shuffled, frame_rate=25, threads=threads)
        assert result.estimates == corrected.estimates
        assert result.tables["molecules"] == corrected.tables["molecules"]
        assert np.array_equal(labels(result), labels(corrected)[shuffled.index])


def test_resolved_options_repeat_the_run(table, corrected):
    assert None not in [corrected.options[key] for key in ("window", "first_frame", "last_frame")]
    assert unblink.correct(table, **corrected.options).estimates == corrected.estimates


def test_a_table_may_start_at_any_frame(table, corrected):
    later = unblink.correct(table.assign(frame=table.frame + 500_000), frame_rate=25)
    assert np.array_equal(labels(later), labels(corrected))
    assert values(later) == pytest.approx(values(corrected))


def test_rows_outside_the_window_or_frames_are_not_analysed(table):
    result = unblink.correct(table, window=(500, 0, 4000, 3500), first_frame=800, last_frame=15000)
    kept = table[X].between(500, 4000) & table[Y].between(0, 3500) & table.frame.between(800, 15000)
    assert np.array_equal(labels(result) >= 0, kept)
    assert result.tables["localizations"].to_pandas().drop(columns="molecule").equals(table)


def test_an_earlier_molecule_column_is_kept(table, corrected):
    result = unblink.correct(table.assign(molecule=7))
    assert (result.tables["localizations"]["input_molecule"] == 7).all()
    assert np.array_equal(labels(result), labels(corrected))
    assert warnings_about(result, "input_molecule")
