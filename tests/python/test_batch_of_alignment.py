"""A batch compares conditions by the answer to its analysis's own question."""

import unblink
from helpers import unblink_command


def test_conditions_are_compared_by_their_alignment(tmp_path):
    lines = ["table,condition"]
    for seed, spread in enumerate([10, 10, 10, 45, 45, 45]):
        name = f"cell{seed}"
        made = "simulate-orientations", "--molecules", 600, "--angle-spread", spread
        assert unblink_command(*made, "--seed", seed, "--out", tmp_path / name).returncode == 0
        lines.append(f"{name}/table.csv,{'tight' if spread == 10 else 'loose'}")
    (tmp_path / "sheet.csv").write_text("\n".join(lines))
    settings = {"sheet": tmp_path / "sheet.csv", "out": tmp_path / "out", "workers": 1}
    batch = unblink.batch("test-alignment", options={"simulations": 19}, **settings)
    assert batch.failures == {}
    assert batch.answer.startswith('"Alignment of neighbours (0 to 1)" is lower in loose than in')
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "<h3>p-value" not in page
    assert page.count('/report.html"') == 6
