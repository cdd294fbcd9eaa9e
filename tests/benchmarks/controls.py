"""The share of monomers that a control gives, for simulated labels."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import unblink
from scores import print_row, replicates

REAL_PROTEIN = {"bleach_variation": 0.6, "dark_rates": (6, 0.7), "return_rates": (1, 0.01)}
CASES = {
    "PALM, varied, with slow returns": ({"label": "palm", **REAL_PROTEIN}, 1500),
    "dSTORM": ({"label": "dstorm"}, 800),
    "DNA-PAINT": ({"label": "paint"}, 400),
}


def image(options, molecules, side, in_dimers, seed):
    spots = round(molecules * (1 - in_dimers / 2))
    places = np.random.default_rng(seed).uniform(0, side, (spots, 2))
    proteins = np.vstack([places, places[: molecules - spots]])
    table = pd.DataFrame(proteins, columns=["x [nm]", "y [nm]"])
    return unblink.simulate(table, noise_fraction=0.02, seed=seed, **options).tables["table"]


def run(case, control, in_dimers, seed):
    options, molecules = CASES[case]
    fit = unblink.kinetics(image(options, molecules, 4000, in_dimers, seed), control=control)
    value, low, high, _ = fit.estimates["monomer_fraction"]
    return value, low <= 1 - in_dimers <= high


def main():
    print_row(["label", "all monomers", "40% monomers"], header=True)
    for case, (options, _) in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            monomers = image(options, 2000, 40_000, 0, seed=100)
            unblink.calibrate(monomers, label=options["label"]).write(folder)
            control = Path(folder, "label.json")
            means = [np.mean(replicates(5, run, case, control, d), axis=0) for d in (0, 0.6)]
        print_row([case, *(f"{share:.2f} ({held:.1f})" for share, held in means)])


if __name__ == "__main__":
    main()
