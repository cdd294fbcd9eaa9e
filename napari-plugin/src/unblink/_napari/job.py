"""Work on another thread."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from unblink._progress import ProgressCallback


class Job:
    """The GUI polls a job, and the job never calls back. So it may outlive the widget.

    napari's workers can be stopped only between yields, and an analysis is one long call.
    """

    def __init__(self, work: Callable[[ProgressCallback], Any]) -> None:
        self.progress = ("Starting", 0.0)
        self.future: Future[Any] = Future()
        self._cancelled = threading.Event()
        threading.Thread(target=self._run, args=(work,), name="unblink").start()

    def cancel(self) -> None:
        self._cancelled.set()

    def _run(self, work: Callable[[ProgressCallback], Any]) -> None:
        try:
            self.future.set_result(work(self._report))
        except Exception as error:
            self.future.set_exception(error)

    def _report(self, stage: str, fraction: float) -> bool:
        self.progress = (stage, fraction)
        # Python waits for this thread before it exits.
        return not self._cancelled.is_set() and threading.main_thread().is_alive()
