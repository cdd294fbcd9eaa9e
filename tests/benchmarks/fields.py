"""Verdicts, fits and counts in fields that are uneven or were merged. Prints Markdown tables.

Usage: fields.py [REPLICATES]
"""

import sys

import numpy as np

import unblink
from made_fields import (
    CLUSTER_SIZE,
    CLUSTERED,
    PER_CLUSTER,
    SIDE,
    cell,
    even,
    imaged,
    merged,
    molecules_in,
    proteins,
    slope,
    with_rows,
)
from scores import print_row, replicates

TRUTHS = {
    "cluster_size": CLUSTER_SIZE,
    "molecules_per_cluster": PER_CLUSTER,
    "clustered_fraction": CLUSTERED,
}
FIELDS = {
    "even": (even, False),
    "a fourfold slope": (slope, False),
    "a cell on glass": (cell, False),
    "even, merged": (even, True),
}
# With this fluorophore, about one molecule in five is seen only once, as background is.
BRIEF = {"bleach_rate": 0.45, "dark_rates": [0.35], "return_rates": [0.1], "frame_rate": 1}


def analysed(field, clustered, seed):
    ground, is_merged = FIELDS[field]
    rng = np.random.default_rng(seed)
    table = imaged(proteins(rng, ground, clustered), rng, noise_fraction=0.03)
    options = {"bootstrap": 39, "simulations": 99, "skip_comparison": True, "threads": 1}
    return unblink.analyze(merged(table) if is_merged else table, **options).estimates


def print_clustering(count):
    print_row(["field", "random: called clustered", "called uneven", *TRUTHS], header=True)
    for field in FIELDS:
        random = replicates(count, analysed, field, False)
        clustered = replicates(count // 2, analysed, field, True)
        cells = [
            f"{sum(run['p_value'].value <= 0.05 for run in random)} of {count}",
            f"{sum('density_variation' in run for run in random)} of {count}",
        ]
        for name, truth in TRUTHS.items():
            value, low, high = np.array([run[name][:3] for run in clustered], float).T
            held = np.mean((low <= truth) & (truth <= high))
            cells.append(f"{100 * (np.median(value) / truth - 1):+.0f}% ({held:.2f})")
        print_row([field, *cells])


def backgrounds(rng):
    """Tables in which a fifth of the rows is background, by how that lies."""
    clean = imaged(proteins(rng), rng, activation="steady", last_frame=20_000, **BRIEF)
    count, last = len(clean) // 4, clean["frame"].max()
    places, frames = rng.uniform(0, SIDE, (count, 2)), rng.integers(1, last, count)
    plain = with_rows(clean, places, frames, 17)
    glass = rng.uniform(-2 * SIDE, 2 * SIDE, (count // 8, 2))
    return {
        "even": plain,
        "in the cell, in a field 16 times as large": with_rows(
            plain, glass, frames[: len(glass)], 17
        ),
        "in one patch": with_rows(clean, rng.normal(2000, 600, (count, 2)) % SIDE, frames, 17),
        "fading": with_rows(clean, places, np.ceil(last * rng.random(count) ** 4), 17),
        "even, with gaps in the frames": plain.assign(
            frame=plain["frame"] + plain["frame"] // 4000 * 30_000
        ),
    }


def counted(seed):
    counts = {}
    for name, table in backgrounds(np.random.default_rng(seed)).items():
        found = unblink.kinetics(table.dropna(axis=1), threads=1).estimates["molecules"]
        counts[name] = np.array(found[:3]) / molecules_in(table)
    return counts


def print_counts(count):
    print_row(["background", "error of the count", "intervals that hold it"], header=True)
    runs = replicates(count, counted)
    for name in runs[0]:
        value, low, high = np.array([run[name] for run in runs]).T
        held = np.mean((low <= 1) & (high >= 1))
        print_row([name, f"{100 * (value.mean() - 1):+.1f}%", f"{held:.2f}"])


if __name__ == "__main__":
    REPLICATES = int(sys.argv[1]) if len(sys.argv) > 1 else 60
    print_clustering(REPLICATES)
    print()
    print_counts(REPLICATES // 3)
