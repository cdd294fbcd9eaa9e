"""What is said of a table whose units, columns or options are in doubt, and the row filter."""

import numpy as np
import pandas as pd
import pytest

import unblink
from helpers import SD, X, Y, codes, shared_file, unblink_command, values, warnings_about

ROWS = 300


@pytest.fixture
def points():
    rng = np.random.default_rng(3)
    places = pd.DataFrame(rng.uniform(0, 12_800, (ROWS, 2)), columns=["x", "y"])
    return places.assign(uncertainty=rng.uniform(10, 20, ROWS))


def in_nm_headers(rows):
    return rows.rename(columns={"x": X, "y": Y, "uncertainty": SD})


@pytest.mark.parametrize(
    "misread",
    [
        lambda rows: rows / 100,
        lambda rows: rows[["x", "y"]] / 100,
        lambda rows: in_nm_headers(rows / 1000),
        lambda rows: in_nm_headers(rows[["x", "y"]] / 1000),
        lambda rows: rows.assign(x=rows.x * 100, y=rows.y * 100),
        lambda rows: rows.assign(uncertainty=rows.uncertainty / 100),
        lambda rows: rows.assign(uncertainty=rows.uncertainty * 100),
        lambda rows: rows.assign(x=rows.x / 100, y=rows.y / 100).rename(
            columns={"uncertainty": SD}
        ),
    ],
)
def test_lengths_that_make_no_sense_in_nm_are_questioned(points, misread):
    for analysis in unblink.info, unblink.convert, unblink.summary:
        assert "unit_doubtful" not in codes(analysis(points))
        assert "unit_doubtful" in codes(analysis(misread(points)))


def test_the_verdict_carries_that_doubt_until_the_unit_is_given(points):
    small = points[["x", "y"]] / 100
    assert "may be in another unit" in unblink.test_csr(small, simulations=19).verdict
    assert "Take care" not in unblink.info(small).verdict
    assert unblink.convert(small, position_unit="nm").warnings == []
    assert codes(unblink.convert(small * 10)) == ["unit_assumed"]
    assert unblink.convert(points.assign(x=points.x / 50, y=points.y / 50)).warnings == []


def test_a_precise_mean_of_many_detections_is_not_doubted(points):
    means = points.assign(uncertainty=0.3, detections=400)
    assert unblink.convert(means).warnings == []


def test_only_the_real_tables_that_deserve_it_are_doubted():
    files = [*shared_file("palm").iterdir(), *shared_file("experiments").iterdir()]
    assert len(files) > 10
    doubted = {file.name: found for file in files if (found := codes(unblink.convert(file)))}
    # One is in micrometres, and the other is merged.
    assert doubted == {"neurons.csv": ["unit_assumed"]}


def test_rounded_positions_are_not_blamed_on_the_unit(table):
    def rounded(step):
        return table.assign(**{axis: (table[axis] / step).round() * step + 65 for axis in (X, Y)})

    result = unblink.kinetics(rounded(130))
    assert warnings_about(result, "rounded to steps of 130 nm")
    assert not warnings_about(result, "position_unit")
    assert unblink.convert(rounded(10)).warnings == []


COUNTS = np.arange(ROWS) % 3 + 1


@pytest.mark.parametrize(
    ("name", "cells", "code"),
    [
        ("Slice", np.arange(ROWS) // 2, "frames_unused"),
        ("FrameNo", np.arange(ROWS) // 2, "frames_unused"),
        ("time (s)", np.arange(ROWS) / 50, "frames_unused"),
        ("fit_precision_nm", np.full(ROWS, 12.5), "uncertainty_unused"),
        ("CRLB_x", np.full(ROWS, 12.5), "uncertainty_unused"),
        ("colour", np.where(COUNTS > 1, "red", "green"), "channels_pooled"),
        ("probe", COUNTS, "channels_pooled"),
        ("nMerged", COUNTS, "merging_suspected"),
        ("Length", COUNTS, "merging_suspected"),
        ("probe", np.ones(ROWS), None),
        ("wavelength", np.linspace(600, 700, ROWS), None),
        ("frame_mean", np.arange(ROWS), None),
        ("precision_z", np.full(ROWS, 30), None),
        ("n", np.arange(ROWS), None),
        ("Length", np.ones(ROWS), None),
    ],
)
def test_an_unused_column_that_looks_needed_is_named(points, name, cells, code):
    result = unblink.info(points[["x", "y"]].assign(**{name: cells}))
    assert codes(result) == ([code] if code else [])
    assert len(warnings_about(result, f'"{name}"')) == bool(code)


def test_naming_a_column_or_none_settles_it(points):
    rows = points.assign(Slice=np.arange(ROWS), probe=COUNTS)
    assert unblink.info(rows, frame_column="Slice", channel_column="none").warnings == []
    assert unblink.info(rows, frame_column="none", channel_column="probe").warnings == []
    halves = np.arange(ROWS) % 2
    assert "channels_pooled" in codes(unblink.info(rows.assign(channel=halves), channel=1))


@pytest.mark.parametrize(
    "option",
    [
        {"pixel_size": 100},
        {"roi_pixel_size": 20},
        {"uncertainty_unit": "px"},
        {"frame_rate": 25},
        {"label": "paint"},
        {"dbscan_min_molecules": 4, "rows": "molecules"},
    ],
    ids=lambda option: next(iter(option)),
)
def test_an_option_with_no_effect_says_so(points, option):
    result = unblink.clusters(in_nm_headers(points[["x", "y"]]), bootstrap=0, **option)
    assert warnings_about(result, next(iter(option)))


@pytest.mark.parametrize(
    ("text", "query"),
    [
        ("uncertainty < 15", "uncertainty < 15"),
        ("12 <= uncertainty<18 AND x > 4000", "12 <= uncertainty < 18 and x > 4000"),
        ("(sigmaX (nm) > 2) && (y [nm] < 9e3) & x != 0", "`sigmaX (nm)` > 2 and y < 9000"),
        ('"sigmaX (nm)" == 2', "`sigmaX (nm)` == 2"),
        ("2 >= sigmax", "`sigmaX (nm)` <= 2"),
    ],
)
def test_the_filter_takes_the_rows_that_pandas_does(points, text, query):
    rows = points.assign(**{"sigmaX (nm)": np.where(points.x < 900, np.nan, COUNTS)})
    result = unblink.convert(rows, filter=text)
    expected = rows.query(query)
    assert list(result.tables["table"][X]) == list(expected.x)
    assert warnings_about(result, f"left out {ROWS - len(expected)} of {ROWS} rows")


def test_the_filter_is_in_nm_whatever_the_program(points):
    picasso = (points / 100).rename(columns={"uncertainty": "lpx"}).assign(lpy=lambda r: r.lpx)
    for text in "uncertainty < 15", "lpx < 0.15":
        kept = unblink.convert(picasso, pixel_size=100, filter=text).tables["table"]
        assert kept.rows == (points.uncertainty < 15).sum()


def test_a_filtered_analysis_is_that_of_the_filtered_table(table):
    limit = round(table[SD].quantile(0.8), 1)
    filtered = unblink.correct(table, filter=f"uncertainty < {limit}")
    assert values(filtered) == values(unblink.correct(table[table[SD] < limit]))
    left_out = filtered.tables["localizations"]["molecule"][table[SD] >= limit]
    assert set(left_out) == {-1}


def test_the_filter_serves_a_batch_and_is_in_the_methods(table_file, tmp_path):
    options = "--filter", "uncertainty < 22", "--simulations", 19, "--bootstrap", 0
    run = unblink_command("batch", "analyze", table_file, *options, "--out", tmp_path / "out")
    assert run.returncode == 0, run.stderr
    assert "with uncertainty < 22 were" in unblink.load(tmp_path / "out" / "cell").methods


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("uncertainty", "compares nothing"),
        ("x > 1 &", "compares nothing"),
        ("x < 1 or x > 2", 'only be joined by "and"'),
        ("x < y", "a plain number"),
        ("x < 1,5", "a plain number"),
        ("x <", "a plain number"),
        ("1 < 2", "a column on one side"),
        ("!x", "is no comparison"),
        ("photons > 1", r'"photons", and there is no such column.*"uncertainty"'),
        ("uncertainty < 0.2", r"leaves no rows.*runs from 10\.\d+ to 19\.\d+"),
    ],
)
def test_a_bad_filter_names_its_fault(points, text, message):
    with pytest.raises(unblink.Error, match=message):
        unblink.info(points, filter=text)
