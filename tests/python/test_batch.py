"""Many tables in one command, on local processes."""

import html
import json
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import roifile
from scipy import stats

import unblink
from helpers import X, small_table, statuses, unblink_command, values


@pytest.fixture
def cells(tmp_path):
    return [small_table(tmp_path / "cells" / f"cell {i}.csv", i) for i in range(3)]


def test_each_table_gets_what_it_would_alone_and_a_bad_one_stops_nothing(cells, tmp_path):
    (tmp_path / "cells" / "broken.csv").write_text("x,y\n1,2\n")
    out = tmp_path / "out"
    done = unblink_command(
        "batch", "correct", cells[0].parent, tmp_path / "gone.csv", "--frame-rate", 25, "--out", out
    )
    assert done.returncode == 1
    assert "3 done, 2 failed" in done.stdout
    assert "broken failed" in done.stderr
    assert "gone.csv: No such file" in done.stderr
    summary = pd.read_csv(out / "summary.csv").set_index(["name", "estimate"])
    for cell in cells:
        alone = unblink.correct(cell, frame_rate=25)
        alone.write(tmp_path / "alone")
        for name in "molecules.csv", "result.json":
            assert (out / cell.stem / name).read_bytes() == (tmp_path / "alone" / name).read_bytes()
        assert tuple(
            summary.loc[cell.stem, "bleach_rate"][["value", "low", "high"]]
        ) == pytest.approx(alone.estimates["bleach_rate"][:3])
    assert set(summary.index.levels[0]) == {cell.stem for cell in cells}


def test_a_rerun_does_only_what_has_changed(cells, tmp_path):
    out = tmp_path / "out"
    first = unblink.batch("correct", cells, out=out)
    again = unblink.batch("correct", cells, out=out, options={"threads": 1}, workers=1)
    assert set(statuses(again).values()) == {"skipped"}
    assert again.summary == first.summary
    small_table(cells[0], seed=7)
    (out / "cell 1" / "molecules.csv").unlink()
    assert list(statuses(unblink.batch("correct", cells, out=out)).values()) == [
        "done",
        "done",
        "skipped",
    ]
    assert statuses(unblink.batch("correct", cells[:1], out=out, options={"seed": 1})) == {
        "cell 0": "done"
    }
    (out / "cell 0" / "mine.csv").write_text("kept")
    assert statuses(unblink.batch("kinetics", cells[:1], out=out)) == {"cell 0": "done"}
    assert {path.name for path in (out / "cell 0").glob("*.csv")} == {"dark_states.csv", "mine.csv"}


@pytest.mark.parametrize("kind", ["zip", "geojson"])
def test_each_selection_is_run_on_its_own(cells, tmp_path, kind):
    halves = {"left": (0, 1000), "right": (1000, 2000)}
    rings = {
        name: [(a, 0), (b, 0), (b, 2000), (a, 2000), (a, 0)] for name, (a, b) in halves.items()
    }
    roi = tmp_path / f"regions.{kind}"
    if kind == "zip":
        roifile.roiwrite(
            roi, [roifile.ImagejRoi.frompoints(ring[:4], name=name) for name, ring in rings.items()]
        )
    else:
        features = [
            {
                "type": "Feature",
                "properties": {"name": name},
                "geometry": {"type": "Polygon", "coordinates": [ring]},
            }
            for name, ring in rings.items()
        ]
        roi.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    options = {"roi": roi, "roi_pixel_size": 1}
    parts = unblink.batch(
        "summary", cells[0], out=tmp_path / "out", options=options, each_roi="part"
    )
    counts = parts.summary.to_pandas().query("estimate == 'points'").set_index("name")["value"]
    for name, (a, b) in halves.items():
        alone = unblink.summary(cells[0], window=(a, 0, b, 2000))
        assert counts[f"cell 0_{name}"] == values(alone)["points"]
    assert len(set(parts.runs["cell"])) == 1
    whole = unblink.batch(
        "summary", cells[0], out=tmp_path / "out", options=options, each_roi="cell"
    )
    assert len(set(whole.runs["cell"])) == 2
    (tmp_path / "sheet.csv").write_text(f"table,cell\n{cells[0]},dish")
    dish = unblink.batch(
        "summary",
        sheet=tmp_path / "sheet.csv",
        out=tmp_path / "out",
        options=options,
        each_roi="cell",
    )
    assert list(dish.runs["cell"]) == ["dish", "dish"]
    assert set(statuses(whole).values()) == {"skipped"}


def test_conditions_are_compared_by_cell_as_scipy_does(tmp_path):
    control, treated = "=control", "<b>$treated$</b>"
    lines = ["Table;Condition;Cell;frame rate"]
    for i in range(8):
        small_table(tmp_path / f"{i}.csv", i, bleach_rate=3 if i < 4 else 6)
        lines.append(f"{i}.csv;{control if i < 4 else treated};cell {min(i, 6)};25,0")
    (tmp_path / "sheet.csv").write_text("\r\n".join(lines), "utf-8-sig")
    batch = unblink.batch("kinetics", sheet=tmp_path / "sheet.csv", out=tmp_path / "out")

    rows = batch.conditions.to_pandas().set_index(["estimate", "condition"])
    summary = batch.summary.to_pandas()
    for estimate, scale, back in (
        ("bleach_rate", np.log, np.exp),
        ("noise_fraction", np.array, np.array),
    ):
        own = summary[summary["estimate"] == estimate]
        means = own.assign(value=scale(own["value"])).groupby(["condition", "cell"])["value"].mean()
        test = stats.ttest_ind(means[treated], means[control], equal_var=False)
        row = rows.loc[estimate, treated]
        assert row["cells"] == 3
        assert row["p_value"] == pytest.approx(test.pvalue)
        assert [row["change_low"], row["change_high"]] == pytest.approx(
            back(test.confidence_interval())
        )
        assert [row["low"], row["high"]] == pytest.approx(
            back(stats.ttest_1samp(means[treated], 0).confidence_interval()).clip(min=0)
        )
    assert rows.loc["bleach_rate", treated]["change"] == pytest.approx(2, rel=0.2)
    tested = rows.dropna(subset="p_value").sort_values("p_value")
    holm = (tested["p_value"] * np.arange(len(tested), 0, -1)).cummax().clip(upper=1)
    assert list(tested["adjusted_p_value"]) == pytest.approx(list(holm))

    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "Bleach rate (1/s)" in page
    assert "<b>$treated$" in html.unescape(page)
    assert treated not in page
    assert '"\'=control"' in (tmp_path / "out" / "conditions.csv").read_text()


def test_sparse_tables_borrow_their_rates_from_the_rest(tmp_path):
    truth = {"bleach_rate": 3, "dark_rates": [5, 1.5], "return_rates": [4, 0.2]}
    sparse = {"layout": "random", "molecules": 25, "activation": "steady"}
    tables = [
        small_table(tmp_path / f"{i}.csv", i, last_frame=6000 + 1000 * i, **sparse, **truth)
        for i in range(12)
    ]
    options = {"options": {"frame_rate": 25}, "out": tmp_path / "out"}
    alone = unblink.batch("correct", tables, **options)
    pooled = unblink.batch("correct", tables, pool_kinetics=True, **options)
    assert not pooled.failures
    expected = values(unblink.simulate(**truth))
    stored = json.loads((tmp_path / "out" / "pooled_kinetics" / "1" / "result.json").read_text())
    assert stored["estimates"]["dark_states"]["value"] == 2
    for name in "bleach_rate", "dark_rate", "return_rate", "localizations_per_molecule":
        own, shared = (b.summary["value"][b.summary["estimate"] == name] for b in (alone, pooled))
        estimate = stored["estimates"][name]
        assert shared == pytest.approx(estimate["value"])
        assert abs(estimate["value"] - expected[name]) < 1.5 * (
            estimate["high"] - estimate["value"]
        )
        assert abs(estimate["value"] - expected[name]) < np.sqrt(
            np.mean((own - expected[name]) ** 2)
        )
    again = unblink.batch("correct", tables, pool_kinetics=True, **options)
    assert set(statuses(again).values()) == {"skipped"}


def test_what_was_pooled_or_given_is_not_tested(cells, tmp_path):
    lines = [f"{cells[i % 3]},{i // 3},{25 + i // 3}" for i in range(6)]
    sheet = tmp_path / "sheet.csv"
    sheet.write_text("\n".join(["table,condition,frame_rate", *lines, "gone.csv,1,26"]))
    options = {"precision_scale": 1}
    batch = unblink.batch(
        "kinetics", sheet=sheet, out=tmp_path / "out", options=options, pool_kinetics=True
    )
    compared = set(batch.conditions["estimate"])
    assert "molecules" in compared
    assert compared <= {
        "molecules",
        "molecules_total",
        "sites",
        "molecules_per_site",
        "blinks_per_molecule",
        "shared_error",
        "noise_fraction",
        "activation_rate",
        "precision",
    }
    assert "Not compared, as they were given or pooled" in batch.verdict


def test_earlier_results_are_neither_lost_nor_taken_for_new_ones(cells, tmp_path):
    out = cells[0].parent
    unblink.batch("correct", out, out=out)
    cells[1].write_text("junk")
    (tmp_path / "empty").mkdir()
    again = unblink.batch("correct", [out, tmp_path / "empty"], out=out)
    assert list(statuses(again).values()) == ["skipped", "failed", "skipped", "failed"]
    assert "still holds an earlier result" in again.failures["cell 1"]
    assert "holds no tables" in again.failures["empty"]
    (tmp_path / "sheet.csv").write_text("table,name\ncells/cell 0/molecules.csv,cell 0")
    with pytest.raises(unblink.OptionError, match="is an input, and would be replaced"):
        unblink.batch("summary", sheet=tmp_path / "sheet.csv", out=out)
    assert (out / "cell 0" / "molecules.csv").exists()


def test_equal_and_awkward_names_get_folders_of_their_own(cells, tmp_path):
    copies = [tmp_path / "day 2" / "CELL 0.csv", tmp_path / "nul.csv", tmp_path / "regions.csv"]
    copies[0].parent.mkdir()
    for copy in copies:
        shutil.copy(cells[1], copy)
    batch = unblink.batch("convert", [cells[0], *copies, cells[0]], out=tmp_path / "out")
    assert list(batch.runs["name"]) == [
        "cells_cell 0",
        "day 2_CELL 0",
        "_nul",
        "regions_2",
        "cells_cell 0_2",
    ]
    assert pd.read_csv(tmp_path / "out" / "day 2_CELL 0" / "table.csv")[X].equals(
        pd.read_csv(cells[1])[X]
    )


def test_a_killed_worker_fails_only_its_own_run(cells, tmp_path, monkeypatch):
    start, started = subprocess.Popen.__init__, []

    def start_and_kill_the_first(process, *arguments, **keywords):
        start(process, *arguments, **keywords)
        started.append(process)
        if len(started) == 1:
            process.kill()

    monkeypatch.setattr(subprocess.Popen, "__init__", start_and_kill_the_first)
    batch = unblink.batch("info", cells, out=tmp_path / "out", workers=1)
    assert list(statuses(batch).values()) == ["failed", "done", "done"]
    assert "may have run out of memory" in batch.failures["cell 0"]


def test_a_cancelled_batch_keeps_what_was_finished(cells, tmp_path):
    out = tmp_path / "out"
    with pytest.raises(unblink.Cancelled):
        unblink.batch("correct", cells, out=out, workers=1, progress=lambda _, done: done == 0)
    assert not (out / "cell 2").exists()
    assert statuses(unblink.batch("correct", cells, out=out))["cell 0"] == "skipped"


def test_a_script_needs_no_main_guard_and_the_folders_own_are_not_run(cells, tmp_path):
    (tmp_path / "signal.py").write_text("raise SystemExit(1)")
    script = tmp_path / "cells" / "script.py"
    script.write_text("import unblink\nprint(unblink.batch('info', 'cells/*.csv', out='out'))\n")
    printed = subprocess.run(
        [sys.executable, script], cwd=tmp_path, capture_output=True, text=True
    ).stdout
    assert printed.startswith("Runs of info: 3 done.")


@pytest.mark.parametrize(
    ("sheet", "keywords", "message"),
    [
        ("file\na.csv", {}, 'has the column "table"'),
        ("table,framerate\na.csv,25", {}, 'has the column "framerate"'),
        ("table,frame_rate\na.csv,fast", {}, "line 2: frame_rate is"),
        ("table,condition\na.csv,wt\n\nb.csv,", {}, "line 4 has no condition"),
        ("table,window\na.csv,0,0,9,9", {}, "under no header"),
        ("table;dark_rates\na.csv;6,5", {}, 'line 2: dark_rates is "6,5", which is unclear'),
        ("table;frame_rate\na.csv;1,000", {}, 'Write "1.000" or "1000"'),
        ("table\n", {}, "there are no tables"),
        ("table\nout/summary.csv", {}, "would overwrite an input"),
        ("table\na.csv", {"tables": "b.csv"}, "tables or a sheet, not both"),
        ("table\na.csv", {"each_roi": "cell"}, "needs a roi for every table"),
        ("table\na.csv", {"options": {"rate": 1}}, "rate"),
        ("table,bleach_rate\na.csv,1", {"pool_kinetics": True}, "or the rates, not both"),
        ("table\na.csv", {"workers": 2, "scheduler": "tcp://127.0.0.1:1"}, "not both"),
    ],
)
def test_a_batch_that_cannot_begin_writes_nothing(tmp_path, sheet, keywords, message):
    (tmp_path / "sheet.csv").write_text(sheet)
    with pytest.raises(unblink.Error, match=message):
        unblink.batch("correct", sheet=tmp_path / "sheet.csv", out=tmp_path / "out", **keywords)
    assert not (tmp_path / "out").exists()


def test_given_rates_are_kept_and_must_be_whole(table):
    rates = {"bleach_rate": 3, "dark_rates": 6, "return_rates": 1}
    for quick in False, True:
        fit = unblink.kinetics(table, frame_rate=25, quick=quick, **rates)
        assert fit.estimates["dark_rate"][:3] == (pytest.approx(6), None, None)
        assert not [warning for warning in fit.warnings if "at a limit" in warning]
        assert values(fit)["molecules"] == pytest.approx(500, rel=0.06)
    with pytest.raises(unblink.OptionError, match="give all or none"):
        unblink.correct(table, bleach_rate=3)
    with pytest.raises(unblink.OptionError, match="If they are per second, give frame_rate"):
        unblink.correct(table, **rates | {"dark_rates": 60})
