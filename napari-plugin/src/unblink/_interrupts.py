"""Holds Ctrl-C back to the places where it is safe to stop.

Raised just anywhere, it leaves open whether files were replaced.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType

from unblink._progress import ProgressCallback

_Handler = Callable[[int, FrameType | None], object]

_handlers: dict[int, _Handler] = {}  # Those that are set aside, by their signal.
_held: list[int] = []


class TooLate(KeyboardInterrupt):
    """Ctrl-C came when the work could no longer be stopped, and it is done."""


@contextmanager
def holding_interrupts(done: str) -> Iterator[None]:
    """One that is still held at the end raises TooLate, which says what is `done`.

    Of nested uses, only the outermost does that.
    """
    if _handlers or not _is_main_thread():
        yield
        return
    try:
        for number in signal.SIGINT, signal.SIGTERM:
            if callable(handler := signal.getsignal(number)):
                with suppress(ValueError):  # A program that embeds Python may allow no handlers.
                    signal.signal(number, lambda number, _: _held.append(number))
                    _handlers[number] = handler
        yield
    except BaseException:
        _release()
        raise
    try:
        _release()
    except KeyboardInterrupt:
        raise TooLate(f"it was too late to stop: {done}") from None


def stop_if_interrupted() -> None:
    while _held and _is_main_thread():
        number = _held.pop()
        _handlers[number](number, None)


def heeding_interrupts(progress: ProgressCallback | None) -> ProgressCallback:
    """Makes each report of progress a place to stop."""

    def report(stage: str, fraction: float) -> object:
        answer = progress(stage, fraction) if progress else None
        stop_if_interrupted()
        return answer

    return report


def _release() -> None:
    try:
        for number, handler in _handlers.items():
            signal.signal(number, handler)
        stop_if_interrupted()
    finally:
        _handlers.clear()
        _held.clear()


def _is_main_thread() -> bool:
    """Only that one gets signals."""
    return threading.current_thread() is threading.main_thread()
