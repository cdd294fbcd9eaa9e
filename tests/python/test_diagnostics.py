"""Verdicts, methods and batches follow from what was really done and found."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import unblink
from helpers import ROOT, X, Y, codes

QUICK = {"frame_rate": 25, "bootstrap": 0, "simulations": 19, "skip_comparison": True}
RATES = {"bleach_rate": 3, "dark_rates": 6, "return_rates": 1}


def with_origin(result, origin):
    return {name for name, estimate in result.estimates.items() if estimate.origin == origin}


def stacked_pairs(seed):
    """A third of the molecules have another on their spot, so no fit can tell a size."""
    places = np.random.default_rng(seed).uniform(0, 4000, (300, 2))
    return pd.DataFrame(np.vstack([places, places[:100] + 0.05]), columns=[X, Y])


def test_a_plain_run_says_that_all_was_estimated(table):
    result = unblink.analyze(table, **QUICK | {"bootstrap": 19})
    assert "The rates were estimated from the data" in result.methods
    assert "intervals come from 19 parametric" in result.methods
    assert not re.search("fixed|[Gg]iven", result.methods)
    assert with_origin(result, "given") == set()
    assert result.converged == {"kinetics": True, "clusters": True}
    assert not result.verdict.startswith("Take care")


def test_the_methods_say_what_was_given(table):
    given = {"noise_fraction": 0.1, "miss_probability": 0, "precision_scale": 1, "cluster_size": 50}
    result = unblink.analyze(table, **QUICK | RATES | given | {"bootstrap": 10})
    for words in [
        "The rates were fixed at given values",
        "background was fixed at 10%",
        "fixed at 1 times the stated",
        "Given values were used for the size.",
    ]:
        assert words in result.methods
    assert not re.search("estimated from the data|bootstrap samples|missed frames", result.methods)
    assert result.estimates["molecules_per_cluster"].low is None
    assert with_origin(result, "given") >= {*given, "bleach_rate", "dark_states", "lifetime_q99"}
    assert with_origin(result, "fitted") >= {"molecules", "molecules_per_cluster"}


def test_the_methods_say_that_rates_were_pooled(tmp_path):
    for seed in 1, 2:
        unblink.simulate(molecules=200, seed=seed).tables["table"].write(tmp_path / f"{seed}.csv")
    options = QUICK | {"miss_probability": 0.01}
    unblink.batch("analyze", tmp_path, out=tmp_path / "out", options=options, pool_kinetics=True)
    result = unblink.load(tmp_path / "out" / "1")
    assert "The rates were estimated from several tables together" in result.methods
    assert "bleach_rate" in with_origin(result, "pooled")
    assert with_origin(result, "given") == {"miss_probability"}


@pytest.mark.parametrize("analysis", ["analyze", "test_csr", "clusters", "compare"])
@pytest.mark.parametrize("rows", ["auto", "positions"])
def test_drift_qualifies_every_verdict(table, analysis, rows):
    table[X] += 200 * table["frame"] / table["frame"].quantile(0.99)
    options = {
        "analyze": QUICK,
        "clusters": {"bootstrap": 0},
        "compare": {"models": "thomas,matern", "simulations": 19},
    }
    result = getattr(unblink, analysis)(
        table, rows=rows, **options.get(analysis, {"simulations": 19})
    )
    assert result.verdict.startswith("Take care: the sample seems to drift")


def test_the_weightiest_warning_is_first_and_its_figure_is_withheld():
    rows = stacked_pairs(1)
    result = unblink.clusters(pd.concat([rows, rows[:1]]), rows="molecules", bootstrap=0)
    assert codes(result) == ["cluster_limit", "duplicate_rows"]
    assert result.warnings == [diagnostic.message for diagnostic in result.diagnostics]
    assert {"cluster_size", "cluster_diameter"} < set(result.diagnostics[0].estimates)
    size = result.estimates["cluster_size"]
    assert (size.value > 0, size.usable) == (True, False)
    assert " nm" not in result.verdict
    assert re.search(r"Cluster size, as a standard deviation +\S+ nm +do not use", str(result))


def test_a_batch_leaves_out_what_is_not_usable(tmp_path):
    stacked_pairs(1).to_csv(tmp_path / "0.csv", index=False)
    for seed in 1, 2, 3, 4:
        unblink.simulate(seed=seed).tables["proteins"].write(tmp_path / f"{seed}.csv")
    (tmp_path / "sheet.csv").write_text(
        "table,condition\n0.csv,a\n1.csv,a\n2.csv,a\n3.csv,b\n4.csv,b"
    )
    options = {"rows": "molecules", "bootstrap": 0}
    batch = unblink.batch(
        "clusters", sheet=tmp_path / "sheet.csv", out=tmp_path / "out", options=options
    )
    size = (
        batch.conditions.to_pandas().set_index(["estimate", "condition"]).loc["cluster_size", "a"]
    )
    assert (size["cells"], size["cells_without_value"]) == (2, 1)
    assert size["mean"] == pytest.approx(50, rel=0.15)
    stored = json.loads((tmp_path / "out" / "0" / "result.json").read_bytes())
    assert stored["estimates"]["cluster_size"]["value"] < 2


def test_a_model_whose_test_cannot_run_is_not_kept():
    """With one huge cluster on average, a third of the simulations have none."""
    places = np.random.default_rng(0).normal(2000, 60, (150, 2))
    corners = [[0, 0], [4000, 4000]]
    result = unblink.compare(
        np.vstack([places, corners]), rows="molecules", whole_field=True, models="thomas,cauchy"
    )
    models = result.tables["models"].to_pandas().set_index("model")
    assert np.isnan(models["envelope_p"]["thomas"])
    assert models["outcome"]["thomas"] == "not tested"
    assert "could not be run for thomas" in result.verdict
    assert "model_not_tested" in codes(result)


def test_every_code_is_explained():
    source = (ROOT / "native/src/results/diagnostic_kinds.h").read_text("utf-8")
    listed = re.findall(r'^ +\{"(\w+)"', source, re.M)
    manual = (ROOT / "docs/results.md").read_text("utf-8")
    assert len(listed) > 40
    assert [code for code in listed if f"`{code}`" not in manual] == []
