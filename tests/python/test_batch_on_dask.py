"""A real scheduler and real workers, on this computer's loopback address."""

import subprocess
import sys
import time

import pytest
from distributed import Client

import unblink

LOOPBACK = "--host", "127.0.0.1", "--no-dashboard"


@pytest.fixture
def start(tmp_path):
    processes = []

    def start_part(part, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{part}", *LOOPBACK, *arguments]
        command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", "scheduler.json"]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
        return processes[-1]

    yield start_part
    for process in processes:
        process.kill()
        process.wait()


def test_a_worker_lost_midway_loses_no_run(start, tmp_path):
    start("scheduler", "--port", "0")
    workers = {
        name: start("worker", "--no-nanny", "--nthreads", "1", "--name", name)
        for name in ("lost", "kept")
    }
    tables = [tmp_path / f"{seed}.csv" for seed in range(6)]
    for seed, path in enumerate(tables):
        unblink.simulate(molecules=2000, window=(0, 0, 8000, 8000), seed=seed).tables[
            "table"
        ].write(path)
    (tmp_path / "bad.csv").write_text("nothing")

    with Client(
        scheduler_file=str(tmp_path / "scheduler.json"), timeout=60, set_as_default=False
    ) as watcher:
        watcher.wait_for_workers(2, timeout=60)
        address = next(
            a for a, w in watcher.scheduler_info()["workers"].items() if w["name"] == "lost"
        )

        def kill_while_busy(stage, done):
            if done > 0.2 and workers["lost"].poll() is None and watcher.processing()[address]:
                workers["lost"].kill()
                workers["lost"].wait()

        batch = unblink.batch(
            "correct",
            [*tables, tmp_path / "bad.csv"],
            out=tmp_path / "cluster",
            scheduler=watcher.scheduler.address,
            progress=kill_while_busy,
        )
    assert workers["lost"].poll() is not None
    assert list(batch.failures) == ["bad"]
    assert batch.summary == unblink.batch("correct", tables, out=tmp_path / "local").summary


def test_a_cancelled_batch_frees_its_worker(start, table_file, tmp_path):
    start("scheduler", "--port", "0")
    start("worker", "--no-nanny", "--nthreads", "1")
    with Client(
        scheduler_file=str(tmp_path / "scheduler.json"), timeout=60, set_as_default=False
    ) as watcher:

        def is_busy():
            return any(watcher.run(lambda dask_worker: dask_worker.state.executing_count).values())

        with pytest.raises(unblink.Cancelled):
            unblink.batch(
                "test-csr",
                table_file,
                out=tmp_path / "out",
                options={"simulations": 9999},
                scheduler=watcher.scheduler.address,
                progress=lambda *_: not is_busy(),
            )
        while is_busy():
            time.sleep(0.05)
    assert not list((tmp_path / "out").iterdir())


def test_an_address_that_is_none(table_file, tmp_path):
    with pytest.raises(unblink.Error, match='no Dask scheduler answers at "nonsense://here"'):
        unblink.batch("info", table_file, out=tmp_path / "out", scheduler="nonsense://here")
