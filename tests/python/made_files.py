"""The same two localizations, as each program writes them."""

import gzip
import json
import zipfile

import h5py
import numpy as np
import pandas as pd
from scipy.io import savemat

from helpers import SD, X, Y

# The precision is 1 and 7 along the axes, whose root mean square is 5; then twice that.
EXPECTED = {"frame": [1, 3], X: [1500, 250], Y: [2000, 1250], SD: [5, 10]}


def cells_of(table, header):
    """A standard table keeps the header uncertainty_xy, which ThunderSTORM has too."""
    return list(table[header if header in table else header.replace(" [", "_xy [")])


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
    "POLCAM-SR": b"file_id,frame,frameGrouped,x,y,sigmaRatio,uncertainty_xy,"
    b"phi,theta,avgDoLP,netDoLP\n"
    b"0,1,1,1500,2000,1.1,5,0.5,0.3,0.3,0.1\n1,1,3,250,1250,1.2,10,-1,0.2,0.2,0.1\n",
    "SMAP": b"frame,xnm,ynm,PSFxnm,xnmerr,ynmerr,locprecnm\n"
    b"1,1500,2000,130,9,9,5\n3,250,1250,140,9,9,10\n",
    "SMAP with errors per axis": b"frame,xnm,ynm,xnmerr,ynmerr\n1,1500,2000,1,7\n3,250,1250,2,14\n",
    "DECODE": b'# DECODE EmitterSet\n# {"version": "0.10"}\n'
    b'# {"xy_unit": "px", "px_size": [100.0, 125.0]}\n'
    b"x,y,z,phot,frame_ix,x_cr,y_cr,x_sig,y_sig\n"
    b"15,16,0,9,0,4,4,0.01,0.056\n2.5,10,0,9,2,4,4,0.02,0.112\n",
    "Vutara": b"image-ID,cycle,frame,probe,psfx,x,y,precisionx,precisiony\n"
    b"1,0,1,0,300,1500,2000,1,7\n3,1,0,0,300,250,1250,2,14\n",
    "Vutara with vis-probe": b"frame,image-ID,x,y,precisionx,precisiony,vis-probe\n"
    b"1,1,1500,2000,1,7,0\n0,3,250,1250,2,14,0\n",
    "ONI CODI": b"x (nm),y (nm),channelIndex,frameIndex,localization precision (nm),channelName\n"
    b"1500,2000,0.0,0.0,5,\n250,1250,0.0,2.0,10,\n",
    "GDSC": b"#Localisation Results File\n"
    b"#Calibration <Calibration><nmPerPixel>125.0</nmPerPixel></Calibration>\n"
    + tabbed(
        "#Peak|origX|origY|Error|X|Y|X SD|Precision", "1|12|16|1|12|16|1.2|5", "3|2|10|1|2|10|1|10"
    ).encode(),
    "GDSC with units": b'#Calibration {\n#  "psfCalibration": {\n#    "nmPerPixel": 125.0\n# }}\n'
    + tabbed(
        "#Frame|End Frame|origX|origY|X (px)|Y (px)|Precision (nm)",
        "1|1|12|16|12|16|5",
        "3|3|2|10|2|10|10",
    ).encode(),
    "DoM": tabbed(
        " |X_(px)|Y_(px)|Frame_Number|X_(nm)|X_loc_error(nm)|Y_(nm)|Y_loc_error(nm)|False_positive",
        "1|15|20|1|1500|1|2000|7|0",
        "2|2.5|12.5|3|250|2|1250|14|0",
    ).encode(),
    "ZOLA-3D": b"id,frame,x [nm],y [nm],crlbX,crlbY,occurrenceMerging\n"
    b"0,1,1500,2000,1,7,1\n1,3,250,1250,2,14,1\n",
    "PYME": tabbed(
        "#x|y|t|error_x|error_y|sig|probe", "1500|2000|0|1|7|120|0", "250|1250|2|2|14|120|0"
    ).encode(),
    "PYME's fit results": b"tIndex,fitResults_x0,fitResults_y0,fitError_x0,fitError_y0\n"
    b"0,1500,2000,1,7\n2,250,1250,2,14\n",
}
TEXT_FILES["gzip"] = gzip.compress(TEXT_FILES["SMAP"])
# In pixels of 125 nm, and with no precision.
FILES_IN_PIXELS = {
    "Insight3": tabbed(
        "Cas2|X|Y|Xc|Yc|Width|Frame|Length|Link",
        "1|11|15|12|16|310|1|1|-1",
        "1|1|9|2|10|300|3|1|-1",
    ),
    "PALM Tracer": "Id,Plane,Index,Channel,X,Y,Z,Integrated Intensity,Sigma X\n"
    "1,1,1,-1,12,16,0,4000,1.1\n2,3,1,-1,2,10,0,3000,1.2\n",
    "PALM Tracer for MetaMorph": tabbed(
        "id|Plane|Channel|CentroidX(px)|CentroidY(px)|SigmaX(px)", "1|1|-1|12|16|1", "2|3|-1|2|10|1"
    ),
    "Leica GSD": "#stackID(UINT32), frameID(UINT32), x0(float), y0(float), photon_count0(float) \n"
    "    0,     0,   12.00,   16.00,  900.0\n    0,     2,    2.00,   10.00,  800.0\n",
}


def picasso(path, yaml="Pixelsize: 50\nShape: !!python/tuple [1, 2]\n---\nPixelsize: 125\n"):
    fields = [("frame", "u4"), *((name, "f4") for name in ("x", "y", "sx", "lpx", "lpy", "z"))]
    rows = [(0, 12, 16, 1.1, 0.008, 0.056, 40), (2, 2, 10, 1.2, 0.016, 0.112, -60)]
    with h5py.File(path, "w") as file:
        file["locs"] = np.array(rows, fields)
    if yaml is not None:
        path.with_suffix(".yaml").write_text(yaml)


def picasso_with_metadata(path):
    picasso(path, yaml=None)
    with h5py.File(path, "r+") as file:
        file["metadata"] = json.dumps([{"Pixelsize": 50}, {"Pixelsize": 125}, {"Box": 7}])


def oni_parquet(path):
    columns = {"# x[nm]": [1500, 250], "y[nm]": [2000, 1250], "frameIndex[]": [0, 2]}
    variances = {"variance_x[nm^2]": [1.0, 4.0], "variance_y[nm^2]": [49.0, 196.0]}
    pd.DataFrame(columns | variances | {"duration[]": [1, 1]}).to_parquet(path)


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
    "Picasso with its metadata": picasso_with_metadata,
    "ONI as Parquet": oni_parquet,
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
