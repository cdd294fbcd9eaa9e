"""A result comes back whole from its folder and from a pickle, and a bad folder is named."""

import copy
import json
import pickle
import shutil
import zlib

import numpy as np
import pytest

import unblink
from helpers import X, Y, all_of, unblink_command

AWKWARD = ["007", "=1+1", "'=x", 'a "b", c', " padded ", "two\nlines", "", "NaN", "细胞", "1.50"]
RUNS = {
    "analyze": {"frame_rate": 25, "bootstrap": 19, "simulations": 39, "last_frame": 20_000},
    "correct": {"bleach_rate": 0.12, "dark_rates": 0.24, "return_rates": 0.04},
    "kinetics": {"quick": True},
    "test_csr": {"simulations": 19, "functions": "G,g", "roi": [(0, 0), (3e3, 0), (0, 3e3)]},
    "clusters": {"model": "gaussian-sum", "bootstrap": 0},
    "compare": {"models": "thomas,matern", "simulations": 19},
    "summary": {"functions": "K,J"},
    "simulate": {},
    "convert": {},
    "info": {},
}


@pytest.fixture(scope="module")
def saved(simulation, tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    unblink.correct(simulation.tables["table"], frame_rate=25).write(folder)
    return folder


@pytest.fixture
def folder(saved, tmp_path):
    return shutil.copytree(saved, tmp_path / "Zoë's results")


def files_in(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*.*")}


@pytest.mark.parametrize("analysis", RUNS)
def test_every_result_comes_back_whole(analysis, table, tmp_path):
    odd = [np.inf, -np.inf, np.nan, 1e-300, 1e22, -0.0, 0.1 + 0.2]
    rows = table.assign(note=np.resize(AWKWARD, len(table)), odd=np.resize(odd, len(table)))
    result = getattr(unblink, analysis)(rows.rename(columns={"note": '=a, "b"'}), **RUNS[analysis])
    result.write(tmp_path / "first")
    for number, again in enumerate(
        [unblink.load(tmp_path / "first"), pickle.loads(pickle.dumps(result))]
    ):
        assert all_of(again) == all_of(result)
        again.write(tmp_path / str(number))
        assert files_in(tmp_path / str(number)) == files_in(tmp_path / "first")


def test_the_parts_pickle_and_copy(corrected):
    for again in copy.deepcopy, lambda part: pickle.loads(pickle.dumps(part)):
        assert again(corrected.tables) == corrected.tables
        assert again(corrected.estimates)["noise_fraction"].scale == "share"
        assert again(corrected.curves["activation"]).table == corrected.curves["activation"].table
        assert again(corrected.diagnostics) == corrected.diagnostics


def test_a_pickle_still_spares_its_input(table_file):
    source = table_file.rename(table_file.with_name("localizations.csv"))
    with pytest.raises(unblink.DataError, match="it is the input table"):
        pickle.loads(pickle.dumps(unblink.correct(source))).write(source.parent)
    with pytest.raises(unblink.DataError, match="it is the input table"):
        pickle.loads(pickle.dumps(unblink.read_table(source))).write(source)


def test_the_stored_checksums_are_those_of_zlib(folder):
    stored = json.loads((folder / "result.json").read_bytes())
    for name, entry in stored["tables"].items():
        assert entry["checksum"] == f"crc32:{zlib.crc32((folder / f'{name}.csv').read_bytes()):08x}"
    assert len(stored["tables"]) == 6


def test_what_does_no_harm_is_passed_over(folder, saved):
    for file in folder.rglob("*.*"):
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    stored = json.loads((folder / "result.json").read_bytes()) | {"added_later": [1]}
    (folder / "result.json").write_text(json.dumps(stored), "utf-8-sig")
    unblink.Table({X: [1], Y: [2]}).write(folder / "clusters.csv")
    assert all_of(unblink.load(folder / "result.json")) == all_of(unblink.load(saved))


def replacing(old, new):
    def damage(content):
        assert old in content
        return content.replace(old, new, 1)

    return damage


@pytest.mark.parametrize(
    ("file", "damage", "cause"),
    [
        ("result.json", None, "no such file"),
        ("result.json", lambda content: b"", "line 1 is not valid JSON"),
        ("result.json", lambda content: content[:900], r"line \d\d is not valid JSON"),
        ("result.json", lambda content: b"[1]", "must be a JSON object"),
        ("result.json", lambda content: b'{"a": 1}', "not a result of Unblink"),
        ("result.json", replacing(b'"format": 1', b'"format": 2'), "newer format 2.*Update"),
        ("result.json", replacing(b'"format": 1', b'"format": "1"'), '"format" must be a whole'),
        ("result.json", replacing(b'"correct"', b'"triangulate"'), "no analysis.*colocalize"),
        ("result.json", replacing(b'"warnings"', b'"warning"'), '"warnings" is missing'),
        ("result.json", replacing(b'"unit": ""', b'"unit": 1'), "molecules.unit. must be text"),
        ("result.json", replacing(b'"fitted"', b'"guessed"'), "guessed.*does not know"),
        ("result.json", replacing(b'"close_pairs": ', b'"../x": '), "cannot be the name"),
        ("result.json", replacing(b'"seed": 0', b'"seed": "x"'), "seed is .x."),
        ("molecules.csv", None, "No such file"),
        ("curves/activation.csv", None, "No such file"),
        ("molecules.csv", lambda content: b"", "cut short"),
        ("molecules.csv", lambda content: content[:-2], "cut short on line"),
        ("molecules.csv", lambda content: content[: content.index(b"\n9,") + 1], "cut short"),
        ("molecules.csv", replacing(b"\n9,", b"\n8,"), "has been changed"),
        ("molecules.csv", replacing(b"\n9,", b"\nnine,"), "line 10 .* a number"),
        ("dark_states.csv", lambda content: bytes(range(256)), "line 1 is not as Unblink wrote"),
    ],
)
def test_a_damaged_folder_is_refused_with_the_file_and_the_cause(folder, file, damage, cause):
    if damage:
        (folder / file).write_bytes(damage((folder / file).read_bytes()))
    else:
        (folder / file).unlink()
    with pytest.raises(unblink.DataError, match=f"Zoë's results/{file}: .*{cause}"):
        unblink.load(folder)


def test_what_is_no_folder_of_results(folder):
    with pytest.raises(unblink.DataError, match=r"absent.*no such folder"):
        unblink.load(folder / "absent")
    with pytest.raises(unblink.DataError, match=r"molecules\.csv.*is a file"):
        unblink.load(folder / "molecules.csv")


def test_the_command_shows_a_saved_result_as_it_first_did(table_file, tmp_path):
    first = unblink_command("analyze", table_file, "--bootstrap", 0, "--out", tmp_path / "out")
    again = unblink_command("load", tmp_path / "out")
    assert "Methods\nLocalizations were analysed with Unblink" in again.stdout
    assert first.stdout.startswith(again.stdout)
    assert (again.returncode, again.stderr) == (0, first.stderr)
    refused = unblink_command("load", tmp_path)
    assert (refused.returncode, refused.stderr.count("\n")) == (1, 1)
