"""What a worker does. Tasks and answers are plain JSON, so that they can go to any machine."""

from __future__ import annotations

import json
import os
import signal
import sys
import threading
import time
from pathlib import Path
from typing import Any, TypeAlias

from unblink import _core
from unblink._files import read_file
from unblink._memory import explaining_lack_of_memory, memory_problem
from unblink._progress import ProgressCallback

Task: TypeAlias = dict[str, Any]  # The core's "text", and the "threads" to use.
Answer: TypeAlias = dict[str, Any]  # The core's "text", or an "error".

# In seconds. A judgement: ample to finish a picture and remove half-written files.
_TIME_TO_STOP = 5


def perform(task: Task, progress: ProgressCallback | None = None) -> Answer:
    try:
        return {"text": _core.perform(task["text"], task["threads"], _read, progress)}
    except Exception as error:
        if problem := memory_problem(error):
            return {"error": problem, "lacks_memory": True}
        if isinstance(error, _core.Error | OSError):
            return {"error": str(error)}
        raise


def _read(table: Path, progress: ProgressCallback | None) -> _core.Table:
    with explaining_lack_of_memory(f"reading {table}, which must fit whole"):
        return read_file(table, progress)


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
