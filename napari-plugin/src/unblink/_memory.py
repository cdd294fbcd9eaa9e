"""Recognises a lack of memory, and puts it in words."""

from __future__ import annotations

import errno
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from unblink import _core

_ADVICE = "Close other programs, or use a computer with more memory"
# How the loader of libraries, Python's threads, pybind11, FreeType and Pillow say it.
_SIGNS = (
    "failed to map segment",
    "cannot map zero-fill pages",
    "cannot allocate memory",
    "paging file is too small",
    "can't start new thread",
    "could not allocate",
    "out of memory",
)
_LEAST_ROOM = 8_000_000  # In bytes. A judgement: less than one picture takes.


def memory_problem(error: BaseException) -> str | None:
    """None if the error has another cause."""
    if isinstance(error, _core.OutOfMemoryError):
        return str(error)
    return f"out of memory. {_ADVICE}" if _is_lack_of_memory(error) else None


@contextmanager
def explaining_lack_of_memory(activity: str) -> Iterator[None]:
    """Raises a MemoryError that names the activity, such as "drawing the report"."""
    callers_own = sys.exc_info()[1]
    try:
        yield
    except Exception as error:
        if not _is_lack_of_memory(error, callers_own):
            raise
        raise _core.OutOfMemoryError(f"out of memory while {activity}. {_ADVICE}") from error


def hide_memory_errors_in_callbacks() -> None:
    """Python prints a traceback for each. The work then fails by itself, or has done without."""
    show = sys.unraisablehook
    sys.unraisablehook = lambda fault: None if fault.exc_type is MemoryError else show(fault)


def _is_lack_of_memory(error: BaseException | None, up_to: BaseException | None = None) -> bool:
    """Follows the causes, as libraries often raise an error of their own in its place."""
    while error is not None and error is not up_to:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        # These name their cause, and may quote the user's text.
        is_clear = isinstance(error, _core.Error) or getattr(error, "errno", None)
        if not is_clear and (any(sign in str(error).lower() for sign in _SIGNS) or _is_full()):
            return True
        error = error.__cause__ or error.__context__
    return False


def _is_full() -> bool:
    """With the last bytes gone, Python and its libraries raise nearly anything."""
    try:
        bytes(_LEAST_ROOM)
    except MemoryError:
        return True
    return False
