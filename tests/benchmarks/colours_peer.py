"""locan's coordinate-based colocalization of raw localizations, beside two usual controls.

Reads each NAME.npz in this folder, and writes the p-values to calls.json.
"""

import json
from pathlib import Path

import numpy as np
from locan import LocData
from locan.analysis import CoordinateBasedColocalization
from scipy.stats import mannwhitneyu


def scores(first, partner):
    """A localization with no neighbours has no score, and counts as 0."""
    tables = map(LocData.from_coordinates, (first, partner))
    return CoordinateBasedColocalization().compute(*tables).results.iloc[:, 0].fillna(0)


calls = []
for seed, path in enumerate(sorted(Path().glob("*.npz"))):
    first, partner = np.load(path).values()
    low, high = partner.min(axis=0), partner.max(axis=0)
    controls = {
        "scattered": np.random.default_rng(seed).uniform(low, high, partner.shape),
        "turned": low + high - partner,
    }
    observed = scores(first, partner)
    calls.append(
        {
            name: mannwhitneyu(observed, scores(first, control), alternative="greater").pvalue
            for name, control in controls.items()
        }
    )
Path("calls.json").write_text(json.dumps(calls))
