"""How often screening raises a false alarm, and how often it finds drift with no bead."""

import re

import numpy as np

import unblink

X, Y = "x [nm]", "y [nm]"
SEEDS = range(100, 140)
FRAMES = 20_000
CLEAN = {
    "random": {"layout": "random"},
    "clusters": {},
    "fibers with background": {"layout": "fibers", "noise_fraction": 0.4},
    "40 molecules": {"molecules": 40},
    "dimers": {"molecules": 2000, "molecules_per_cluster": 2, "cluster_size": 3},
    "busy clusters": {"molecules": 5000, "molecules_per_cluster": 300, "activation_rate": 0.02},
    "three dark states": {"dark_rates": [4, 4, 4], "return_rates": [0.25, 1, 10]},
    "long lit": {"molecules": 200, "bleach_rate": 0.2, "dark_rates": 0.1},
    "dSTORM": {"bleach_rate": 0.3, "return_rates": 0.005, "last_frame": 10_000},
}


def alarms(table):
    warnings = unblink.summary(table, functions="G", whole_field=True).warnings
    return [text for text in warnings if re.match("Left out|The sample seems to drift", text)]


def finds_drift(layout, length, seed):
    simulation = unblink.simulate(layout=layout, activation="steady", last_frame=FRAMES, seed=seed)
    table = simulation.tables["table"].to_pandas()
    table[[X, Y]] += length * np.outer(table.frame / FRAMES, [np.cos(seed), np.sin(seed)])
    return any("drift" in text for text in alarms(table))


def main():
    print(f"Of {len(SEEDS)} clean recordings, those with any alarm")
    for name, settings in CLEAN.items():
        tables = (unblink.simulate(seed=seed, **settings).tables["table"] for seed in SEEDS)
        print(f"  {name:24}{sum(bool(alarms(table)) for table in tables)}")
    lengths = [60, 100, 200, 500, 2000]
    print(f"Those in which a steady drift is found, for {lengths} nm")
    for layout in "clusters", "fibers", "random":
        found = [sum(finds_drift(layout, length, seed) for seed in SEEDS) for length in lengths]
        print(f"  {layout:24}{found}")


if __name__ == "__main__":
    main()
