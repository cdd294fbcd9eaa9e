"""The option `threads`, for the reading and writing around an analysis."""

from collections.abc import Iterator
from contextlib import contextmanager

from unblink import _core

_MOST = 1024


@contextmanager
def limited_threads(threads: object) -> Iterator[None]:
    """A bad value is left for the analysis to refuse."""
    text = str(threads).removesuffix(".0")
    if not text.isdecimal():
        yield
        return
    earlier = _core.limit_threads(min(int(text), _MOST))
    try:
        yield
    finally:
        _core.limit_threads(earlier)
