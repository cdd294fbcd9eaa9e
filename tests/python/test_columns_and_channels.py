"""Tables of no known program, several channels, and what `info` says of them."""

import csv

import pandas as pd
import pytest

import unblink
from helpers import SD, X, Y, unblink_command, values, warnings_about
from made_files import EXPECTED, made_file

NAMES = {"x_column": "posx", "y_column": "PosY", "frame_column": "t", "uncertainty_column": "err"}
NUMBERS = {"x_column": 2, "y_column": "3", "frame_column": 1, "uncertainty_column": 4}
UNITS = {"position_unit": "um", "uncertainty_unit": "nm"}
ROWS = "1,1.5,2,5\n3,0.25,1.25,10\n"


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("t,PosX,PosY,err\n" + ROWS, NAMES | UNITS),
        ("t,PosX,PosY,err\n" + ROWS, NUMBERS | UNITS),
        ("t,PosX [um],PosY (µm),err_nm\n" + ROWS, NAMES),
        ("Cell 3, day 2\nt,PosX,PosY,err\n-,um,um,nm\n" + ROWS, NAMES),
        ("Cell 3, day 2\nt;PosX;PosY;err\n1;1,5;2;5\n3;0,25;1,25;10\n", NAMES | UNITS),
        (ROWS, NUMBERS | UNITS),
        ("1;1,5;2;5\n3;0,25;1,25;10\n", NUMBERS | UNITS),
        (ROWS.replace(",", "  "), NUMBERS | UNITS),
        ("t,y,x,err\n" + ROWS, NAMES | UNITS | {"x_column": "y", "y_column": "x"}),
        ("frame,x,y,sd,x\n1,9,2000,5,1500\n3,9,1250,10,250\n", {"x_column": 5}),
        ("frame,x,y,sd\n1,15,20,.05\n3,2.5,12.5,.1\n", {"position_unit": "px", "pixel_size": 100}),
        ("frame,x,y [um],sd [nm]\n" + ROWS, {}),
    ],
)
def test_options_name_columns_and_units(tmp_path, content, options):
    (tmp_path / "t.txt").write_text(content, "utf-8")
    result = unblink.convert(tmp_path / "t.txt", **options)
    assert {name: list(result.tables["table"][name]) for name in EXPECTED} == EXPECTED
    assert result.warnings == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, r'"x \[nm\]" is missing. The header has "a", "b \[um\]", "c". .* as x_column'),
        ({"x_column": "d"}, 'x_column is "d", and there is no such column'),
        ({"x_column": 4}, 'x_column is "4", and there is no such column'),
        ({"x_column": "b [nm]"}, "there is no such column"),
        ({"x_column": "a", "y_column": 1}, "x_column and y_column name the same column"),
        ({"x_column": "a", "y_column": "c"}, 'row 2: "oops" in column "c" is not a number'),
        ({"x_column": " "}, "it must be a name or a number"),
        ({"x_column": "a", "y_column": "b", "channel": 1}, 'the column "channel" is missing'),
    ],
)
def test_options_that_name_no_usable_column(options, message):
    with pytest.raises(unblink.Error, match=message):
        unblink.convert({"a": [1, 2], "b [um]": [3, 4], "c": ["1,5", "oops"]}, **options)


@pytest.mark.parametrize(
    ("columns", "options", "words"),
    [
        ({"x": [1], "y": [1]}, {"pixel_size": 100}, "pixel_size was not used"),
        ({X: [1], Y: [1]}, {"position_unit": "um"}, 'as you asked, and not "nm"'),
        ({"Xum": [1], "Yum": [1]}, {"x_column": 1, "y_column": 2}, "was taken to be in nm"),
        ({X: [1], Y: [1], SD: [0]}, {}, "holds no value above 0"),
    ],
)
def test_doubts_about_units_are_told(columns, options, words):
    assert warnings_about(unblink.convert(columns, **options), words)


@pytest.fixture
def two_colours(table):
    other = unblink.simulate(seed=3, molecules=100).tables["table"].to_pandas()
    rows = [other.assign(channel="Alexa 647", detections=2), table.assign(channel="-mEos")]
    return pd.concat(rows, ignore_index=True)


@pytest.mark.parametrize(
    "name", ["analyze", "correct", "kinetics", "test_csr", "clusters", "summary"]
)
def test_channels_are_never_pooled_silently(two_colours, table, name):
    listed = rf'2 channels: "-mEos" \({len(table)} rows\), "Alexa 647" \(\d+ rows\)'
    with pytest.raises(unblink.DataError, match=listed):
        getattr(unblink, name)(two_colours)


def test_one_channel_gives_what_its_rows_alone_give(two_colours, corrected):
    result = unblink.correct(two_colours, channel="-meos", frame_rate=25)
    assert (result.estimates, result.warnings) == (corrected.estimates, [])
    rows = result.tables["localizations"].to_pandas()
    assert (rows.channel == two_colours.channel).all()
    assert ((rows.molecule == -1) == (rows.channel == "Alexa 647")).all()
    assert result.tables["molecules"] == corrected.tables["molecules"]


def test_channels_can_be_pooled_on_purpose(two_colours):
    pooled = unblink.summary(two_colours, channel_column="none", whole_field=True)
    assert values(pooled)["points"] == len(two_colours)


def test_the_command_lists_channels_and_asks_for_its_flag(tmp_path):
    (tmp_path / "t.csv").write_text("x,y,Channel\n1,2,0\n3,4,1.0\n5,6,1\n7,8,\n")
    run = unblink_command("summary", tmp_path / "t.csv")
    assert run.returncode == 1
    assert '"(blank)" (1 row), "0" (1 row), "1" (2 rows)' in run.stderr
    assert "option --channel," in run.stderr
    assert (
        'no channel "2". It has'
        in unblink_command("info", "t.csv", "--channel", 2, cwd=tmp_path).stderr
    )
    assert list(unblink.convert(tmp_path / "t.csv", channel=1).tables["table"][X]) == [3, 5]


def test_convert_keeps_all_rows_and_the_channel(two_colours, table, tmp_path):
    unblink.convert(two_colours).tables["table"].write(tmp_path / "all.csv")
    assert list(unblink.read_table(tmp_path / "all.csv")["channel"]) == list(two_colours.channel)
    assert unblink.convert(tmp_path / "all.csv", channel="-mEos").tables["table"].rows == len(table)
    numbered = unblink.convert(two_colours, numbers_only=True)
    assert list(numbered.tables["table"]["channel"]) == list(1 + (two_colours.channel != "-mEos"))
    assert warnings_about(numbered, 'in the order "-mEos"')


def test_extra_columns_reach_the_localizations_and_not_the_molecules(table, tmp_path):
    extras = {"note": "=HYPERLINK(1)", "lot": "007", "well": "1E3", "drug": "none", "chi2": 1.5}
    table.assign(**extras).to_csv(tmp_path / "t.csv", index=False)
    assert unblink_command("correct", "t.csv", "--out", "out", cwd=tmp_path).returncode == 0
    with (tmp_path / "out" / "localizations.csv").open(newline="") as stream:
        row = next(csv.DictReader(stream))
    assert [row[name] for name in extras] == ["'=HYPERLINK(1)", "007", "1E3", "none", "1.5"]
    molecules = pd.read_csv(tmp_path / "out" / "molecules.csv", dtype=float)
    assert not set(extras) & set(molecules)


def test_info_says_what_was_understood(tmp_path):
    run = unblink_command("info", made_file(tmp_path / "t.txt", "ONI"))
    assert (run.returncode, run.stderr) == (0, "")
    for line in [
        "File: UTF-8 text; commas between cells; decimal points; header on line 1",
        "Columns: those of ONI Nanoimager",
        'x: "X (nm)", in nm',
        'Frame: "Frame", plus 1 since it counts from 0',
        'Channel: "Channel", with "0" (2 rows)',
        "Last frame           3",
        "Lowest y             1250 nm",
    ]:
        assert line in run.stdout.splitlines()
    assert "taken to be in nm" in unblink.info({"x": [1], "y": [2]}).verdict
