import numpy as np
import pytest
from scipy import stats
from scipy.spatial import KDTree

import unblink
from helpers import SD, X, Y, values


def test_errors_follow_the_stated_uncertainty_times_the_scale():
    tables = unblink.simulate(precision=12, precision_scale=1.5).tables
    table, truth = tables["table"], tables["truth"]
    assert table[SD].mean() == pytest.approx(12, rel=0.02)
    for axis in X, Y:
        assert stats.kstest((table[axis] - truth[axis]) / table[SD] / 1.5, "norm").pvalue > 0.001


def test_activation_is_exponential_or_steady():
    def first_times(**options):
        tables = unblink.simulate(molecules=2000, **options).tables
        _, first = np.unique(tables["truth"]["molecule"], return_index=True)
        return tables["table"]["frame"][first] / 25

    assert stats.kstest(first_times(activation_rate=0.01), "expon", (0, 100)).pvalue > 0.001
    steady = first_times(activation="steady", last_frame=5000)
    assert stats.kstest(steady, "uniform", (0, 200)).pvalue > 0.001


def test_truth_tables_and_values_agree(simulation):
    labels = simulation.tables["truth"]["molecule"].astype(int)
    proteins = simulation.tables["proteins"]
    assert np.array_equal(np.bincount(labels)[1:], proteins["detections"])
    signal = labels > 0
    assert np.array_equal(simulation.tables["truth"][X][signal], proteins[X][labels[signal] - 1])
    assert values(simulation)["noise_fraction"] == np.mean(~signal) == pytest.approx(0.1, abs=1e-3)
    assert values(simulation)["localizations_per_molecule"] == pytest.approx(11.29386, abs=1e-5)


def test_layouts():
    def proteins(**options):
        table = unblink.simulate(window=(1000, 0, 21000, 10000), **options).tables["proteins"]
        return np.column_stack([table[X], table[Y]])

    random = proteins(layout="random", molecules=4000)
    assert (random >= (1000, 0)).all()
    assert (random <= (21000, 10000)).all()
    nearest = KDTree(random).query(random, 2)[0][:, 1]
    assert nearest.mean() == pytest.approx(0.5 / np.sqrt(4000 / 2e8), rel=0.04)

    clusters = proteins(molecules=4000, clustered_fraction=0.5, cluster_size=30)
    spread = np.sqrt(clusters[:2000].reshape(100, 20, 2).var(axis=1, ddof=1).mean())
    assert spread == pytest.approx(30, rel=0.04)

    fiber = proteins(layout="fibers", fibers=1, clustered_fraction=1)
    along, across = np.linalg.svd(fiber - fiber.mean(axis=0), compute_uv=False)
    assert across < 1e-6 * along


def test_own_positions_in_any_unit():
    proteins = unblink.simulate({"x [um]": [1, 2.5], "y [um]": [3, 4]}).tables["proteins"]
    assert (list(proteins[X]), list(proteins[Y])) == ([1000, 2500], [3000, 4000])


def test_the_seed_decides():
    first, again, other = (unblink.simulate(seed=seed).tables["table"] for seed in (1, 1, 2))
    assert first == again
    assert first != other


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dark_rates": [1, 2]}, "dark_rates has 2 values and return_rates has 1"),
        ({"activation": "steady"}, "last_frame must say"),
        ({"bleach_rate": 1e-6}, "the limit is"),
        ({"last_frame": 1, "activation_rate": 1e-9}, "no molecule was seen"),
        ({"table": {"x": [1, np.nan], "y": [1, 2]}}, "row 2: a protein's position is missing"),
    ],
)
def test_impossible_settings(options, message):
    with pytest.raises(unblink.Error, match=message):
        unblink.simulate(**options)
