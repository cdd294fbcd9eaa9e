"""Two colours of molecules with known pairs and clusters. For benchmarks and tests."""

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from made_fields import SD, SIDE, X, Y, cell, even, imaged, proteins, slope

ERROR = 10


def hills(rng):
    """A density that varies about fivefold, over half a micrometre and more."""
    tops = rng.uniform(0, SIDE, (10, 2))

    def ground(points):
        squares = ((points[:, None] - tops) ** 2).sum(axis=2)
        return np.minimum(0.2 + 0.5 * np.exp(-squares / (2 * 450**2)).sum(axis=1), 1)

    return ground


def independent(ground, clustered=False, count=1500):
    def place(rng):
        shared = hills(rng) if ground is hills else ground
        return [proteins(rng, shared, clustered, count) for _ in range(2)]

    return place


INDEPENDENT = {
    "At random": independent(even),
    "In one cell": independent(cell),
    "On shared hills of density": independent(hills, count=4000),
    "Each clustered": independent(even, clustered=True),
    "Each clustered, on a slope": independent(slope, clustered=True),
    "Each clustered, in one cell": independent(cell, clustered=True),
}


def paired(share, distance=10, clustered=False, count=1500):
    def place(rng):
        first, partner = independent(even, clustered, count)(rng)
        bound = rng.permutation(first)[: round(share * count)]
        turn = rng.uniform(0, 2 * np.pi, len(bound))
        bound = bound + distance * np.column_stack([np.cos(turn), np.sin(turn)])
        return first, np.vstack([bound, rng.permutation(partner)[len(bound) :]])

    return place


def avoiding(distance, count=1500):
    def place(rng):
        first, partner = independent(even, count=count)(rng)
        return first, partner[KDTree(first).query(partner)[0] > distance]

    return place


def sharing(share, own=10, partners=10, clusters=90, size=40):
    """Each colour has so many clusters, and 600 molecules at random."""

    def place(rng):
        centres = rng.uniform(0, SIDE, (2, clusters, 2))
        centres[1, : round(share * clusters)] = centres[0, : round(share * clusters)]
        return [
            np.vstack(
                [
                    rng.normal(np.repeat(middles, rng.poisson(each, clusters), axis=0), size),
                    rng.uniform(0, SIDE, (600, 2)),
                ]
            )
            for middles, each in zip(centres, (own, partners), strict=True)
        ]

    return place


def molecules(positions, rng, error=ERROR):
    """One row for each, with errors that vary about this one."""
    errors = error * np.exp(rng.normal(0, 0.3, len(positions)))
    seen = rng.normal(positions, errors[:, None])
    return pd.DataFrame({X: seen[:, 0], Y: seen[:, 1], SD: errors})


def blinking(positions, rng):
    return imaged(positions, rng, noise_fraction=0.02, bleach_variation=0.5).drop(columns="truth")


def two_tables(layout, seed, seen_as=molecules, shift=(24, -18)):
    rng = np.random.default_rng(seed)
    first, partner = layout(rng)
    return seen_as(first, rng), seen_as(partner + shift, rng)
