"""The comparison of models, and the shortcuts of other papers."""

import pytest

import unblink
from helpers import X, Y, unblink_command


def proteins(layout, side=8000, **settings):
    window = 0, 0, side, side
    table = unblink.simulate(layout=layout, window=window, **settings).tables["proteins"]
    return {"table": table.to_pandas()[[X, Y]], "rows": "molecules", "window": window}


def by(result, table, key):
    return result.tables[table].to_pandas().set_index(key)


def test_many_molecules_tell_a_disc_from_other_shapes():
    result = unblink.compare(
        **proteins("matern", molecules=3000, cluster_size=100),
        models=["cauchy", "matern", "thomas", "ising"],
    )
    assert result.verdict.startswith("Of the 4 models compared, only matern is not ruled out.")
    models = by(result, "models", "model")
    assert list(models["outcome"]) == ["kept", "ruled out", "ruled out", "ruled out"]
    assert models["contrast"].is_monotonic_increasing
    assert models.loc["matern", "size [nm]"] == pytest.approx(100, rel=0.05)
    assert models["clustered"].isna().to_dict() == {name: name == "ising" for name in models.index}
    assert models.loc["ising", "envelope_p"] <= 0.05
    assert list(result.curves["model_pairs"].table)[:4] == ["r", "estimate", "theory", "thomas"]


def test_few_molecules_cannot_choose():
    few = proteins("thomas", 3000, molecules=120, molecules_per_cluster=4)
    verdict = unblink.compare(**few, models="thomas,matern").verdict
    assert verdict.startswith("The data cannot choose between the models ")


def test_none_describes_clusters_of_two_very_different_kinds():
    both = proteins(
        "thomas", molecules=1500, molecules_per_cluster=100, cluster_size=60, clustered_fraction=1
    )
    pairs = proteins(
        "clusters",
        molecules=1500,
        molecules_per_cluster=2,
        cluster_size=8,
        clustered_fraction=1,
        seed=1,
    )
    both["table"] = {name: [*both["table"][name], *pairs["table"][name]] for name in (X, Y)}
    assert unblink.compare(**both, models="thomas,matern").verdict.startswith(
        "None of the 2 models"
    )


def test_random_molecules_leave_nothing_to_compare():
    result = unblink.compare(**proteins("random"))
    assert "nothing to choose" in result.verdict
    assert list(result.tables) == ["region"]


@pytest.mark.parametrize(
    ("layout", "size", "frames"),
    [("thomas", 40, True), ("matern", 90, True), ("thomas", 50, False)],
)
def test_the_shortcuts_are_biased_until_corrected_for_the_true_shape(layout, size, frames):
    window = 0, 0, 12_000, 12_000
    settings = {"molecules": 4000, "molecules_per_cluster": 10, "clustered_fraction": 1}
    settings |= {} if frames else {"appearances": 3, "precision": 10}
    table = unblink.simulate(layout=layout, cluster_size=size, window=window, **settings).tables[
        "table"
    ]
    result = unblink.compare(table, window=window, models="thomas,matern", simulations=19)
    shortcuts = by(result, "shortcuts", "shortcut")
    assert list(shortcuts[layout]) == pytest.approx([size, size, size, 10], rel=0.13)
    assert shortcuts["measured"].iloc[0] > 1.4 * size
    assert shortcuts["measured"].iloc[3] > 13
    shapes = shortcuts[["thomas", "matern", "thomas-exponential", "cauchy", "ising"]]
    assert shortcuts["lowest"].equals(shapes.min(axis=1))
    assert shortcuts["highest"].equals(shapes.max(axis=1))


def test_the_report_and_the_command_show_the_comparison(table_file, tmp_path):
    quick = "--bootstrap", 0, "--simulations", 39, "--out", tmp_path / "out"
    printed = unblink_command("analyze", table_file, *quick).stdout
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    for words in "Which model?", "thomas-exponential", "Peak of L(r) - r (nm)":
        assert words in printed
        assert words in page
    skipped = unblink.analyze(table_file, bootstrap=0, simulations=39, skip_comparison=True)
    assert {"models", "shortcuts", "clusters"} & set(skipped.tables) == {"clusters"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"models": "thomas,double-thomas"}, "at least two different"),
        ({"models": "thomas,gauss"}, "one or more of double-thomas"),
        ({"smoothness": 1}, "smoothness is for variance-gamma alone"),
    ],
)
def test_bad_lists(table, options, message):
    with pytest.raises(unblink.OptionError, match=message):
        unblink.compare(table, **options)
