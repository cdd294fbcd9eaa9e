"""How close `correct` comes to the truth of simulations. Prints Markdown tables."""

import argparse
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import unblink
from scores import print_row, share_recovered

FLUOROPHORES = {
    "short": {"bleach_rate": 3, "dark_rates": [6], "return_rates": [1]},
    "long": {"bleach_rate": 3, "dark_rates": [12], "return_rates": [0.5]},
    "three dark": {"bleach_rate": 2.5, "dark_rates": [4, 4, 4], "return_rates": [0.25, 1, 10]},
}
# The settings of Table 2 in Jensen, Williamson and Hahn (2022).
PAPER_CASES = {
    f"{layout}, {name}": {"layout": layout, "clustered_fraction": share, **rates}
    for layout, share in [("random", 0), ("clusters", 0.8), ("fibers", 0.9)]
    for name, rates in FLUOROPHORES.items()
}
# That table's average and standard deviation of r_B, r_D, r_R and E[G]. It has no truth for r_D
# and r_R with three dark states.
PUBLISHED = {
    "random, short": [(3.080, 0.223), (6.809, 0.829), (1.088, 0.148), (11.331, 0.711)],
    "random, long": [(3.056, 0.276), (12.916, 1.863), (0.523, 0.072), (13.425, 0.791)],
    "random, three dark": [(2.123, 0.135), None, None, (15.472, 0.929)],
    "clusters, short": [(3.061, 0.239), (6.746, 0.876), (1.070, 0.164), (11.379, 0.728)],
    "clusters, long": [(3.109, 0.319), (13.448, 2.689), (0.536, 0.091), (13.375, 0.744)],
    "clusters, three dark": [(2.121, 0.178), None, None, (15.474, 1.149)],
    "fibers, short": [(3.095, 0.214), (6.835, 0.925), (1.084, 0.154), (11.282, 0.656)],
    "fibers, long": [(3.163, 0.305), (13.657, 2.117), (0.538, 0.076), (13.246, 0.866)],
    "fibers, three dark": [(2.084, 0.152), None, None, (15.677, 1.008)],
}
TWO_DARK = {"bleach_rate": 4, "dark_rates": [5, 3], "return_rates": [4, 0.2]}
HARD_CASES = {
    "30% background": {**TWO_DARK, "noise_fraction": 0.3},
    "error twice as stated": {"precision": 12, "precision_scale": 2},
    "25% of frames missed": {**TWO_DARK, "miss_probability": 0.25},
    "steady activation, cut short": {**TWO_DARK, "activation": "steady", "last_frame": 20000},
    "half never activated": {"molecules": 1000, "activation_rate": 0.001, "last_frame": 17500},
    "brief blinks": {"bleach_rate": 15, "dark_rates": [15], "return_rates": [0.5]},
    "tight clusters": {"molecules_per_cluster": 8, "cluster_size": 12},
    "dimers": {"molecules_per_cluster": 2, "cluster_size": 3, "clustered_fraction": 1},
    "crowded": {**FLUOROPHORES["long"], "molecules": 1500, "window": (0, 0, 2000, 2000)},
}
KINETICS = ["bleach_rate", "dark_rate", "return_rate", "localizations_per_molecule"]


def replicate(settings, seed, quick):
    truth = unblink.simulate(**settings, seed=seed)
    table = truth.tables["table"]
    if quick:
        return truth, unblink.kinetics(table, frame_rate=25, threads=1, quick=True), np.nan
    fit = unblink.correct(table, frame_rate=25, threads=1)
    labels = truth.tables["truth"]["molecule"], fit.tables["localizations"]["molecule"]
    return truth, fit, share_recovered(*labels)


def pairs(runs, name):
    """(true value, estimate) for each run that gives both."""
    both = [(truth.estimates.get(name), fit.estimates[name]) for truth, fit, _ in runs]
    return [(true.value, found) for true, found in both if true and found.value is not None]


def error_cell(runs, name, published=None):
    truth, found = np.array([(true, e.value) for true, e in pairs(runs, name)]).T
    errors = found - truth if name == "noise_fraction" else found / truth - 1
    cell = f"{100 * np.sqrt(np.mean(errors**2)):.1f}"
    if published:
        cell += f" ({100 * np.hypot(published[0] - truth[0], published[1]) / truth[0]:.1f})"
    return cell


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0, help="of the first replicate")
    parser.add_argument("--quick", action="store_true", help="score the moment estimate")
    parser.add_argument("--only", default="", help="the cases whose name contains this")
    given = parser.parse_args()

    others = ["molecules", "noise_fraction", "precision_scale"]
    print("Root mean square error in percent (and that of the paper):\n")
    print_row(["case", "recovered", *KINETICS, *others], header=True)
    studies = {}
    for number, (case, settings) in enumerate({**PAPER_CASES, **HARD_CASES}.items()):
        if given.only not in case:
            continue
        seeds = given.seed + number * 10_000 + np.arange(given.replicates)
        with ThreadPoolExecutor() as pool:
            jobs = [pool.submit(replicate, settings, seed, given.quick) for seed in seeds]
        runs = studies[case] = [job.result() for job in jobs]
        recovered = "" if given.quick else f"{100 * np.mean([run[2] for run in runs]):.1f}"
        published = dict(zip(KINETICS, PUBLISHED.get(case, []), strict=False))
        errors = [error_cell(runs, name, published.get(name)) for name in KINETICS + others]
        print_row([case, recovered, *errors])

    print("\nShare of the 95% intervals that hold the truth:\n")
    print_row(["estimate", "the paper's cases", "the hard cases", "the worst case"], header=True)
    for name in runs[0][0].estimates:
        hits = {
            case: [e.low <= true <= e.high for true, e in pairs(runs, name) if e.low is not None]
            for case, runs in studies.items()
        }
        if not any(hits.values()):
            continue
        kinds = PAPER_CASES, HARD_CASES
        pooled = [[hit for case in kind for hit in hits.get(case, [])] for kind in kinds]
        worst, case = min((np.mean(held), case) for case, held in hits.items() if len(held) >= 10)
        shares = [f"{np.mean(held):.2f}" if held else "" for held in pooled]
        print_row([name, *shares, f"{worst:.2f} ({case})"])


if __name__ == "__main__":
    main()
