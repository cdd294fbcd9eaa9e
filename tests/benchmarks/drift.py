"""The drift that `undrift` leaves and its time, beside COMET and Picasso's AIM. Prints Markdown.

Usage: drift.py [REPLICATES]. The peers are installed from PyPI into build/peers. Times
are of the processor, summed over its cores.
"""

import json
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import unblink
from made_fields import SD, X, Y, creep, drift_left, imaged, moved, proteins, with_bead
from peers import PICASSO, run_with
from scores import print_row

PEERS = ["comet-smlm==1.2.0", PICASSO]
STEADY = {"activation": "steady", "last_frame": 20_000}
SAMPLES = {
    "random dSTORM": lambda rng: imaged(proteins(rng, count=800), rng, label="dstorm"),
    "clustered PALM": lambda rng: imaged(proteins(rng, clustered=True), rng, **STEADY),
    "random PALM, one bead": lambda rng: with_bead(imaged(proteins(rng), rng, **STEADY), rng),
}


def wander(table, rng):
    """A random walk of about 100 nm along each axis."""
    frames = table["frame"].to_numpy(int)
    return rng.normal(0, 100 / np.sqrt(frames.max()), (frames.max() + 1, 2)).cumsum(axis=0)[frames]


def jump(table, _rng):
    return creep(table) + np.outer(table["frame"] > table["frame"].quantile(0.6), (400, -300))


DRIFTS = {"creep": lambda table, _rng: creep(table), "random walk": wander, "creep and jump": jump}


def undrifted(table):
    start = time.process_time()
    result = unblink.undrift(table.dropna(axis=1))
    return result, time.process_time() - start


def print_own_errors(count):
    print_row(["sample", *DRIFTS], header=True)
    for sample, make in SAMPLES.items():
        cells = []
        for drift in DRIFTS.values():
            runs = []
            for seed in range(count):
                rng = np.random.default_rng(seed)
                still = make(rng)
                result, _ = undrifted(moved(still, drift(still, rng)))
                left = drift_left(still, result.tables["localizations"])
                runs.append((left, result.estimates["drift_error"].value))
            cells.append("{:.1f} ({:.1f})".format(*np.median(runs, axis=0)))
        print_row([sample, *cells])


def run_peers(still, drift):
    """For each peer, the least drift that any of its settings leaves, and that run's seconds."""
    with tempfile.TemporaryDirectory() as folder:
        rows = moved(still, drift).assign(drift_x=drift[:, 0], drift_y=drift[:, 1])
        columns = [X, Y, "frame", SD, "drift_x", "drift_y"]
        np.save(Path(folder, "rows.npy"), rows.sort_values("frame")[columns].to_numpy())
        run_with(PEERS, "drift_peers.py", folder)
        return json.loads(Path(folder, "best.json").read_text("utf-8"))


def print_beside_peers():
    print_row(["sample", "rows", "Unblink", "COMET", "AIM"], header=True)
    # A bead's rows would give COMET hundreds of millions of pairs.
    for sample, make in list(SAMPLES.items())[:2]:
        still = make(np.random.default_rng(0))
        result, seconds = undrifted(moved(still, creep(still)))
        runs = [(drift_left(still, result.tables["localizations"]), seconds)]
        runs += run_peers(still, creep(still))
        print_row(
            [sample, f"{len(still):,}", *("{:.1f} nm, {:.1f} s".format(*run) for run in runs)]
        )


def print_million():
    options = {"molecules": 90_000, "window": (0, 0, 25_000, 25_000), "layout": "clusters"}
    still = unblink.simulate(**options, **STEADY).tables["table"].to_pandas()
    result, seconds = undrifted(moved(still, creep(still)))
    left = drift_left(still, result.tables["localizations"])
    print(
        f"{len(still):,} rows of clustered PALM take {seconds:.1f} s, and {left:.1f} nm are left."
    )


if __name__ == "__main__":
    print_own_errors(int(sys.argv[1]) if len(sys.argv) > 1 else 10)
    print()
    print_million()
    print()
    print_beside_peers()
