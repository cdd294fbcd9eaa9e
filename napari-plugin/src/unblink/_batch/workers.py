"""The two places where tasks run: processes on this computer, and a Dask cluster."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass

from unblink import _core
from unblink._batch.work import Answer, Task, perform
from unblink._progress import ProgressCallback

# With this process's path, and not the current folder, where the user may keep a signal.py.
_START = "import sys; sys.path[:] = sys.argv[1:]; from unblink._batch.work import serve; serve()"


@dataclass
class Workers:
    submit: Callable[[Task], Future[Answer]]
    threads_each: Callable[[int], int]  # Given the number of tasks.
    progress: ProgressCallback | None

    def answers(self, stage: str, tasks: Sequence[Task]) -> list[Answer]:
        threads = {"threads": self.threads_each(len(tasks))}
        futures = [
            self.submit(
                task
                | {
                    "version": _core.version,
                    "options": (threads if task["has_threads"] else {}) | task["options"],
                }
            )
            for task in tasks
        ]
        waiting = set(futures)
        while waiting:
            if self.progress and self.progress(stage, 1 - len(waiting) / len(tasks)) is False:
                raise _core.Cancelled("cancelled")
            waiting = wait(waiting, timeout=0.1).not_done
        return [_answer_of(future) for future in futures]


def _answer_of(future: Future[Answer]) -> Answer:
    if future.cancelled():
        return {"error": "the scheduler was lost, or cancelled this run"}
    if error := future.exception():
        return {"error": f"the worker failed ({type(error).__name__}): {error}"}
    return future.result()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_workers(count: int | None, progress: ProgressCallback | None) -> Iterator[Workers]:
    """Each task gets a new process. So one that is killed takes no other with it, and the
    caller's script is never imported again, as it is by multiprocessing.
    """
    count = count or _cores()
    running: set[subprocess.Popen[str]] = set()
    is_stopping = False

    def in_new_process(task: Task) -> Answer:
        command = [sys.executable, "-c", _START, *map(str, sys.path)]
        pipe = subprocess.PIPE
        with subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, text=True, errors="replace"
        ) as process:
            running.add(process)
            if is_stopping:
                process.terminate()
            answer, complaint = process.communicate(json.dumps(task))
        running.discard(process)
        if process.returncode == 0:
            return dict(json.loads(answer))
        cause = (
            complaint.strip().rpartition("\n")[2]
            or "it may have run out of memory. Try fewer workers"
        )
        return {"error": f"the worker ended with status {process.returncode}: {cause}"}

    pool = ThreadPoolExecutor(count)
    try:
        yield Workers(
            lambda task: pool.submit(in_new_process, task),
            lambda tasks: max(1, _cores() // max(1, min(count, tasks))),
            progress,
        )
    finally:
        is_stopping = True
        pool.shutdown(wait=False, cancel_futures=True)
        for process in running.copy():
            process.terminate()
        pool.shutdown()


@contextmanager
def dask_workers(address: str, progress: ProgressCallback | None) -> Iterator[Workers]:
    """The scheduler hands the task of a lost worker to another."""
    try:
        from distributed import Client
    except ImportError:
        raise _core.Error(
            "a scheduler needs Dask. Install it with: pip install distributed"
        ) from None
    try:
        client = Client(address, timeout=30, set_as_default=False)
    except (OSError, ValueError) as error:
        raise _core.Error(f'no Dask scheduler answers at "{address}": {error}') from None
    with client:
        executor: Executor = client.get_executor(pure=False)
        yield Workers(lambda task: executor.submit(perform, task), lambda _: 1, progress)
