"""The whole way from a simulated PALM movie, through Picasso's localizer, to clusters.

Usage: movie.py [REPLICATES]. Picasso is installed from PyPI into build/peers. Prints Markdown.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import yaml
from scipy.spatial import cKDTree
from scipy.special import ndtr

import unblink
from peers import PICASSO, run_with
from scores import print_row

PIXEL, PIXELS, BORDER = 100, 64, 6  # Spots nearer to the edge than BORDER pixels are not studied.
FRAME_RATE, BASELINE, BACKGROUND, PSF = (
    25,
    100,
    20,
    130,
)  # The last three in counts, photons and nm.
PHOTONS = 800  # In a frame that is lit throughout. Molecules differ in that by a quarter.
LEAVING_RATE, BLEACH_CHANCE, DARK_TIME = 9, 1 / 3, 1  # The short-lived fluorophore, in seconds.
MOLECULES, CLUSTERED, PER_CLUSTER, SIZE = 1500, 0.7, 15, 40
TRUTHS = {
    "cluster_diameter": 2 * np.sqrt(-2 * np.log(0.05)) * SIZE,
    "molecules_per_cluster": PER_CLUSTER,
    "clustered_fraction": CLUSTERED,
}
FRAMES = 20_000, 3000


def places(rng):
    side = PIXEL * PIXELS
    counts = rng.poisson(PER_CLUSTER, round(MOLECULES * CLUSTERED / PER_CLUSTER))
    centres = np.repeat(rng.uniform(0, side, (len(counts), 2)), counts, axis=0)
    alone = rng.uniform(0, side, (round(MOLECULES * (1 - CLUSTERED)), 2))
    return np.vstack([rng.normal(centres, SIZE) % side, alone])


def film(positions, frames, rng):
    """Molecules are activated evenly over the movie, and may be lit for any part of a frame.

    Also gives the frame and the molecule of each time that one was lit.
    """
    light = np.full((frames, PIXELS, PIXELS), BACKGROUND, np.float32)
    edges = PIXEL * np.arange(PIXELS + 1)
    lit = []
    for molecule, (x, y) in enumerate(positions):
        spot = np.outer(np.diff(ndtr((edges - y) / PSF)), np.diff(ndtr((edges - x) / PSF)))
        spot *= PHOTONS * rng.lognormal(0, 0.25)
        start = rng.uniform(0, frames)
        for _ in range(rng.geometric(BLEACH_CHANCE)):
            end = start + rng.exponential(FRAME_RATE / LEAVING_RATE)
            for frame in range(int(start), min(int(end) + 1, frames)):
                light[frame] += (min(end, frame + 1) - max(start, frame)) * spot
                lit.append((frame, molecule))
            start = end + rng.exponential(FRAME_RATE * DARK_TIME)
    return np.array([rng.poisson(frame) + BASELINE for frame in light], "<u2"), np.array(lit)


def were_localized(positions, lit, locs):
    """For each molecule, whether it was ever the nearest lit one to a localization."""
    apart = 10 * PIXEL  # Keeps frames from one another in the search.
    places = PIXEL * (np.column_stack([locs["x (px)"], locs["y (px)"]]) + 0.5)
    tree = cKDTree(np.column_stack([positions[lit[:, 1]], apart * lit[:, 0]]))
    distances, nearest = tree.query(np.column_stack([places, apart * locs["frame"]]))
    return np.isin(np.arange(len(positions)), lit[nearest[distances < 2 * PSF], 1])


def analysed(frames, seed):
    rng = np.random.default_rng(seed)
    positions = places(rng)
    with tempfile.TemporaryDirectory() as folder:
        movie, lit = film(positions, frames, rng)
        movie.tofile(Path(folder, "movie.raw"))
        info = {"Byte Order": "<", "Data Type": "uint16", "Frames": frames}
        info |= {"Height": PIXELS, "Width": PIXELS}
        Path(folder, "movie.yaml").write_text(yaml.safe_dump(info), "utf-8")
        run_with([PICASSO], "movie_localizer.py", folder)
        low, high = BORDER * PIXEL, (PIXELS - BORDER) * PIXEL
        result = unblink.analyze(
            Path(folder, "locs.hdf5"), frame_rate=FRAME_RATE, window=(low, low, high, high)
        )
    # Picasso puts a pixel's centre, and not its corner, at whole numbers.
    inside = (np.abs(positions - (low + high + PIXEL) / 2) < (high - low) / 2).all(axis=1)
    seen = were_localized(positions, lit, result.tables["localizations"])[inside]
    truths = {"molecules": seen.sum()} | TRUTHS
    truths["molecules_per_cluster"] *= seen.mean()
    ratios = [np.array(result.estimates[name][:3]) / truth for name, truth in truths.items()]
    return np.array(ratios), seen.mean(), result.verdict


def main(count):
    print_row(["frames", "ever localized", "molecules", *TRUTHS, "told to take care"], header=True)
    for frames in FRAMES:
        ratios, seen, verdicts = zip(
            *(analysed(frames, seed) for seed in range(count)), strict=True
        )
        cells = [
            f"{100 * (np.median(value) - 1):+.0f}% ({np.sum((low <= 1) & (high >= 1))} of {count})"
            for value, low, high in np.transpose(ratios, (1, 2, 0))
        ]
        warned = sum(verdict.startswith("Take care") for verdict in verdicts)
        print_row([f"{frames:,}", f"{np.mean(seen):.0%}", *cells, f"{warned} of {count}"])


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
