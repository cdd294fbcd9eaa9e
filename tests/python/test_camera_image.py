"""A selection drawn on the camera's image takes the same spots, however a program counts them."""

import json

import h5py
import numpy as np
import pandas as pd
import pytest
from roifile import ImagejRoi
from scipy.io import savemat

import unblink
from helpers import X, Y, codes, values, warnings_about

PIXEL = 100
# In ImageJ's coordinates on the image.
U, V = np.random.default_rng(0).uniform((20, 10), (80, 50), (4000, 2)).T
CORNERS = [[30, 15], [70, 15], [30, 35]]
IN_TRIANGLE = np.count_nonzero((U > 30) & (V > 15) & ((U - 30) / 40 + (V - 15) / 20 < 1))


def thunderstorm_in_a_crop(path):
    pd.DataFrame({X: (U - 20) * PIXEL, Y: (V - 10) * PIXEL}).to_csv(path, index=False)
    bounds = {"x": 20, "y": 10, "width": 60, "height": 40}
    protocol = {"imageInfo": {"roiBounds": bounds}, "cameraSettings": {"pixelSize": PIXEL}}
    path.with_name("cell-protocol.txt").write_text(json.dumps(protocol, indent=2))


def picasso(path):
    pd.DataFrame({"x": U - 0.5, "y": V - 0.5, "lpx": 0.1, "lpy": 0.1}).to_csv(path, index=False)
    path.with_suffix(".yaml").write_text(f"Pixelsize: {PIXEL}")


def decode(path):
    with h5py.File(path, "w") as file:
        file.create_group("meta").attrs.update(xy_unit="px", px_size=[117.0, PIXEL])
        file["data/xyz"] = np.column_stack([V - 0.5, U - 0.5, 0 * U])
        file["data/frame_ix"] = np.arange(U.size)


def decode_csv(path):
    rows = pd.DataFrame({"x": (V - 0.5) * 117, "y": (U - 0.5) * PIXEL, "frame_ix": range(U.size)})
    title = '# DECODE EmitterSet\n# {"xy_unit": "nm", "px_size": [117.0, 100.0]}\n'
    path.write_text(title + rows.to_csv(index=False))


SMAP = {"xnm": (U + 0.5 + 128) * PIXEL, "ynm": (V + 0.5 + 64) * PIXEL}
SMAP_INFO = {"cam_pixelsize_um": [0.1, 0.1], "roi": [128, 64, 100, 100]}


def smap(path):
    with h5py.File(path, "w") as file:
        for group, fields in ("loc", SMAP), ("file/info", SMAP_INFO):
            for name, cells in fields.items():
                file[f"saveloc/{group}/{name}"] = [cells]


def smap_older(path):
    savemat(path, {"saveloc": {"loc": SMAP, "file": {"info": SMAP_INFO}}}, appendmat=False)


def summary(folder, corners, **options):
    ImagejRoi.frompoints(np.array(corners, float)).tofile(folder / "drawn.roi", mode="wb")
    return unblink.summary(folder / "cell.dat", roi=folder / "drawn.roi", functions="G", **options)


@pytest.mark.parametrize("options", [{}, {"roi_pixel_size": PIXEL}], ids=["found", "given"])
@pytest.mark.parametrize(
    "write", [thunderstorm_in_a_crop, picasso, decode, decode_csv, smap, smap_older]
)
def test_the_selection_holds_the_spots_that_it_holds_on_the_image(tmp_path, write, options):
    write(tmp_path / "cell.dat")
    result = summary(tmp_path, CORNERS, **options)
    assert values(result)["points"] == IN_TRIANGLE
    is_displaced = write is not picasso
    assert ("roi_placed" in codes(result)) == is_displaced
    converted = unblink.convert(tmp_path / "cell.dat")
    assert bool(warnings_about(converted, "analyse the original file")) == is_displaced


def test_a_rendering_and_geojson_are_not_moved(tmp_path):
    thunderstorm_in_a_crop(tmp_path / "cell.dat")
    in_table = (np.array([*CORNERS, CORNERS[0]]) - (20, 10)) * PIXEL
    rendered = summary(tmp_path, in_table[:-1] / 20, roi_pixel_size=20)
    outline = {"type": "Polygon", "coordinates": [in_table.tolist()]}
    for result in rendered, unblink.summary(tmp_path / "cell.dat", roi=outline, functions="G"):
        assert values(result)["points"] == IN_TRIANGLE
        assert "roi_placed" not in codes(result)


def test_what_smaps_csv_does_not_record_is_said(tmp_path):
    pd.DataFrame({"xnm": U * PIXEL, "ynm": V * PIXEL}).to_csv(tmp_path / "cell.dat", index=False)
    assert warnings_about(summary(tmp_path, CORNERS, pixel_size=PIXEL), "the whole sensor")
    assert warnings_about(summary(tmp_path, CORNERS, roi_pixel_size=PIXEL), "a rendering")
