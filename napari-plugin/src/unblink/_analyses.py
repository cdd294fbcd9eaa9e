"""One typed function for each analysis. A test keeps their keywords equal to the catalogue's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias

from unblink._catalogue import call, documented
from unblink._progress import Progress
from unblink._result import Result

if TYPE_CHECKING:
    from unblink._table import TableLike

Activation: TypeAlias = Literal["auto", "exponential", "steady"]


@documented
def correct(
    table: TableLike,
    *,
    frame_rate: float | None = None,
    pixel_size: float | None = None,
    window: Sequence[float] | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    noise_fraction: float | None = None,
    dark_states: int | None = None,
    miss_probability: float | None = None,
    precision_scale: float | None = None,
    precision: float | None = None,
    activation: Activation = "auto",
    seed: int = 0,
    threads: int | None = None,
    progress: Progress = False,
) -> Result:
    """Turn localizations into molecules, with their blinking.

    Returns all that `kinetics` does, and two tables: "molecules", and "localizations", which is
    the input with each row's molecule. An option left at None is found from the table.
    Rectangles are (x0, y0, x1, y1).
    """
    return call("correct", locals())


@documented
def kinetics(
    table: TableLike,
    *,
    frame_rate: float | None = None,
    pixel_size: float | None = None,
    window: Sequence[float] | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    noise_fraction: float | None = None,
    dark_states: int | None = None,
    miss_probability: float | None = None,
    precision_scale: float | None = None,
    precision: float | None = None,
    activation: Activation = "auto",
    seed: int = 0,
    threads: int | None = None,
    quick: bool = False,
    progress: Progress = False,
) -> Result:
    """Measure the blinking, the molecule count and the background.

    Returns estimates with 95% intervals, and curves by which to judge them. An option left at
    None is found from the table. Rectangles are (x0, y0, x1, y1).
    """
    return call("kinetics", locals())


@documented
def simulate(
    table: TableLike | None = None,
    *,
    layout: Literal["random", "clusters", "fibers"] = "clusters",
    molecules: int = 500,
    window: Sequence[float] | None = None,
    clustered_fraction: float = 0.8,
    molecules_per_cluster: int = 20,
    cluster_size: float = 50,
    fibers: int = 8,
    pixel_size: float | None = None,
    frame_rate: float = 25,
    last_frame: int | None = None,
    activation: Activation = "auto",
    activation_rate: float = 0.004,
    bleach_rate: float = 3,
    dark_rates: float | Sequence[float] = (6,),
    return_rates: float | Sequence[float] = (1,),
    miss_probability: float = 0,
    precision: float = 17,
    precision_scale: float = 1,
    noise_fraction: float = 0,
    seed: int = 0,
    progress: Progress = False,
) -> Result:
    """Make a localization table whose truth is known.

    Returns three tables: "table", as ThunderSTORM would export it; "truth", with each row's
    molecule; and "proteins". The estimates are the true values.
    """
    return call("simulate", locals())


@documented
def convert(
    table: TableLike, *, pixel_size: float | None = None, progress: Progress = False
) -> Result:
    """Rewrite a table with ThunderSTORM's column names, and lengths in nm.

    Returns one table, "table".
    """
    return call("convert", locals())
