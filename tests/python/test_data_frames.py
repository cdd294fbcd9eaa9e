"""Results in pandas and in a notebook."""

import pickle

import numpy as np
import pandas as pd
import pytest

import unblink
from helpers import X


@pytest.fixture
def shuffled(table):
    return table[table.frame > 200].sample(frac=1, random_state=0)


def test_molecules_can_be_assigned_back_to_a_filtered_data_frame(shuffled):
    result = unblink.correct(shuffled)
    for copy in result, pickle.loads(pickle.dumps(result)):
        labelled = shuffled.assign(molecule=copy.tables["localizations"].to_pandas()["molecule"])
        spreads = labelled[labelled.molecule > 0].groupby("molecule")[X].std()
        assert labelled.molecule.notna().all()
        assert spreads.max() < 150
    assert isinstance(result.tables["molecules"].to_pandas().index, pd.RangeIndex)


def test_the_index_follows_the_rows_that_a_conversion_takes(shuffled):
    rows = shuffled.assign(channel=np.arange(len(shuffled)) % 2).rename(index="row {}".format)
    taken = unblink.convert(rows, channel=1, filter="x > 2000").tables["table"]
    expected = rows[(rows.channel == 1) & (rows[X] > 2000)][X]
    for copy in taken, pickle.loads(pickle.dumps(taken)), unblink.convert(taken).tables["table"]:
        assert copy.to_pandas()[X].equals(expected)


def test_numbers_of_things_are_integers_where_they_are_whole(corrected):
    molecules = corrected.tables["molecules"].to_pandas()
    assert set(molecules.select_dtypes(int)) == {
        "id",
        "frame",
        "detections",
        "blinks",
        "last_frame",
    }
    first = corrected.tables["localizations"]["molecule"].max()
    assert molecules.set_index("id").loc[first, "detections"] > 0
    for frames in [1, 2.5], [1, np.nan], [1, 1e30]:
        assert np.array_equal(unblink.Table({"frame": frames})["frame"], frames, equal_nan=True)


def test_estimates_go_to_pandas(corrected):
    frame = corrected.to_pandas()
    assert list(frame.index) == list(corrected.estimates)
    row = frame.loc["bleach_rate", ["value", "low", "high", "unit"]]
    assert tuple(row) == corrected.estimates["bleach_rate"]
    assert frame["low"].dtype == float
    assert np.isnan(frame.loc["dark_states", "low"])


def test_a_notebook_shows_text_as_text():
    columns = {"x": [1500.5], "y": [2], "<b>": ["<script>"]}
    shown = unblink.Table(columns)._repr_html_()
    assert "<td>1500.5</td><td>2</td><td>&lt;script&gt;</td>" in shown
    assert "<th>&lt;b&gt;</th>" in shown
    shown = unblink.info(columns)._repr_html_()
    assert "&quot;&lt;b&gt;&quot;" in shown
    assert "<td>Rows</td><td>1</td>" in shown
