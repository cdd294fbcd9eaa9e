"""Runs Picasso's `link` for speed.py, in its own environment: from table.csv to linked.json."""

import json
import time
from pathlib import Path

import numpy as np
import pandas as pd
from picasso import postprocess

PIXEL = 100  # In nm.
RADIUS = 60  # In nm: three times the usual error.

rows = pd.read_csv("table.csv")
lengths = {"x": "x [nm]", "y": "y [nm]", "lpx": "uncertainty [nm]", "lpy": "uncertainty [nm]"}
locs = pd.DataFrame({name: rows[own] / PIXEL for name, own in lengths.items()}, dtype=np.float32)
locs["frame"] = rows["frame"].astype(np.uint32)
info = [{"Frames": int(locs.frame.max()) + 2, "Pixelsize": PIXEL}]


def linked(table, dark_frames):
    start = time.perf_counter()
    found = postprocess.link(table, info, RADIUS / PIXEL, dark_frames)
    return dark_frames, time.perf_counter() - start, len(found)


linked(locs[:1000], 3)  # Numba compiles at the first call.
Path("linked.json").write_text(json.dumps([linked(locs, dark) for dark in (3, 250)]), "utf-8")
