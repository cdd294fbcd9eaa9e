"""Saves a run's files in a new folder, so that no earlier result is replaced."""

from __future__ import annotations

import itertools
import os
import re
from pathlib import Path

from unblink._napari.run import Outcome
from unblink._progress import ProgressCallback

_LONGEST_NAME = 60


def save_outcome(outcome: Outcome, parent: Path, progress: ProgressCallback) -> Path:
    # A layer's name can hold anything, such as a slash.
    layer = re.sub(r"[^\w-]+", "_", outcome.name)[:_LONGEST_NAME]
    name = f"{layer}-{outcome.result.analysis}"
    folders = (parent / (f"{name}-{n}" if n > 1 else name) for n in itertools.count(1))
    folder = next(folder for folder in folders if not os.path.lexists(folder))
    outcome.result.write(folder, progress=progress)
    return folder
