"""Folders as the releases wrote them."""

import json
import shutil

import pandas as pd
import pytest

import unblink
from helpers import ROOT, all_of, codes

RELEASED = ROOT / "tests" / "released"
FOLDERS = sorted(file.parent.relative_to(RELEASED) for file in RELEASED.rglob("result.json"))


@pytest.fixture
def analysed(tmp_path):
    return shutil.copytree(RELEASED / "results" / "analyze", tmp_path / "analyze")


def change(folder, edit):
    stored = json.loads((folder / "result.json").read_bytes())
    edit(stored)
    (folder / "result.json").write_text(json.dumps(stored))


@pytest.mark.parametrize("name", FOLDERS, ids=str)
def test_all_that_was_stored_is_loaded(name, tmp_path):
    folder = RELEASED / name
    result, stored = unblink.load(folder), json.loads((folder / "result.json").read_bytes())
    for part in "analysis", "version", "options", "warnings", "verdict", "methods":
        assert getattr(result, part) == stored.get(part, "")
    assert {name: e._asdict() for name, e in result.estimates.items()} == stored["estimates"]
    tables = result.tables | {f"curves/{name}": c.table for name, c in result.curves.items()}
    assert {folder / f"{name}.csv" for name in tables} == set(folder.rglob("*.csv"))
    for name, table in tables.items():
        expected = pd.read_csv(folder / f"{name}.csv")
        pd.testing.assert_frame_equal(table.to_pandas(), expected, check_dtype=False, rtol=1e-12)
    result.write(tmp_path)
    assert all_of(unblink.load(tmp_path)) == all_of(result)


def test_what_was_not_stored_is_as_a_new_run_has_it(analysed):
    old = unblink.load(analysed)
    new = unblink.analyze(RELEASED / "results/simulate/table.csv", **old.options)
    old.estimates["points"].label = new.estimates["points"].label
    assert {n: vars(e) for n, e in old.estimates.items()} == {
        n: vars(new.estimates[n]) for n in old.estimates
    }
    assert old.roles.items() <= new.roles.items()
    for name, curve in old.curves.items():
        for part in "x_label", "y_label", "group":
            assert getattr(curve, part) == getattr(new.curves[name], part)


def test_stored_warnings_get_their_codes_and_weights(analysed):
    warnings = [
        "What stands above line 3 was taken for a title and not read.",
        "The fit ended at a limit of the model for cluster_size, so that is no estimate.",
        "The sample seems to drift: its structures move by about 200 nm during the recording.",
    ]
    change(analysed, lambda stored: stored.update(warnings=warnings))
    result = unblink.load(analysed)
    assert codes(result) == ["reading", "cluster_limit", "drift"]
    assert [name for name, e in result.estimates.items() if not e.usable] == ["cluster_size"]


def test_a_wrong_methods_paragraph_is_pointed_out(analysed):
    rates = {"bleach_rate": 8, "dark_rates": [6], "return_rates": [1]}
    change(analysed, lambda stored: stored["options"].update(rates))
    result = unblink.load(analysed)
    assert "the rates were given or pooled" in result.warnings[-1]
    assert result.estimates["lifetime_q50"].origin == "given"


def test_files_of_another_run_are_passed_over_and_its_own_are_needed(analysed):
    shutil.copy(RELEASED / "batch" / "cell1" / "result.json", analysed)
    assert list(unblink.load(analysed).tables) == ["dark_states", "molecules", "localizations"]
    (analysed / "molecules.csv").unlink()
    with pytest.raises(unblink.DataError, match=r"molecules\.csv: No such file"):
        unblink.load(analysed)


@pytest.mark.parametrize("name", ["analyze", "analyze-3d"])
def test_a_result_of_the_second_release_gives_a_figure_and_can_be_gone_on_from(name, tmp_path):
    old = unblink.load(RELEASED / "0.2.0" / "results" / name)
    old.save_figure(tmp_path / "figure.svg")
    assert (tmp_path / "figure.svg").stat().st_size > 0
    again = unblink.test_csr(old, simulations=19)
    assert again.estimates["molecules"] == old.estimates["molecules"]


def test_a_batch_goes_on_from_the_receipts_of_the_second_release(tmp_path):
    old = RELEASED / "0.2.0" / "batch"
    out = shutil.copytree(old, tmp_path / "batch")
    sheet = RELEASED / "batch-input" / "sheet.csv"
    again = unblink.batch("correct", sheet=sheet, out=out, options={"frame_rate": 25})
    assert set(again.runs["status"]) == {"skipped" if unblink.__version__ == "0.2.0" else "done"}
    for name in "summary.csv", "conditions.csv", "comparison/comparisons.csv":
        assert set(pd.read_csv(old / name)) <= set(pd.read_csv(out / name))


def test_a_batch_goes_on_from_its_receipts(tmp_path):
    out = shutil.copytree(RELEASED / "batch", tmp_path / "batch")
    with pytest.raises(unblink.DataError, match="folder of a batch"):
        unblink.load(out)
    sheet = RELEASED / "batch-input" / "sheet.csv"
    again = unblink.batch(
        "correct", sheet=sheet, out=out, options={"frame_rate": 25}, pool_kinetics=True
    )
    # A receipt holds for one version, since another may give other numbers.
    assert set(again.runs["status"]) == {"skipped" if unblink.__version__ == "0.1.0" else "done"}
    for name in "summary.csv", "conditions.csv":
        old, new = pd.read_csv(RELEASED / "batch" / name), pd.read_csv(out / name)
        assert set(old) <= set(new)
        if unblink.__version__ == "0.1.0":
            if name == "conditions.csv":  # That release let a share's interval leave 0 to 1.
                shares = old["estimate"].isin(["noise_fraction"])
                old.loc[shares, ["low", "high"]] = old.loc[shares, ["low", "high"]].clip(0, 1)
            pd.testing.assert_frame_equal(new[list(old)], old)
