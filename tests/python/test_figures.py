"""Rendered images, and the figure for a paper."""

from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import rgb_to_hsv

import unblink
from helpers import ROOT, X, Y, unblink_command
from pictures import pdf_pixels_and_text, svg_pixels

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def analysed(simulation):
    table = simulation.tables["table"]
    return unblink.analyze(table, frame_rate=25, bootstrap=0, simulations=99, skip_comparison=True)


def colours_at(axes, rows):
    """Those of the image, at the places of the rows."""
    (image,) = axes.images
    left, right, bottom, top = image.get_extent()
    height, width, _ = image.get_array().shape
    across = ((rows[X] - left) / (right - left) * width).astype(int)
    down = ((rows[Y] - top) / (bottom - top) * height).astype(int)
    return np.asarray(image.get_array())[down, across] / 255


def test_each_molecule_has_the_colour_of_its_cluster(analysed):
    _, after = analysed.plot_images().axes
    members = analysed.tables["membership"].to_pandas()
    hue, saturation, value = rgb_to_hsv(colours_at(after, members)).T
    assert value.min() > 0.4
    assert np.median(saturation[members["cluster"] == 0]) == 0
    hues = pd.Series(hue).groupby(members["cluster"])
    assert hues.apply(lambda own: (own - own.median()).abs().median()).drop(0).max() < 0.01
    assert hues.median().round(2).nunique() == hues.ngroups > 15


def test_colours_by_depth_and_by_channel(table):
    half = table[table[X] < 2000]
    deep = half.assign(**{"z [nm]": half[Y] / 10, "channel": "a"})
    other = deep.assign(**{X: deep[X] + 2500, "channel": "b"})
    result = unblink.correct(pd.concat([deep, other]), channel="a")
    window = -500, -500, 5000, 4500
    _, after = result.plot_images(colour_by="depth", window=window).axes
    molecules = result.tables["molecules"].to_pandas()
    hue = rgb_to_hsv(colours_at(after, molecules))[:, 0]
    assert np.corrcoef(hue, molecules["z [nm]"])[0, 1] < -0.95
    before, _ = result.plot_images(colour_by="channel", window=window).axes
    assert [colours_at(before, rows).mean(axis=0).argmin() for rows in (deep, other)] == [0, 1]
    before, _ = result.plot_images(window=window).axes
    assert colours_at(before, other).max() == 0


def test_the_figure_is_the_same_in_pdf_and_svg_and_its_plots_are_vectors(analysed, tmp_path):
    for ending in "pdf", "svg":
        analysed.save_figure(tmp_path / f"figure.{ending}", close_up=(1000, 1000, 1700, 1700))
    of_pdf, text = pdf_pixels_and_text(tmp_path / "figure.pdf")
    of_svg = svg_pixels((tmp_path / "figure.svg").read_bytes())
    assert of_pdf.shape[1] / 2 / 72 * 25.4 == pytest.approx(180, abs=0.2)
    assert np.corrcoef(of_pdf.ravel(), of_svg.ravel())[0, 1] > 0.97
    for words in "After: molecules, close up", "200 nm", "1 µm", "Time apart (s)", "in no cluster":
        assert words in text

    marks = list(ElementTree.parse(tmp_path / "figure.svg").iter())
    images = [mark for mark in marks if mark.tag == f"{SVG}image"]
    assert len(images) == 4
    bars = [m.get("points") for m in marks if m.get("stroke-width") == "1.5"]
    ends = np.array(bars[1].replace(" ", ",").split(","), float)
    assert (ends[2] - ends[0]) / float(images[1].get("width")) == pytest.approx(200 / 700, abs=1e-3)
    curve = analysed.curves["molecule_pairs"].table.to_pandas().dropna(subset="estimate")
    lines = [m.get("points") for m in marks if m.get("stroke-width") == "0.7"]
    drawn = np.array([point.split(",") for point in lines[-1].split()], float)
    assert np.corrcoef(drawn[:, 1], curve["estimate"])[0, 1] < -0.99999


def test_no_legend_covers_its_plot(analysed):
    figure = analysed.plot()
    figure.draw_without_rendering()
    legends = [(axes, axes.get_legend()) for axes in figure.axes if axes.get_legend()]
    assert len(legends) > 5
    for axes, legend in legends:
        for other in axes, axes.xaxis.label:
            assert not legend.get_window_extent().overlaps(other.get_window_extent())


def test_a_channels_name_stays_text(table, tmp_path):
    names = np.where(table[X] < 2000, "<svg/>&\x01", "a) Tj (\\")
    result = unblink.convert(table.assign(channel=names))
    for ending in "pdf", "svg":
        result.save_figure(tmp_path / f"figure.{ending}", colour_by="channel")
    assert "a) Tj (\\" in pdf_pixels_and_text(tmp_path / "figure.pdf")[1]
    texts = ElementTree.parse(tmp_path / "figure.svg").iter(f"{SVG}text")
    assert any("<svg/>&" in text.text for text in texts)


def test_the_command_draws_a_result_of_the_first_release(tmp_path):
    saved = ROOT / "tests" / "released" / "results" / "analyze"
    assert unblink_command("figure", saved, tmp_path / "f.pdf").returncode == 0
    assert "clusters" in pdf_pixels_and_text(tmp_path / "f.pdf")[1]
    refused = unblink_command("figure", saved, tmp_path / "g.pdf", "--colour-by", "depth")
    assert refused.returncode == 2
    assert '--colour-by is "depth", but the table has no z' in refused.stderr


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("f.png", {}, "must end in .pdf or .svg"),
        ("f.pdf", {"colour_by": "size"}, "one of auto, density"),
        ("f.pdf", {"colour_by": "channel"}, "only one channel"),
        ("f.pdf", {"window": (9e4, 9e4, 1e5, 1e5)}, "window lies outside"),
        ("f.pdf", {"close_up": (5, 5, 1, 1)}, "X0 below X1"),
    ],
)
def test_what_cannot_be_drawn_is_named(analysed, tmp_path, name, options, words):
    with pytest.raises(unblink.OptionError, match=words):
        analysed.save_figure(tmp_path / name, **options)
    assert list(tmp_path.iterdir()) == []


def test_a_result_with_only_curves_or_nothing(table, tmp_path):
    unblink.summary(table[[X, Y]], functions="K,L").save_figure(tmp_path / "f.pdf")
    assert "Ripley's K" in pdf_pixels_and_text(tmp_path / "f.pdf")[1]
    with pytest.raises(unblink.DataError, match="no image and no curve"):
        unblink.info(table).save_figure(tmp_path / "g.pdf")
