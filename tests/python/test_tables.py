import csv

import numpy as np
import pytest

import unblink
from helpers import SD, X, Y, warnings_about

CLEAN = '"frame","x [nm]","y [nm]","uncertainty [nm]"\n1,1500.5,2000,12.5\n2,250,1234.25,8\n'
EXPECTED = {"frame": [1, 2], X: [1500.5, 250], Y: [2000, 1234.25], SD: [12.5, 8]}
FORMS = {
    "clean": CLEAN.encode(),
    "Java numbers": b'"frame","x [nm]","y [nm]","uncertainty [nm]"\n'
    b"1.0,1.5005E3,2000.0,12.5\n2.0,250.0,1234.25,8.0\n",
    "tabs": CLEAN.replace(",", "\t").encode(),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").encode(),
    "CRLF and a mark": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "UTF-16": CLEAN.encode("utf-16"),
    "title and blank rows": ("Cell 3, day 2\n\n" + CLEAN.replace("\n", "\n,,,\n")).encode(),
    "upper case and spaces": CLEAN.upper().replace(",", " , ").encode(),
    "quoted numbers": b'frame,x,y,sd\n"1","1,500.5","2000","12.5"\n"2","250","1234.25","8"\n',
    "comments": CLEAN.replace("\n", "\n# a note\n").encode(),
    "plain names": b"frame,x,y,sd\n1,1500.5,2000,12.5\n2,250,1234.25,8",
    "NumPy": b"# frame x y sd\n1 1500.5 2e3 12.5\n2 250 1234.25 8\n",
    "micrometres": "Frame,X (µm),Y (µm),uncertainty_nm\n1,1.5005,2,12.5\n2,.25,1.23425,8\n".encode(
        "cp1252"
    ),
    "a row of units": "frame,x,y,sd\n-,µm,[um],nm\n1,1.5005,2,12.5\n2,.25,1.23425,8\n".encode(),
    "a row with no units": CLEAN.replace("\n", "\n-,-,-,-\n", 1).encode(),
    "header in one cell": b'"frame,""x [nm]"",""y [nm]"",""uncertainty [nm]"""\n'
    b"1,1500.5,2000,12.5\n2,250,1234.25,8\n",
}


def converted(tmp_path, content, **options):
    path = tmp_path / "cell é.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return unblink.convert(path, **options)


def columns(result):
    return {name: pytest.approx(list(cells)) for name, cells in result.tables["table"].items()}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_alike(tmp_path, form):
    result = converted(tmp_path, FORMS[form])
    assert columns(result) == EXPECTED
    assert result.warnings == []


@pytest.mark.parametrize(
    "content",
    [
        ",x,y\n0,3,4\n1,5,6\n",
        "x y\n1 3 4\n2 5 6\n",
        '"x" "y"\n"7" 3 4\n"9" 5 6\n',
        "X,x,y\n1,3,4\n2,5,6",
    ],
    ids=["pandas", "R", "R after filtering", "R after reading again"],
)
def test_an_index_column_is_not_taken_for_x(tmp_path, content):
    table = converted(tmp_path, content).tables["table"]
    assert (list(table[X]), list(table[Y])) == ([3, 5], [4, 6])


def test_pixels_take_their_size_from_the_option_or_the_protocol(tmp_path):
    content = "x [px],y [px],uncertainty_xy [px],sigma [px]\n1,2,0.1,1.5\n"
    expected = {X: [80], Y: [160], "uncertainty_xy [nm]": [8], "sigma [nm]": [120]}
    assert columns(converted(tmp_path, content, pixel_size=80)) == expected
    (tmp_path / "cell é-protocol.txt").write_text('Camera settings:\n{\n  "pixelSize": 80.0,\n}')
    result = converted(tmp_path, content)
    assert columns(result) == expected
    assert warnings_about(result, "protocol file")
    assert converted(tmp_path, content, pixel_size=100).tables["table"][X] == [100]


def test_convert_keeps_rows_with_no_position_and_says_so(tmp_path):
    result = converted(tmp_path, "x,y\nNaN,NaN\n1,2\n3,Infinity\n")
    assert result.tables["table"].rows == 3
    assert warnings_about(result, "Kept 2 rows")


@pytest.mark.parametrize(("numbers_only", "kept"), [(False, ["cell", "chi2"]), (True, ["chi2"])])
def test_convert_says_that_thunderstorm_imports_no_text(tmp_path, numbers_only, kept):
    result = converted(tmp_path, "x,y,cell,chi2\n1,2,a,NaN\n", numbers_only=numbers_only)
    assert list(result.tables["table"]) == [X, Y, *kept]
    assert warnings_about(result, '"cell"')


@pytest.mark.parametrize(
    ("content", "rows", "words"),
    [
        (CLEAN + "Total,1750.5,3234.25,\nSaved on Monday", 2, "from line 4 on"),
        ("id,x,y\n1,2,3\nMedian,2,3\nStDev,0,0\n", 1, "from line 3 on"),
        ("x,y,note\n1,2,a\n1,2,Total\n", 1, "from line 3 on"),
        ("x;y\n12.345;9.876\n", 1, 'the point in "12.345" was taken to mark decimals'),
        ("x,y,note\n1,2,клетка\n".encode("cp1251"), 1, "old code page"),
        ('x,y,note\n1,2,"a\n3,4,b\n5,6,c"\n7,8,d\n', 2, "on line 2 runs over 2 more lines"),
    ],
)
def test_what_was_guessed_or_not_read_is_told(tmp_path, content, rows, words):
    result = converted(tmp_path, content)
    assert result.tables["table"].rows == rows
    assert warnings_about(result, words)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "3,1,2", "line 4: the row has 3 values, but the header names 4"),
        (CLEAN + "3,1,2,3,4", "line 4: the row has 5 values"),
        (CLEAN.replace("250", "25O"), 'line 3: "25O" in column "x .nm." is not a number'),
        ("1,2,3\n4,5,6\n", "the table has no header. Give the number of the x column"),
        ("1,2\nx,y\n3,4\n", "line 2: the header stands below rows of numbers"),
        ("x,y\n1,2\n#VALUE!,4\n5,6\n", 'line 3: "#VALUE!" in column "x" is not a number'),
        ("x,y\n1,5,2,5\n", "If commas also mark decimals"),
        ("x;y\n6.750.043;70.200.586\n", 'line 2: the points in "6.750.043" are not decimal'),
        ("x;y;version\n1,234;5,678;1.3\n", "could mark decimals or thousands"),
        ("x_mm,y_mm\n1,2\n", "it must be nm, um or px"),
        ("x,position_x,y\n1,2,3\n", "mean the same thing"),
        (CLEAN + CLEAN, "line 4: the header comes again"),
        ('x\ty\n"1,234"\t"2,345"\n', "could mark decimals or thousands"),
        ("x [mm],y [mm]\n1,2\n", "it must be nm, um or px"),
        ("x,y,X\n1,2,3\n", "mean the same thing"),
        (b"x,y\n1,2\n\0\0\0\n3,4\n", "not a text table, or it is damaged"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(tmp_path, content, message):
    with pytest.raises(unblink.DataError, match="cell é.csv.*" + message):
        converted(tmp_path, content)


def test_numbers_are_written_exactly_and_without_exponents(tmp_path):
    numbers = np.array([1.5e-7, -2e21, 0.1 + 0.2, 3, np.nan, np.inf, -np.inf])
    table = unblink.Table({"x": numbers, "y": numbers})
    table.write(tmp_path / "out.csv")
    cells = ["0.00000015", "-2" + "0" * 21, "0.30000000000000004", "3", "NaN", "Infinity"]
    lines = ['"x","y"'] + [f"{cell},{cell}" for cell in [*cells, "-Infinity"]]
    assert (tmp_path / "out.csv").read_bytes() == ("\n".join(lines) + "\n").encode()
    assert unblink.read_table(tmp_path / "out.csv") == table


def test_text_stays_text(tmp_path):
    notes = ['say "hi", twice\nover', "=1+1", "@SUM(A1)", "007"]
    unblink.Table({"x": range(4), "y": range(4), "=note": notes}).write(tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(newline="") as stream:
        written = [row[2] for row in csv.reader(stream)]
    assert written == ["'=note", notes[0], "'=1+1", "'@SUM(A1)", "007"]
    assert list(unblink.read_table(tmp_path / "out.csv")["=note"]) == notes


@pytest.mark.parametrize(
    "odd", ['"a ""b"""', '"two\nlines"', "", " padded ", "'=1+1", '5" tall', "7", '"a,b"', "Zoë"]
)
@pytest.mark.parametrize("columns", [["name", "x", "y"], ["x", "y", "name"]], ids=str)
def test_text_is_read_alike_on_all_threads_and_on_one(tmp_path, columns, odd):
    """A space before the first number keeps the quick reader from the second file."""
    rows = [{"x": str(i), "y": "1.5", "name": ["red", '"far red"'][i % 2]} for i in range(40_000)]
    rows[30_000]["name"] = odd
    tables = []
    for start in "0", " 0":
        rows[0]["x"] = start
        lines = [columns, *([row[column] for column in columns] for row in rows)]
        (tmp_path / "table.csv").write_text("".join(",".join(n) + "\n" for n in lines), "utf-8")
        tables.append({k: list(v) for k, v in unblink.read_table(tmp_path / "table.csv").items()})
    assert tables[0] == tables[1]
    assert tables[0]["name"][-2:] == ["red", "far red"]
    assert len(tables[0]["x"]) == len(rows)


@pytest.mark.parametrize("last", ["Mean,1,2", "#note,1,2"])
def test_text_in_the_first_column_does_not_hide_a_row_of_totals(tmp_path, last):
    (tmp_path / "table.csv").write_text(f"name,x,y\na,1,2\nb,3,4\n{last}\n")
    names = list(unblink.read_table(tmp_path / "table.csv")["name"])
    assert names == ["a", "b", *(["#note"] if last.startswith("#") else [])]


@pytest.mark.parametrize(
    ("durations", "is_used"), [([1, 3], True), ([20, 60], False), ([1, 1.5], False)]
)
def test_a_duration_in_frames_counts_the_detections(durations, is_used):
    table = {"x": [1e3, 2e3], "y": [1e3, 3e3], "frame": [1, 2], "duration": durations}
    assert ("detections" in unblink.convert(table).tables["table"]) == is_used
