"""The same two localizations, as each program writes them."""

import json
import zipfile

import h5py
import numpy as np
from scipy.io import savemat

from helpers import SD, X, Y

# The precision is 1 and 7 along the axes, whose root mean square is 5; then twice that.
EXPECTED = {"frame": [1, 3], X: [1500, 250], Y: [2000, 1250], SD: [5, 10]}


def tabbed(*lines):
    return "".join(line.replace("|", "\t") + "\r\n" for line in lines)


def rapidstorm_fields(*fields):
    return "".join(
        f'<field identifier="{name}" unit="{unit}" min="0 m" />' for name, unit in fields
    )


NSTORM = tabbed(
    "Channel Name|X|Y|Xc|Yc|Width|Frame|Length|Photons|Lateral Localization Accuracy|Xwc|Ywc",
    "405/647|1400|1900|1450|1950|310|1|1|900|5|1500|2000",
    "405/647|150|1150|200|1200|320|3|1|800|10|250|1250",
)
ELYRA = tabbed(
    "Index|First Frame|Number Frames|Position X [nm]|Position Y [nm]|Precision [nm]"
    "|Number Photons|PSF half width [nm]|Channel",
    "1|1|1|1500.0|2000.0|5.0|472|110.0|1",
    "2|3|1|250.0|1250.0|10.0|529|129.8|1",
)
RAPIDSTORM = rapidstorm_fields(
    ("Position-0-0", "nanometer"),
    ("Position-0-0-uncertainty", "nanometer"),
    ("Position-1-0", "micrometer"),
    ("Position-1-0-uncertainty", "nanometer"),
    ("ImageNumber-0-0", "frame"),
    ("PSFWidth-0-0", "nanometer"),
)
TEXT_FILES = {
    "N-STORM": NSTORM.encode(),
    "N-STORM in UTF-16": NSTORM.encode("utf-16"),
    "N-STORM without warping": tabbed(
        "Channel Name|X|Y|Xc|Yc|Frame|Length|Lateral Localization Accuracy",
        "647|1400|1900|1500|2000|1|1|5",
        "647|150|1150|250|1250|3|1|10",
    ).encode(),
    "Elyra": f"{ELYRA}\0\r\r\nVoxelSizeX : 0.1 µm\r\r\nSizeX : 3200\r\r\nROI List : ".encode(
        "latin1"
    ),
    "Elyra from a spreadsheet": (ELYRA + tabbed("|" * 8, "VoxelSizeX : 0.1 µm" + "|" * 8)).encode(),
    "ONI": b"Channel,Frame,X (pix),Y (pix),X (nm),Y (nm),X precision (pix),Y precision (pix),"
    b"X precision (nm),Y precision (nm),Photons,Background,PSF Sigma X (pix),Sigma X var\n"
    b"0,0,15,20,1500,2000,.01,.07,1,7,300,2,1.2,0.1\n0,2,2.5,12.5,250,1250,.02,.14,2,14,400,3,1.3,0.2\n",
    "rapidSTORM": f'# <localizations insequence="true">{RAPIDSTORM}</localizations>\n'
    "1.5e+003 1 2 7 0 300\n250 2 1.25 14 2 310\n".encode(),
    "SMAP": b"frame,xnm,ynm,PSFxnm,xnmerr,ynmerr,locprecnm\n"
    b"1,1500,2000,130,9,9,5\n3,250,1250,140,9,9,10\n",
    "SMAP with errors per axis": b"frame,xnm,ynm,xnmerr,ynmerr\n1,1500,2000,1,7\n3,250,1250,2,14\n",
    "DECODE": b'# DECODE EmitterSet\n# {"version": "0.10"}\n'
    b'# {"xy_unit": "px", "px_size": [100.0, 125.0]}\n'
    b"x,y,z,phot,frame_ix,x_cr,y_cr,x_sig,y_sig\n"
    b"15,16,0,9,0,4,4,0.01,0.056\n2.5,10,0,9,2,4,4,0.02,0.112\n",
    "Vutara": b"image-ID,cycle,frame,probe,psfx,x,y,precisionx,precisiony\n"
    b"1,0,1,0,300,1500,2000,1,7\n3,1,0,0,300,250,1250,2,14\n",
}


def picasso(path, yaml="Pixelsize: 50\nShape: !!python/tuple [1, 2]\n---\nPixelsize: 125\n"):
    fields = [("frame", "u4"), *((name, "f4") for name in ("x", "y", "sx", "lpx", "lpy", "z"))]
    rows = [(0, 12, 16, 1.1, 0.008, 0.056, 40), (2, 2, 10, 1.2, 0.016, 0.112, -60)]
    with h5py.File(path, "w") as file:
        file["locs"] = np.array(rows, fields)
    if yaml is not None:
        path.with_suffix(".yaml").write_text(yaml)


def decode(path):
    with h5py.File(path, "w") as file:
        file.create_group("meta").attrs.update(xy_unit="px", px_size=[100.0, 125.0])
        file["data/xyz"] = [[15, 16, 40], [2.5, 10, -60]]
        file["data/xyz_sig"] = [[0.01, 0.056, 30], [0.02, 0.112, 50]]
        file["data/xyz_cr"] = np.full((2, 3), 4.0)
        file["data/bg_sig"] = h5py.Empty("f")
        file["data/frame_ix"] = [0, 2]


SMAP = {"frame": [1, 3], "xnm": [1500, 250], "ynm": [2000, 1250], "locprecnm": [5, 10]}


def smap_hdf5(path):
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, values in SMAP.items():
            file[f"saveloc/loc/{name}"] = np.array([values], "f4")
        file["saveloc/loc/znm"] = np.zeros(2, "u8")
        file["saveloc/loc/znm"].attrs["MATLAB_empty"] = 1
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


def smap_older(path):
    savemat(path, {"saveloc": {"loc": SMAP | {"znm": []}}}, appendmat=False, do_compression=True)


def shareloc(path, channels=("default",), **changes):
    headers = ["frame", "x", "y", "x_precision", "y_precision"]
    kinds = ["uint16", "float32", "float64", "float32", "uint8"]
    rows = np.array(
        [(0, 1600, 2, 1, 7), (2, 350, 1.25, 2, 14)], list(zip(headers, kinds, strict=True))
    )
    form = {"mode": "binary", "headers": headers, "dtype": kinds, "shape": [1] * 5}
    entry = {"type": "table", "format": "f", "rows": "2", "offset": {"x": -100}} | changes
    manifest = {
        "formats": {"f": form | {"units": ["frame", "", "um", "nm", "nm"]}},
        "files": [entry | {"name": f"{i}.bin", "channel": c} for i, c in enumerate(channels)],
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("manifest.json", json.dumps(manifest))
        for number in range(len(channels)):
            archive.writestr(f"{number}.bin", rows.tobytes())


BINARY_FILES = {
    "Picasso": picasso,
    "DECODE in HDF5": decode,
    "SMAP 7.3": smap_hdf5,
    "SMAP 7": smap_older,
    "ShareLoc": shareloc,
}
FORMATS = [*TEXT_FILES, *BINARY_FILES]


def made_file(path, name):
    if name in TEXT_FILES:
        path.write_bytes(TEXT_FILES[name])
    else:
        BINARY_FILES[name](path)
    return path
