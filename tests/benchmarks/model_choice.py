"""How often `compare` keeps each model, and `test-csr` errs in uneven cells. Prints Markdown."""

import argparse

import numpy as np

import unblink
from scores import print_row, replicates

WINDOW = 0, 0, 8000, 8000
TRUTHS = {
    "thomas": {"cluster_size": 45},
    "matern": {"cluster_size": 90},
    "thomas-exponential": {"cluster_size": 45},
    "cauchy": {"cluster_size": 30},
    "gaussian-sum": {"cluster_size": 25, "halo_size": 100},
    "nested": {"cluster_size": 25, "domain_size": 150},
}


def kept(layout, seed):
    settings = {"molecules": 2000, "molecules_per_cluster": 12, "noise_fraction": 0.1}
    truth = unblink.simulate(layout=layout, window=WINDOW, seed=seed, **settings, **TRUTHS[layout])
    result = unblink.compare(truth.tables["table"], window=WINDOW, threads=1)
    outcomes = result.tables["models"].to_pandas().set_index("model")["outcome"]
    return outcomes[list(TRUTHS)].to_numpy() == "kept"


def uneven_cell(clustered_fraction, seed):
    """About 2000 molecules, four times as dense at the right as at the left."""
    settings = {"molecules": 3200, "molecules_per_cluster": 5, "window": WINDOW, "seed": seed}
    layout = (
        {"layout": "thomas", "clustered_fraction": clustered_fraction}
        if clustered_fraction
        else {"layout": "random"}
    )
    proteins = unblink.simulate(**layout, **settings).tables["proteins"].to_pandas()
    lots = np.random.default_rng(seed).random(len(proteins))
    return proteins.loc[lots < 0.25 + 0.75 * proteins["x [nm]"] / 8000, ["x [nm]", "y [nm]"]]


def rejects(clustered_fraction, seed):
    points = uneven_cell(clustered_fraction, seed)
    options = {"rows": "molecules", "window": WINDOW, "simulations": 99, "threads": 1}
    tests = (
        unblink.test_csr(points, density_scale=scale, **options)
        for scale in (None, 0, 500, 1000, 2000)
    )
    return [test.estimates["p_value"].value <= 0.05 for test in tests]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=20)
    count = parser.parse_args().replicates
    print("The share of simulations in which each model is kept:\n")
    print_row(["truth", *TRUTHS], header=True)
    for layout in TRUTHS:
        print_row(
            [
                layout,
                *(f"{share:.2f}" for share in np.mean(replicates(count, kept, layout), axis=0)),
            ]
        )
    print("\nThe share in which randomness is rejected at 5%, by density_scale:\n")
    print_row(["uneven cell", "found", "0", "500 nm", "1000 nm", "2000 nm"], header=True)
    for case, fraction in {"no clusters": 0, "a fifth in clusters": 0.2}.items():
        shares = np.mean(replicates(3 * count, rejects, fraction), axis=0)
        print_row([case, *(f"{share:.2f}" for share in shares)])


if __name__ == "__main__":
    main()
