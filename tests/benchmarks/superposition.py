"""Fits to a process with random points added, with and without allowing for them.

The settings are those of Tables 1 and S1 in "Palm distributions of superposed point processes for
statistical inference". Prints Markdown.
"""

import argparse

import numpy as np

import unblink
from scores import print_row, replicates

UNIT = 10_000  # The paper's unit of length, in nm.
# Its estimates of kappa, mu, R and rho_2, by the window's side and the method. It does not state
# the side of the larger window.
TABLE_1 = {
    (1, "A"): "53.7, 5.42, 0.05, 19.3",
    (1, "K, noise ignored"): "67.5, 4.60, 0.05",
    (4, "A"): "50.1, 5.03, 0.05, 20.2",
    (4, "K, noise ignored"): "64.2, 4.28, 0.05",
}
METHODS = {
    "A": {"contrast": "a"},
    "pairs and J": {},
    "K, noise ignored": {"contrast": "k", "clustered_fraction": 1},
}
# By rho, alpha and the noise over rho: its mean rho with the noise ignored, and allowed for.
TABLE_S1 = {
    (50, 0.06, 0.2): (60.59, 53.74),
    (50, 0.06, 0.35): (68.20, 56.72),
    (50, 0.02, 0.2): (60.10, 46.48),
    (50, 0.02, 0.35): (67.64, 51.49),
    (100, 0.05, 0.2): (120.61, 107.25),
    (100, 0.05, 0.35): (135.71, 111.83),
    (100, 0.025, 0.2): (120.18, 98.30),
    (100, 0.025, 0.35): (135.22, 104.31),
}


def noisy_matern(side, seed, kappa=50, mu=5, radius=0.05, noise=20):
    """In the paper's units, and with none of Unblink's code."""
    random = np.random.default_rng(seed)
    count = random.poisson(kappa * (side + 2 * radius) ** 2)
    centres = random.uniform(-radius, side + radius, (count, 2))
    centres = np.repeat(centres, random.poisson(mu, count), axis=0)
    steps = (
        radius
        * np.sqrt(random.random(len(centres)))
        * np.exp(2j * np.pi * random.random(len(centres)))
    )
    points = centres + np.column_stack([steps.real, steps.imag])
    points = points[((points > 0) & (points < side)).all(axis=1)]
    return np.vstack([points, random.uniform(0, side, (random.poisson(noise * side**2), 2))])


def fit(points, side, **options):
    window = 0, 0, side * UNIT, side * UNIT
    result = unblink.clusters(
        points * UNIT,
        rows="molecules",
        window=window,
        max_r=UNIT / 4,
        bootstrap=0,
        threads=1,
        **options,
    )
    return {name: estimate.value for name, estimate in result.estimates.items()}


def fit_matern(side, method, seed):
    points = noisy_matern(side, seed)
    found = fit(points, side, model="matern", **METHODS[method])
    noise = (1 - found["clustered_fraction"]) * len(points) / side**2
    return (
        found["cluster_density"] * UNIT**2,
        found["molecules_per_cluster"],
        found["cluster_size"] / UNIT,
        noise,
    )


def fit_determinantal(rho, alpha, noise, seed):
    proteins = unblink.simulate(
        layout="determinantal",
        window=(0, 0, UNIT, UNIT),
        molecules=round(rho * (1 + noise)),
        clustered_fraction=1 / (1 + noise),
        cluster_size=alpha * UNIT,
        seed=seed,
    ).tables["proteins"]
    points = np.column_stack([proteins["x [nm]"], proteins["y [nm]"]]) / UNIT
    estimates = []
    for share in 1, None:
        found = fit(points, 1, model="determinantal", contrast="k", clustered_fraction=share)
        estimates += [found["clustered_fraction"] * len(points), found["cluster_size"] / UNIT]
    return estimates


def cells(runs, digits):
    columns = zip(np.transpose(runs), digits, strict=True)
    return [f"{np.mean(c):.{d}f} ({np.std(c):.{d}f})" for c, d in columns]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=100)
    count = parser.parse_args().replicates
    print("Mean (standard deviation). The truth is kappa 50, mu 5, R 0.05 and rho_2 20.\n")
    print_row(["side", "fit", "kappa", "mu", "R", "rho_2", "the paper's"], header=True)
    for side in 1, 4:
        for method in METHODS:
            runs = replicates(count, fit_matern, side, method)
            print_row(
                [str(side), method, *cells(runs, [1, 2, 3, 1]), TABLE_1.get((side, method), "")]
            )
    print()
    headers = ["rho", "alpha", "noise", "rho, noise ignored", "alpha", "rho, allowed for", "alpha"]
    print_row([*headers, "the paper's rho"], header=True)
    for truth, published in TABLE_S1.items():
        runs = replicates(count, fit_determinantal, *truth)
        print_row(
            [*map(str, truth), *cells(runs, [1, 3, 1, 3]), ", ".join(f"{p:.1f}" for p in published)]
        )


if __name__ == "__main__":
    main()
