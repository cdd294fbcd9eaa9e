"""Each program's files, which are known by their content alone."""

import json
import re
import struct
import subprocess
import sys
import zipfile
import zlib

import h5py
import numpy as np
import pandas as pd
import pytest

import made_files
import unblink
from helpers import SD, X, Y, unblink_command, values, warnings_about
from made_files import BINARY_FILES, EXPECTED, FORMATS, cells_of, made_file


@pytest.fixture
def path(tmp_path):
    return tmp_path / "Zelle é 1.dat"


def converted(table, **options):
    return unblink.convert(table, **options).tables["table"]


def assert_expected(table, expected=EXPECTED):
    for name, cells in expected.items():
        assert cells_of(table, name) == pytest.approx(cells, rel=1e-6), name


@pytest.mark.parametrize("name", FORMATS)
def test_units_frames_and_precision(path, name):
    result = unblink.convert(made_file(path, name))
    assert_expected(result.tables["table"])
    assert [w for w in result.warnings if not re.search("hold text|Their size|other axes", w)] == []
    result.tables["table"].write(path.with_name("out.csv"))
    assert converted(path.with_name("out.csv")) == result.tables["table"]


@pytest.mark.parametrize("name", FORMATS)
def test_a_data_frame_and_a_written_copy_are_understood_as_their_file(path, name):
    table = unblink.read_table(made_file(path, name))
    table.write(path.with_name("copy.csv"))
    for copy in table.to_pandas(), path.with_name("copy.csv"):
        assert_expected(converted(copy, pixel_size=125))


def as_r_saves_it(rows):
    names = [re.sub(r"\W", ".", name) for name in rows]
    index = "X.1" if "X" in names else "X"
    return rows.set_axis(names, axis="columns").reset_index(names=index)


def as_matlab_saves_it(rows):
    joined = [re.sub(r" (\w)", lambda word: word[1].upper(), name) for name in rows]
    return rows.set_axis([re.sub(r"\W", "_", n.replace(" ", "")) for n in joined], axis="columns")


@pytest.mark.parametrize("save", [as_r_saves_it, as_matlab_saves_it])
@pytest.mark.parametrize("name", FORMATS)
def test_headers_that_another_language_respelt(path, name, save):
    table = unblink.read_table(made_file(path, name))
    standard = converted(table)
    for rows in table, standard:
        again = converted(save(rows.to_pandas()), pixel_size=125)
        assert_expected(again)
        assert ("channel" in again) == ("channel" in standard)


def test_columns_xc_and_yc_do_not_make_a_table_n_storms():
    rows = {"x": [1], "y": [2], "xc": [5], "yc": [6], "frame": [1]}
    assert list(converted(rows)[X]) == [1]


@pytest.mark.parametrize("write", [made_files.picasso, made_files.decode])
def test_depth_is_in_nm_beside_pixels(path, write):
    write(path)
    assert list(converted(path)["z [nm]"]) == [40, -60]


@pytest.mark.parametrize(
    "header",
    ["sigma [nm]", "Width", "PSF half width [nm]", "PSF Sigma X (pix)", "sx", "PSFxnm", "x_cr"],
)
def test_a_width_is_never_a_precision(header):
    result = unblink.info({"x": [1], "y": [2], header: [130]})
    assert "Uncertainty: none" in result.verdict
    assert "median_uncertainty" not in result.estimates


def test_napari_points_have_x_last_and_no_unit(path):
    path.write_text("index,axis-0,axis-1,axis-2,uncertainty\n0,1,20,15,0.05\n1,3,12.5,2.5,0.1\n")
    unsure = unblink.convert(path)
    assert list(unsure.tables["table"][X]) == [15, 2.5]
    assert warnings_about(unsure, "taken to be in nm")
    assert warnings_about(unsure, '"axis-0"')
    sure = unblink.convert(path, pixel_size=100, frame_column="axis-0")
    assert_expected(sure.tables["table"])
    assert sure.warnings == []


def test_rapidstorm_tracks_are_merged_rows(path):
    fields = made_files.rapidstorm_fields(("Position-0-0", "nm"), ("Position-1-0", "nm"))
    path.write_text(
        f"# <localizations>{fields}<localizations>{fields}</localizations></localizations>\n"
        "10 20 2 9 19 11 21\n30 40 1 30 40\n"
    )
    result = unblink.convert(path)
    assert_expected(result.tables["table"], {X: [10, 30], Y: [20, 40], "detections": [2, 1]})
    assert warnings_about(result, "tracks")


@pytest.mark.parametrize(
    ("columns", "merged"),
    [
        ({"Xc": [1, 2], "Yc": [1, 2], "Link": [1, 2], "Length": [1, 2]}, True),
        ({"Position X": [1], "Position Y": [1], "First Frame": [1], "Number Frames": [3]}, True),
        ({"x [px]": [1], "y": [1], "lpx": [1], "lpy": [1], "len": [5], "n": [4]}, True),
        ({"xnm": [1, 2], "ynm": [1, 2], "numberInGroup": [2, 2], "groupindex": [1, 2]}, True),
        ({"xnm": [1, 2], "ynm": [1, 2], "numberInGroup": [2, 2], "groupindex": [1, 1]}, False),
    ],
)
def test_each_programs_sign_of_merging(columns, merged):
    assert ("already merged" in unblink.info(columns).verdict) == merged


def test_smap_files_are_not_pooled_silently():
    columns = made_files.SMAP | {"filenumber": [1, 2]}
    assert warnings_about(unblink.convert(columns), "pools 2 of SMAP's files")
    one = unblink.convert(columns, channel_column="filenumber", channel=2)
    assert (list(one.tables["table"][X]), one.warnings) == ([250], [])


@pytest.mark.parametrize("yaml", [None, "Camera: a\n", "Pixelsize: [1\n", "Pixelsize: -3"])
def test_picasso_without_a_pixel_size_asks_for_it(path, yaml):
    made_files.picasso(path, yaml)
    with pytest.raises(unblink.DataError, match=r"pixel_size, or put Picasso's YAML"):
        unblink.convert(path)
    assert_expected(converted(path, pixel_size=125))
    assert warnings_about(unblink.info(path), "the pixel size is not known")


def test_decode_without_its_unit_asks_for_it():
    with pytest.raises(unblink.DataError, match="Give position_unit"):
        unblink.convert({"x": [1], "y": [1], "frame_ix": [0]})


def test_shareloc_tables_are_channels(path):
    made_files.shareloc(path, ["red", "green"])
    assert list(converted(path)["channel"]) == ["red", "red", "green", "green"]
    assert_expected(converted(path, channel="green"))
    made_files.shareloc(path, ["red", "red"])
    assert warnings_about(unblink.convert(path), "several tables of one channel")


def test_an_analysis_of_picasso_equals_that_of_the_same_rows_in_nm(path, table, corrected):
    columns = {"frame": table.frame - 1, "x": table[X] / 128, "y": table[Y] / 128}
    rows = pd.DataFrame(columns | {"lpx": table[SD] / 128, "lpy": table[SD] / 128})
    with h5py.File(path, "w") as file:
        file["locs"] = rows.to_records(index=False)
    path.with_suffix(".yaml").write_text("Pixelsize: 128")
    out = path.with_name("out")
    run = unblink_command("analyze", path, "--frame-rate", 25, "--bootstrap", 0, "--out", out)
    assert run.returncode == 0, run.stderr
    stored = json.loads((out / "result.json").read_text("utf-8"))
    assert stored["input"]["checksum"] == f"crc32:{zlib.crc32(path.read_bytes()):08x}"
    assert stored["options"]["pixel_size"] == 128
    assert stored["estimates"]["bleach_rate"]["value"] == values(corrected)["bleach_rate"]
    expected = corrected.tables["molecules"].to_pandas()
    assert unblink.read_table(out / "molecules.csv").to_pandas()[expected.columns].equals(expected)
    assert "it is the input table" in unblink_command("convert", path, path).stderr


@pytest.mark.parametrize("name", BINARY_FILES)
def test_a_file_that_was_cut_short_is_named(path, name):
    path.write_bytes(made_file(path, name).read_bytes()[:-40])
    with pytest.raises(unblink.DataError, match=r"é 1\.dat: the file is cut short or damaged"):
        unblink.read_table(path)


@pytest.mark.parametrize("name", BINARY_FILES)
def test_reading_can_be_cancelled(path, name):
    with pytest.raises(unblink.Cancelled):
        unblink.read_table(made_file(path, name), progress=lambda *_: False)


def hdf5_with(path, name, shape, dtype):
    with h5py.File(path, "w") as file:
        file.create_dataset(name, shape, dtype)


def archive_with(path, name):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(name, "x,y")


def mat_claiming_36_gigabytes(path):
    packed = zlib.compress(struct.pack("<II", 14, 4 * 10**9))
    header = b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM"
    path.write_bytes(header + 9 * (struct.pack("<II", 15, len(packed)) + packed))


@pytest.mark.parametrize(
    ("write", "message"),
    [
        (lambda p: hdf5_with(p, "movie", (2, 2), "u2"), "not from Picasso, DECODE or SMAP.*movie"),
        (lambda p: hdf5_with(p, "locs", (10**10,), "f4,f4"), "rows; the limit is 200000000"),
        (lambda p: hdf5_with(p, "locs", (10**6,), "f4,S100000"), "unpacks to 100004 MB"),
        (lambda p: hdf5_with(p, "data/xyz", (10**5, 10**5), "f4"), "the limit is 32000 MB"),
        (lambda p: made_files.savemat(p, {"a": np.ones(2)}, appendmat=False), "not from SMAP"),
        (mat_claiming_36_gigabytes, "unpacks to 36000 MB"),
        (lambda p: made_files.shareloc(p, rows=10**12), "rows; the limit is"),
        (lambda p: made_files.shareloc(p, rows=3), "has 38 bytes, and not 3 rows of 19"),
        (lambda p: archive_with(p, "xl/workbook.xml"), "Excel workbook.*Save it as CSV"),
        (lambda p: archive_with(p, "cell.csv"), "no manifest.json"),
        (lambda p: p.write_bytes(b"II*\0" + bytes(range(200))), "TIFF image"),
        (lambda p: p.write_bytes(b"\x1f\x8b\x08\0"), "gzip archive is cut short"),
    ],
)
def test_other_and_oversized_files_are_refused(path, write, message):
    write(path)
    with pytest.raises(unblink.DataError, match=r"1\.dat: .*" + message):
        unblink.read_table(path)


@pytest.mark.parametrize("name", ["cell.yaml", "cell-protocol.txt"])
def test_a_file_of_settings_points_to_its_table(tmp_path, name):
    (tmp_path / name).write_text("Pixelsize: 130\n")
    with pytest.raises(unblink.DataError, match="Open the table that lies beside it"):
        unblink.read_table(tmp_path / name)


def test_a_missing_package_is_named(path):
    script = "import sys; sys.modules['h5py'] = None; import unblink.__main__"
    command = [sys.executable, "-c", script, "info", made_file(path, "Picasso")]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (run.returncode, run.stderr.endswith("Run: pip install h5py\n")) == (1, True)
