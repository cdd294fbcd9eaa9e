"""The two places where tasks run: processes on this computer, and a Dask cluster."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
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
    share_memory: bool = False

    def answers(self, stage: str, tasks: Sequence[str]) -> Iterator[tuple[int, str, bool]]:
        """As they come: each task's place, its answer, and whether that is an error."""
        threads = self.threads_each(len(tasks))
        waiting = {
            self.submit({"text": text, "threads": threads}): place
            for place, text in enumerate(tasks)
        }
        while waiting:
            if self.progress and self.progress(stage, 1 - len(waiting) / len(tasks)) is False:
                raise _core.Cancelled("cancelled")
            for future in wait(waiting, timeout=0.1, return_when=FIRST_COMPLETED).done:
                answer = _answer_of(future)
                if answer.get("lacks_memory") and self.share_memory and len(tasks) > 1:
                    answer["error"] += ". Several tables were run at once, so try fewer workers"
                text: str = answer["error" if "error" in answer else "text"]
                yield waiting.pop(future), text.encode(errors="replace").decode(), "error" in answer


def _answer_of(future: Future[Answer]) -> Answer:
    if future.cancelled():
        return {"error": "the scheduler was lost, or cancelled this run"}
    if error := future.exception():
        return {"error": f"the worker failed ({type(error).__name__}): {error}"}
    return future.result()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _exchange(process: subprocess.Popen[str], task: Task) -> tuple[str, str]:
    """The worker's input stays open, and it ends by itself if this process is killed."""
    assert process.stdin
    lifeline = os.dup(process.stdin.fileno())
    try:
        return process.communicate(json.dumps(task) + "\n")
    finally:
        os.close(lifeline)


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
            answer, complaint = _exchange(process, task)
        running.discard(process)
        if process.returncode == 0:
            return dict(json.loads(answer))
        ending = f"the worker ended with status {process.returncode}"
        if cause := complaint.strip().rpartition("\n")[2]:
            return {"error": f"{ending}: {cause}"}
        return {"error": f"{ending}: it may have run out of memory", "lacks_memory": True}

    pool = ThreadPoolExecutor(count)
    try:
        yield Workers(
            lambda task: pool.submit(in_new_process, task),
            lambda tasks: max(1, _cores() // max(1, min(count, tasks))),
            progress,
            share_memory=count > 1,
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
        yield Workers(lambda task: executor.submit(_on_dask, task), lambda _: 1, progress)


def _on_dask(task: Task) -> Answer:
    """Dask cannot stop a thread. It only marks the task when its batch is stopped or killed."""
    from distributed import get_worker

    worker = get_worker()
    own = worker.state.tasks[worker.get_current_task()]
    return perform(task, lambda *_: own.state != "cancelled")
