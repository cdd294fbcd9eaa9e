"""How often `colocalize` is wrong, how well it measures, and how long it takes. Prints Markdown."""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import unblink
from made_colours import INDEPENDENT, blinking, independent, molecules, paired, sharing, two_tables
from made_fields import X, Y, cell, even, slope
from peers import run_with
from scores import print_row, replicates
from speed import UNBLINK, measure, simulate_field

LOCAN = "locan==0.22.0"
OFFSET = 30


def run(layout, seen_as, options, seed):
    first, partner = two_tables(layout, seed, seen_as)
    rows = "molecules" if seen_as is molecules else "auto"
    result = unblink.colocalize(first, partner=partner, rows=rows, seed=seed, threads=1, **options)
    return result.estimates


def share_found(runs):
    return f"{np.mean([found['p_value'].value <= 0.05 for found in runs]):.0%}"


def against(runs, name, truth):
    """The mean, the root mean square error, and how often the interval holds the truth."""
    given = [found[name] for found in runs if name in found and found[name].usable]
    if not given:
        return "not given"
    values = np.array([estimate.value for estimate in given])
    holds = np.mean([(e.low or 0) <= truth <= (e.high or e.value) for e in given])
    error = np.sqrt(np.mean((values - truth) ** 2))
    among = "" if len(given) == len(runs) else f", in {len(given)}"
    return f"{values.mean():.3g} ± {error:.2g} ({holds:.0%}{among})"


def print_level(count):
    print_row(["Independent colours", "False alarms"], header=True)
    for name, layout in INDEPENDENT.items():
        print_row([name, share_found(replicates(count, run, layout, molecules, {}))])
    small = {"window": (0, 0, 1800, 1800)}
    runs = replicates(count, run, INDEPENDENT["Each clustered"], molecules, small)
    print_row(["Each clustered, in a square of 1.8 µm", share_found(runs)])


def print_pairs(count):
    print_row(["Truth", "Found", "Share paired", "Distance (nm)", "Offset (nm)"], header=True)
    for name, share, distance, clustered, seen_as in [
        ("5% paired", 0.05, 10, False, molecules),
        ("10% paired", 0.1, 10, False, molecules),
        ("30% paired", 0.3, 10, False, molecules),
        ("30% paired, 25 nm apart", 0.3, 25, False, molecules),
        ("90% paired", 0.9, 10, False, molecules),
        ("30% paired, and each colour clustered", 0.3, 10, True, molecules),
        ("30% paired, blinking", 0.3, 10, False, blinking),
    ]:
        tried = count if seen_as is molecules else count // 2
        runs = replicates(tried, run, paired(share, distance, clustered), seen_as, {})
        truths = {"paired_fraction": share, "pair_distance": distance, "channel_offset": OFFSET}
        print_row([name, share_found(runs), *(against(runs, *truth) for truth in truths.items())])


def print_clusters(count):
    headers = ["Truth", "Found", "Share of clusters", "Partners in one", "Share paired"]
    print_row(headers, header=True)
    for name, share, partners, seen_as in [
        ("None shared", 0, 10, molecules),
        ("30% shared", 0.3, 10, molecules),
        ("All shared", 1, 10, molecules),
        ("Half shared, with 4 partners each", 0.5, 4, molecules),
        ("Half shared, blinking", 0.5, 10, blinking),
    ]:
        tried = count if seen_as is molecules else count // 2
        runs = replicates(tried, run, sharing(share, partners=partners), seen_as, {})
        truths = {"shared_cluster_fraction": share, "partners_per_shared_cluster": partners}
        truths["paired_fraction"] = 0
        print_row([name, share_found(runs), *(against(runs, *truth) for truth in truths.items())])


def print_beside_locan(count):
    print_row(
        ["Independent colours that blink", "locan, scattered", "locan, turned", "Unblink"],
        header=True,
    )
    for name, ground, clustered in [
        ("At random", even, False),
        ("In one cell", cell, False),
        ("Each clustered, on a slope", slope, True),
    ]:
        layout = independent(ground, clustered, count=400)  # locan takes long with more.
        with tempfile.TemporaryDirectory() as folder:
            for seed in range(count):
                first, partner = two_tables(layout, seed, blinking)
                np.savez(Path(folder, f"{seed}.npz"), first[[X, Y]], partner[[X, Y]])
            run_with([LOCAN], "colours_peer.py", folder)
            theirs = (pd.read_json(Path(folder, "calls.json")) <= 0.05).mean()
        ours = share_found(replicates(count, run, layout, blinking, {}))
        print_row([name, f"{theirs.scattered:.0%}", f"{theirs.turned:.0%}", ours])


def print_speed(count):
    with tempfile.TemporaryDirectory() as folder:
        table = simulate_field(26, folder)
        rows = pd.read_csv(table)
        partner = Path(folder, "partner.csv")
        rows.rename(columns={X: Y, Y: X}).to_csv(partner, index=False)
        out = ["--frame-rate", "25", "--out", Path(folder, "out")]
        commands = {"analyze": [table], "colocalize": [table, "--partner", partner]}
        print_row([f"{len(rows)} rows of each colour", "Seconds", "Megabytes"], header=True)
        for _ in range(count):
            for name, tables in commands.items():
                seconds, peak = measure([*UNBLINK, name, *tables, *out])
                print_row([name, f"{seconds:.0f}", f"{peak:.0f}"])


PARTS = {
    "level": (print_level, 200),
    "pairs": (print_pairs, 40),
    "clusters": (print_clusters, 40),
    "locan": (print_beside_locan, 20),
    "speed": (print_speed, 1),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(PARTS))
    parser.add_argument("--replicates", type=int)
    given = parser.parse_args()
    for part in given.parts or PARTS:
        show, usual = PARTS[part]
        show(given.replicates or usual)
        print()
