"""Tables that were merged by thresholds, with most of the blinking still in them."""

import numpy as np
import pytest

import unblink
from helpers import SD, codes, values
from made_fields import CLUSTER_SIZE, PER_CLUSTER, imaged, merged, molecules_in, proteins
from scores import replicates

QUICK = {"bootstrap": 0, "simulations": 99, "skip_comparison": True}


def raw_table(seed, clustered=False, count=500, **options):
    rng = np.random.default_rng(seed)
    return imaged(
        proteins(rng, clustered=clustered, count=count), rng, noise_fraction=0.03, **options
    )


@pytest.fixture(scope="module")
def raw():
    return raw_table(0, clustered=True, count=1500)


@pytest.fixture(scope="module")
def bursts(raw):
    return merged(raw).assign(**{"intensity [photon]": 100.0})


def test_bursts_are_linked_into_molecules_and_their_clusters_fitted(raw, bursts):
    result = unblink.analyze(bursts, **QUICK)
    found = values(result)
    assert len(bursts) > 2.5 * molecules_in(raw)
    assert found["molecules"] == pytest.approx(molecules_in(raw), rel=0.05)
    assert found["cluster_size"] == pytest.approx(CLUSTER_SIZE, rel=0.15)
    assert found["molecules_per_cluster"] == pytest.approx(PER_CLUSTER, rel=0.2)
    assert not result.estimates["dark_rate"].usable
    assert "already merged" in result.methods

    rows = result.tables["localizations"].to_pandas().query("molecule > 0").groupby("molecule")
    for name in "detections", "intensity [photon]":
        assert list(result.tables["molecules"][name]) == list(rows[name].sum())


def test_a_table_with_no_uncertainty_is_linked_too(raw, bursts):
    found = values(unblink.correct(bursts.drop(columns=SD)))
    assert found["molecules"] == pytest.approx(molecules_in(raw), rel=0.08)


@pytest.mark.parametrize(
    ("merging", "code"),
    [({}, "merged_bursts"), ({"distance": 100, "off_frames": 2000}, "merged_rows")],
    ids=["lightly", "heavily"],
)
def test_what_merging_leaves_is_neither_clustered_nor_even(merging, code):
    def run(seed):
        return unblink.test_csr(merged(raw_table(seed, count=400), **merging), simulations=99)

    results = replicates(6, run)
    assert all(code in codes(result) for result in results)
    assert sum(values(result)["p_value"] <= 0.05 for result in results) <= 1


def test_what_needs_raw_rows_says_so(bursts):
    for analysis in unblink.kinetics, unblink.calibrate:
        with pytest.raises(unblink.DataError, match="already merged"):
            analysis(bursts)
    with pytest.raises(unblink.OptionError, match="need unmerged rows"):
        unblink.correct(bursts, dark_states=2)
    with pytest.raises(unblink.DataError, match="Check the column of detections"):
        unblink.correct(bursts.assign(detections=1e9))
