"""The share of monomers that a control gives, for simulated labels and for real traces."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import unblink
from labels import TRACES, real, simulated
from scores import print_row, replicates

FIELDS = 10
REAL_PROTEIN = {"bleach_variation": 0.6, "dark_rates": (6, 0.7), "return_rates": (1, 0.01)}
CASES = {
    "PALM, varied, with slow returns": ("palm", 1500, partial(simulated, REAL_PROTEIN)),
    "dSTORM": ("dstorm", 800, partial(simulated, {"label": "dstorm"})),
    "DNA-PAINT": ("paint", 400, partial(simulated, {"label": "paint"})),
    "real PS-CFP2": ("palm", 1200, partial(real, "pscfp2")),
    "real Alexa 647": ("dstorm", 600, partial(real, "af647")),
}


def image(case, molecules, side, in_dimers, seed):
    rng = np.random.default_rng(seed)
    places = rng.uniform(0, side, (round(molecules * (1 - in_dimers / 2)), 2))
    return CASES[case][2](np.vstack([places, places[: molecules - len(places)]]), rng, side)[0]


def run(case, control, in_dimers, seed):
    table = image(case, CASES[case][1], 4000, in_dimers, seed)
    fit = unblink.kinetics(table, control=control, threads=1)
    value, low, high, _ = fit.estimates["monomer_fraction"]
    warned = any(found.code == "oligomers_unresolved" for found in fit.diagnostics)
    return value, low <= 1 - in_dimers <= high, warned


def main():
    print_row(["label", "all monomers", "warned", "40% monomers", "warned"], header=True)
    for case, (label, *_) in CASES.items():
        if case.startswith("real") and not TRACES.exists():
            continue
        cells = [case]
        with tempfile.TemporaryDirectory() as folder:
            unblink.calibrate(image(case, 2000, 40_000, 0, seed=100), label=label).write(folder)
            for in_dimers in 0, 0.6:
                runs = replicates(FIELDS, run, case, Path(folder, "label.json"), in_dimers)
                share, held, warned = np.mean(runs, axis=0)
                cells += [f"{share:.2f} ({held:.1f})", f"{warned:.1f}"]
        print_row(cells)


if __name__ == "__main__":
    main()
