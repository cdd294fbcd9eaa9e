"""From a result to another region or model, and regions with few molecules."""

import json
import pickle

import numpy as np
import pytest

import unblink
from helpers import ROOT, X, Y, codes, unblink_command, values
from made_fields import creep, moved

QUICK = {"bootstrap": 19, "simulations": 39}
PART = 500, 500, 3000, 3000


def stages_of(analysis, *arguments, **options):
    stages = set()
    result = analysis(*arguments, **options, progress=lambda stage, _: stages.add(stage))
    return result, stages


def test_going_on_gives_what_a_fresh_run_gives_and_links_nothing(table, corrected, tmp_path):
    corrected.write(tmp_path)
    fresh, stages = stages_of(unblink.analyze, table, frame_rate=25, model="matern", **QUICK)
    assert "Linking molecules" in stages
    later, stages = stages_of(unblink.analyze, tmp_path, model="matern", **QUICK)
    assert "Linking molecules" not in stages
    assert later.estimates == fresh.estimates
    assert (later.verdict, later.methods) == (fresh.verdict, fresh.methods)
    for name in "molecules", "localizations", "clusters":
        assert later.tables[name] == fresh.tables[name]
    assert list(later.curves) == list(fresh.curves)
    assert codes(later) == [*codes(fresh), "linking_reused"]


def test_another_region_counts_its_own_molecules_and_then_stays(table, corrected):
    part = unblink.test_csr(corrected, window=PART, simulations=39)
    alone = unblink.test_csr(table, window=PART, simulations=39)
    count = part.estimates["molecules"]
    assert (
        count.low < values(alone)["molecules"] < count.high < 0.6 * values(corrected)["molecules"]
    )
    assert f"About {count.value:.0f} molecules" in unblink.analyze(part, **QUICK).verdict
    assert "noise_fraction" not in part.estimates
    assert part.estimates["bleach_rate"] == corrected.estimates["bleach_rate"]

    again = unblink.clusters(pickle.loads(pickle.dumps(part)), bootstrap=0)
    assert values(again)["area"] == 2500**2
    whole = unblink.test_csr(again, whole_field=True, simulations=39)
    assert "linking_reused" in codes(whole)
    assert whole.estimates["molecules"] == corrected.estimates["molecules"]


def test_a_roi_stays_when_its_file_is_gone(table, tmp_path):
    corners = [[5, 5], [35, 5], [35, 35], [5, 5]]
    (tmp_path / "roi.json").write_text(json.dumps({"type": "Polygon", "coordinates": [corners]}))
    first = unblink.test_csr(table, roi=tmp_path / "roi.json", roi_pixel_size=100, simulations=19)
    (tmp_path / "roi.json").unlink()
    later = unblink.clusters(first, bootstrap=0)
    assert values(later)["area"] == pytest.approx(3000**2 / 2)
    assert "linking_reused" in codes(later)


@pytest.mark.parametrize(
    ("options", "why"),
    [
        ({"window": (0, 0, 2000, 2000)}, "reaches beyond"),
        ({"dark_states": 2}, "the option dark_states differs"),
    ],
)
def test_what_needs_it_is_linked_again(table, options, why):
    first = unblink.correct(table, window=PART, frame_rate=25)
    later = unblink.test_csr(first, simulations=19, **options)
    fresh = unblink.test_csr(table, simulations=19, frame_rate=25, **{"window": PART} | options)
    assert later.estimates == fresh.estimates
    assert any("linked again" in warning and why in warning for warning in later.warnings)


def test_the_channel_the_filter_the_drift_and_the_index_stay(table):
    rows = moved(table, creep(table) / 3).assign(channel=np.arange(len(table)) % 50 == 0)
    rows = rows.astype({"channel": int}).set_axis(table.index[::-1])
    options = {"channel": 0, "filter": "uncertainty < 35", "undrift": True}
    first = unblink.test_csr(rows, simulations=19, **options)
    later = unblink.test_csr(first, simulations=19)
    assert "linking_reused" in codes(later)
    assert later.estimates == first.estimates
    assert later.options == first.options
    assert (
        later.tables["localizations"].to_pandas().equals(first.tables["localizations"].to_pandas())
    )
    assert later.tables["localizations"].to_pandas().index.equals(rows.index)


def test_a_selection_on_the_cameras_image_is_placed_as_for_the_table(table, tmp_path):
    table.to_csv(tmp_path / "crop.csv", index=False)
    protocol = {
        "imageInfo": {"roiBounds": {"x": 40, "y": 20}},
        "cameraSettings": {"pixelSize": 100},
    }
    (tmp_path / "crop-protocol.txt").write_text(json.dumps(protocol))
    (tmp_path / "roi.txt").write_text("45\t25\n70\t25\n70\t50\n45\t50\n")
    assert unblink_command("correct", "crop.csv", "--out", "a", cwd=tmp_path).returncode == 0
    options = "--roi", "roi.txt", "--simulations", 19, "--out", "b"
    assert unblink_command("test-csr", "a", *options, cwd=tmp_path).returncode == 0
    corners = unblink.load(tmp_path / "b").tables["region"]
    assert (corners[X].min(), corners[Y].min(), corners[X].max(), corners[Y].max()) == PART


def test_a_result_of_the_first_release_is_linked_again_and_one_without_rows_is_refused(table):
    later = unblink.test_csr(ROOT / "tests" / "released" / "results" / "analyze", simulations=19)
    assert "linked_again" in codes(later)
    with pytest.raises(unblink.DataError, match="holds no localizations to go on from"):
        unblink.analyze(unblink.kinetics(table, quick=True))


def test_a_region_with_few_molecules_is_tested_and_not_fitted():
    made = unblink.simulate(
        layout="random", molecules=90, bleach_rate=8, window=(0, 0, 8000, 8000), seed=2
    )
    rows, proteins = made.tables["table"], made.tables["proteins"]
    inside = np.count_nonzero((proteins[X] < 2400) & (proteins[Y] < 2400))
    result = unblink.analyze(rows, window=(0, 0, 2400, 2400))
    assert {"whole_table_linked", "few_points"} <= set(codes(result))
    assert values(result)["molecules"] == pytest.approx(inside, abs=1.5)
    assert "That says little here" in result.verdict
    assert values(result)["cluster_size"] is None
    with pytest.raises(unblink.DataError, match="too few"):
        unblink.compare(rows, window=(0, 0, 2400, 2400))


def test_the_range_of_z_stays_until_the_whole_field_is_asked_for():
    thick = unblink.simulate(dimensions=3, layout="random", molecules=600, seed=1)
    layer = unblink.test_csr(thick, z_range=(0, 400), simulations=19)
    assert list(unblink.test_csr(layer, simulations=19).options["z_range"]) == [0, 400]
    assert unblink.test_csr(layer, simulations=19, whole_field=True).options["z_range"] is None
