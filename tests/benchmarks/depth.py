"""Scores and times the analyses in three dimensions. Prints Markdown tables.

python depth.py [linking|randomness|clusters|speed ...] [--replicates N]
"""

import argparse
import statistics
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import made_depths as made
import unblink
from made_depths import SD_Z, SIDE, Z
from scores import print_row, replicates, share_recovered

QUICK = {"frame_rate": 25, "threads": 1}
LINKED = {
    "random, about the focus": (partial(made.scattered, count=1500, depth=made.in_focus), {}),
    "clusters": (partial(made.clustered, count=1500, depth=made.in_focus), {}),
    "clusters, errors with tails": (
        partial(made.clustered, count=1500, depth=made.in_focus),
        {"tails": True},
    ),
    "clusters on the glass": (
        partial(made.clustered, count=1500, depth=made.on_glass, sizes=(40, 40, 0)),
        {},
    ),
    "dyes, stacked in pairs": (partial(made.stacked, count=600), {"label": "dstorm"}),
}
RANDOM = [made.in_focus, made.in_slab, made.in_tilted_layer, made.on_two_membranes, made.on_dome]
CLUSTERS = {
    "round": (made.in_focus, (40, 40, 40), {}),
    "tall": (made.in_focus, (40, 40, 100), {}),
    "in a cut slab": (made.in_slab, (40, 40, 80), {"z_range": (-500, 500)}),
    "balls": (made.in_focus, (100, 100, 100), {"model": "matern"}),
}


def linked(place, imaging, seed):
    rng = np.random.default_rng(seed)
    table, truth = made.imaged(rng, place(rng), **imaging)
    seen = len(np.unique(truth[truth > 0]))
    scores = []
    for rows in table.drop(columns=[Z, SD_Z]), table:
        result = unblink.correct(rows, label=imaging.get("label", "palm"), **QUICK)
        found = np.asarray(result.tables["localizations"]["molecule"])
        scores += [result.estimates["molecules"].value / seen - 1, share_recovered(truth, found)]
    return scores


def linking(count):
    print_row(["sample", "count, no z", "exact, no z", "count, with z", "exact, with z"], True)
    for name, case in LINKED.items():
        means = np.mean(replicates(count, linked, *case), axis=0)
        formats = "+.1%", ".0%", "+.1%", ".0%"
        print_row([name, *map(format, means, formats)])


def alarm(depth, as_molecules, seed):
    rng = np.random.default_rng(seed)
    positions = made.scattered(rng, 1500, depth)
    table = made.as_molecules(rng, positions) if as_molecules else made.imaged(rng, positions)[0]
    rows = "molecules" if as_molecules else "auto"
    result = unblink.test_csr(table, dimensions=3, rows=rows, simulations=99, **QUICK)
    return result.estimates["p_value"].value <= 0.05, result.options["dimensions"] == 2


def randomness(count):
    print_row(["random molecules", "blinking", "as molecules", "taken for a sheet"], True)
    for depth in RANDOM:
        both = np.array([replicates(count, alarm, depth, rows) for rows in (False, True)])
        cells = [f"{alarms} of {count}" for alarms in both[:, :, 0].sum(axis=1)]
        print_row([depth.__name__.replace("_", " "), *cells, f"{both[:, :, 1].mean():.0%}"])


def fitted(depth, sizes, options, seed):
    rng = np.random.default_rng(seed)
    count = 3000 if "z_range" in options else 1500
    positions = made.clustered(rng, count, depth, sizes, balls="model" in options)
    table, _ = made.imaged(rng, positions)
    estimates = unblink.clusters(table, dimensions=3, bootstrap=39, **options, **QUICK).estimates
    truths = {
        "cluster_size": sizes[0],
        "cluster_size_z": sizes[2],
        "molecules_per_cluster": 10,
        "clustered_fraction": 0.6,
    }
    return [
        (estimates[name].value / truth - 1, estimates[name].low <= truth <= estimates[name].high)
        for name, truth in truths.items()
    ]


def clusters(count):
    print_row(["clusters", "size", "size along z", "count", "share", "intervals that hold"], True)
    for name, case in CLUSTERS.items():
        errors, hits = np.moveaxis(np.array(replicates(count, fitted, *case)), 2, 0)
        cells = [f"{own.mean():+.0%} ± {own.std():.0%}" for own in errors.T]
        print_row([name, *cells, f"{hits.mean():.0%}"])


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def speed(count):
    """On one thread, as spatstat runs."""
    rng = np.random.default_rng(0)
    points = pd.DataFrame(rng.uniform(0, (SIDE, SIDE, 1000), (100_000, 3)), columns=list("xyz"))
    box = {"window": (0, 0, SIDE, SIDE), "z_range": (0, 1000), "dimensions": 3, "max_r": 300}
    summary = partial(unblink.summary, points, functions="K", threads=1, **box)
    ours = min(seconds(summary) for _ in range(3))
    with tempfile.TemporaryDirectory() as folder:
        points.to_csv(Path(folder, "points.csv"), index=False)
        script = Path(__file__).resolve().with_suffix(".R")
        theirs = float(subprocess.check_output(["Rscript", script, "points.csv"], cwd=folder))
    print_row(["task", "seconds", "beside", "its seconds", "ratio"], True)
    print_row(["K in 3D", f"{ours:.2f}", "`K3est`", f"{theirs:.1f}", f"{theirs / ours:.0f}"])

    field = {"molecules": 265_000, "window": (0, 0, 30_000, 30_000), "noise_fraction": 0.05}
    table = unblink.simulate(dimensions=3, **field).tables["table"].to_pandas()
    flat = table.drop(columns=[Z, SD_Z])
    turns = [partial(unblink.correct, rows, threads=1) for rows in (table, flat)]
    times = [list(map(seconds, turns)) for _ in range(min(count, 3))]
    deep, planar = map(statistics.median, zip(*times, strict=True))
    task = f"`correct` on {len(table):,} rows with z"
    print_row([task, f"{deep:.1f}", "with no z", f"{planar:.1f}", f"{deep / planar:.2f}"])


if __name__ == "__main__":
    studies = {study.__name__: study for study in (linking, randomness, clusters, speed)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", nargs="*", default=list(studies))
    parser.add_argument("--replicates", type=int, default=20)
    arguments = parser.parse_args()
    for name in arguments.study:
        studies[name](arguments.replicates)
        print()
