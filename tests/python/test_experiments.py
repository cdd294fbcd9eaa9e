"""Batches that compare conditions: their designs, their statistics and their report."""

import re
import subprocess

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import unblink
from helpers import X, Y, small_table, statuses, unblink_command

SIDE = 4000
STRENGTH, DENSITY = "clustering_strength", "molecule_density"


def molecules(random, share, count=800, per_cluster=12):
    centres = random.uniform(-150, SIDE + 150, (round(1.16 * count * share / per_cluster), 2))
    members = np.repeat(centres, random.poisson(per_cluster, len(centres)), axis=0)
    members += random.normal(0, 35, members.shape)
    points = np.vstack([members, random.uniform(0, SIDE, (round(count * (1 - share)), 2))])
    return points[((points > 0) & (points < SIDE)).all(axis=1)]


def run(folder, rows, analysis="test-csr", **keywords):
    """Each row has its labels, and under "made" the arguments of `molecules`."""
    random = np.random.default_rng(5)
    sheet = pd.DataFrame(rows)
    sheet["table"] = [f"{number}.csv" for number in sheet.index]
    for name, made in zip(sheet["table"], sheet.pop("made"), strict=True):
        pd.DataFrame(molecules(random, *made), columns=[X, Y]).to_csv(folder / name, index=False)
    sheet.to_csv(folder / "sheet.csv", index=False)
    options = {"rows": "molecules", "window": (0, 0, SIDE, SIDE)}
    options |= {"simulations": 99} if analysis == "test-csr" else {"bootstrap": 0}
    return unblink.batch(
        analysis, sheet=folder / "sheet.csv", out=folder / "out", options=options, **keywords
    )


def comparisons(batch, estimate):
    rows = batch.tables["comparisons"].to_pandas()
    return rows[rows["estimate"] == estimate].set_index("comparison")


def log_densities(batch, *by):
    rows = batch.summary.to_pandas().query(f"estimate == '{DENSITY}'")
    return np.log(rows.set_index(list(by))["value"]).groupby(level=by).mean()


def assert_same(row, test):
    assert row["p_value"] == pytest.approx(test.pvalue)
    bounds = np.exp(test.confidence_interval())
    assert [row["change_low"], row["change_high"]] == pytest.approx(bounds)


@pytest.fixture(scope="module")
def factorial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("factorial")
    rows = [
        {"condition": condition, "place": place, "cell": cell, "made": (share, count + 70 * cell)}
        for condition, share in [("WT", 0.8), ("LAT-/- <b>", 0.3)]
        for cell in range(4)
        for place, count in [("centre", 800), ("edge", 600 + 15 * cell**2)]
    ]
    return folder / "out", run(folder, rows)


def test_the_answer_comes_first_and_says_which_way(factorial):
    out, batch = factorial
    assert batch.answer.startswith("LAT-/- <b> is less strongly clustered than WT.")
    assert "4 and 4 cells" in batch.answer
    page = (out / "report.html").read_text("utf-8")
    assert "<b>" not in page
    parts = "is less strongly", "<figure", 'class="runs"', "<details"
    assert sorted(parts, key=page.index) == list(parts)
    assert page.count("data:image/png") == 16
    figure = (out / "comparison" / "figure.svg").read_text("utf-8")
    assert figure.count("<circle") == 2 * 16
    words = subprocess.check_output(
        ["pdftotext", out / "comparison" / "figure.pdf", "-"], text=True
    )
    assert "WT / centre" in words


def test_places_are_paired_within_cells_as_scipy_does(factorial):
    _, batch = factorial
    logs, found = log_densities(batch, "condition", "place", "cell"), comparisons(batch, DENSITY)
    mutant, wild = logs["LAT-/- <b>"], logs["WT"]
    by_cell = [side.groupby("cell").mean() for side in (mutant, wild)]
    assert_same(found.loc["LAT-/- <b> vs WT"], stats.ttest_ind(*by_cell, equal_var=False))
    edges, others = (side["edge"] - side["centre"] for side in (mutant, wild))
    (interaction,) = [name for name in found.index if "against" in name]
    assert_same(found.loc[interaction], stats.ttest_ind(edges, others, equal_var=False))
    assert_same(
        found.loc["edge vs centre"], stats.ttest_ind(edges / 2, -others / 2, equal_var=False)
    )


def test_the_curves_are_tested_by_permuting_cells(factorial):
    _, batch = factorial
    # Of the 70 ways to part eight cells, only the true one and its mirror differ so much.
    p_value = comparisons(batch, "strength_curve").loc["LAT-/- <b> vs WT", "p_value"]
    assert p_value == pytest.approx(2 / 70, abs=0.012)
    curves, groups = (batch.tables[name].to_pandas() for name in ("curves", "groups"))
    at_radius = curves[curves["r [nm]"] == 100][["mean", "low", "high"]].to_numpy()
    means = groups[groups["estimate"] == STRENGTH][["mean", "low", "high"]].to_numpy()
    assert at_radius == pytest.approx(means, abs=1e-3)


def test_chosen_comparisons_are_primary_and_nothing_is_run_again(factorial):
    out, _ = factorial
    chosen = ["WT/edge vs WT/centre", "LAT-/- <b> / edge vs WT / edge"]
    options = {"rows": "molecules", "window": (0, 0, SIDE, SIDE), "simulations": 99}
    sheet = out.parent / "sheet.csv"
    batch = unblink.batch(
        "test-csr", sheet=sheet, out=out, options=options, primary=DENSITY, comparisons=chosen
    )
    assert set(statuses(batch).values()) == {"skipped"}
    rows = batch.tables["comparisons"].to_pandas().query("primary == 1").set_index("comparison")
    assert list(rows["estimate"]) == [DENSITY] * 2 == [DENSITY] * len(batch.answer.splitlines())
    wild = log_densities(batch, "condition", "place", "cell")["WT"]
    assert_same(rows.loc["WT / edge vs WT / centre"], stats.ttest_rel(wild["edge"], wild["centre"]))
    assert rows["adjusted_p_value"].min() == pytest.approx(2 * rows["p_value"].min())


@pytest.mark.parametrize("is_crossed", [True, False])
def test_days_are_the_unit(tmp_path, is_crossed):
    rows = [
        {"condition": side, "day": day if is_crossed else f"{side}{day}", "made": (0, count)}
        for side, factor in [("a", 1), ("b", 1.3)]
        for day in range(3)
        for count in [round(factor * (150 + 100 * day))] * 2
    ]
    rows[0]["made"] = 0, 120
    batch = run(tmp_path, rows, primary=DENSITY)
    days = log_densities(batch, "condition", "day")
    paired, apart = stats.ttest_rel, lambda *sides: stats.ttest_ind(*sides, equal_var=False)
    found = comparisons(batch, DENSITY).loc["b vs a"]
    assert_same(found, (paired if is_crossed else apart)(days["b"], days["a"]))
    assert found["replicates"] == "days"
    assert ("is higher in b" if is_crossed else "cannot tell") in batch.answer


def test_cells_that_cannot_tell_say_how_many_would(tmp_path):
    counts = {"a": [300, 400, 500], "b": [400, 530, 680]}
    rows = [{"condition": side, "made": (0, n)} for side, own in counts.items() for n in own]
    batch = run(tmp_path, rows, primary=DENSITY)
    needed = int(re.search(r"^These cells cannot tell .* About (\d+) cells", batch.answer)[1])
    a, b = np.log(batch.tables["cells"][DENSITY]).reshape(2, 3)
    effect = (b.mean() - a.mean()) / np.sqrt((a.var(ddof=1) + b.var(ddof=1)) / needed)
    freedom = 2 * needed - 2
    assert stats.nct.sf(stats.t.ppf(0.975, freedom), freedom, effect) == pytest.approx(
        0.81, abs=0.03
    )


def test_random_regions_count_and_shares_stay_shares(tmp_path):
    shares = {"some": [0.95, 0, 0, 0], "all": [0.9, 0.7, 0.97]}
    rows = [{"condition": side, "made": (s,)} for side, own in shares.items() for s in own]
    batch = run(tmp_path, rows, "clusters", primary="cluster_diameter")
    found = batch.conditions.to_pandas().set_index(["estimate", "condition"])
    fractions = found.loc["clustered_fraction"]
    assert list(fractions["mean"]) == pytest.approx([0.24, 0.86], abs=0.06)
    assert (fractions.loc["some", "low"], fractions.loc["all", "high"]) == (0, 1)
    sizes = found.loc["cluster_diameter", "some"]
    assert (sizes["cells"], sizes["cells_without_value"]) == (1, 3)
    assert np.isnan(sizes["mean"])
    assert "most cells of one have no clusters to measure" in batch.answer
    groups = batch.tables["groups"].to_pandas().query("estimate == 'clustered_regions'")
    assert list(groups["mean"]) == [0.25, 1]


def test_regions_too_sparse_alone_are_fitted_together(tmp_path):
    rows = [
        {"condition": "sparse", "cell": cell, "made": (0.7, 24, 4)}
        for cell in range(3)
        for _ in range(6)
    ]
    batch = run(tmp_path, rows, "clusters")
    alone = batch.summary.to_pandas().query("estimate == 'cluster_size'")
    assert alone["usable"].mean() < 0.3
    fit = batch.tables["cluster_fits"].to_pandas().set_index("estimate")
    assert fit.loc["cluster_size", "low"] < 35 < fit.loc["cluster_size", "high"]
    assert fit.loc["cluster_size", "value"] == pytest.approx(35, rel=0.15)
    assert fit.loc["molecules_per_cluster", "value"] == pytest.approx(4.3, rel=0.25)
    assert batch.tables["cells"]["cluster_size"] == pytest.approx(35, rel=0.3)
    saved = unblink.load(tmp_path / "out" / "pooled_clusters" / "sparse")
    assert saved.estimates["cluster_size"].value == pytest.approx(fit.loc["cluster_size", "value"])


def test_fewer_molecules_are_not_taken_for_less_clustering(tmp_path):
    made = {"WT": (0.5, 1500, 6), "YF": (0.5, 60, 0.24)}
    rows = [{"condition": side, "made": made[side]} for side in made for _ in range(6)]
    batch = run(tmp_path, rows)
    assert batch.answer.startswith("These cells cannot tell")
    assert "YF has 0.0" in batch.warnings[0]
    assert re.match(r"Power is lacking in \d of 6 regions of YF\.", batch.warnings[1])


def test_leftover_repeats_limit_what_sparse_cells_can_tell(tmp_path):
    for cell in range(6):
        small_table(tmp_path / f"{cell}.csv", cell, layout="random", window=(0, 0, SIDE, SIDE))
    rows = [f"{cell}.csv,{'ab'[cell % 2]}" for cell in range(6)]
    (tmp_path / "s.csv").write_text("\n".join(["table,condition", *rows]))
    batch = unblink.batch("test-csr", sheet=tmp_path / "s.csv", out=tmp_path / "out")
    error = batch.summary.to_pandas().query("estimate == 'strength_repeat_error'")["value"].mean()
    limit = float(re.search(r"one under ([\d.]+) could come from leftover", batch.answer)[1])
    assert limit == pytest.approx(1.96 * np.sqrt(2) * error, rel=0.1)
    found = comparisons(batch, STRENGTH).loc["b vs a"]
    assert found["change_high"] - found["change_low"] > 2 * 0.95 * limit


def test_one_control_serves_all_as_it_would_each(tmp_path):
    control = tmp_path / "monomers.csv"
    unblink.simulate(layout="random", molecules=400).tables["table"].write(control)
    cells = [small_table(tmp_path / f"{seed}.csv", seed) for seed in range(2)]
    batch = unblink.batch("correct", cells, out=tmp_path / "out", options={"control": control})
    assert "learnt once from monomers.csv" in batch.verdict
    alone, shared = unblink.correct(cells[1], control=control), unblink.load(tmp_path / "out" / "1")
    assert shared.options == alone.options
    for name in "molecules", "monomer_fraction":
        assert shared.estimates[name][:3] == pytest.approx(alone.estimates[name][:3], rel=0.01)


@pytest.mark.parametrize(
    ("sheet", "keywords", "message"),
    [
        (
            "condition,treatment\na,x\na,x\nb,y\nb,y",
            {},
            "condition cannot be separated from the tr",
        ),
        ("condition,day\na,1\na,1\nb,2\nb,2", {}, '"b vs a" cannot be separated from the day'),
        ("condition,place\na,x\nb,", {}, "line 3 has no place"),
        ("genotype\na\nb", {}, 'has the column "genotype". Columns must be table, condition'),
        ("condition\na\nb", {"comparisons": "a vs c"}, '"c", which the sheet does not have'),
        ("condition\na\nb", {"comparisons": "a - b"}, "Write each as"),
        ("condition\na\nb", {"comparisons": "a vs a"}, "must name different groups"),
        ("condition\na\nb", {"primary": "strength"}, "There are: clustering_strength"),
        ("condition\na\nb", {"primary": "cluster_size"}, "no estimate of test-csr"),
        ("cell\na\nb", {"primary": STRENGTH}, "at least two conditions"),
    ],
)
def test_a_design_that_cannot_answer_is_refused_before_any_work(tmp_path, sheet, keywords, message):
    header, *rows = sheet.splitlines()
    (tmp_path / "s.csv").write_text("\n".join([f"table,{header}", *(f"t.csv,{r}" for r in rows)]))
    with pytest.raises(unblink.Error, match=message):
        unblink.batch("test-csr", sheet=tmp_path / "s.csv", out=tmp_path / "out", **keywords)
    assert not (tmp_path / "out").exists()


def test_a_missing_file_and_a_lone_cell_are_told_before_any_work(tmp_path):
    for seed in range(3):
        small_table(tmp_path / f"{seed}.csv", seed)
    (tmp_path / "s.csv").write_text("table,condition\n0.csv,a\n1.csv,a\n2.csv,b\ngone.csv,b")
    out, told = tmp_path / "out", []
    batch = unblink.batch(
        "info",
        sheet=tmp_path / "s.csv",
        out=out,
        on_warning=lambda warning: told.append((warning, out.exists())),
        on_run=lambda row: told.append(row["name"][0]),
    )
    assert [(words[:22], had_begun) for words, had_begun in told[:2]] == [
        ("Some runs cannot be ma", False),
        ('"b" has only one cell,', False),
    ]
    assert sorted(told[2:]) == ["0", "1", "2", "gone"]
    assert batch.answer.startswith("b cannot be compared with a")
    done = unblink_command("batch", "info", "--sheet", tmp_path / "s.csv", "--out", out)
    assert "gone.csv: No such file" in done.stderr.splitlines()[0]


def test_a_drafted_sheet_takes_conditions_from_folders_and_leaves_results_out(tmp_path):
    for name in "=wt/a.csv", "=wt/b.csv", "mutant/a.csv":
        small_table(tmp_path / name)
    unblink.batch("convert", tmp_path / "mutant", out=tmp_path / "mutant" / "converted")
    assert unblink_command("sheet", tmp_path, tmp_path / "sheet.csv").returncode == 0
    assert "already there" in unblink_command("sheet", tmp_path, tmp_path / "sheet.csv").stderr
    assert unblink.draft_sheet(tmp_path).rows == 3
    assert '"\'=wt"' in (tmp_path / "sheet.csv").read_text()
    batch = unblink.batch("info", sheet=tmp_path / "sheet.csv", out=tmp_path / "out")
    assert list(batch.runs["condition"]) == ["=wt", "=wt", "mutant"]
    unblink.batch("info", tmp_path / "mutant", out=tmp_path / "out")
    assert not (tmp_path / "out" / "comparison").exists()
