"""napari notifications whose text stays text."""

from __future__ import annotations

import re

from napari.utils.notifications import show_error, show_warning


def warn(message: str) -> None:
    show_warning(_inert(message))


def fail(message: str) -> None:
    show_error(_inert(message))


def _inert(message: str) -> str:
    """Qt takes a message with a tag in it for HTML. An invisible joiner breaks up each tag."""
    return re.sub(r"<|&(?=lt;)", "\\g<0>\N{WORD JOINER}", message)
