"""Saves a run's files in a new folder, so that no earlier result is replaced."""

from __future__ import annotations

import itertools
import re
from contextlib import suppress
from pathlib import Path

from unblink._core import DataError
from unblink._napari.run import Outcome
from unblink._progress import ProgressCallback

_LONGEST_NAME = 60


def file_name(outcome: Outcome) -> str:
    """A layer's name can hold anything, such as a slash."""
    layer = re.sub(r"[^\w-]+", "_", outcome.name)[:_LONGEST_NAME]
    return f"{layer}-{outcome.result.analysis}"


def save_outcome(outcome: Outcome, parent: Path, progress: ProgressCallback) -> Path:
    name = file_name(outcome)
    folders = (parent / (f"{name}-{n}" if n > 1 else name) for n in itertools.count(1))
    folder = next(filter(_claim, folders))
    try:
        outcome.result.write(folder, progress=progress)
    except BaseException:
        with suppress(OSError):
            folder.rmdir()
        raise
    return folder


def _claim(folder: Path) -> bool:
    """It is made at once, so that another viewer cannot choose it while the report is drawn."""
    try:
        folder.mkdir()
    except FileExistsError:
        return False
    except OSError as error:
        raise DataError(f"cannot write {folder}: {error.strerror}") from None
    return True
