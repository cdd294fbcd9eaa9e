"""The measures that every region has, against theory and brute force."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import distance

import unblink
from helpers import X, Y, codes

SIDE = 8000
WINDOW = 0, 0, SIDE, SIDE
CLUSTERS = {"molecules_per_cluster": 12, "cluster_size": 40, "clustered_fraction": 0.6}


def measured(points, **options):
    settings = {"rows": "molecules", "window": WINDOW, "simulations": 19} | options
    return unblink.test_csr({X: points[:, 0], Y: points[:, 1]}, **settings)


def proteins(seed, layout="thomas", **settings):
    made = unblink.simulate(layout=layout, molecules=4000, window=WINDOW, seed=seed, **settings)
    return np.column_stack([made.tables["proteins"][axis] for axis in (X, Y)])


def theory(radius):
    neighbours = 0.6 * 12 * -np.expm1(-(radius**2) / (4 * 40**2))
    return neighbours / (4000 / SIDE**2 * np.pi * radius**2)


@pytest.mark.parametrize("radius", [50, 100])
@pytest.mark.parametrize("kept", [1, 0.1])
def test_the_strength_is_that_of_theory_however_few_molecules_are_seen(radius, kept):
    found = []
    for seed in range(12):
        points = proteins(seed, **CLUSTERS)
        points = points[np.random.default_rng(seed).random(len(points)) < kept]
        estimates = measured(points, strength_radius=radius).estimates
        found.append([estimates[name][:3] for name in ("clustering_strength", "molecule_density")])
    truths = theory(radius), kept * 4000 / SIDE**2
    for (values, lows, highs), truth in zip(np.transpose(found, (1, 2, 0)), truths, strict=True):
        assert values.mean() == pytest.approx(truth, rel=0.12)
        assert ((lows < truth) & (truth < highs)).sum() >= 10
        assert np.mean(highs - lows) < 2.5 * 3.92 * values.std(ddof=1)


def test_a_few_lone_clusters_do_not_give_a_wild_strength():
    for seed in range(8):
        random = np.random.default_rng(seed)
        points = np.repeat(random.uniform(500, SIDE - 500, (8, 2)), 20, axis=0)
        points += random.normal(0, 40, points.shape)
        even, net = (measured(points, density_scale=s).estimates for s in (0, None))
        assert 0.5 < net["clustering_strength"].value / even["clustering_strength"].value < 1.3


def test_in_an_even_density_it_is_ripleys_k():
    points = proteins(1, **CLUSTERS)
    shifts = [distance.pdist(points[:, [axis]]) for axis in (0, 1)]
    near = np.hypot(*shifts) <= 100
    weights = SIDE**2 / ((SIDE - shifts[0][near]) * (SIDE - shifts[1][near]))
    k = weights.sum() / len(near) * SIDE**2
    strength = measured(points, density_scale=0).estimates["clustering_strength"]
    assert 1 + strength.value == pytest.approx(k / (np.pi * 100**2), rel=0.005)


def test_a_slope_of_density_adds_nothing():
    random = np.random.default_rng(1)
    points = np.column_stack([random.random(9000) ** 0.4, random.random(9000)]) * SIDE
    net, plain = (measured(points, density_scale=scale).estimates for scale in (None, 0))
    assert net["clustering_strength"].low < 0 < net["clustering_strength"].high < 0.06
    assert plain["clustering_strength"].low > 0.4


@pytest.mark.parametrize("label", ["palm", "dstorm"])
def test_blinking_adds_nothing(label):
    made = unblink.simulate(layout="random", label=label, molecules=600, noise_fraction=0.1)
    result = unblink.test_csr(made.tables["table"], simulations=19)
    strength, density = (result.estimates[n] for n in ("clustering_strength", "molecule_density"))
    assert strength.low < 0 < strength.high
    assert abs(strength.value) < 0.12
    assert density.low < 600 / result.estimates["area"].value < density.high
    curve = result.curves["strength"].table
    assert curve["estimate"][curve["r"] == 100] == pytest.approx(strength.value, abs=1e-4)


def test_molecules_left_in_pieces_add_little_in_a_sparse_field():
    """One molecule in eight returns long afterwards, 25 nm away."""
    found = []
    for seed in range(8):
        made = unblink.simulate(layout="random", molecules=300, window=WINDOW, seed=seed)
        rows = made.tables["table"].to_pandas()
        again = rows[made.tables["truth"]["molecule"] % 8 == 1]
        again = again.assign(frame=again["frame"] + rows["frame"].max() // 2, **{X: again[X] + 25})
        result = unblink.test_csr(pd.concat([rows, again]), label="palm", simulations=19)
        found.append(result.estimates["clustering_strength"][:3])
    values, lows, _ = np.transpose(found)
    uncorrected = 2 / 9 / (300 / SIDE**2 * np.pi * 100**2)
    assert values.mean() < uncorrected / 2
    assert (lows < 0).all()


def test_it_is_empty_where_it_cannot_be_had():
    points = proteins(1, layout="random")
    too_wide = measured(points, strength_radius=7000)
    assert "no_strength" in codes(too_wide)
    for result in too_wide, measured(points, rows="positions"):
        assert result.estimates["clustering_strength"].value is None
