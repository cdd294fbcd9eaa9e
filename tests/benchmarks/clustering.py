"""How close `clusters` comes to the truth, and how often `test_csr` errs. Prints Markdown."""

import argparse
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import unblink
from scores import print_row

# Table 1 of Andersen and others (2018): about 1300 positions, with no frames.
PAPER = {
    "layout": "double-thomas",
    "window": (0, 0, 3355, 4188),
    "molecules": 364,
    "molecules_per_cluster": 2.62,
    "cluster_size": 53.06,
    "appearances": 2.11,
    "precision": 19.36,
    "noise_fraction": 0.425,
}
BLINKING = {
    "layout": "double-thomas",
    "window": (0, 0, 8000, 8000),
    "molecules": 2000,
    "molecules_per_cluster": 12,
    "cluster_size": 45,
    "clustered_fraction": 0.7,
    "noise_fraction": 0.1,
}
FITS = {
    "positions, the paper's": PAPER,
    "positions, exponential": PAPER | {"layout": "thomas-exponential", "molecules_per_cluster": 5},
    "positions, large clusters": PAPER
    | {"window": (0, 0, 6000, 6000), "molecules": 1200, "molecules_per_cluster": 10}
    | {"cluster_size": 80, "appearances": 4, "precision": 12, "noise_fraction": 0.15},
    "blinking": BLINKING,
    "blinking, exponential": BLINKING | {"layout": "thomas-exponential"},
    "blinking, small clusters": BLINKING
    | {"molecules_per_cluster": 3, "cluster_size": 20, "clustered_fraction": 0.5},
    "blinking, dense": BLINKING | {"window": (0, 0, 3500, 3500), "cluster_size": 60},
    "blinking, by likelihood": BLINKING | {"contrast": "likelihood"},
    "blinking, matern": BLINKING | {"layout": "matern", "cluster_size": 90},
    "blinking, cauchy": BLINKING | {"layout": "cauchy", "cluster_size": 30},
    "blinking, gaussian-sum": BLINKING
    | {"layout": "gaussian-sum", "cluster_size": 25, "halo_size": 100},
    "blinking, nested": BLINKING | {"layout": "nested", "cluster_size": 25, "domain_size": 150},
    "blinking, ising": BLINKING | {"layout": "ising", "cluster_size": 70},
    "blinking, power-law": BLINKING | {"layout": "power-law", "cluster_size": 80},
    "blinking, determinantal": BLINKING | {"layout": "determinantal", "cluster_size": 100},
}
NAMES = ["cluster_size", "molecules_per_cluster", "cluster_density", "clustered_fraction"]
NAMES += ["appearances", "precision", "noise_fraction"]
LONG_LIVED = {"dark_rates": 12, "return_rates": 0.5, "noise_fraction": 0.05}
TESTS = {
    "random": LONG_LIVED | {"layout": "random"},
    "random, dense": LONG_LIVED
    | {"layout": "random", "molecules": 1200, "window": (0, 0, 2500, 2500)},
    "a tenth in clusters of 5": LONG_LIVED
    | {"clustered_fraction": 0.1, "molecules_per_cluster": 5},
}


def fit(settings, seed, bootstrap):
    truth = unblink.simulate(**{k: v for k, v in settings.items() if k != "contrast"}, seed=seed)
    options = {"model": settings["layout"], "window": settings["window"], "bootstrap": bootstrap}
    options["contrast"] = settings.get("contrast", "pairs-and-j")
    if settings["layout"] in ("ising", "power-law"):
        options["clustered_fraction"] = settings["clustered_fraction"]
    return truth.estimates, unblink.clusters(truth.tables["table"], threads=1, **options).estimates


def test(settings, seed):
    table = unblink.simulate(**settings, seed=seed).tables["table"]
    p_value = unblink.test_csr(table, simulations=199, threads=1).estimates["p_value"].value
    size = unblink.clusters(table, bootstrap=0, threads=1).estimates["cluster_size"].value
    return p_value <= 0.05, size is not None


def cell(runs, name):
    pairs = [(true[name].value, found[name]) for true, found in runs if name in true]
    pairs = [(true, found) for true, found in pairs if found.value is not None]
    if not pairs:
        return ""
    text = f"{100 * np.sqrt(np.mean([(e.value / true - 1) ** 2 for true, e in pairs])):.0f}"
    held = [e.low <= true <= e.high for true, e in pairs if e.low is not None]
    return f"{text} ({np.mean(held):.2f})" if held else text


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=30)
    parser.add_argument("--bootstrap", type=int, default=39)
    parser.add_argument("--seed", type=int, default=0, help="of the first replicate")
    parser.add_argument("--only", default="", help="the cases whose name contains this")
    given = parser.parse_args()

    def replicates(cases, run, count, *more):
        for case, settings in cases.items():
            if given.only in case:
                with ThreadPoolExecutor(2) as pool:
                    jobs = [pool.submit(run, settings, given.seed + i, *more) for i in range(count)]
                yield case, [job.result() for job in jobs]

    print("Root mean square error in percent (and the share of intervals that hold the truth):\n")
    print_row(["case", "clusters found", *NAMES], header=True)
    for case, runs in replicates(FITS, fit, given.replicates, given.bootstrap):
        found = np.mean([estimates["cluster_size"].value is not None for _, estimates in runs])
        print_row([case, f"{found:.2f}", *(cell(runs, name) for name in NAMES)])
    print()
    print_row(["case", "`test-csr` rejects at 5%", "`clusters` gives a size"], header=True)
    for case, runs in replicates(TESTS, test, 2 * given.replicates):
        print_row([case, *(f"{share:.2f}" for share in np.mean(runs, axis=0))])


if __name__ == "__main__":
    main()
