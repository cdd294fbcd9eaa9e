"""Simulated experiments of six cells a side that differ among themselves. Prints a Markdown table.

Each side's cells are drawn at random from a stock of analysed ones, so that many experiments cost
few runs. Usage: experiments.py [CELLS IN EACH STOCK] [EXPERIMENTS]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

import unblink

SIDE, CELLS = 4000, 6
CASES = {
    "Nothing": {},
    "A tenth of the molecules": {"kept": 0.1},
    "Three times the molecules": {"kept": 3},
    "Faster bleaching": {"bleach_rate": 10, "dark_rates": 3},
    "Long, uneven blinking": {
        "bleach_rate": 1.5,
        "dark_rates": [8, 2],
        "return_rates": [2, 0.1],
        "bleach_variation": 0.7,
    },
    "Half the share, in fewer clusters": {"share": 0.3},
    "Half the share, in emptier clusters": {"share": 0.3, "count": 6},
}


def cell(seed, kept=1, share=0.6, count=12, **label):
    """Cells differ by 25% in expression, 20% in clusters, and 10% in size and share."""
    expression, clusters, size, own_share = np.random.default_rng(seed).lognormal(
        0, [0.25, 0.2, 0.1, 0.1]
    )
    return unblink.simulate(
        layout="thomas",
        window=(0, 0, SIDE, SIDE),
        molecules=round(1000 * kept * expression),
        molecules_per_cluster=count * kept * expression / clusters,
        cluster_size=40 * size,
        clustered_fraction=share * own_share,
        noise_fraction=0.1,
        seed=seed,
        **label,
    ).tables["table"]


def compare(folder, rows):
    (folder / "sheet.csv").write_text("table,condition\n" + "".join(f"{t},{c}\n" for t, c in rows))
    options = {"window": (0, 0, SIDE, SIDE), "simulations": 19}
    batch = unblink.batch(
        "test-csr", sheet=folder / "sheet.csv", out=folder / "out", options=options
    )
    return batch.tables["comparisons"].to_pandas().set_index("estimate")["p_value"]


def main(stock=60, experiments=200):
    random = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)

        def make(number, settings):
            names = [f"{number}_{i}.csv" for i in range(stock)]
            # Each stock has the same cells' draws, so that its mean differs only as it is meant to.
            for seed, name in enumerate(names):
                cell(seed, **settings).write(folder / name)
            return names

        reference = make("reference", {})
        print("| What differs | Strength | Curves |\n|---|---|---|")
        for number, (case, settings) in enumerate(CASES.items()):
            other = make(number, settings)
            compare(folder, [(name, "a") for name in reference] + [(name, "b") for name in other])
            found = []
            for _ in range(experiments):
                chosen = random.permutation(stock)[: 2 * CELLS]
                rows = [(reference[i], "a") for i in chosen[:CELLS]]
                rows += [(other[i], "b") for i in chosen[CELLS:]]
                found.append(compare(folder, rows)[["clustering_strength", "strength_curve"]])
            rates = np.mean(np.array(found) <= 0.05, axis=0)
            print(f"| {case} | {rates[0]:.3f} | {rates[1]:.3f} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
