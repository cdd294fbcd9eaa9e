import base64
import json
from html.parser import HTMLParser

import pytest

import unblink
from clustering import PAPER
from helpers import X, Y, unblink_command, values
from pictures import svg_pixels


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.texts = set(), [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.texts += [data] if data.strip() else []

    def images(self):
        sources = [link.split(",")[1] for link in self.links if not link.startswith("#")]
        return [svg_pixels(base64.b64decode(svg)) for svg in sources]


def test_the_report_holds_everything_and_keeps_text_as_text(table, tmp_path):
    name, column = "<script>$x^$ & co.csv", "z [<b>]"
    table.assign(**{column: 1}).to_csv(tmp_path / name, index=False)
    run = unblink_command("analyze", name, "--bootstrap", 19, "--out", "out", cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    stored = json.loads((tmp_path / "out" / "result.json").read_text(encoding="utf-8"))
    page = Page(tmp_path / "out" / "report.html")

    assert stored["verdict"].startswith("The molecules are clustered, beyond what blinking")
    title = f"Unblink report: {name}"
    assert page.texts[page.texts.index(title) :][:3] == [title, title, stored["verdict"]]
    assert f"{stored['estimates']['cluster_size']['value']:.3g} nm" in page.texts
    assert any(column in warning for warning in stored["warnings"])
    assert set(stored["warnings"]) <= set(page.texts)
    assert stored["methods"].splitlines()[0] in page.texts
    assert "19 parametric bootstrap samples" in stored["methods"]
    assert not page.tags & {"script", "b", "link"}
    curves = len(list((tmp_path / "out" / "curves").iterdir()))
    assert [image.std() > 8 for image in page.images()] == [True] * (1 + curves)


def test_analyze_agrees_with_its_parts(table, corrected):
    options = {"frame_rate": 25, "simulations": 39}
    whole = unblink.analyze(table, bootstrap=19, **options)
    parts = (
        corrected,
        unblink.test_csr(table, **options),
        unblink.clusters(table, bootstrap=19, **options),
    )
    for part in parts:
        estimates = dict(part.estimates)
        if part is parts[-1]:
            assert estimates.pop("p_value").value == 1 / 200  # It has its own simulations for that.
        assert estimates.items() <= whole.estimates.items()


@pytest.mark.parametrize("kind", ["random", "positions in pixels"])
def test_other_kinds_of_table_get_a_report(tmp_path, kind):
    if kind == "random":
        result = unblink.analyze(unblink.simulate(layout="random").tables["table"])
        assert result.verdict.startswith("There is no evidence of clustering")
        assert values(result)["cluster_size"] is None
    else:
        table = unblink.simulate(**PAPER).tables["table"]
        pixels = {"x [px]": table[X] / 100, "y [px]": table[Y] / 100}
        result = unblink.analyze(pixels, pixel_size=100, bootstrap=0, simulations=39)
        assert "no frames to go by" in result.verdict
    result.write(tmp_path)
    page = Page(tmp_path / "report.html")
    assert result.verdict in page.texts
    assert len(page.images()) == 1 + len(result.curves)
