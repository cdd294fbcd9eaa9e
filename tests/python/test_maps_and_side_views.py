"""Maps over two arguments, views from the side, and orientations, as each is drawn."""

import base64
import io
import pickle
import re
from xml.etree import ElementTree

import matplotlib.image
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import rgb_to_hsv, to_rgb

import unblink
from helpers import X, Y
from made_results import ABOVE, BELOW, RADII, Z, add_parts, known_map, two_domains
from pictures import pdf_pixels_and_text, svg_pixels

SVG = "{http://www.w3.org/2000/svg}"
OUTLINES = {"#5f1400": ABOVE, "#00195f": BELOW}


@pytest.fixture
def saved(tmp_path):
    """A result with no positions and no estimates of clustering."""
    places = np.random.default_rng(0).uniform(0, 1000, (50, 2))
    unblink.info({X: places[:, 0], Y: places[:, 1]}).write(tmp_path / "saved")
    return tmp_path / "saved"


def pictures_in(result):
    """The report's SVG files, by their titles."""
    found = re.findall(r'base64,([^"]*)" alt="([^"]*)"', result._core.report_page())
    return {title: base64.b64decode(content) for content, title in found}


def corners_of(mark):
    return np.array([point.split(",") for point in mark.get("points").split()], float)


def origin_of(text):
    return np.array(re.search(r"translate\((\S+) (\S+)\)", text.get("transform")).groups(), float)


def tick_positions(root, anchor):
    """By their values. Those of x are centred, and those of y and z end at their axis."""
    ticks = (t for t in root.iter(f"{SVG}text") if t.get("text-anchor") == anchor)
    return {
        float(t.text.replace("\N{MINUS SIGN}", "-")): origin_of(t) - (0, 2)
        for t in ticks
        if re.fullmatch(r"\W?\d+", t.text)
    }


def scale_by_ticks(root, anchor, axis):
    """From a value to its place on the page."""
    ticks = tick_positions(root, anchor)
    return np.poly1d(np.polyfit(list(ticks), [place[axis] for place in ticks.values()], 1))


def test_a_map_survives_saving_and_pickling(saved, tmp_path, corrected):
    result = add_parts(saved, maps={"known": known_map()})
    result.write(tmp_path / "again")
    for same in unblink.load(tmp_path / "again"), pickle.loads(pickle.dumps(result)):
        assert same.curves["known"].value_label == "Neighbours"
    assert pickle.loads(pickle.dumps(result.curves["known"])).value_label == "Neighbours"
    assert {curve.value_label for curve in corrected.curves.values()} == {""}
    assert "value_label" not in corrected._core.json()


def test_the_report_outlines_what_leaves_the_band(saved):
    svg = pictures_in(add_parts(saved, maps={"known": known_map()}))["The known map"]
    root, pixels = ElementTree.fromstring(svg), svg_pixels(svg)
    across, up = scale_by_ticks(root, "middle", 0), scale_by_ticks(root, "end", 1)
    for colour, (left, right, bottom, top) in OUTLINES.items():
        sample, ring = (corners_of(m) for m in root.iter() if m.get("stroke") == colour)
        assert ring.min(axis=0) == pytest.approx([across(left), up(top)], abs=0.05)
        assert ring.max(axis=0) == pytest.approx([across(right), up(bottom)], abs=0.05)
        assert sample[:, 1].max() < up(200)  # The legend stands above the cells.

    def colour_at(r, t):
        return pixels[round(2 * up(t)), round(2 * across(r))]

    red, _, blue = colour_at(15, 150)
    assert red > blue + 100
    red, _, blue = colour_at(80, 25)
    assert blue > red + 100
    assert colour_at(50, 75).min() > 240
    assert colour_at(120, 175) == pytest.approx([175] * 3)


def test_matplotlib_draws_the_same_map_with_a_scale_that_reads_true(saved):
    figure = add_parts(saved, maps={"known": known_map()}).plot()
    (axes,) = figure.axes
    for line, (left, right, bottom, top) in zip(axes.lines, (ABOVE, BELOW), strict=True):
        assert np.nanmin(line.get_xydata(), axis=0).tolist() == [left, bottom]
        assert np.nanmax(line.get_xydata(), axis=0).tolist() == [right, top]
    (bar,), (cells,) = axes.child_axes, axes.collections
    assert bar.get_ylabel() == "Neighbours, observed / expected"
    readings = np.log([float(label.get_text()) for label in bar.get_yticklabels()])
    shown = np.exp(np.interp(cells.get_array().filled(np.nan).ravel(), bar.get_yticks(), readings))
    truth = known_map().eval("estimate / theory")
    assert shown == pytest.approx(truth.to_numpy(), rel=0.06, nan_ok=True)
    figure.draw_without_rendering()
    for part in axes, bar, axes.xaxis.label:
        assert not axes.get_legend().get_window_extent().overlaps(part.get_window_extent())
    assert bar.yaxis.label.get_window_extent().x1 <= figure.bbox.x1


def test_outlines_enclose_exactly_the_significant_cells(saved):
    """Of a random pattern, with holes and with cells that touch only at a corner."""
    r, t = (grid.ravel() for grid in np.meshgrid(np.arange(1.0, 21), np.arange(1.0, 16)))
    estimate = np.random.default_rng(1).normal(0.8, 2, len(r))
    rows = pd.DataFrame({"r": r, "t": t, "estimate": estimate}).assign(theory=0, low=-1, high=1)
    (axes,) = add_parts(saved, maps={"noise": rows}).plot().axes
    for line, expected in zip(axes.lines, (estimate > 1, estimate < -1), strict=True):
        x, y = line.get_xydata().T
        crossed = ((y[:-1] < t[:, None]) != (y[1:] < t[:, None])) & (x[1:] == x[:-1])
        assert ((crossed & (x[1:] < r[:, None])).sum(axis=1) % 2).tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (known_map().assign(estimate=known_map()["theory"]), "no part is significant"),
        (known_map().assign(estimate=np.nan), "grey: no value"),
        (known_map().drop(columns=["theory", "low", "high"]), "Neighbours"),
        (known_map().eval("estimate = estimate - 2 * theory"), "significantly below"),
        (known_map().assign(estimate=0).eval("estimate = theory * (r > 10)"), "<0.83"),
        (known_map().assign(estimate=4, theory=1, low=0.9, high=1.1), "0.25"),
        (known_map()[:1], "no part is significant"),
        (known_map()[:: len(RADII)], "significantly above"),
    ],
)
def test_odd_maps_are_drawn(saved, tmp_path, rows, words):
    result = add_parts(saved, maps={"odd": rows})
    result.save_figure(tmp_path / "f.pdf")
    assert words in pdf_pixels_and_text(tmp_path / "f.pdf")[1]
    result.plot().draw_without_rendering()


def test_a_map_that_is_no_grid_is_named(saved, tmp_path):
    for rows in known_map()[:-1], known_map().sort_values(["r", "t"]), known_map()[::-1]:
        with pytest.raises(unblink.DataError, match='the map "broken" does not begin with two'):
            add_parts(saved, maps={"broken": rows}).save_figure(tmp_path / "f.svg")


def test_a_figure_leads_with_the_map_and_is_the_same_in_pdf_and_svg(corrected, tmp_path):
    corrected.write(tmp_path)
    result = add_parts(tmp_path, maps={"known": known_map()})
    for ending in "pdf", "svg":
        result.save_figure(tmp_path / f"figure.{ending}")
    of_pdf, text = pdf_pixels_and_text(tmp_path / "figure.pdf")
    of_svg = svg_pixels((tmp_path / "figure.svg").read_bytes())
    assert np.corrcoef(of_pdf.ravel(), of_svg.ravel())[0, 1] > 0.97
    assert "c\nThe known map" in text.replace("c The", "c\nThe")


@pytest.mark.parametrize(
    ("group", "heading", "question"),
    [
        ("columns", "Columns", "Are there columns?"),
        ("orientation", "Orientations", "Do neighbours align?"),
    ],
)
def test_each_question_has_its_headings(saved, group, heading, question):
    estimates = {"crowding": (2.5e-7, "1/nm^3"), "bulk": (4e6, "nm^3")}
    result = add_parts(saved, maps={"known": known_map()}, estimates=estimates, group=group)
    lines = [line.split() for line in str(result).splitlines()]
    start = lines.index([heading, "Estimate"])
    assert lines[start + 1 : start + 3] == [
        ["Crowding", "250", "1/um^3"],
        ["Bulk", "0.004", "um^3"],
    ]
    page = result._core.report_page()
    for part in f"<th>{heading}</th>", f"<h2>{question}</h2>", "250 1/µm³":
        assert part in page
    assert "Clustering" not in page


def test_the_models_of_columns_are_readable(saved):
    models = {"layout": ["random", "spaced"]} | {f"figure{i}": [i, 0.12345] for i in range(12)}
    result = add_parts(saved, tables={"column_models": models})
    assert str(result).splitlines()[-1].split() == ["spaced", *["0.123"] * 7]
    assert "<h2>Which model of columns?</h2>" in result._core.report_page()


def test_side_views_are_true_to_scale_with_z_upwards():
    """A sheet that rises along x by one in two, and is level along y."""
    places = np.random.default_rng(2).uniform(0, 3000, (6000, 2))
    result = unblink.convert({X: places[:, 0], Y: places[:, 1], Z: places[:, 0] / 2 - 700})
    root = ElementTree.fromstring(pictures_in(result)["The field from the side"])
    along_x, along_y = root.iter(f"{SVG}image")

    def light_in(image):
        png = base64.b64decode(image.get("{http://www.w3.org/1999/xlink}href").split(",")[1])
        light = matplotlib.image.imread(io.BytesIO(png))[..., :3].sum(axis=2)
        zoom = float(image.get("width")) / light.shape[1]
        assert float(image.get("height")) == pytest.approx(zoom * light.shape[0], abs=zoom)
        down, across = np.nonzero(light > 0.3)
        return across * zoom, float(image.get("y")) + down * zoom

    assert np.polyfit(*light_in(along_x), 1)[0] == pytest.approx(-0.5, abs=0.01)
    title = next(t.text for t in root.iter(f"{SVG}text") if "y-z" in t.text)
    slab = np.array(re.search(r"x from (\S+) to (\S+) nm", title).groups(), float).clip(0, 3000)
    _, down = light_in(along_y)
    up = scale_by_ticks(root, "end", 1)
    assert [down.max(), down.min()] == pytest.approx(up(slab / 2 - 700), abs=2.5)


def test_a_flat_or_failed_z_gives_no_side_view(table):
    for z in 0, np.nan:
        assert list(pictures_in(unblink.convert(table.assign(**{Z: z})))) == ["The field"]


@pytest.mark.parametrize(("is_axis", "hue_along_y"), [(True, 0.5), (False, 0.25)])
def test_orientations_are_drawn_along_their_angles(corrected, tmp_path, is_axis, hue_along_y):
    corrected.write(tmp_path)
    rows = two_domains(corrected.tables["molecules"].to_pandas(), is_axis=is_axis)
    result = add_parts(tmp_path, tables={"orientations": rows})
    root = ElementTree.fromstring(pictures_in(result)["The orientations"])
    rods = list(next(group for group in root.iter(f"{SVG}g") if group.get("clip-path")))
    assert {len(corners_of(rod)) for rod in rods} == {2 if is_axis else 5}
    tails, heads = np.array([corners_of(rod)[:2] for rod in rods]).swapaxes(0, 1)
    steps = (heads - tails) / np.linalg.norm(heads - tails, axis=1, keepdims=True)
    assert steps == pytest.approx(rows[["ux", "uy"]].to_numpy())
    for axis, name in enumerate((X, Y)):
        assert np.corrcoef((heads + tails)[:, axis], rows[name])[0, 1] > 0.99999
    hues = rgb_to_hsv([to_rgb(rod.get("stroke")) for rod in rods])[:, 0]
    assert hues == pytest.approx(hue_along_y * rows["uy"].to_numpy(), abs=0.01)
    result.save_figure(tmp_path / "f.pdf")
    assert "Orientations, close up" in pdf_pixels_and_text(tmp_path / "f.pdf")[1]
