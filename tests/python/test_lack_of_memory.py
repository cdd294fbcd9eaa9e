"""Running out of memory ends in one line, which advises a window only where that helps."""

import resource
import subprocess
import sys

import pytest

import unblink
from helpers import ROOT, small_table
from unblink import _cli
from unblink._batch import workers

# The command, with so many more MB than it has once it has started.
WITH_LITTLE_ROOM = """
import resource, sys
from unblink._cli import main
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + int(sys.argv[1]) * 10**6, -1))
sys.exit(main(sys.argv[2:]))
"""


def with_no_room_for_threads():
    """What their stacks take would depend on the number of cores."""
    resource.setrlimit(resource.RLIMIT_STACK, (10**9, -1))


def complaint(megabytes, *arguments):
    command = [sys.executable, "-c", WITH_LITTLE_ROOM, *map(str, [megabytes, *arguments])]
    done = subprocess.run(
        command, capture_output=True, text=True, preexec_fn=with_no_room_for_threads
    )
    assert done.returncode == 1
    assert done.stderr.startswith("unblink: error: out of memory")
    assert done.stderr.count("\n") == 1
    return done.stderr


def test_while_reading(tmp_path):
    (tmp_path / "large.csv").write_text("x,y,frame\n" + "1,2,3\n" * 2_000_000)
    message = complaint(10, "correct", tmp_path / "large.csv")
    assert "while reading" in message
    assert "window" not in message


def test_while_fitting(tmp_path):
    crowded = small_table(tmp_path / "cell.csv", molecules=5000, molecules_per_cluster=1000)
    assert "--window" in complaint(12, "correct", crowded, "--threads", 1)


def test_while_simulating():
    assert "Fewer molecules" in complaint(10, "simulate", "--molecules", 1_000_000)


def test_while_loading_the_libraries_that_draw(tmp_path):
    saved = ROOT / "tests" / "released" / "results" / "analyze"
    message = complaint(10, "load", saved, "--out", tmp_path / "out")
    assert "while drawing the report" in message
    assert "window" not in message
    assert not (tmp_path / "out").exists()


def test_in_a_batch_fewer_workers_are_advised_only_if_several_ran(tmp_path, monkeypatch):
    tables = [tmp_path / "a.csv", tmp_path / "b.csv"]
    for table in tables:
        table.touch()
    failing = "import unblink._batch.work as c; c.read_file = lambda *_: bytes(2**60); "
    monkeypatch.setattr(workers, "_START", failing + workers._START)
    for count in 1, 2:
        reason = unblink.batch("info", tables, out=tmp_path / "out", workers=count).failures["a"]
        assert reason.startswith("out of memory while reading")
        assert ("fewer workers" in reason) == (count > 1)


def test_another_fault_is_not_taken_for_it(monkeypatch, tmp_path):
    (table := tmp_path / "out of memory.csv").write_text("junk")
    assert not unblink.batch("info", table, out=tmp_path).failures[table.stem].startswith("out of")
    monkeypatch.setattr(_cli.signal, "signal", lambda *_: None)
    monkeypatch.setattr(_cli, "load", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        _cli.main(["load", "results"])
