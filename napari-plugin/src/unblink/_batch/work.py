"""What a worker does. Tasks and answers are plain JSON, so that they can go to any machine."""

from __future__ import annotations

import json
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

from unblink import _core
from unblink._batch.plan import Run
from unblink._batch.receipts import save, unchanged_inputs
from unblink._catalogue import run
from unblink._files import read_file
from unblink._interrupts import holding_interrupts
from unblink._memory import memory_problem
from unblink._progress import ProgressCallback

Task: TypeAlias = dict[str, Any]
Answer: TypeAlias = dict[str, Any]  # With "error" if it failed.

# In seconds. A judgement: ample to finish a picture and remove half-written files.
_TIME_TO_STOP = 5


def perform(task: Task, progress: ProgressCallback | None = None) -> Answer:
    if task["version"] != _core.version:
        return {"error": f"a worker has Unblink {_core.version}, and not {task['version']}"}
    try:
        if task["analysis"] is None:
            table = read_file(task["table"], progress)
            return {"traces": _core.gather_traces(table, task["options"], progress)}
        return {"fingerprint": _analyse_and_save(task, progress)}
    except Exception as error:
        if problem := memory_problem(error):
            return {"error": problem, "lacks_memory": True}
        if isinstance(error, _core.Error | OSError):
            return {"error": str(error)}
        raise


def _analyse_and_save(task: Task, progress: ProgressCallback | None) -> str:
    """Returns the fingerprint, which is taken here as a task may have waited for hours."""
    own = Run(Path(task["table"]), task["options"])
    with unchanged_inputs([own]):
        fingerprint = own.fingerprint(task["analysis"])
        result = run(
            task["analysis"],
            own.table,
            own.options,
            progress or False,
            task["pooled"],
            only_analysed_rows=task["is_one_region"],
        )
    with holding_interrupts("the run is saved"):
        save(result, Path(task["folder"]), fingerprint)
        for file in task["outdates"]:
            with suppress(OSError):
                Path(file).unlink()
    return fingerprint


def serve() -> None:
    """The task is one line of the input, which stays open for as long as the batch lives."""
    # A worker that is stopped also removes its half-written files.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    task = json.loads(sys.stdin.readline())
    # On Windows, no library loads while a thread waits on the standard input itself.
    lifeline = os.dup(sys.stdin.fileno())
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    threading.Thread(target=_end_with_the_batch, args=[lifeline], daemon=True).start()
    json.dump(perform(task), sys.stdout)


def _end_with_the_batch(lifeline: int) -> None:
    os.read(lifeline, 1)
    signal.raise_signal(signal.SIGTERM)
    time.sleep(_TIME_TO_STOP)
    os._exit(1)
