"""Ctrl-C is never lost, what is said of it is true, and no worker outlives its batch."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

import unblink
from helpers import ROOT, contents, small_table
from unblink import _cli, _core

ANALYSED = ROOT / "tests" / "released" / "results" / "analyze"


@pytest.fixture(autouse=True)
def handlers_of_a_terminal():
    numbers = signal.SIGINT, signal.SIGTERM
    earlier = {number: signal.signal(number, signal.default_int_handler) for number in numbers}
    yield
    left = {signal.signal(number, handler) for number, handler in earlier.items()}
    assert left == {signal.default_int_handler}


@pytest.fixture
def cell(tmp_path):
    return small_table(tmp_path / "cell.csv")


@pytest.fixture
def out(cell, tmp_path):
    unblink.convert(cell).write(tmp_path / "out")
    return tmp_path / "out"


def command(*arguments):
    return _cli.main(list(map(str, arguments)))


def interrupt_after(monkeypatch, owner, method):
    original = getattr(owner, method)

    def interrupted(*arguments):
        value = original(*arguments)
        signal.raise_signal(signal.SIGINT)
        return value

    monkeypatch.setattr(owner, method, interrupted)


def test_ctrl_c_while_the_report_is_drawn(monkeypatch, out, capsys):
    interrupt_after(monkeypatch, _core.Result, "report_page")
    before = contents(out)
    assert command("load", ANALYSED, "--out", out) == 130
    assert capsys.readouterr().err == "unblink: stopped\n"
    assert contents(out) == before


def test_ctrl_c_while_the_report_of_a_batch_is_drawn(monkeypatch, tmp_path, capsys):
    sum_up = _core.Batch.sum_up

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        return sum_up(*arguments)

    monkeypatch.setattr(_core.Batch, "sum_up", interrupted)
    for seed in 1, 2:
        small_table(tmp_path / f"{seed}.csv", seed)
    (tmp_path / "sheet.csv").write_text("table,condition\n1.csv,a\n2.csv,b")
    out = tmp_path / "batch"
    assert command("batch", "kinetics", "--sheet", tmp_path / "sheet.csv", "--out", out) == 130
    assert "The runs that had finished are saved" in capsys.readouterr().err
    assert {path.name for path in out.iterdir()} == {"1", "2"}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_just_before_the_files_are_moved(cell, out, number):
    def interrupt(stage, _):
        if stage == "Moving the files into place":
            signal.raise_signal(number)

    before = contents(out)
    with pytest.raises(KeyboardInterrupt, match=r"^$"):
        unblink.info(cell).write(out, progress=interrupt)
    assert contents(out) == before


def test_ctrl_c_once_the_results_are_in_place(cell, out, monkeypatch, capsys):
    interrupt_after(monkeypatch, _core.Result, "write")
    assert command("summary", cell, "--out", out) == 0
    shown = capsys.readouterr()
    assert f"Wrote to {out}" in shown.out
    assert shown.err.endswith(f"unblink: it was too late to stop: the results are in {out}\n")
    assert unblink.load(out).analysis == "summary"
    with pytest.raises(KeyboardInterrupt, match="too late to stop"):
        unblink.info(cell).write(out)
    assert unblink.load(out).analysis == "info"


def test_ctrl_c_once_a_converted_table_is_in_place(cell, tmp_path, monkeypatch, capsys):
    interrupt_after(monkeypatch, _core.Table, "write")
    assert command("convert", cell, tmp_path / "new.csv") == 0
    assert "too late to stop" in capsys.readouterr().err
    assert (tmp_path / "new.csv").read_bytes() == cell.read_bytes()


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_killed_batch_takes_its_worker_along(cell, tmp_path):
    out = tmp_path / "batch"
    long_run = ["test-csr", cell, "--simulations", "9999", "--threads", "1", "--out", out]
    with subprocess.Popen([sys.executable, "-m", "unblink", "batch", *long_run]) as batch:
        # A worker that has its task starts a second thread.
        while not (
            busy := [w for w in psutil.Process(batch.pid).children() if w.num_threads() > 1]
        ):
            assert batch.poll() is None
            time.sleep(0.01)
        os.kill(batch.pid, signal.SIGKILL)
    while is_running(busy[0]):
        time.sleep(0.01)
    assert not (out / "cell").exists()
    assert not unblink.batch("info", cell, out=out).failures
