"""Samples in three dimensions, whose z is made here and not by the core's own simulator."""

import numpy as np
import pandas as pd

import unblink

SIDE = 5000
X, Y, Z = "x [nm]", "y [nm]", "z [nm]"
SD_Z = "uncertainty_z [nm]"
AXIAL_RATIO = 2.5


def in_focus(rng, places):
    """Fewer are seen away from the focus."""
    return rng.normal(0, 200, len(places))


def in_slab(rng, places):
    """It is thicker than any range that is analysed."""
    return rng.uniform(-1000, 1000, len(places))


def on_glass(rng, places):
    return np.zeros(len(places))


def on_dome(rng, places):
    return 600 - ((places - SIDE / 2) ** 2).sum(axis=1) / 20_000


def in_tilted_layer(rng, places):
    return 0.3 * places[:, 0] + rng.normal(0, 100, len(places))


def on_two_membranes(rng, places):
    return rng.choice([-300.0, 300.0], len(places))


def scattered(rng, count, depth):
    places = rng.uniform(0, SIDE, (count, 2))
    return np.column_stack([places, depth(rng, places)])


def clustered(rng, count, depth, sizes=(40, 40, 40), balls=False):
    """Of the molecules, 60% are in clusters of 10. `sizes` are standard deviations, or radii."""
    centres = scattered(rng, round(0.06 * count), depth)
    members = np.repeat(centres, rng.poisson(10, len(centres)), axis=0)
    offsets = rng.normal(size=members.shape)
    if balls:
        offsets *= (np.cbrt(rng.random(len(offsets))) / np.linalg.norm(offsets, axis=1))[:, None]
    return np.vstack([members + offsets * sizes, scattered(rng, round(0.4 * count), depth)])


def as_molecules(rng, positions, errors=(8, 20)):
    """A table with one row for each."""
    seen = positions + rng.normal(size=positions.shape) * (errors[0], errors[0], errors[1])
    table = pd.DataFrame(seen, columns=[X, Y, Z])
    return table.assign(**{"uncertainty [nm]": errors[0], SD_Z: errors[1]})


def imaged(rng, positions, tails=False, **imaging):
    """The table of their blinks, and each row's molecule from 1.

    With `tails`, the errors in z follow Student's t, and one z in fifty is anywhere.
    """
    settings = {"noise_fraction": 0.02, "precision": 15, "seed": int(rng.integers(1 << 30))}
    made = unblink.simulate(pd.DataFrame(positions[:, :2], columns=[X, Y]), **settings | imaging)
    table = made.tables["table"].to_pandas()
    molecule = np.asarray(made.tables["truth"]["molecule"], int)
    z = np.where(molecule > 0, positions[molecule - 1, 2], rng.choice(positions[:, 2], len(table)))
    table[SD_Z] = AXIAL_RATIO * table["uncertainty [nm]"]
    table[Z] = z + table[SD_Z] * (rng.standard_t(4, len(z)) if tails else rng.normal(size=len(z)))
    if tails:
        lost = rng.random(len(z)) < 0.02
        table.loc[lost, Z] = rng.uniform(-500, 500, lost.sum())
    return table, molecule


def stacked(rng, count):
    """Each molecule lies 600 nm above or below another."""
    places = rng.uniform(0, SIDE, (count // 2, 2))
    return np.vstack([np.column_stack([places, np.full(len(places), z)]) for z in (-300, 300)])
