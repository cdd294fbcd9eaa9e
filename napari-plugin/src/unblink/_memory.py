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


def _is_lack_of_memory(error: BaseException | None, up_to: BaseException | None = None) -> bool:
    """Follows the causes, as libraries often raise an error of their own in its place."""
    while error is not None and error is not up_to:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        # Our own messages may quote the user's text.
        if not isinstance(error, _core.Error) and any(s in str(error).lower() for s in _SIGNS):
            return True
        error = error.__cause__ or error.__context__
    return False
