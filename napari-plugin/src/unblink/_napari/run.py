"""One analysis, from copies of layers to a result with its layers. Nothing here touches Qt."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from napari.layers import Layer

from unblink import _core
from unblink._analyses import convert
from unblink._catalogue import respell_keys, run
from unblink._napari.calibration import Calibration, calibrate
from unblink._napari.columns import Column, layer_columns, layer_table
from unblink._napari.layer_state import SOURCE_KEY, LayerState
from unblink._napari.mapping import LayerMapping
from unblink._napari.placement import Placement
from unblink._napari.python_call import python_call
from unblink._napari.result_layers import result_layers
from unblink._progress import ProgressCallback
from unblink._result import Result, load
from unblink._table import Table, read_table

# napari needs about two seconds per million points to take in a visible layer.
MOST_POINTS_SHOWN = 200_000
_FIND_FRAMES = "If a feature or an axis holds them, choose it under Frame."


@dataclass(frozen=True)
class Request:
    analysis: _core.Analysis
    options: dict[str, Any]  # Only those that were set. A region may be a Shapes layer's state.
    points: LayerState | None = None
    mapping: LayerMapping | None = None


@dataclass
class Outcome:
    name: str  # Of the layer analysed.
    source: str | None
    result: Result
    placement: Placement
    python: str
    warnings: list[str]
    notices: list[str]  # Warnings about the layer, which are also shown as notifications.
    layers: dict[str, Layer] = field(default_factory=dict)


def assumed_unit(points: LayerState, lengths: Calibration) -> list[str]:
    warning = (
        f'The layer "{points.name}" has no unit, so its positions were taken to be in nm. '
        "If they are not, enter the Pixel size in Unblink."
    )
    return [warning] if lengths.is_assumed else []


def perform(request: Request, progress: ProgressCallback) -> Outcome:
    progress("Reading the layer", 0)
    analysis, points, mapping = request.analysis, request.points, request.mapping
    options = dict(request.options)
    placement, notices = Placement(), []
    table: Table | None = None
    origin: Path | tuple[str, list[Column]] | None = None
    if points and mapping:
        lengths = calibrate(points, mapping)
        placement = Placement.of(points, mapping, lengths)
        columns = layer_columns(points, mapping, lengths)
        table, origin = layer_table(points, columns), (points.name, columns)
        if mapping.precision is None and _core.has_own_conventions(list(table)):
            options["uncertainty_column"] = "none"  # The core would take one stated per axis.
        if points.source and (file := _same_file(points.source, table, lengths.pixel, progress)):
            table, origin = file, Path(points.source)
        if lengths.pixel and _core.has_lengths_in_pixels(list(table)):
            options["pixel_size"] = lengths.pixel
        notices = assumed_unit(points, lengths)
        if mapping.frame is None and analysis.traits.fits_blinking:
            problem = f'The layer "{points.name}" has no frames, so its blinking was not measured.'
            notices.append(f"{problem} {_FIND_FRAMES}")

    result = _run(request, table, options, placement, progress)
    progress("Making the layers", 0)
    outcome = Outcome(
        name=points.name if points else analysis.name,
        source=points.source if points else None,
        result=result,
        placement=placement,
        python=python_call(analysis.name, origin, options),
        warnings=[*notices, *(_with_labels(text, analysis) for text in result.warnings)],
        notices=notices,
    )
    _make_layers(outcome, progress)
    return outcome


def reopen(folder: Path, progress: ProgressCallback) -> Outcome:
    """A saved result, with its layers in nm."""
    result = load(folder, progress=progress)
    outcome = Outcome(
        name=folder.name,
        source=None,
        result=result,
        placement=Placement(),
        python=f"import unblink\n\nresult = unblink.load({str(folder)!r})\n",
        warnings=[_with_labels(text, result._entry) for text in result.warnings],
        notices=[],
    )
    _make_layers(outcome, progress)
    return outcome


def _run(
    request: Request,
    table: Table | None,
    options: dict[str, Any],
    placement: Placement,
    progress: ProgressCallback,
) -> Result:
    """Also replaces the Shapes layers in `options` by their outlines."""
    unit = options.get("roi_pixel_size")  # The core applies it to every region, not only to files.
    for key, value in options.items():
        if isinstance(value, LayerState):
            options[key] = placement.region(
                value, unit if isinstance(unit, int | float) and unit > 0 else 1
            )
    try:
        return run(request.analysis.name, table, options, progress)
    except (_core.OptionError, _core.DataError, _core.NumericalError) as error:
        if request.points and 'the column "frame" is missing' in str(error):
            problem = "has no frames, which are needed to follow the blinking."
            raise request.points.error(f"{problem} {_FIND_FRAMES}") from None
        message = _with_labels(str(error), request.analysis)
        if request.points:
            message = message.replace("input table", f'The layer "{request.points.name}"', 1)
        raise type(error)(message) from None


def _same_file(
    path: str, table: Table, pixel_size: float | None, progress: ProgressCallback
) -> Table | None:
    """The layer's file if neither has changed. Results then name it, and count its lines."""
    try:
        file = read_table(path, progress=progress)
        ours, its = (convert(t, pixel_size=pixel_size).tables["table"] for t in (table, file))
    except _core.DataError:
        return None
    return file if ours == its else None


def _make_layers(outcome: Outcome, progress: ProgressCallback) -> None:
    for role, (data, keywords, kind) in result_layers(outcome.result, outcome.placement).items():
        if progress("Making the layers", 0) is False:
            raise _core.Cancelled("cancelled")
        keywords |= {"name": f"{role} ({outcome.name})", "metadata": {SOURCE_KEY: outcome.source}}
        if len(data) > MOST_POINTS_SHOWN:
            keywords["visible"] = False
            outcome.warnings.append(
                f'The layer "{keywords["name"]}" is hidden, since napari is slow to draw '
                f"{len(data):,} points. Click its eye to show it."
            )
        outcome.layers[role] = Layer.create(data, keywords, kind)


def _with_labels(message: str, analysis: _core.Analysis) -> str:
    return respell_keys(message, {spec.key: f'"{spec.label}"' for spec in analysis.options})
