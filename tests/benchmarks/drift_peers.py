"""Runs COMET and AIM for drift.py, in their own environment: from rows.npy to best.json."""

import json
import time
from pathlib import Path

import numpy as np
import pandas as pd
from comet import comet_run_kd
from picasso import aim

PIXEL = 100  # In nm.
SEGMENTS = 10, 25, 60


def comet(rows, segments):
    x, y, frame = rows[:, :3].T
    dataset = np.column_stack([x, y, 0 * x, frame])
    _, corrected = comet_run_kd(dataset, 0, segments, return_corrected_locs=True, mode="cpu")
    return corrected[:, :2]


def picasso(rows, segments):
    x, y = rows[:, :2].T / PIXEL
    locs = pd.DataFrame({"frame": rows[:, 2].astype(int), "x": x, "y": y})
    info = {"Width": int(x.max()) + 2, "Height": int(y.max()) + 2, "Pixelsize": PIXEL}
    info["Frames"] = int(rows[:, 2].max())
    corrected, _, _ = aim.aim(locs, [info], info["Frames"] // segments, 20 / PIXEL, 60 / PIXEL)
    return corrected[["x", "y"]].to_numpy() * PIXEL


def scored(peer, rows, segments):
    start = time.process_time()
    corrected = peer(rows, segments)
    left = corrected - (rows[:, :2] - rows[:, 4:])
    return float(np.sqrt(left.var(axis=0).sum())), time.process_time() - start


def main():
    rows = np.load("rows.npy")
    best = []
    for peer in comet, picasso:
        peer(rows[::20], 4)  # Numba compiles at the first call.
        best.append(min(scored(peer, rows, segments) for segments in SEGMENTS))
    Path("best.json").write_text(json.dumps(best), "utf-8")


if __name__ == "__main__":
    main()
