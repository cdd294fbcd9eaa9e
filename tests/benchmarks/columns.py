"""How often `test-columns` finds columns, and how well it fits them. Prints Markdown."""

import argparse

import numpy as np
import pandas as pd

import unblink
from scores import print_row, replicates

SIDE, DEPTH = 3000, 800
ERROR, ERROR_Z = 10, 25

# Tables C.1 and C.2 of Christoffersen's thesis, in µm: the box, and the values.
LAYERS = {
    "L3": ((492.7, 132.03, 407.7), (0.0040, 5.45, 2.42, 6.25, 0.41, 20, 11.5, 1.78, 11, 35.5)),
    "L5": (
        (488.4, 138.33, 495.4),
        (0.0021, 6.53, 3.87, 6.77, 0.51, 24.25, 15.5, 1.68, 14.75, 37.25),
    ),
}
# The factor from those units to nm.
PARAMETERS = {"column_density": 1e-6, "column_size": 1e3, "molecules_per_column": 1}
PARAMETERS |= {"hard_core": 1e3, "near_factor": 1, "near_radius": 1e3, "near_reach": 1e3}
PARAMETERS |= {"far_factor": 1, "far_radius": 1e3, "far_reach": 1e3}


def clusters(seed, *, count, size, size_z=None, share=1, level=None, fading=None):
    """About 1500 molecules, seen with an error in z that is 2.5 times that in x and y.

    Clusters are round unless they have a `size_z`. They lie at any depth, or within `level` of the
    middle. With `fading`, fewer molecules are seen the farther they are from the middle.
    """
    rng = np.random.default_rng(seed)
    total = 1500 * (2 if fading else 1)
    half = level or DEPTH
    many = round(total * share / count * (1 if level else 2))
    centres = rng.uniform((0, 0, -half), (SIDE, SIDE, half), (many, 3))
    members = np.repeat(centres, rng.poisson(count, many), axis=0)
    members += rng.normal(0, (size, size, size_z or size), members.shape)
    half = level or DEPTH / 2
    alone = rng.uniform((0, 0, -half), (SIDE, SIDE, half), (round(total * (1 - share)), 3))
    points = np.vstack([members, alone])
    points += rng.normal(0, (ERROR, ERROR, ERROR_Z), points.shape)
    seen = np.exp(-((points[:, 2] / (fading or np.inf)) ** 2) / 2)
    points = points[(rng.random(len(points)) < seen) & (abs(points[:, 2]) < DEPTH / 2)]
    return pd.DataFrame(points, columns=["x [nm]", "y [nm]", "z [nm]"])


def columns(seed, *, count, size, share=1):
    """As many molecules with the same errors, in columns along z."""
    truth = unblink.simulate_columns(
        window=(0, 0, SIDE, SIDE),
        column_density=1500 * share / count / SIDE**2,
        column_size=size,
        molecules_per_column=count,
        column_fraction=share,
        precision=ERROR,
        seed=seed,
    )
    return truth.tables["table"]


PATTERNS = {
    "random": (clusters, {"count": 1, "size": 0, "share": 0}),
    "round clusters of 15, size 20 nm": (clusters, {"count": 15, "size": 20}),
    "round clusters of 50, size 80 nm": (clusters, {"count": 50, "size": 80}),
    "3 repeats of each molecule": (clusters, {"count": 3, "size": 0}),
    "round clusters that fade with depth": (clusters, {"count": 15, "size": 20, "fading": 150}),
    "round clusters in a layer of 200 nm": (clusters, {"count": 15, "size": 20, "level": 100}),
    "columns of 15, size 15 nm": (columns, {"count": 15, "size": 15}),
    "columns of 15, size 35 nm": (columns, {"count": 15, "size": 35}),
    "columns of 15, size 50 nm": (columns, {"count": 15, "size": 50}),
    "a fifth in columns of 5, size 15 nm": (columns, {"count": 5, "size": 15, "share": 0.2}),
    "rods of 10, sizes 15 and 100 nm": (clusters, {"count": 10, "size": 15, "size_z": 100}),
}
QUICK = {"rows": "molecules", "simulations": 19, "skip_comparison": True, "threads": 1}


def finds_columns(pattern, seed):
    make, settings = PATTERNS[pattern]
    result = unblink.test_columns(make(seed, **settings), window=(0, 0, SIDE, SIDE), **QUICK)
    return result.estimates["column_p_value"].value <= 0.05


def fit_layer(layer, seed, **options):
    """The true values of a layer in nm, and the fit to a simulation of it."""
    (x, y, z), values = LAYERS[layer]
    box = {"window": (0, 0, 1e3 * x, 1e3 * y), "z_range": (0, 1e3 * z), "axis": (0, 0, 1)}
    truth = {
        name: value * unit for (name, unit), value in zip(PARAMETERS.items(), values, strict=True)
    }
    table = unblink.simulate_columns(column_layout="spaced", seed=seed, **box, **truth)
    known = {"rows": "molecules", "column_fraction": 1, "density_scale": 0, "assume_columns": True}
    return truth, unblink.test_columns(table.tables["table"], threads=1, **box, **known, **options)


def print_layer(layer, count, simulations):
    # The width of the fields' intervals was tuned on the first seeds.
    runs = replicates(count, lambda seed: fit_layer(layer, 100 + seed, simulations=simulations))
    for name, unit in PARAMETERS.items():
        truth = runs[0][0][name]
        value, low, high = np.array([tuple(fit.estimates[name])[:3] for _, fit in runs]).T
        lower, median, upper = np.percentile(value, [25, 50, 75]) / unit
        held = np.sum((low <= truth) & (truth <= high))
        fitted = f"{median:.3g} ({lower:.3g} to {upper:.3g})"
        print_row([layer, name, f"{truth / unit:g}", fitted, f"{held} of {count}"])
    found = sum(fit.estimates["column_p_value"].value <= 0.05 for _, fit in runs)
    kept = np.sum(
        [np.array(fit.tables["column_models"]["outcome"]) == "kept" for _, fit in runs], 0
    )
    return f"{layer}: columns are found in {found}, and the seven models are kept in {kept}."


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=40)
    parser.add_argument("--fits", type=int, default=12)
    parser.add_argument("--simulations", type=int, default=19)
    asked = parser.parse_args()
    if asked.replicates:
        print_row(["pattern", "columns found"], header=True)
        for pattern in PATTERNS:
            found = sum(replicates(asked.replicates, finds_columns, pattern))
            print_row([pattern, f"{found} of {asked.replicates}"])
    if asked.fits:
        print()
        print_row(["layer", "estimate", "truth", "median (quartiles)", "in the interval"], True)
        print(
            "", *[print_layer(layer, asked.fits, asked.simulations) for layer in LAYERS], sep="\n"
        )


if __name__ == "__main__":
    main()
