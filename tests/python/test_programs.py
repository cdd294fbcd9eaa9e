"""What programs do differently: units, channels, signs of merging, and files of their own."""

import gzip
import io
import pickle
import tarfile
from itertools import pairwise

import h5py
import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

import made_files
import unblink
from helpers import SD, X, Y, codes, unblink_command, values, warnings_about
from made_files import EXPECTED, FILES_IN_PIXELS, TEXT_FILES, tabbed

PLACES = {name: EXPECTED[name] for name in ("frame", X, Y)}


def converted(table, **options):
    rows = unblink.convert(table, **options).tables["table"]
    return {name: list(cells) for name, cells in rows.items()}


def places(table, **options):
    return {name: cells for name, cells in converted(table, **options).items() if name in PLACES}


@pytest.mark.parametrize("name", FILES_IN_PIXELS)
def test_pixels_are_never_read_as_nm(tmp_path, name):
    path = tmp_path / "cell.txt"
    path.write_bytes(FILES_IN_PIXELS[name].encode())
    with pytest.raises(unblink.DataError, match=r"in pixels.*pixel_size"):
        unblink.convert(path)
    for table in path, unblink.read_table(path).to_pandas():
        assert places(table, pixel_size=125) == PLACES
    assert unblink.convert(path, pixel_size=125).warnings == []
    assert places(converted(path, pixel_size=125)) == PLACES


PICASSO_CSV = ",frame,x,y,lpx,lpy\n0,0,12,16,0.04,0.04\n1,2,2,10,0.08,0.08\n"
STATED_SIZES = {
    "its header": {
        "loc.txt": tabbed("Width|Pixel_Size(um)|Gaussian_Fit", "256|0.125|None")
        + FILES_IN_PIXELS["PALM Tracer for MetaMorph"]
    },
    "PALM Tracer's meta file": {
        "localizations-20260101_1200.csv": FILES_IN_PIXELS["PALM Tracer"],
        "meta-20260101_1200.csv": "Height,Pixel Size (nm),Exposure Time (ms)\n256,125,50\n",
        "meta-20260101_1300.csv": "Pixel Size (nm)\n160\n",
    },
    "Picasso's YAML": {
        "cell.csv": PICASSO_CSV,
        "cell.yaml": "Pixelsize: 50\n---\nPixelsize: 125\nOld Pixelsize: 3\n",
    },
    "ThunderSTORM's protocol": {
        "cell.csv.gz": "frame,x [px],y [px]\n1,12,16\n3,2,10\n",
        "cell-protocol.txt": '{"cameraSettings":{"pixelSize":125.0}}',
    },
}


@pytest.mark.parametrize("place", STATED_SIZES)
def test_the_pixel_size_of_a_header_or_a_side_file(tmp_path, place):
    for name, text in STATED_SIZES[place].items():
        pack = gzip.compress if name.endswith(".gz") else bytes
        (tmp_path / name).write_bytes(pack(text.encode()))
    path = tmp_path / next(iter(STATED_SIZES[place]))
    table = pickle.loads(pickle.dumps(unblink.read_table(path)))
    assert places(table) == PLACES
    assert warnings_about(unblink.convert(table), f"125 nm, was taken from {place}")
    overruled = unblink.convert(path, pixel_size=100)
    assert overruled.tables["table"][X][0] == 1200
    assert warnings_about(overruled, "as you asked, and not 125 nm")


XY = {"x": [1500, 250], "y": [2000, 1250]}
TWO_COLOURS = {
    "PYME": XY | {"t": [0, 0], "error_x": [5, 5], "probe": [0, 1]},
    "rapidSTORM": {"Position-0-0": XY["x"], "Position-1-0": XY["y"], "Fluorophore-0-0": [0, 1]},
    "Vutara": XY | {"image-ID": [1, 1], "vis-probe": [0, 1]},
    "SMAP": {"xnm": XY["x"], "ynm": XY["y"], "channel": [0, 0], "layer": [2, 1]},
    "ONI": XY | {"frameIndex": [0, 0], "channelName": ["", ""], "channelIndex": [0, 1]},
    "Insight3": {"Cas2": [2, 1], "Xc [nm]": XY["x"], "Yc [nm]": XY["y"]},
    "MINFLUX": XY | {"tid": [4, 9], "tim": [0.1, 0.2], "fluo": [2, 1]},
}


@pytest.mark.parametrize("name", TWO_COLOURS)
def test_two_colours_are_not_pooled(name):
    with pytest.raises(unblink.DataError, match=r"2 channels.*the option channel"):
        unblink.summary(TWO_COLOURS[name])
    assert converted(TWO_COLOURS[name], channel=1)[X] == [250]
    assert converted(converted(TWO_COLOURS[name]), channel=1)[X] == [250]


def test_twin_columns_are_no_conflict():
    twins = XY | {"channelIndex": [0, 1], "channelName": ["EGFR", "EREG"]}
    assert converted(twins, channel="EREG")[X] == converted(twins, channel=1)[X] == [250]
    assert "channels_pooled" not in codes(unblink.info(twins))
    frames = XY | {"frame_number": [1, 3], "frame_index": [0, 2], "position_x": XY["x"]}
    assert places(frames) == PLACES
    with pytest.raises(unblink.DataError, match=r"mean the same thing.*frame_column"):
        unblink.convert(frames | {"frame_index": [0, 7]})


def test_the_uncertainty_of_the_photons_is_no_precision():
    table = XY | {"uncertainty_photons": [200, 300], "uncertainty_xy": [5, 10]}
    assert converted(table)["uncertainty_xy [nm]"] == [5, 10]


@pytest.mark.parametrize(
    "columns",
    [
        XY | {"frameIndex": [0, 1], "channelIndex": [0, 0], "duration[]": [1, 3]},
        XY | {"Frame": [4, 7], "End Frame": [4, 9], "origX": [1, 1], "origY": [1, 1]},
        XY | {"frame": [0, 1], "lpx": [1, 1], "lpy": [1, 1], "n_locs": [1, 3]},
        XY | {"t": [0, 1], "clumpIndex": [1, 2], "clumpSize": [1, 3]},
        {X: [1, 2], Y: [1, 2], "crlbX": [5, 5], "crlbY": [5, 5], "occurrenceMerging": [1, 3]},
        {"frameID": [0, 1], "x0": [1, 2], "y0": [1, 2], "n_raw": [1, 3]},
    ],
    ids=["ONI", "GDSC", "Picasso", "PYME", "ZOLA-3D", "Leica"],
)
def test_the_detections_of_merged_rows(columns):
    assert converted(columns, pixel_size=100)["detections"] == [1, 3]


def test_rows_that_their_program_doubts_are_named():
    table = XY | {"image-ID": [1, 2], "probe": [0, 0], "valid": [1, 0]}
    assert warnings_about(unblink.convert(table), "Kept 1 row that Bruker Vutara marks as doubtful")
    assert converted(table, filter="valid = 1")[X] == [1500]


def test_picassos_cluster_centres_are_molecules_with_no_frames(tmp_path):
    rng = np.random.default_rng(0)
    columns = {axis: rng.uniform(0, 50, 200) for axis in "xy"} | {"lpx": 0.02, "lpy": 0.02}
    columns |= {"frame": rng.uniform(0, 9000, 200), "std_frame": 900.5, "n_locs": 25}
    with h5py.File(tmp_path / "centres.hdf5", "w") as file:
        file["locs"] = pd.DataFrame(columns).to_records(index=False)
    result = unblink.test_csr(tmp_path / "centres.hdf5", pixel_size=130, simulations=99)
    assert "the molecules are consistent with lying at random" in result.verdict
    assert warnings_about(result, "its frame is only a mean")
    with pytest.raises(unblink.DataError, match="can still be tested for clustering"):
        unblink.correct(tmp_path / "centres.hdf5", pixel_size=130)


def test_gzip_of_many_blocks_and_members(tmp_path):
    rows = pd.DataFrame(np.random.default_rng(0).uniform(0, 9000, (20_000, 2)), columns=[X, Y])
    text = rows.to_csv(index=False).encode()
    cuts = [0, 1, 70_000, 70_000, 300_001, len(text)]
    path = tmp_path / "cell.csv.gz"
    with path.open("wb") as file:
        for level, (begin, end) in enumerate(pairwise(cuts)):
            with gzip.GzipFile("name", "wb", level, file) as member:
                member.write(text[begin:end])
    assert unblink.read_table(path).to_pandas().equals(rows)
    whole = path.read_bytes()
    for damaged in whole[:-3], whole[:-9000], whole[:-6] + b"\0\0\0\0\0\0", whole + b"more":
        path.write_bytes(damaged)
        with pytest.raises(
            unblink.DataError, match=r"cell\.csv\.gz: the gzip archive is cut short"
        ):
            unblink.read_table(path)


def test_gzip_of_other_files_is_to_be_unpacked(tmp_path):
    made_files.picasso(tmp_path / "a.hdf5")
    (tmp_path / "a.gz").write_bytes(gzip.compress((tmp_path / "a.hdf5").read_bytes()))
    with tarfile.open(tmp_path / "b.gz", "w:gz") as archive:
        entry = tarfile.TarInfo("cell.csv")
        entry.size = len(TEXT_FILES["SMAP"])
        archive.addfile(entry, io.BytesIO(TEXT_FILES["SMAP"]))
    for name in "a.gz", "b.gz":
        with pytest.raises(unblink.DataError, match="Unpack it first"):
            unblink.read_table(tmp_path / name)


def test_parquet_keeps_text_and_gaps_and_names_what_it_skips(tmp_path):
    rows = pd.DataFrame(XY | {"channel": pd.Categorical(["a", "b"]), "lists": [[1], [2, 3]]})
    rows.assign(photons=pd.array([7, None], "Int32")).to_parquet(tmp_path / "cell.parquet")
    result = unblink.convert(tmp_path / "cell.parquet", channel="b")
    assert list(result.tables["table"][X]) == [250]
    assert np.isnan(result.tables["table"]["intensity [photon]"]).all()
    assert warnings_about(result, '"lists"')


def test_numpy_files_are_never_unpickled(tmp_path):
    np.save(tmp_path / "named.npy", pd.DataFrame(XY).to_records(index=False))
    assert converted(tmp_path / "named.npy")[X] == XY["x"]
    for content, message in (np.array([{}]), "Python objects"), (np.ones((3, 2)), "named fields"):
        np.save(tmp_path / "other.npy", content)
        with pytest.raises(unblink.DataError, match=message):
            unblink.read_table(tmp_path / "other.npy")


# Two traces, and a localization that failed. The last of two steps holds the position, in metres.
MINFLUX = {"tid": [7, 7, 7, 8, 30], "tim": [5, 5.02, 5.04, 5.5, 6], "vld": [1, 1, 1, 0, 1]}
STEPS = np.array([[[9, 9, 9], [x, 2 * x, 0]] for x in (100, 101, 102, 0, 500)]) * 1e-9


def minflux_nested(path):
    fields = [("itr", [("loc", "f8", 3), ("cfr", "f4")], 2), *((name, "f8") for name in MINFLUX)]
    rows = np.zeros(5, fields)
    rows["itr"]["loc"], rows["itr"]["cfr"] = STEPS, [0.5, np.nan]
    for name, cells in MINFLUX.items():
        rows[name] = cells
    with path.open("wb") as file:
        np.save(file, rows)


def minflux_nested_mat(path):
    savemat(path, MINFLUX | {"itr": {"loc": STEPS, "efo": np.ones((5, 2))}}, appendmat=False)


def minflux_flat_mat(path):
    rows = {name: np.repeat(cells, 2) for name, cells in MINFLUX.items()}
    steps = {"itr": [0, 1] * 5, "fnl": [0, 1] * 5, "loc": STEPS.reshape(10, 3)}
    savemat(path, rows | steps, appendmat=False)


def minflux_csv(path):
    path.write_text("tid,t,x,y\n7,5,100,200\n7,5.02,101,202\n7,5.04,102,204\n30,6,500,1000\n")


@pytest.mark.parametrize(
    "write", [minflux_nested, minflux_nested_mat, minflux_flat_mat, minflux_csv]
)
def test_a_minflux_trace_fills_consecutive_frames(tmp_path, write):
    write(tmp_path / "export")
    rows = converted(tmp_path / "export")
    assert rows["frame"] == [1, 2, 3, 51]
    assert rows[X] == pytest.approx([100, 101, 102, 500])
    assert rows[Y] == pytest.approx([200, 202, 204, 1000])
    assert warnings_about(unblink.info(tmp_path / "export"), "about 20 ms")


def test_minflux_molecules_are_counted_once_however_many_traces_they_give():
    rng = np.random.default_rng(1)
    molecules = rng.uniform(0, 4000, (400, 2))
    owner = np.repeat(np.arange(400), rng.geometric(0.4, 400))
    starts = rng.uniform(0, 3000, 400)[owner] + rng.exponential(60, owner.size)
    trace = np.repeat(np.arange(owner.size), rng.geometric(0.15, owner.size))
    times = starts[trace] + pd.Series(rng.gamma(4, 0.005, trace.size)).groupby(trace).cumsum()
    x, y = rng.normal(molecules[owner[trace]], 4).T
    result = unblink.test_csr({"tid": trace, "tim": times, "x": x, "y": y}, simulations=99)
    assert values(result)["molecules"] == pytest.approx(400, rel=0.05)
    assert values(result)["p_value"] > 0.05


def test_a_refusal_names_the_flag_that_gets_past_it(tmp_path):
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(rng.uniform(0, 5000, (200, 2)), columns=[X, Y]).assign(**{SD: 15})
    rows.assign(frame=rng.integers(1, 5000, 200), detections=1).to_csv(tmp_path / "merged.csv")
    rows.assign(frame=rng.integers(1, 9, 200)).to_csv(tmp_path / "brief.csv")
    for name in "merged.csv", "brief.csv":
        assert "set --rows to" in unblink_command("test-csr", tmp_path / name).stderr
    assert "one_frame" in codes(unblink.test_csr(rows.assign(frame=1), simulations=19))


def test_a_batch_takes_each_table_of_a_folder_once_and_watches_its_side_file(tmp_path):
    rows = pd.DataFrame(np.random.default_rng(0).uniform(0, 6000, (99, 2)), columns=[X, Y])
    for name in "a.csv", "a.csv.gz", "b.csv.gz":
        rows.to_csv(tmp_path / name, index=False)
    rows.to_parquet(tmp_path / "c.parquet")
    tracer = (rows / 100).set_axis(["X", "Y"], axis=1).assign(Plane=1, Integrated_Intensity=9)
    tracer.to_csv(tmp_path / "localizations-1.csv", index=False)

    def areas(pixel_size):
        (tmp_path / "meta-1.csv").write_text(f"Pixel Size (nm),Width\n{pixel_size},64\n")
        batch = unblink.batch("summary", tmp_path, out=tmp_path / "out", workers=1)
        return dict(batch.summary.to_pandas().query("estimate == 'area'")[["name", "value"]].values)

    first = areas(100)
    assert list(first) == ["a", "b", "c", "localizations-1"]
    assert areas(200)["localizations-1"] == pytest.approx(4 * first["a"], rel=1e-3)
