"""The Run button, which gives way to progress and Cancel while a job is under way."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from qtpy.QtCore import QTimer
from qtpy.QtWidgets import QProgressBar, QWidget

from unblink._core import Error
from unblink._memory import memory_problem
from unblink._napari.controls import Signal, Text, button, outermost, row, stack
from unblink._napari.job import Job
from unblink._napari.messages import fail
from unblink._progress import ProgressCallback

# If it is a generator, the GUI has a turn at each yield.
_Finish: TypeAlias = Callable[[Any], Iterator[None] | None]
_POLL_INTERVAL = 30  # In ms.


class TaskBar(QWidget):
    busy_changed = Signal(bool)

    def __init__(self, run: Callable[[], None]) -> None:
        super().__init__()
        self._job: Job | None = None
        self._steps: Iterator[None] = iter(())
        self._began_on_screen = False
        self.status = Text()
        self.run = button("Run", "Start the analysis, or on its tab the batch.", run)
        self.bar = QProgressBar()
        self.cancel = button("Cancel", "Stop. A batch keeps its finished runs.", self._on_cancel)
        self._running = row(self.bar, self.cancel)
        stack(self, self.status, self.run, self._running)
        self._running.hide()
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)  # So that the GUI has a turn after a long step.
        self._timer.setInterval(_POLL_INTERVAL)
        self._timer.timeout.connect(self._step)

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[ProgressCallback], Any], finish: _Finish) -> None:
        """`work` runs on another thread, and `finish` gets its value on this one."""
        self._job = Job(work)
        self._steps = self._follow(self._job, finish)
        self._on_destroyed = self.destroyed.connect(self._job.cancel)
        self._began_on_screen = outermost(self).isVisible()
        self._show_progress(self._job)
        self.cancel.setEnabled(True)
        self._timer.start()
        self._show_busy()

    def stop(self, reason: str) -> None:
        """Does not wait: the job winds down by itself, and its value is dropped."""
        self.status.say(reason)
        self._end()

    def refuse(self, problem: str) -> None:
        """The problem stays in view after its notification has faded."""
        self.status.say(problem)
        fail(problem)

    def _on_cancel(self) -> None:
        self.stop("Cancelled.")

    def _follow(self, job: Job, finish: _Finish) -> Iterator[None]:
        while not job.future.done():
            self._show_progress(job)
            yield
        self.status.say("")
        self.cancel.setEnabled(False)
        try:
            yield from finish(job.future.result()) or ()
        except Exception as error:
            problem = memory_problem(error)
            if not problem and not isinstance(error, Error):
                raise
            self.refuse(problem or str(error))

    def _step(self) -> None:
        if self._began_on_screen and not outermost(self).isVisible():
            self._on_cancel()  # The viewer was closed, or this widget taken out of it.
            return
        try:
            next(self._steps)
        except StopIteration:
            self._end()
        except Exception:
            self._end()  # A fault of ours must not leave the widget busy for ever.
            raise
        else:
            self._timer.start()

    def _end(self) -> None:
        if self._job is None:
            return
        self._job.cancel()
        self.destroyed.disconnect(self._on_destroyed)
        self._job, self._steps = None, iter(())
        self._timer.stop()
        self._show_busy()

    def _show_progress(self, job: Job) -> None:
        stage, fraction = job.progress
        self.status.say(stage)
        self.bar.setValue(round(100 * fraction))

    def _show_busy(self) -> None:
        self.run.setVisible(not self.is_busy)
        self._running.setVisible(self.is_busy)
        self.busy_changed.emit(self.is_busy)
