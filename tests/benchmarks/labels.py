"""Counts and verdicts for real traces at known places, and for simulated dyes and DNA-PAINT.

Usage: labels.py [REPLICATES]. The real traces are other people's data, and are looked for in
../shared/data/labels, with the columns trace, frame, uncertainty, dx and dy.
"""

import sys
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import unblink
from scores import print_row, replicates

TRACES = Path(__file__).resolve().parents[3] / "shared" / "data" / "labels"
SIDE = 4000
MARGIN = 200  # Cut away, so that the field ends as sharply as a real region does.
CLUSTER_SIZE, PER_CLUSTER, CLUSTERED = 40, 10, 0.6


def places(count, clustered, rng):
    """Clusters wrap around the edges, so that the density is even."""
    members = rng.poisson(PER_CLUSTER, round(count * CLUSTERED / PER_CLUSTER) if clustered else 0)
    centres = np.repeat(rng.uniform(0, SIDE, (len(members), 2)), members, axis=0)
    alone = rng.uniform(0, SIDE, (max(count - len(centres), 0), 2))
    return np.vstack([rng.normal(centres, CLUSTER_SIZE) % SIDE, alone])


def cropped(table, side=SIDE):
    """The table without its truth, and the number of molecules in it."""
    inside = table[(table[["x [nm]", "y [nm]"]] - side / 2).abs().max(axis=1) < side / 2 - MARGIN]
    return inside.drop(columns="truth"), inside["truth"][inside["truth"] > 0].nunique()


def real(name, positions, rng, side=SIDE):
    """Each place gets a real trace with its own scatter, turned and started a little later."""
    traces = [trace for _, trace in pd.read_csv(TRACES / f"{name}.csv").groupby("trace")]
    parts = []
    for place in positions @ [1, 1j]:
        trace = traces[rng.integers(len(traces))]
        scatter = (trace["dx"] + 1j * trace["dy"]).to_numpy() * np.exp(2j * np.pi * rng.random())
        stated = trace["uncertainty"].to_numpy()
        # The scatter is about the trace's own mean, whose error is put back.
        spots = (
            place
            + scatter
            + rng.normal(size=2) @ [1, 1j] * np.sqrt(np.sum(stated**2)) / len(stated)
        )
        frames = trace["frame"].to_numpy() + rng.integers(200)
        parts.append(
            np.column_stack(
                [frames, spots.real, spots.imag, stated, np.full(len(frames), len(parts) + 1)]
            )
        )
    columns = ["frame", "x [nm]", "y [nm]", "uncertainty [nm]", "truth"]
    return cropped(pd.DataFrame(np.vstack(parts), columns=columns), side)


def simulated(options, positions, rng, side=SIDE):
    proteins = pd.DataFrame(positions, columns=["x [nm]", "y [nm]"])
    made = unblink.simulate(proteins, noise_fraction=0.02, seed=int(rng.integers(1e6)), **options)
    return cropped(
        made.tables["table"].to_pandas().assign(truth=made.tables["truth"]["molecule"]), side
    )


CASES = {
    "real PS-CFP2": ("palm", 1200, partial(real, "pscfp2")),
    "real Alexa 647": ("dstorm", 600, partial(real, "af647")),
    "real DNA-PAINT": ("paint", 300, partial(real, "paint")),
    "simulated dSTORM, laser ramped 8-fold": (
        "dstorm",
        600,
        partial(simulated, {"label": "dstorm", "laser_ramp": 8}),
    ),
    "simulated DNA-PAINT": ("paint", 300, partial(simulated, {"label": "paint"})),
}


def run(case, clustered, seed):
    label, count, image = CASES[case]
    rng = np.random.default_rng(seed)
    table, seen = image(places(count, clustered, rng), rng)
    found = unblink.analyze(
        table, label=label, bootstrap=0, simulations=99, skip_comparison=True, threads=1
    ).estimates
    value, low, high, _ = found["molecules"]
    names = "cluster_size", "molecules_per_cluster", "clustered_fraction"
    return [value / seen - 1, low <= seen <= high, found["p_value"].value <= 0.05] + [
        found[name].value or 0 for name in names
    ]


def main(count):
    header = ["label", "random: count", "called clustered", "clustered: count", "found"]
    print_row([*header, "size", "per cluster", "share"], header=True)
    for case in CASES:
        if case.startswith("real") and not TRACES.exists():
            continue
        cells = [case]
        for clustered, fields in (False, count), (True, max(count // 4, 1)):
            runs = np.array(replicates(fields, run, case, clustered), float)
            cells.append(f"{100 * runs[:, 0].mean():+.1f}% ({runs[:, 1].mean():.2f})")
            cells.append(f"{runs[:, 2].sum():.0f} of {fields}")
        size, each, share = np.median(runs[:, 3:], axis=0)
        print_row([*cells, f"{size:.0f}", f"{each:.1f}", f"{share:.2f}"])


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 40)
