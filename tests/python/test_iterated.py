"""The layout that grows over generations."""

import numpy as np
import pytest

import unblink
from helpers import X, Y, values

FIELD = {"layout": "iterated", "window": (0, 0, 20_000, 20_000), "bleach_rate": 100}


def test_two_generations_are_the_nested_model():
    steps = {"generations": 2, "offspring": [8, 6], "offspring_spread": [150, 25], "newcomers": 0}
    truth = unblink.simulate(**FIELD, molecules=12_000, survival=[0.5, 1], **steps)
    assert values(truth)["protein_density"] == pytest.approx(12_000 / 4e8)
    points = truth.tables["proteins"].to_pandas()[[X, Y]]
    fit = values(unblink.clusters(points, rows="molecules", model="nested", max_r=800, bootstrap=0))
    names = "domain_size", "clusters_per_domain", "cluster_size", "molecules_per_cluster"
    assert [fit[name] for name in names] == pytest.approx([150, 4, 25, 6], rel=0.15)


@pytest.mark.parametrize("scattering", ["poisson", "determinantal", "permanental"])
def test_the_limit_follows_its_curve(scattering):
    steps = {"offspring": 0.3, "retention": 0.2, "scattering_range": 150}
    truth = unblink.simulate(**FIELD, molecules=8000, scattering=scattering, **steps)
    assert truth.tables["proteins"].rows == pytest.approx(8000, rel=0.06)
    curve = truth.curves["protein_pairs"].table
    assert np.mean(curve["estimate"][2:9] / curve["theory"][2:9]) == pytest.approx(1, abs=0.07)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"offspring": 1}, "is 1. From 1 on there is no limit"),
        ({"offspring": [0.5, 0.2]}, "values for 2 generations"),
        ({"newcomers": 0}, "last generation is empty"),
        ({"generations": 40, "offspring": 1, "offspring_spread": 1e6}, "the limit is"),
        ({"scattering": "determinantal", "scattering_range": 300}, "scattering_range is 300 nm"),
    ],
)
def test_processes_that_do_not_exist(options, message):
    with pytest.raises(unblink.OptionError, match=message):
        unblink.simulate(layout="iterated", **options)
