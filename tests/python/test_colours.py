"""Whether two colours go together: the test, the pairs and the shared clusters."""

import shutil
import subprocess
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree

import made_colours as made
import unblink
from helpers import SD, X, Y, assert_near_truth, codes, shared_file, unblink_command, values
from made_depths import Z
from made_fields import cell, proteins, slope

WHOLE = {"window": (0, 0, 5000, 5000)}
of_molecules = partial(unblink.colocalize, rows="molecules")


def colocalized(layout, seed=1, **options):
    first, partner = made.two_tables(layout, seed)
    return of_molecules(first, partner=partner, **options)


def holds(result, name, truth):
    _, low, high, _ = result.estimates[name]
    return low <= truth <= high


@pytest.fixture(scope="module")
def pairs():
    simulation = unblink.simulate_colours(channel_shift=(40, -30), seed=2)
    return simulation, unblink.colocalize(simulation.tables["table"])


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R with spatstat")
def test_cross_k_is_that_of_spatstat(tmp_path):
    colours = made.sharing(0.5)(np.random.default_rng(1))
    points = pd.concat(
        pd.DataFrame(places, columns=["x", "y"]).assign(channel=channel)
        for channel, places in enumerate(colours, 1)
    ).query("0 < x < 5000 and 0 < y < 4000")
    points.to_csv(tmp_path / "points.csv", index=False)
    subprocess.run(["Rscript", Path(__file__).with_name("cross_reference.R"), tmp_path], check=True)
    reference = pd.read_csv(tmp_path / "reference.csv").K
    result = of_molecules(points, window=(0, 0, 5000, 4000), max_r=400, largest_offset=0)
    k, l_less_r = (result.curves[name].table for name in ("cross_K", "cross_L"))
    assert list(k["estimate"]) == pytest.approx(list(reference), rel=1e-6)
    assert l_less_r["estimate"] + k["r"] == pytest.approx(np.sqrt(reference / np.pi), rel=1e-6)


def test_the_nearest_of_the_other_colour_is_that_of_brute_force():
    first, partner = made.two_tables(made.paired(0.3), 1, shift=(0, 0))
    result = of_molecules(first, partner=partner, largest_offset=0, **WHOLE)
    places = [
        t[[X, Y]][t[[X, Y]].gt(0).all(axis=1) & t[[X, Y]].lt(5000).all(axis=1)].to_numpy()
        for t in (first, partner)
    ]
    for name, own, other in ("nearest_partner", *places), ("nearest_first", *places[::-1]):
        nearest = KDTree(other).query(own)[0]
        border = np.minimum(own, 5000 - own).min(axis=1)
        curve = result.curves[name].table
        expected = [np.mean(nearest[border >= r] <= r) for r in curve["r"]]
        assert curve["estimate"] == pytest.approx(expected, abs=3e-3)  # Borders are binned.


@pytest.mark.parametrize("name", ["In one cell", "On shared hills of density", "Each clustered"])
def test_a_shared_ground_and_a_search_for_the_shift_make_no_colocalization(name):
    runs = [colocalized(made.INDEPENDENT[name], seed) for seed in range(6)]
    assert sum(run.estimates["p_value"].value <= 0.05 for run in runs) <= 1
    assert sum(run.estimates["paired_fraction"].low > 0 for run in runs) <= 1
    quiet = max(runs, key=lambda run: run.estimates["p_value"].value)
    assert quiet.verdict.startswith("The test finds no sign that the first colour and")
    assert "offset_unknown" in codes(quiet)


def test_pairs_of_blinking_molecules_are_measured(pairs):
    simulation, result = pairs
    assert result.verdict.startswith(
        'The first colour (channel "1") and the partner (channel "2") go'
    )
    assert_near_truth(result, simulation, ["paired_fraction", "pair_distance", "channel_offset"])
    assert result.estimates["paired_fraction"].high < 0.38
    assert result.estimates["channel_shift_x"].value == pytest.approx(40, abs=3)
    assert result.estimates["channel_shift_y"].value == pytest.approx(-30, abs=3)
    assert "bleed_through" not in codes(result)


def test_the_chance_of_a_partner_is_how_often_it_is_the_true_one(pairs):
    simulation, result = pairs
    rows = result.tables["localizations"].to_pandas()
    rows["protein"] = simulation.tables["truth"]["molecule"][rows["input_row"].astype(int) - 1]
    protein = rows[rows.molecule > 0].groupby("molecule").protein.agg(lambda ids: ids.mode()[0])
    listed = result.tables["molecules"].to_pandas().query("partner > 0")
    true_partner = np.append(0, simulation.tables["proteins"]["partner"])
    is_right = true_partner[protein[listed.id]] == protein[listed.partner].to_numpy()
    for chosen in listed.partner_chance > 0.8, listed.partner_chance.between(0.1, 0.8):
        assert chosen.sum() > 100
        assert is_right[chosen].mean() == pytest.approx(
            listed.partner_chance[chosen].mean(), abs=0.1
        )


def test_the_rows_come_back_in_register(pairs):
    simulation, result = pairs
    given, rows = simulation.tables["table"], result.tables["localizations"]
    shift = result.estimates["channel_shift_x"].value
    # Chance may favour an affine map, which then departs from the shift by a few nm.
    distortion = values(result).get("channel_distortion") or 0
    assert distortion < 5
    expected = given[X] - shift * (given["channel"] == 2)
    assert rows[X] == pytest.approx(expected, abs=distortion + 1e-3)


def test_two_files_give_the_numbers_of_two_channels(pairs, tmp_path):
    simulation, result = pairs
    for channel, rows in simulation.tables["table"].to_pandas().groupby("channel"):
        rows.drop(columns="channel").to_csv(tmp_path / f"{int(channel)}.csv", index=False)
    tables = tmp_path / "1.csv", "--partner", tmp_path / "2.csv"
    done = unblink_command("colocalize", *tables, "--threads", 1, "--out", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert values(unblink.load(tmp_path / "out")) == pytest.approx(values(result), rel=1e-6)
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "go together" in page
    assert "Search for the shift between the channels" in page


def test_the_rows_of_two_data_frames_keep_their_indices():
    first, partner = made.two_tables(made.paired(0.3, count=400), 1)
    partner.index += 7000
    rows = of_molecules(first, partner=partner).tables["localizations"].to_pandas()
    assert list(rows.index) == [*first.index, *partner.index]


def test_a_ring_of_partners_gives_its_radius():
    result = colocalized(made.paired(0.5, distance=28))
    assert result.estimates["pair_distance"].value == pytest.approx(28, abs=3)
    assert result.estimates["paired_fraction"].value == pytest.approx(0.5, abs=0.08)


def test_a_detection_efficiency_restores_the_pairs_that_were_not_seen():
    first, partner = made.two_tables(made.paired(0.6), 1)
    seen = {"table": first, "partner": partner.sample(frac=0.5, random_state=1)}
    assert holds(of_molecules(**seen), "paired_fraction", 0.3)
    restored = of_molecules(**seen, partner_detection_efficiency=0.5)
    assert holds(restored, "paired_fraction", 0.6)
    assert holds(restored, "partner_paired_fraction", 0.6)
    assert "allows for the detection efficiency" in restored.verdict
    assert "efficiency_too_low" in codes(of_molecules(**seen, partner_detection_efficiency=0.2))


def test_shared_clusters_are_counted_and_are_no_pairs():
    result = colocalized(made.sharing(0.5, partners=6))
    assert result.estimates["p_value"].value <= 0.05
    assert holds(result, "shared_cluster_fraction", 0.5)
    assert result.estimates["shared_cluster_fraction"].low > 0.25
    assert holds(result, "partners_per_shared_cluster", 6)
    assert holds(result, "partner_share_in_clusters", 6 / 16)
    assert result.estimates["paired_fraction"].low == 0
    molecules, clusters = (result.tables[name].to_pandas() for name in ("molecules", "clusters"))
    counts = pd.crosstab(molecules.cluster, molecules.channel).reindex(clusters.id, fill_value=0)
    assert counts.to_numpy().tolist() == clusters[["molecules", "partners"]].to_numpy().tolist()


@pytest.mark.parametrize(("distance", "count"), [(50, 1500), (30, 8000), (120, 500)])
def test_colours_that_keep_apart_are_called_so(distance, count):
    first, partner = made.two_tables(made.avoiding(distance, count), 1, shift=(0, 0))
    result = of_molecules(first, partner=partner)
    assert "keep apart, most clearly" in result.verdict.split("(p =")[0]
    assert result.estimates["p_value"].value <= 0.05
    assert result.estimates["colocalization_strength"].high < 0


def test_the_pairs_show_a_distortion_too():
    first, partner = made.two_tables(made.paired(0.5), 1)
    partner[[X, Y]] = (partner[[X, Y]] - 2500) * 1.008 + 2500
    result = of_molecules(first, partner=partner)
    assert result.estimates["channel_distortion"].value == pytest.approx(0.008 * 3535, abs=6)
    assert holds(result, "paired_fraction", 0.5)


def test_beads_register_channels_that_are_turned_and_far_apart():
    settings = {"molecules": 500, "partner_molecules": 500, "paired_fraction": 0}
    given = unblink.simulate_colours(beads=6, **settings).tables["table"].to_pandas()
    moved, second = given.copy(), given.channel == 2
    moved.loc[second, [X, Y]] = given.loc[second, [X, Y]].to_numpy() @ [[1, 0.006], [-0.006, 1]] + (
        500,
        200,
    )
    result = unblink.colocalize(moved)
    assert "6 beads, with an affine map" in " ".join(result.warnings)
    assert (
        np.abs(result.tables["localizations"].to_pandas()[[X, Y]] - given[[X, Y]]).max(axis=None)
        < 2
    )
    assert result.estimates["p_value"].value > 0.05


def test_bleed_through_is_left_out_and_makes_no_pairs():
    simulation = unblink.simulate_colours(
        paired_fraction=0, bleed_through=0.2, channel_shift=(30, 0)
    )
    result = unblink.colocalize(simulation.tables["table"])
    owners = simulation.tables["truth"]["molecule"][simulation.tables["table"]["channel"] == 2]
    copies = np.mean((owners > 0) & (owners <= 1000))
    assert result.estimates["bleed_through"].value == pytest.approx(copies, rel=0.1)
    assert result.estimates["reverse_bleed_through"].value < 0.01
    assert result.estimates["p_value"].value > 0.05


def test_each_colour_has_its_own_label():
    labels = {"label": "palm", "partner_label": "dstorm"}
    simulation = unblink.simulate_colours(molecules=500, partner_molecules=500, **labels)
    result = unblink.colocalize(simulation.tables["table"], **labels)
    assert_near_truth(result, simulation, ["paired_fraction", "partner_paired_fraction"])
    assert result.estimates["partner_molecules"].value == pytest.approx(500, rel=0.12)


def test_pairs_in_three_dimensions_give_the_shift_along_z():
    simulation = unblink.simulate_colours(z_range=(-400, 400), channel_shift=(20, 0, 90))
    result = unblink.colocalize(simulation.tables["table"], dimensions=3)
    assert_near_truth(result, simulation, ["paired_fraction"])
    assert result.estimates["channel_shift_z"].value == pytest.approx(90, abs=10)
    assert Z in result.tables["molecules"]


def test_colours_that_only_lie_above_one_another_are_no_pairs_in_three_dimensions():
    rng = np.random.default_rng(1)
    places = proteins(rng)
    tables = [
        made.molecules(places, rng).assign(**{Z: rng.uniform(-1500, 1500, len(places))})
        for _ in range(2)
    ]
    flat, deep = (of_molecules(tables[0], partner=tables[1], dimensions=d) for d in (2, 3))
    assert flat.estimates["paired_fraction"].value > 0.9
    assert deep.estimates["paired_fraction"].high < 0.2


def test_rows_with_no_frames_are_tested_but_not_counted_as_pairs():
    tables = made.two_tables(made.paired(0.3, count=500), 1, made.blinking)
    first, partner = (table.drop(columns="frame") for table in tables)
    result = unblink.colocalize(first, partner=partner)
    assert result.estimates["p_value"].value <= 0.05
    assert not result.estimates["paired_fraction"].usable
    assert "pairs_of_rows" in codes(result)


def test_conditions_are_compared_by_their_colocalization(tmp_path):
    lines = ["table,partner,condition"]
    for seed, share in enumerate([0.6, 0.6, 0.6, 0.1, 0.1, 0.1]):
        names = f"a{seed}.csv", f"b{seed}.csv"
        for name, table in zip(names, made.two_tables(made.paired(share), seed), strict=True):
            table.to_csv(tmp_path / name, index=False)
        lines.append(",".join([*names, "bound" if share > 0.5 else "free"]))
    (tmp_path / "sheet.csv").write_text("\n".join(lines))
    settings = {"sheet": tmp_path / "sheet.csv", "out": tmp_path / "out", "workers": 2}
    batch = unblink.batch("colocalize", options={"rows": "molecules"}, **settings)
    assert batch.failures == {}
    assert batch.answer.startswith('"Colocalization strength" is lower in free than in bound')


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda partner: None, "only one channel"),
        (lambda partner: partner.assign(**{X: partner[X] + 6000}), "share no area"),
        (lambda partner: partner / 100, "different units"),
        (lambda partner: partner[:12], "partner.*12|12.*partner"),
    ],
)
def test_bad_input_is_told_its_cause(spoil, words):
    first, partner = made.two_tables(made.independent(cell), 1)
    with pytest.raises(unblink.DataError, match=words):
        of_molecules(first, partner=spoil(partner))


def test_two_of_three_channels_must_be_chosen():
    rng = np.random.default_rng(1)
    table = made.molecules(proteins(rng, slope), rng).assign(channel=["a", "b", "c"] * 500)
    with pytest.raises(unblink.DataError, match="3 channels"):
        of_molecules(table)
    with pytest.raises(unblink.OptionError, match="first colour's channel too"):
        of_molecules(table, channel="c", partner_channel="c")
    result = of_molecules(table, channel="c", partner_channel="a")
    assert list(dict.fromkeys(result.tables["molecules"]["channel"])) == ["c", "a"]
    assert SD.replace("uncertainty", "uncertainty_xy") in result.tables["molecules"]


def test_real_colours_are_linked_from_their_merged_rows():
    table = pd.read_csv(shared_file("experiments/two_colours.csv"))
    result = unblink.colocalize(table, simulations=39)
    assert result.estimates["paired_fraction"].usable
    assert result.estimates["molecules"].value < (table.channel == 0).sum() / 2
    assert "bleed_through" not in codes(result)
