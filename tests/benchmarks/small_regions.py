"""Regions with few molecules, cut from fields that were linked whole. Prints a Markdown table.

The molecules lie at random, so each rejection is a false alarm.
"""

import itertools

import numpy as np

import unblink

SIDE, MOLECULES, FIELDS = 6000, 900, 8
LABELS = {
    "PALM": {"bleach_variation": 0.5, "noise_fraction": 0.1},
    "dSTORM": {"label": "dstorm"},
}
CUTS = 12, 8, 6, 3  # Squares along each side.


def scores(settings, cuts, seed):
    """For each square: its molecules, whether it was called clustered, and the interval's hold."""
    made = unblink.simulate(
        layout="random", molecules=MOLECULES, window=(0, 0, SIDE, SIDE), seed=seed, **settings
    )
    linked = unblink.correct(made.tables["table"], label=settings.get("label", "palm"))
    proteins = made.tables["proteins"].to_pandas()
    seen = proteins[proteins["id"].isin(made.tables["truth"]["molecule"])]
    for cut in cuts:
        step = SIDE / cut
        for left, top in itertools.islice(
            itertools.product(np.arange(0, SIDE, step), repeat=2), 36
        ):
            window = left, top, left + step, top + step
            try:
                test = unblink.test_csr(linked, window=window, simulations=99)
            except unblink.DataError:
                continue
            truth = sum(
                seen["x [nm]"].between(left, left + step) & seen["y [nm]"].between(top, top + step)
            )
            count = test.estimates["molecules"]
            holds = round(count.low) <= truth <= round(count.high)
            yield cut, truth, test.estimates["p_value"].value <= 0.05, holds


def main():
    print("| Label | Molecules | Regions | False alarms | Count in its interval |")
    print("|---|---|---|---|---|")
    for name, settings in LABELS.items():
        rows = np.array([row for seed in range(FIELDS) for row in scores(settings, CUTS, seed)])
        for cut in CUTS:
            own = rows[rows[:, 0] == cut]
            _, molecules, alarms, holds = own.mean(axis=0)
            print(
                f"| {name} | {molecules:.0f} | {len(own)} | {alarms:.3f} | {holds:.2f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
