"""Which molecule is in which cluster, and the fit by likelihood."""

import numpy as np
import pandas as pd
import pytest

import unblink
from helpers import X, Y, assert_near_truth, values, warnings_about
from membership import score

WINDOW = 0, 0, 4000, 4000


def test_it_beats_dbscan_at_its_best():
    ours, its = score({}, seed=100)
    assert ours[0] > its[0]
    assert ours[1] > its[1]


@pytest.fixture(scope="module")
def proteins():
    """Shuffled, with each one's true cluster. The first 1600 fill 160 clusters in turn."""
    settings = {"molecules": 2400, "clustered_fraction": 2 / 3, "molecules_per_cluster": 10}
    rows = unblink.simulate(window=(0, 0, 8000, 8000), **settings).tables["proteins"].to_pandas()
    rows["truth"] = np.where(rows["id"] <= 1600, (rows["id"] - 1) // 10 + 1, 0)
    return rows[[X, Y, "truth"]].sample(frac=1, random_state=0).reset_index(drop=True)


@pytest.fixture(scope="module")
def result(proteins):
    return unblink.clusters(proteins, rows="molecules", window=(0, 0, 8000, 7000), bootstrap=0)


def test_the_chances_are_calibrated_and_ids_are_rows(proteins, result):
    members = result.tables["membership"].to_pandas()
    rows = proteins.iloc[members["id"].astype(int) - 1]
    assert sorted(rows.index) == list(proteins.index[proteins[Y] <= 7000])
    assert members[[X, Y]].to_numpy() == pytest.approx(rows[[X, Y]].to_numpy())
    members["is_unclustered"] = rows["truth"].to_numpy() == 0
    bins = pd.cut(members["unclustered_probability"], [-1, 0.1, 0.5, 0.9, 1])
    means = members.groupby(bins, observed=False).mean()
    assert means["is_unclustered"].to_numpy() == pytest.approx(
        means["unclustered_probability"].to_numpy(), abs=0.1
    )


def test_the_clusters_summarize_their_members(result):
    members = result.tables["membership"].to_pandas()
    clusters = result.tables["clusters"].to_pandas().set_index("id")
    groups = members[members["cluster"] > 0].groupby("cluster")
    assert list(clusters.index) == list(range(1, groups.ngroups + 1))
    assert list(clusters["molecules"]) == list(groups.size())
    assert clusters["molecules"].min() >= 2
    for column in X, Y, "confidence":
        assert clusters[column].to_numpy() == pytest.approx(
            groups[column].mean().to_numpy(), abs=1e-3
        )
    spread = np.sqrt(groups[[X, Y]].var().mean(axis=1))
    assert clusters["size [nm]"].to_numpy() == pytest.approx(spread.to_numpy(), abs=1e-3)
    border = np.min([clusters[X], 8000 - clusters[X], clusters[Y], 7000 - clusters[Y]], axis=0)
    reach = 2 * np.maximum(clusters["size [nm]"], values(result)["cluster_size"])
    assert list(clusters["at_edge"] == 1) == list(border < reach)


def test_neither_threads_nor_row_order_matter(proteins, result):
    options = {"rows": "molecules", "window": (0, 0, 8000, 7000), "bootstrap": 0, "threads": 1}
    assert (
        unblink.clusters(proteins[::-1], **options).tables["clusters"] == result.tables["clusters"]
    )


def test_no_list_without_molecules_and_a_short_one_without_separate_clusters():
    positions = unblink.simulate(layout="thomas", appearances=4, precision=8).tables["table"]
    fit = unblink.clusters(positions, bootstrap=0)
    assert values(fit)["cluster_size"]
    assert "membership" not in fit.tables
    wide = {"cluster_size": 140, "molecules_per_cluster": 30, "clustered_fraction": 1}
    simulation = unblink.simulate(layout="thomas", molecules=2000, **wide)
    points = simulation.tables["proteins"].to_pandas()[[X, Y]]
    wide["density_scale"] = 0  # Patches this wide would count as an uneven density.
    fit = unblink.clusters(points, rows="molecules", bootstrap=0, **wide)
    assert values(fit)["listed_clusters"] < 2000 / 30 / 2
    assert warnings_about(fit, "overlap too much")
    wide["cluster_size"] = 300
    with pytest.raises(unblink.NumericalError, match="likelihood cannot be sampled"):
        unblink.clusters(points, rows="molecules", contrast="likelihood", **wide)


@pytest.mark.parametrize("fixed", [{}, {"clustered_fraction": 0.7}, {"cluster_size": 40}], ids=str)
def test_the_likelihood_recovers_the_truth_through_blinking(fixed):
    settings = {"molecules": 800, "molecules_per_cluster": 8, "clustered_fraction": 0.7}
    truth = unblink.simulate(layout="thomas", cluster_size=40, noise_fraction=0.1, **settings)
    fit = unblink.clusters(
        truth.tables["table"], window=WINDOW, contrast="likelihood", bootstrap=19, **fixed
    )
    names = {"cluster_size", "molecules_per_cluster", "cluster_density", "clustered_fraction"}
    assert_near_truth(fit, truth, names - set(fixed))
    assert values(fit)["cluster_size"] == pytest.approx(40, rel=0.1)
    assert {name: values(fit)[name] for name in fixed} == fixed
    assert fit.estimates["log_likelihood_ratio"].low > 200
