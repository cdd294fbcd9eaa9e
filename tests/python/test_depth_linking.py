"""Screening and linking with z."""

import numpy as np
import pandas as pd
import pytest

import made_depths as made
import unblink
from helpers import X, Y, codes, values
from made_depths import SD_Z, Z
from scores import share_recovered


@pytest.fixture(scope="module")
def sample():
    rng = np.random.default_rng(1)
    positions = made.clustered(rng, 700, made.in_focus)
    return positions, *made.imaged(rng, positions)


def found_in(result):
    return np.asarray(result.tables["localizations"]["molecule"])


def test_dyes_above_one_another_are_two():
    rng = np.random.default_rng(2)
    table, truth = made.imaged(rng, made.stacked(rng, 120), label="dstorm")
    result = unblink.correct(table, label="dstorm")
    seen = len(set(truth) - {0})
    assert values(result)["molecules"] == pytest.approx(seen, rel=0.04)
    assert values(result)["sites"] == pytest.approx(seen, rel=0.04)
    assert np.mean(np.abs(np.abs(result.tables["molecules"][Z]) - 300) < 60) > 0.97
    assert "double_detections" not in codes(result)


def test_z_helps_in_clusters_and_its_errors_are_honest(sample):
    positions, table, truth = sample
    deep, flat = unblink.correct(table), unblink.correct(table.drop(columns=[Z, SD_Z]))
    assert share_recovered(truth, found_in(deep)) > share_recovered(truth, found_in(flat))
    assert values(deep)["molecules"] == pytest.approx(len(set(truth) - {0}), rel=0.03)
    molecules = deep.tables["molecules"].to_pandas().set_index("id")
    owners = pd.Series(truth).groupby(found_in(deep)).first().reindex(molecules.index)
    scores = (molecules[Z] - positions[owners - 1, 2]) / molecules[SD_Z]
    assert 1.4826 * np.median(np.abs(scores)) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("stated", [None, 0.2, np.nan])
def test_the_error_in_z_is_measured_whatever_is_stated(sample, stated):
    _, table, truth = sample
    rows = (
        table.drop(columns=SD_Z) if stated is None else table.assign(**{SD_Z: stated * table[SD_Z]})
    )
    found = values(unblink.correct(rows))
    assert found["precision_z"] == pytest.approx(table[SD_Z].median(), rel=0.08)
    assert found["molecules"] == pytest.approx(len(set(truth) - {0}), rel=0.03)


def test_a_z_that_is_all_error_changes_nothing(sample):
    _, table, _ = sample
    noise = table[SD_Z] * np.random.default_rng(0).normal(size=len(table))
    flat = values(unblink.correct(table.drop(columns=[Z, SD_Z])))["molecules"]
    assert values(unblink.correct(table.assign(**{Z: noise})))["molecules"] == pytest.approx(
        flat, rel=0.02
    )


def test_a_constant_z_is_noticed(sample):
    table = sample[1].assign(**{Z: 0.0})
    result = unblink.correct(table)
    assert "z_unused" in codes(result)
    assert values(result) == values(unblink.correct(table.drop(columns=[Z, SD_Z])))
    with pytest.raises(unblink.DataError, match="3D needs a z that varies"):
        unblink.test_csr(table, dimensions=3)


@pytest.mark.parametrize("failed", [0, -500, np.nan])
def test_rows_whose_z_failed_still_join_their_molecules(sample, failed):
    _, table, truth = sample
    lost = np.random.default_rng(3).random(len(table)) < 0.15
    result = unblink.correct(table.assign(**{Z: table[Z].mask(lost, failed)}))
    (note,) = (d.message for d in result.diagnostics if d.code == "z_failed")
    assert f"{lost.sum()} rows" in note
    assert values(result)["molecules"] == pytest.approx(len(set(truth) - {0}), rel=0.03)
    assert np.mean(found_in(result)[lost & (truth > 0)] > 0) > 0.9


@pytest.mark.parametrize("step", [1, 50])
def test_a_rounded_z_has_not_failed(sample, step):
    table = sample[1]
    result = unblink.correct(table.assign(**{Z: (table[Z] / step).round() * step}))
    assert not {"z_failed", "z_unused", "z_drift"} & set(codes(result))


def test_rows_that_differ_only_in_z_are_no_duplicates():
    rng = np.random.default_rng(4)
    table = pd.DataFrame(made.stacked(rng, 200), columns=[X, Y, Z])
    table[Z] += rng.normal(0, 50, len(table))
    assert values(unblink.summary(table))["points"] == 200
    twice = unblink.summary(pd.concat([table, table[:30]]).sample(frac=1, random_state=0))
    assert values(twice)["points"] == 200
    assert "duplicate_rows" in codes(twice)


def test_a_drifting_focus_is_noticed_and_splits_no_dyes():
    rng = np.random.default_rng(5)
    table, truth = made.imaged(rng, made.scattered(rng, 250, made.in_focus), label="dstorm")
    table[Z] += 200 * table["frame"] / table["frame"].max()
    result = unblink.correct(table, label="dstorm")
    assert "z_drift" in codes(result)
    assert values(result)["molecules"] == pytest.approx(len(set(truth) - {0}), rel=0.06)
    assert "z_drift" not in codes(unblink.correct(table, label="dstorm", undrift=True))


def test_the_order_of_rows_and_the_threads_do_not_matter(sample):
    table = sample[1]
    shuffled = table.sample(frac=1, random_state=0)
    assert values(unblink.correct(shuffled, threads=1)) == values(unblink.correct(table, threads=2))
