"""A folder holds one run's results and the user's own files, and a batch knows what it holds."""

import json
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from types import SimpleNamespace

import pandas as pd
import pytest

import unblink
from helpers import ROOT, X, contents, small_table, statuses, unblink_command, values
from unblink import _core
from unblink._batch import work, workers

RELEASED = ROOT / "tests" / "released"


@pytest.fixture
def cell(tmp_path):
    return small_table(tmp_path / "cell.csv")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def names_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*")}


@pytest.mark.parametrize("earlier", ["analyze", "calibrate", "results/analyze", "batch/cell1"])
def test_a_rerun_leaves_nothing_of_the_earlier_run(cell, out, earlier):
    if earlier == "analyze":
        unblink.analyze(cell, bootstrap=0, simulations=19, skip_comparison=True).write(out)
        assert {"clusters.csv", "membership.csv", "report.html"} <= names_in(out)
    elif earlier == "calibrate":
        unblink.calibrate(unblink.simulate(layout="random").tables["table"]).write(out)
    else:
        shutil.copytree(RELEASED / earlier, out)
    unblink.convert(cell).write(out)
    assert names_in(out) == {"result.json", "table.csv"}


def test_the_users_own_files_stay(cell, out):
    result = unblink.correct(cell)
    result.write(out)
    for name in "notes.txt", "clusters.csv", "report.html", "batch.json", "curves/K.csv":
        (out / name).write_text("mine")
    result.plot().savefig(out / "curves" / "close_pairs.png", dpi=10)
    with (out / "molecules.csv").open("a") as edited:
        edited.write("checked by eye\n")
    before = contents(out)
    unblink.info(cell).write(out)
    gone = {path.name for path in before.keys() - contents(out).keys()}
    assert gone == {f"{name}.csv" for name in [*result.tables, *result.curves]} - {"molecules.csv"}


def test_what_the_new_run_has_read_stays(cell, out):
    unblink.calibrate(unblink.simulate(layout="random").tables["table"]).write(out)
    unblink.correct(cell, control=out / "label.json").write(out)
    assert unblink_command("info", "molecules.csv", "--out", ".", cwd=out).returncode == 0
    assert names_in(out) == {"label.json", "molecules.csv", "result.json"}


@pytest.mark.parametrize("index", ["{", '{"format": 1}', None])
def test_a_damaged_folder_is_written_anew(cell, out, index):
    result = unblink.kinetics(cell, quick=True)
    result.write(out)
    (out / "result.json").write_text(index) if index else (out / "result.json").unlink()
    result.write(out)
    assert values(unblink.load(out)) == values(result)


def test_writers_take_turns(cell, tmp_path, out):
    results = [unblink.correct(cell), unblink.convert(cell), unblink.summary(cell)]
    whole = []
    for result in results:
        result.write(out)
        whole.append(contents(out))
    with ThreadPoolExecutor(len(results)) as writers:
        for _ in range(60):
            list(writers.map(lambda result: result.write(out), results))
            assert contents(out) in whole


def test_two_viewers_save_in_folders_of_their_own(cell, out):
    from unblink._napari.saving import save_outcome

    out.mkdir()
    outcome = SimpleNamespace(name="cell", result=unblink.info(cell))
    folders = []

    def save_meanwhile(*_):
        if not folders:
            folders.append(save_outcome(outcome, out, lambda *_: True))

    folders.append(save_outcome(outcome, out, save_meanwhile))
    with pytest.raises(unblink.Cancelled):
        save_outcome(outcome, out, lambda *_: False)
    assert sorted(out.iterdir()) == sorted(folders) == [out / "cell-info", out / "cell-info-2"]


def test_a_writer_that_waits_for_its_turn_can_be_cancelled(cell, out):
    unblink.info(cell).write(out)
    lock = _core.FileLock(out / ".unblink.lock")
    assert lock.try_take()
    before, stages = contents(out), []

    def go_on(stage, _):
        stages.append(stage)
        return stages.count("Moving the files into place") < 3

    with pytest.raises(unblink.Cancelled):
        unblink.convert(cell).write(out, progress=go_on)
    assert contents(out) == before


@pytest.mark.parametrize("fate", ["written over", "receipt put back", "table replaced"])
def test_a_batch_runs_again_what_was_written_over(cell, out, fate):
    first = unblink.batch("correct", cell, out=out)
    receipt = (out / "cell" / "batch.json").read_bytes()
    part = unblink.correct(cell, window=(0, 0, 1200, 2000))
    if fate == "table replaced":
        part.tables["molecules"].write(out / "cell" / "molecules.csv")
    else:
        part.write(out / "cell")
    if fate == "receipt put back":
        (out / "cell" / "batch.json").write_bytes(receipt)
    again = unblink.batch("correct", cell, out=out)
    assert statuses(again) == {"cell": "done"}
    assert again.summary == first.summary


def test_a_released_receipt_does_not_hold_for_a_later_result(out):
    shutil.copytree(RELEASED / "batch", out)
    shutil.copy(out / "cell2" / "result.json", out / "cell1")
    os.utime(out / "cell1" / "batch.json", (0, 0))
    sheet = RELEASED / "batch-input" / "sheet.csv"
    again = unblink.batch(
        "correct", sheet=sheet, out=out, options={"frame_rate": 25}, pool_kinetics=True
    )
    assert statuses(again)["cell1"] == "done"


def test_a_receipt_is_of_the_table_as_it_was_read(cell, tmp_path, out):
    later = small_table(tmp_path / "later.csv", seed=2)
    original = later.read_bytes()

    def replace_once(stage, done):
        if done == 0 and later.read_bytes() == original:
            shutil.copy(cell, later)

    unblink.batch("info", [cell, later], out=out, workers=1, progress=replace_once)
    assert values(unblink.load(out / "later")) == values(unblink.info(cell))
    assert statuses(unblink.batch("info", later, out=out)) == {"later": "skipped"}
    later.write_bytes(original)
    assert statuses(unblink.batch("info", later, out=out)) == {"later": "done"}


def test_a_table_that_changes_under_a_worker_gets_no_receipt(cell, out, monkeypatch):
    def read_and_replace(path, progress):
        table = unblink.read_table(path)._core
        small_table(cell, seed=2)
        return table

    monkeypatch.setattr(work, "read_file", read_and_replace)
    threads = ThreadPoolExecutor(1)
    here = workers.Workers(lambda task: threads.submit(work.perform, task), lambda _: 1, None)
    monkeypatch.setattr(workers, "local_workers", lambda *_: nullcontext(here))
    failure = unblink.batch("info", cell, out=out).failures["cell"]
    assert f"{cell} changed while it was in use" in failure
    assert not (out / "cell").exists()


def test_rates_are_not_pooled_from_a_table_that_changes(cell, out):
    def replace_once(stage, done):
        if not (cell.parent / "replaced").exists():
            (cell.parent / "replaced").touch()
            small_table(cell, seed=2)

    batch = unblink.batch("kinetics", cell, out=out, pool_kinetics=True, progress=replace_once)
    assert "changed while it was in use" in batch.failures["cell"]
    assert not (out / "pooled_kinetics").exists()


def test_a_second_batch_in_one_folder_is_refused(cell, out):
    refusals = []

    def start_another(*_):
        with pytest.raises(unblink.DataError) as refusal:
            unblink.batch("convert", cell, out=out)
        refusals.append(str(refusal.value))

    assert not unblink.batch("info", cell, out=out, progress=start_another).failures
    assert refusals[0].startswith(f"another batch is writing to {out}")
    assert not list(out.glob(".*"))


def test_a_stopped_batch_leaves_no_summary_of_runs_that_it_replaced(cell, tmp_path, out):
    tables = [cell, tmp_path / "twin.csv"]
    # The second is long, so that the batch is still at work when it is stopped.
    header, rows = cell.read_text().split("\n", 1)
    tables[1].write_text(f"{header}\n{rows * (20_000_000 // len(rows))}")
    out.mkdir()
    (out / "conditions.csv").write_text("mine")
    unblink.batch("info", tables, out=out)
    with pytest.raises(unblink.Cancelled):
        unblink.batch("convert", tables, out=out, workers=1, progress=lambda _, done: done == 0)
    assert {path.name for path in out.iterdir()} == {"cell", "twin", "conditions.csv"}


def test_a_batch_spares_an_input_among_the_results_of_a_single_run(cell, tmp_path, out):
    unblink.correct(cell).write(out / "cell")
    with pytest.raises(unblink.OptionError, match="is an input, and would be replaced"):
        unblink.batch("info", [cell, out / "cell" / "molecules.csv"], out=out)


@pytest.mark.parametrize(
    ("analysis", "regions", "options"),
    [
        ("correct", 2, {}),
        ("summary", 1, {"undrift": True}),
        (
            "analyze",
            1,
            {"rows": "molecules", "simulations": 19, "bootstrap": 0, "skip_comparison": True},
        ),
    ],
)
def test_each_region_saves_only_its_own_rows(tmp_path, out, analysis, regions, options):
    cell = small_table(tmp_path / "cell.csv", layout="random")
    rows = pd.read_csv(cell).assign(note=lambda table: "row " + table.index.astype(str))
    rows.to_csv(cell, index=False)
    halves = [(0, 1000), (1000, 2000)][:regions]
    rings = [[(a, 0), (b, 0), (b, 2000), (a, 2000), (a, 0)] for a, b in halves]
    roi = json.dumps(
        {"geometries": [{"type": "Polygon", "coordinates": [ring]} for ring in rings]}
        | {"type": "GeometryCollection"}
    )
    batch = unblink.batch(analysis, cell, out=out, options=options | {"roi": roi}, each_roi="part")
    assert not batch.failures
    for name, ring, (a, b) in zip(batch.runs["name"], rings, halves, strict=True):
        saved, alone = (
            unblink.load(out / name),
            getattr(unblink, analysis)(cell, roi=ring, **options),
        )
        assert values(saved) == values(alone)
        every = alone.tables["localizations"].to_pandas()
        assert len(every) == len(rows)
        inside = every[every[X].between(a, b) & every["y [nm]"].between(0, 2000)]
        own = saved.tables["localizations"].to_pandas()
        pd.testing.assert_frame_equal(own, inside.reset_index(drop=True))
