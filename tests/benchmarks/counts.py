"""Clusters whose counts are not Poisson, the test of fit, and what a test could have missed.

Usage: counts.py [REPLICATES]. Prints Markdown tables.
"""

import sys

import numpy as np
import pandas as pd

import unblink
from made_fields import X, Y, imaged
from scores import print_row, replicates

SIDE = 5000
WINDOW = 0, 0, SIDE, SIDE
MOLECULES, CLUSTERED, SIZE = 2000, 0.65, 30
DIAMETER = 2 * np.sqrt(-2 * np.log(0.05)) * SIZE
# Each is the mean count, and how to draw so many.
COUNTS = {
    "2 in each": (2, lambda rng, n: np.full(n, 2)),
    "5 in each": (5, lambda rng, n: np.full(n, 5)),
    "Poisson, mean 8": (8, lambda rng, n: rng.poisson(8, n)),
    "geometric, mean 8": (8, lambda rng, n: rng.geometric(1 / 8, n)),
    "log-normal, mean 12": (12, lambda rng, n: np.round(rng.lognormal(2.24, 0.7, n)).astype(int)),
}


def positions(rng, members, alone, size=SIZE):
    """Clusters with these counts and random molecules. The field wraps around."""
    centres = np.repeat(rng.uniform(0, SIDE, (len(members), 2)), members, axis=0)
    places = np.vstack([rng.normal(centres, size) % SIDE, rng.uniform(0, SIDE, (alone, 2))])
    return pd.DataFrame(places, columns=[X, Y])


def fit(case, seed):
    mean, draw = COUNTS[case]
    rng = np.random.default_rng(seed)
    members = draw(rng, rng.poisson(CLUSTERED * MOLECULES / mean))
    table = imaged(positions(rng, members, round((1 - CLUSTERED) * MOLECULES)), rng)
    options = {"window": WINDOW, "bootstrap": 99, "simulations": 99, "threads": 1}
    return unblink.clusters(table, **options).estimates


def print_counts(count):
    names = ["cluster_diameter", "molecules_per_cluster", "clustered_fraction"]
    print_row(["counts", *names, "`fit_p_value` at most 0.05"], header=True)
    for case, (mean, _) in COUNTS.items():
        runs = replicates(count, fit, case)
        cells = []
        for name, truth in zip(names, (DIAMETER, mean, CLUSTERED), strict=True):
            value, low, high = np.array([run[name][:3] for run in runs], float).T
            held = np.mean((low <= truth) & (truth <= high))
            bias, spread = np.nanmedian(value) / truth - 1, np.nanstd(value) / truth
            cells.append(f"{100 * bias:+.0f} ± {100 * spread:.0f}% ({held:.2f})")
        rejected = sum(run["fit_p_value"].value <= 0.05 for run in runs if "fit_p_value" in run)
        print_row([case, *cells, f"{rejected} of {count}"])


TRUTHS = {
    "thomas": {"cluster_size": 45},
    "matern": {"cluster_size": 90},
    "thomas-exponential": {"cluster_size": 45},
    "two-populations": {"cluster_size": 25, "large_cluster_size": 100},
}


def p_of_gaussian_fit(layout, seed):
    settings = {"molecules": 2000, "molecules_per_cluster": 12, "window": (0, 0, 8000, 8000)}
    table = unblink.simulate(layout=layout, seed=seed, **settings, **TRUTHS[layout]).tables["table"]
    options = {"window": settings["window"], "bootstrap": 0, "simulations": 199, "threads": 1}
    return unblink.clusters(table, **options).estimates["fit_p_value"].value


def print_tests_of_fit(count):
    print_row(["truth", "p at most 0.05", "p at most 0.01"], header=True)
    for layout in TRUTHS:
        p_values = np.array(replicates(count, p_of_gaussian_fit, layout))
        print_row([layout, *(f"{np.sum(p_values <= p)} of {count}" for p in (0.05, 0.01))])


def limit(share, seed):
    """NaN if the clusters were found."""
    rng = np.random.default_rng(seed)
    members = rng.poisson(10, rng.poisson(share * MOLECULES / 10))
    table = imaged(positions(rng, members, round((1 - share) * MOLECULES), size=40.9), rng)
    found = unblink.test_csr(table, window=WINDOW, simulations=99, threads=1).estimates
    return found.get("clustered_fraction_limit", (np.nan,))[0]


def print_limits(count):
    print_row(["share in clusters", "not found", "median limit", "limit too low"], header=True)
    for share in 0, 0.02, 0.04, 0.08:
        limits = np.array(replicates(count, limit, share))
        missed = limits[np.isfinite(limits)]
        median = f"{np.median(missed):.3f}" if len(missed) else ""
        counts = (f"{number} of {count}" for number in (len(missed), np.sum(missed < share)))
        print_row([str(share), next(counts), median, next(counts)])


if __name__ == "__main__":
    REPLICATES = int(sys.argv[1]) if len(sys.argv) > 1 else 40
    for print_table in print_counts, print_tests_of_fit, print_limits:
        print_table(REPLICATES)
        print()
