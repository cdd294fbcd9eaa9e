"""The option `threads` also holds while a table is read and the results are written."""

import subprocess
import sys

import numpy as np
import pandas as pd
import psutil
import pytest

from unblink import _core, convert, summary


def most_threads(*arguments):
    command = [sys.executable, "-m", "unblink", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        watched, most = psutil.Process(process.pid), 0
        while process.poll() is None:
            most = max(most, watched.num_threads())
    assert process.returncode == 0
    return most


@pytest.mark.skipif(psutil.cpu_count() < 2, reason="one core has only one thread anyway")
def test_the_command_keeps_to_one_thread(tmp_path):
    rows = np.random.default_rng(0).uniform(0, 30_000, (300_000, 2))
    convert(pd.DataFrame(rows, columns=["x", "y"])).tables["table"].write(tmp_path / "large.csv")
    task = "summary", tmp_path / "large.csv", "--functions", "K", "--out", tmp_path / "out"
    assert most_threads(*task, "--threads", 1) == 1
    assert most_threads(*task, "--threads", 3) > 1


def test_the_limit_ends_with_the_call(table):
    summary(table, threads=1, functions="K")
    assert _core.limit_threads(0) == 0
