"""From a table to layers, numbers and files."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from driving import world
from matplotlib.colors import to_hex, to_rgb
from napari.utils.theme import get_theme
from qtpy.QtCore import Qt
from qtpy.QtWidgets import QApplication, QTableWidget

import unblink
from helpers import ROOT, SD, X, Y, unblink_command
from made_fields import creep, drift_left, imaged, moved, proteins, slope
from unblink import _core

QUICK = {"bootstrap": 0, "simulations": 19, "molecules": 50}


def test_open_draw_run_and_save_gives_the_files_of_the_command_line(user, cell_file, tmp_path):
    user.show_canvas()
    layer = user.open(cell_file)
    data, features = layer.data.copy(), layer.features.copy()
    user.pick(user.setup.analysis, "correct")
    user.press(user.field("roi").draw)
    corners = [(5100, 1100), (5200, 3900), (6900, 3500), (6800, 1300)]
    for corner in corners:
        user.click_canvas(*corner)
    user.click_canvas(*corners[-1], twice=True)
    (drawn,) = user.viewer.layers["Region (ROI)"].data
    assert drawn == pytest.approx(np.array(corners), abs=2 / user.camera.zoom)
    user.run("correct", frame_rate=25)
    user.save(tmp_path)

    ring = np.vstack([drawn, drawn[:1]]).astype(float)[:, ::-1].round(3).tolist()
    (tmp_path / "roi.json").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    options = "--frame-rate", 25, "--roi", tmp_path / "roi.json", "--out", tmp_path / "command"
    assert unblink_command("correct", cell_file, *options).returncode == 0
    ours, its = tmp_path / "cell-correct", tmp_path / "command"
    for name in "molecules.csv", "localizations.csv", "curves/close_pairs.csv":
        assert (ours / name).read_bytes() == (its / name).read_bytes()
    summaries = [json.loads((folder / "result.json").read_text()) for folder in (ours, its)]
    for key in "estimates", "input", "warnings":
        assert summaries[0][key] == summaries[1][key]

    molecules, rows = (pd.read_csv(its / f"{name}.csv") for name in ("molecules", "localizations"))
    assert (rows["molecule"] == -1).any()  # The region left some out.
    for name, expected in [
        ("molecules", molecules),
        ("localizations", rows[rows["molecule"] > 0]),
        ("background", rows[rows["molecule"] == 0]),
    ]:
        shown = world(user.viewer.layers[f"{name} (cell)"])
        assert shown == pytest.approx(expected[[Y, X]].to_numpy(), abs=0.01)
    linked = user.viewer.layers["localizations (cell)"]
    colors = pd.Series(map(tuple, linked.face_color)).groupby(linked.features["molecule"])
    assert colors.nunique().max() == 1
    assert colors.first().nunique() == len(molecules)
    assert np.array_equal(layer.data, data)
    assert layer.features.equals(features)
    assert user.notifications == []


@pytest.mark.parametrize("analysis", _core.catalogue(), ids=lambda analysis: analysis.name)
def test_every_analysis_has_its_form_and_a_call_that_repeats_it(user, cell_file, analysis):
    if analysis.name == "calibrate":  # It refuses clustered molecules.
        sparse = unblink.simulate(layout="random", molecules=100).tables["table"]
        sparse.to_pandas().to_csv(cell_file, index=False)
    elif analysis.name == "test-columns":
        unblink.simulate_columns(window=(0, 0, 1400, 1400)).tables["table"].write(cell_file)
    elif analysis.name == "test-alignment":
        unblink.simulate_orientations(molecules=300).tables["table"].write(cell_file)
    elif analysis.name == "colocalize":
        unblink.simulate_colours(molecules=300).tables["table"].write(cell_file)
    user.open(cell_file)
    user.pick(user.setup.analysis, analysis.name)
    mapped = r"pixel_size|(x|y|z|frame|uncertainty)_column|(position|uncertainty)_unit"
    specs = [spec for spec in analysis.options if not re.fullmatch(mapped, spec.key)]
    assert list(user.setup.options.fields) == [spec.key for spec in specs]
    for spec in specs:
        assert spec.help[:20] in user.field(spec.key).toolTip()
        assert (
            spec.unit.replace("^2", "²").replace("^3", "³") in user.field(spec.key).accessibleName()
        )

    quick = {s.key: max(QUICK[s.key], int(s.lowest)) for s in specs if s.key in QUICK}
    shown = user.run(analysis.name, **quick).result
    repeated = user.repeat_in_python()
    assert (repeated.estimates, repeated.tables) == (shown.estimates, shown.tables)
    assert {key: shown.options[key] for key in quick} == quick
    assert user.widget.results.verdict.text() == shown.verdict
    assert user.widget.curves.choice.count() == len(shown.curves)


def test_estimates_and_warnings_are_in_view_and_the_table_copies(user, rows):
    rows.loc[0, SD] = -1
    user.add(rows)
    user.run("kinetics", frame_rate=25)
    expected = unblink.kinetics(rows, frame_rate=25)
    results = user.widget.results
    assert not results.warnings["note"].isVisible()
    for fold in "notes", "estimates":
        user.press(results.folds[fold].heading)
    assert results.warnings["note"].isVisible()
    assert "Left out 1 row" in results.warnings["note"].text()
    assert results.estimates.rowCount() == len(expected.estimates)
    assert results.estimates.horizontalHeaderItem(2).text() == "95% interval"
    lines = [line.split("\t") for line in user.copied(results.copy).splitlines()]
    copied = {name: float(value) if value else None for name, _, value, *_ in lines[1:]}
    assert copied == {name: estimate.value for name, estimate in expected.estimates.items()}

    results.estimates.selectRow(1)
    user.qtbot.keyClick(results.estimates, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text().splitlines()[1:] == ["\t".join(lines[2])]


def test_curves_have_bands_follow_the_theme_and_save(user, rows, tmp_path):
    user.add(rows[:300], features={})
    (curve,) = user.run("test-csr", simulations=19).result.curves.values()
    curves = user.widget.curves
    user.widget.tabs.setCurrentWidget(curves)
    for theme in "light", "dark":
        user.viewer.theme = theme
        (axes,) = curves.plot.figure.axes
        assert to_hex(axes.get_facecolor()) == to_hex(get_theme(theme).background.as_hex())
        assert to_hex(axes.xaxis.label.get_color()) == to_hex(get_theme(theme).text.as_hex())
    np.testing.assert_array_equal(axes.lines[0].get_ydata(), curve.table["estimate"])
    (band,) = axes.collections
    assert band.get_paths()[0].vertices[:, 1].max() == np.nanmax(curve.table["high"])
    user.answer("getSaveFileName", (str(tmp_path / "plot"), "PDF (*.pdf)"))
    user.press(curves.save)
    assert (tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")


def test_saving_writes_the_report_in_a_new_folder(user, rows, tmp_path):
    user.add(rows, name="../my cell")
    outcome = user.run("analyze", bootstrap=0, simulations=19)
    (tmp_path / "_my_cell-analyze").mkdir()
    user.save(tmp_path)
    assert list((tmp_path / "_my_cell-analyze").iterdir()) == []
    report = (tmp_path / "_my_cell-analyze-2" / "report.html").read_text("utf-8")
    assert outcome.result.verdict[:20] in report
    assert user.widget.results.open.text() == "Open report"


def test_choices_switches_and_a_region_file_reach_the_analysis(user, rows, tmp_path):
    corners = [[1500, 5000], [4000, 5000], [4000, 7000], [1500, 5000]]
    (tmp_path / "roi.json").write_text(json.dumps({"type": "Polygon", "coordinates": [corners]}))
    user.add(rows[:300], features={})
    user.pick(user.setup.analysis, "summary")
    user.pick(user.field("correction").choice, "border")
    user.field("whole_field").box.click()
    for function in "K", "g":
        user.field("functions").boxes[function].click()
    user.answer("getOpenFileName", (str(tmp_path / "roi.json"), ""))
    region = user.field("roi").choice
    user.qtbot.keyClick(region, Qt.Key.Key_Down)  # To "From a file…".
    assert user.setup.options.show_advanced.text() == "Advanced options (2 set)"
    result = user.run("summary").result
    assert list(result.curves) == ["K", "L"]
    assert (result.options["correction"], result.options["whole_field"]) == ("border", True)
    assert result.estimates["area"].value == pytest.approx(2500 * 2000 / 2)


def test_a_simulation_can_start_from_the_layer(user, rows):
    user.add(rows[:20], features={})
    user.pick(user.setup.analysis, "simulate")
    user.setup.use_layer.click()
    proteins = user.run("simulate").layers["proteins"]
    assert world(proteins) == pytest.approx(rows[[Y, X]][:20].to_numpy())


def test_a_layer_too_large_to_draw_quickly_starts_hidden(user, rows, monkeypatch):
    monkeypatch.setattr("unblink._napari.run.MOST_POINTS_SHOWN", 10)
    user.add(rows[:11])
    assert not user.run("convert").layers["table"].visible
    assert '"table (cell)" is hidden' in user.widget.results.warnings["note"].text()


def test_clicking_a_molecule_shows_its_localizations_and_trace(user, rows):
    user.show_canvas()
    rows["intensity [photon]"] = 100 + rows["id"]
    user.add(rows, features=rows)
    outcome = user.run("correct")
    molecules, panel = outcome.layers["molecules"], user.widget.inspect
    last = molecules.features.iloc[-1]  # It is drawn over any other.
    user.camera.center, user.camera.zoom = (last[Y], last[X]), 2
    user.click_canvas(last[Y], last[X])
    user.qtbot.waitUntil(panel.isVisible)

    own = rows[outcome.result.tables["localizations"]["molecule"] == last["id"]]
    marks = user.viewer.layers["selected localizations"]
    assert world(marks) == pytest.approx(own[[Y, X]].to_numpy())
    (trace,) = panel.plot.figure.axes[0].lines
    assert np.array_equal(trace.get_xydata(), own[["frame", "intensity [photon]"]])
    assert f"Localizations: {len(own)}." in panel.description.text()
    assert user.viewer.layers.selection.active is molecules

    molecules.selected_data = {0}
    user.click_canvas(last[Y], last[X], key=Qt.KeyboardModifier.ShiftModifier)
    assert set(molecules.selected_data) == {0, len(molecules.data) - 1}

    molecules.selected_data = set(range(12))
    user.qtbot.waitUntil(lambda: "12 molecules" in panel.description.text())
    assert len(panel.plot.figure.axes[0].lines) == 10
    assert len(marks.data) == molecules.features["detections"][:12].sum()
    assert set(marks.size) == {6}
    assert (marks.face_color == 1).all()
    user.viewer.layers.remove(molecules)
    assert len(marks.data) == 0
    user.qtbot.waitUntil(lambda: not panel.plot.figure.axes)


def test_the_background_region_comes_from_a_shapes_layer(user, rows):
    user.add(rows)
    box = [(5000, 1000), (7000, 1300)]
    user.viewer.add_shapes([box], shape_type="rectangle", units=("nm", "nm"), name="glass")
    user.pick(user.setup.analysis, "kinetics")
    user.pick(user.field("background_roi").choice, "glass")
    corners = [(1000, 5000), (1000, 7000), (1300, 7000), (1300, 5000)]
    expected = unblink.kinetics(rows, background_roi=corners)
    assert user.run("kinetics").result.estimates == expected.estimates


def test_a_shapes_layer_may_hold_lines_and_an_outline_that_crosses_itself(user, rows):
    user.add(rows)
    bow = [(5000, 1000), (7000, 4000), (7000, 1000), (5000, 4000)]
    shapes = [np.array(bow[:2]), np.array(bow), np.array(bow[:3])]
    kinds = ["line", "polygon", "path"]
    user.viewer.add_shapes(shapes, shape_type=kinds, units=("nm", "nm"), name="drawn")
    user.pick(user.setup.analysis, "summary")
    user.pick(user.field("roi").choice, "drawn")
    result = user.run("summary").result
    assert result.estimates["area"].value == pytest.approx(2000 * 3000 / 2)
    assert any("Left out 2 selections" in warning for warning in result.warnings)


def test_the_widget_fits_a_laptop_screen(user, rows):
    user.show_canvas()
    user.add(rows, name="long " * 100)
    user.setup.options.show_advanced.setChecked(True)
    for place in range(user.setup.analysis.count()):
        user.setup.analysis.setCurrentIndex(place)
        QApplication.processEvents()
        least = user.widget.window().minimumSizeHint()
        assert least.width() <= 1366
        assert least.height() <= 700  # Leaves room for a title bar and a task bar.
        assert user.widget.minimumSizeHint().width() <= 400


def test_a_channel_of_another_programs_file(user, rows, tmp_path):
    oni = {"Frame": rows.frame - 1, "X (nm)": rows[X], "Y (nm)": rows[Y], "Photons": 9}
    both = pd.concat([pd.DataFrame(oni).assign(Channel=c, Background=1) for c in (0, 1)])
    both.to_csv(tmp_path / "oni.csv", index=False)
    user.open(tmp_path / "oni.csv")
    first, second = user.viewer.layers
    assert [first.name, second.name] == ["oni, channel 0", "oni, channel 1"]
    assert not np.array_equal(first.face_color[0], second.face_color[0])
    user.pick(user.setup.layer, second.name)
    outcome = user.run("correct")
    assert outcome.result.options["channel"] == "1"
    assert "oni.csv" in outcome.python
    expected = unblink.correct(rows[["frame", X, Y]].assign(photons=9))
    assert outcome.result.tables["molecules"] == expected.tables["molecules"]
    assert len(outcome.layers["localizations"].data) <= len(rows)
    assert user.repeat_in_python().estimates == expected.estimates


def test_a_precision_that_the_user_left_unmapped_is_not_used(user, rows):
    user.add(rows, features={"frame": rows.frame, "x_precision": rows[SD], "y_precision": rows[SD]})
    assert user.mapping.mapping().precision.key == "x_precision"
    user.mapping.precision.setCurrentIndex(0)
    assert user.mapping.mapping().precision is None
    assert "Uncertainty: none" in user.run("info").result.verdict


def test_clusters_and_their_members_become_layers(user, cell_file):
    user.open(cell_file)
    result = user.run("analyze", bootstrap=0, simulations=39).result
    members, clusters = (
        user.viewer.layers[f"{name} (cell)"] for name in ("membership", "clusters")
    )
    for layer, name in (members, "membership"), (clusters, "clusters"):
        rows = result.tables[name].to_pandas()
        assert world(layer) == pytest.approx(rows[[Y, X]].to_numpy(), abs=0.01)
        assert list(layer.features) == list(rows)
    hues = np.vstack([to_rgb("#A0A0A0"), clusters.border_color[:, :3]])
    molecules = user.viewer.layers["molecules (cell)"]
    assert molecules.face_color[:, :3] == pytest.approx(hues[molecules.features["cluster"].clip(0)])
    assert len(set(molecules.size)) == 1
    shown = [layer.name for layer in user.viewer.layers if layer.visible]
    assert shown == [f"{name} (cell)" for name in ("region analysed", "clusters", "molecules")]
    main = user.widget.results.main_estimates
    assert [main.item(row, 0).text().split(",")[0] for row in range(3)] == [
        "p-value of randomness",
        "Cluster diameter",
        "Molecules per cluster",
    ]

    models, shortcuts = user.widget.results.comparison.findChildren(QTableWidget)
    assert [models.item(row, 0).text() for row in range(4)] == list(
        result.tables["models"]["model"]
    )
    assert shortcuts.horizontalHeaderItem(1).text() == "measured"
    user.run("kinetics")
    assert user.widget.results.comparison.isHidden()


def test_saved_results_open_with_their_layers_and_methods(user, tmp_path):
    saved = ROOT / "tests" / "released" / "results" / "analyze"
    user.open_results(saved)
    molecules = pd.read_csv(saved / "molecules.csv")
    assert world(user.viewer.layers["molecules (analyze)"]) == pytest.approx(molecules[[Y, X]])
    stored = json.loads((saved / "result.json").read_bytes())
    assert user.widget.results.verdict.text() == stored["verdict"]
    user.widget.results.copy_methods.click()
    assert QApplication.clipboard().text() == stored["methods"]
    assert user.repeat_in_python().verdict == stored["verdict"]
    user.open_results(tmp_path)
    assert "holds no result" in user.notifications[-1].message


def test_corrected_rows_and_the_density_become_layers(user):
    rng = np.random.default_rng(0)
    still = imaged(proteins(rng, slope, count=700), rng, label="dstorm").drop(columns="truth")
    user.add(moved(still, creep(still)), features=still[["id", "frame", SD]].copy())
    user.pick(user.setup.analysis, "test-csr")
    user.field("undrift").box.setChecked(True)
    shown = user.run("test-csr", simulations=19)
    x, y = world(shown.layers["localizations"])[:, ::-1].T
    rows = still.set_index("id").loc[shown.layers["localizations"].features["id"]]
    assert drift_left(rows, {X: x, Y: y}) < 3
    density = shown.layers["density"]
    redness = density.face_color[:, 0] - density.face_color[:, 2]
    assert np.corrcoef(world(density)[:, 0], redness)[0, 1] > 0.8
