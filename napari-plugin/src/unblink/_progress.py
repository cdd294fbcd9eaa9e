"""Progress bars."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

ProgressCallback: TypeAlias = Callable[[str, float], object]
Progress: TypeAlias = bool | ProgressCallback


@contextmanager
def reporting(progress: Progress) -> Iterator[ProgressCallback | None]:
    """The callback that `progress` asks for. A bar is cleared when the work ends."""
    if callable(progress) or not progress:
        yield progress if callable(progress) else None
        return

    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    with tqdm(total=1.0, leave=False, bar_format=layout, miniters=0) as bar:

        def show(stage: str, fraction: float) -> None:
            if stage != bar.desc:
                bar.set_description_str(stage, refresh=False)
                bar.reset()
            bar.update(min(fraction, 1.0) - bar.n)

        yield show
