import json
import os
import pty
import signal
import subprocess
import sys
import termios
import zlib

import pandas as pd
import pytest

import unblink
from helpers import unblink_command

HEADER = '"frame","x [nm]","y [nm]","uncertainty [nm]"'


def files_in(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


def test_correct_writes_what_python_returns(table_file, tmp_path, corrected):
    out = tmp_path / "new" / "results"
    run = unblink_command("correct", table_file, "--frame-rate", 25, "--out", out)
    assert (run.returncode, run.stderr) == (0, "")
    assert "".join(run.stdout.split()).startswith("".join(str(corrected).split()))
    assert files_in(out) == [
        "curves/activation.csv",
        "curves/close_pairs.csv",
        "curves/residual_blinking.csv",
        "dark_states.csv",
        "linking.csv",
        "linking_draws.csv",
        "linking_sites.csv",
        "localizations.csv",
        "molecules.csv",
        "result.json",
    ]
    stored = json.loads((out / "result.json").read_text())
    assert stored.pop("meanings") == {name: vars(e) for name, e in corrected.estimates.items()}
    assert {name: entry["role"] for name, entry in stored.pop("tables").items()} == corrected.roles
    assert list(stored.pop("curves")) == list(corrected.curves)
    assert stored == {
        "format": 1,
        "version": unblink.__version__,
        "analysis": "correct",
        "input": {
            "name": "cell.csv",
            "rows": corrected.tables["localizations"].rows,
            "checksum": f"crc32:{zlib.crc32(table_file.read_bytes()):08x}",
        },
        "options": corrected.options,
        "warnings": [],
        "diagnostics": [],
        "converged": {"kinetics": True},
        "verdict": corrected.verdict,
        "estimates": {name: estimate._asdict() for name, estimate in corrected.estimates.items()},
    }
    for name, table in corrected.tables.items():
        written = pd.read_csv(out / f"{name}.csv")
        pd.testing.assert_frame_equal(written, table.to_pandas(), check_dtype=False, rtol=1e-12)


def test_odd_names_and_warnings_reach_the_json(table, tmp_path):
    path = tmp_path / 'cellule "é"\\\t.csv'
    table.drop(columns="uncertainty [nm]").to_csv(path, index=False)
    run = unblink_command(
        "kinetics", path, "--quick", "--window", "-9,-9,5e3,5e3", "--out", tmp_path
    )
    stored = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))
    assert stored["input"]["name"] == path.name
    assert stored["options"]["quick"] is True
    assert run.stderr == f"Warning: {stored['warnings'][0]}\n"


def rows(frames, extra=""):
    return "".join(f"{frame},{i * 37 % 1000},{i},10{extra}\n" for i, frame in enumerate(frames))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", ": the file is empty"),
        (f"{HEADER}\n", ": the table is empty"),
        ("x,y\n1,2\n", ': the column "frame" is missing. The header has "x", "y"'),
        (f"{HEADER}\n{rows(range(10))}", ": too few rows to fit: 10 usable"),
        (f"{HEADER}\n{rows([7] * 100)}", ": all localizations are in one frame (7)"),
        (f"{HEADER}\n{rows([1, 2] * 50)}", ": too few frames"),
        (f"{HEADER}\n{rows([1, 2.5])}", ", line 3: the frame is 2.5"),
        (f"{HEADER},detections\n{rows(range(60), ',4')}", ": the rows are already merged"),
        (f"{HEADER.replace('nm', 'px')}\n{rows([1])}", ': the column "x [px]" is in pixels'),
    ],
    ids=lambda text: text[-24:],
)
def test_bad_input_is_named_and_leaves_nothing(tmp_path, content, message):
    path = tmp_path / "bad.csv"
    path.write_text(content)
    run = unblink_command("correct", path, "--out", tmp_path / "out")
    assert (run.returncode, run.stdout) == (1, "")
    assert run.stderr.startswith(f"unblink: error: {path}{message}")
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--frame-rate", "-25"], "--frame-rate is -25; it must be"),
        (["--frame-rate", "2,5"], '--frame-rate is "2,5"'),
        (["--frame", "25"], "unrecognized arguments"),
    ],
)
def test_wrong_usage(table_file, arguments, message):
    run = unblink_command("correct", table_file, *arguments)
    assert run.returncode == 2
    assert message in run.stderr


def test_a_missing_file(tmp_path):
    run = unblink_command("kinetics", tmp_path / "none.csv")
    assert run.returncode == 1
    assert "none.csv: No such file" in run.stderr


def test_the_input_is_never_overwritten(table_file, tmp_path):
    path = table_file.rename(tmp_path / "localizations.csv")
    before = path.read_bytes()
    for arguments in ("correct", path, "--out", tmp_path), ("convert", path, path):
        run = unblink_command(*arguments)
        assert run.returncode == 1
        assert "it is the input table" in run.stderr
    assert files_in(tmp_path) == ["localizations.csv"]
    assert path.read_bytes() == before


def test_a_failed_write_leaves_earlier_results_whole(table_file, tmp_path):
    out = tmp_path / "out"
    (out / "result.json").mkdir(parents=True)
    (out / "molecules.csv").write_text("earlier")
    assert unblink_command("correct", table_file, "--out", out).returncode == 1
    assert files_in(out) == ["molecules.csv"]
    assert (out / "molecules.csv").read_text() == "earlier"


def test_convert(tmp_path):
    (tmp_path / "in.txt").write_text("frame\tx_px\ty_px\tsd\n1\t2\t3\t0.25\n")
    run = unblink_command("convert", "in.txt", "out.csv", "--pixel-size", 100, cwd=tmp_path)
    assert run.stdout == "Wrote 1 row to out.csv\n"
    assert (tmp_path / "out.csv").read_text() == f"{HEADER}\n1,200,300,25\n"


def test_a_terminal_shows_progress_and_ctrl_c_stops_the_work(tmp_path):
    path = tmp_path / "large.csv"
    unblink.simulate(molecules=30000, window=(0, 0, 2e4, 2e4)).tables["table"].write(path)
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    command = [sys.executable, "-m", "unblink", "correct", path, "--out", tmp_path / "out"]
    with subprocess.Popen(
        command, stderr=terminal, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        os.close(terminal)
        shown = b""
        while b"Linking molecules" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    os.close(screen)
    assert b"%|" in shown
    assert list(tmp_path.iterdir()) == [path]
