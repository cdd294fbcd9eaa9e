"""Every real table converts as pandas, h5py and NumPy read it."""

import io
import re
import zipfile

import h5py
import numpy as np
import pandas as pd
import pytest

from helpers import SD, X, Y, shared_file, unblink_command


def root_mean_square(first, second):
    return np.sqrt((first**2 + second**2) / 2)


def thunderstorm(path):
    header = path.read_text().split("\n", 1)[0].replace('"', "")
    separator = "\t" if "\t" in header else ","
    rows = pd.read_csv(path, sep=separator, skiprows=1, names=header.split(separator))
    precision = rows.filter(regex="^(sd|uncertainty)")
    x, y = (rows.filter(regex=rf"^{axis}\b").iloc[:, 0] for axis in "xy")
    return x, y, rows.frame, precision.iloc[:, 0] if precision.size else None


def nstorm(path):
    rows = pd.read_csv(path, sep="\t")
    return rows.Xwc, rows.Ywc, rows.Frame, rows["Lateral Localization Accuracy"]


def elyra(path):
    rows = pd.read_csv(io.BytesIO(path.read_bytes().split(b"\0")[0]), sep="\t")
    names = "Position X [nm]", "Position Y [nm]", "First Frame", "Precision [nm]"
    return [rows[name] for name in names]


def nanoimager(path):
    rows = pd.read_csv(path)
    return rows["X (nm)"], rows["Y (nm)"], rows.Frame + 1, None


def rapidstorm(path):
    x, y, frame = np.loadtxt(path).T[:3]
    return x, y, frame + 1, None


def smap(path):
    with h5py.File(path) as file:
        return [file["saveloc/loc"][name][0] for name in ("xnm", "ynm", "frame", "locprecnm")]


def decode(path):
    with h5py.File(path) as file:
        places, errors = (file["data"][name][:, :2] * [127.0, 117.0] for name in ("xyz", "xyz_sig"))
        return *places.T, file["data/frame_ix"][:] + 1, root_mean_square(*errors.T)


def picasso(path):
    with h5py.File(path) as file:
        rows = pd.DataFrame(file["locs"][:]).astype(float)
    return 130 * rows.x, 130 * rows.y, rows.frame + 1, 130 * root_mean_square(rows.lpx, rows.lpy)


def shareloc(path):
    with zipfile.ZipFile(path) as archive:
        frame, x, y = np.frombuffer(archive.read("eiffel_tower-df.bin"), "<f4").reshape(-1, 3).T
    return x, y, frame, None


READERS = [nstorm, elyra, nanoimager, rapidstorm, smap, decode, picasso, shareloc]


def test_every_table_has_its_listed_rows_and_an_independent_readers_values(tmp_path):
    sources = shared_file("SOURCES.md")
    listed = {
        name: int(rows)
        for files, rows in re.findall(
            r"^\| (`(?:palm|formats)/.*`) \| (\d+)", sources.read_text(), re.M
        )
        for name in re.findall(r"([^/`]+\.\w+)`", files)
    }
    tables = [path for path in sources.parent.glob("*/*") if path.name in listed]
    assert len(tables) > 20
    assert sorted(path.name for path in tables) == sorted(listed)
    for path in tables:
        assert unblink_command("convert", path, tmp_path / "out.csv").returncode == 0, path
        ours = pd.read_csv(tmp_path / "out.csv").rename(columns={"uncertainty_xy [nm]": SD})
        assert len(ours) == listed[path.name]
        read = next((r for r in READERS if path.name.startswith(r.__name__)), thunderstorm)
        for name, expected in zip((X, Y, "frame", SD), read(path), strict=True):
            if expected is None:
                assert name not in ours, path
            else:
                assert ours[name].to_numpy() == pytest.approx(np.asarray(expected, float), 1e-12)
