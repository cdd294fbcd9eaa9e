"""One analysis, from copies of layers to a result with its layers. Nothing here touches Qt."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from napari.layers import Layer

from unblink import _core
from unblink._analyses import convert
from unblink._catalogue import run
from unblink._napari.calibration import Calibration, calibrate
from unblink._napari.columns import Column, layer_columns, layer_table
from unblink._napari.layer_state import SHIFT_KEY, SOURCE_KEY, LayerState
from unblink._napari.mapping import LayerMapping, MappedLayer
from unblink._napari.placement import Placement
from unblink._napari.python_call import python_call
from unblink._napari.reader import channels_in
from unblink._napari.result_layers import result_layers
from unblink._progress import ProgressCallback
from unblink._result import Result, load
from unblink._table import Table, read_table

# napari needs about two seconds per million points to take in a visible layer.
MOST_POINTS_SHOWN = 200_000
_FIND_FRAMES = "If a feature or an axis holds them, choose it under Frame."
_MAPPING_LABELS = {"frame_column": "Frame", "uncertainty_column": "Precision", "z_column": "z"}


@dataclass(eq=False)
class Outcome:
    name: str  # Of the layer analysed.
    source: str | None
    result: Result
    scene: _core.Scene
    placement: Placement
    python: str
    notices: list[str]  # Warnings about the layer, which are also shown as notifications.
    notes: list[str] = field(default_factory=list)  # About how it is shown.
    layers: dict[str, Layer] = field(default_factory=dict)
    input_layer: Layer | None = None

    def replaces_input(self) -> bool:
        """The points that were analysed would bury its molecules, or lie beside its own."""
        molecules = self.layers.get("molecules")
        return bool(
            self.result.options.get("undrift") or (molecules is not None and molecules.visible)
        )

    def warnings(self, weight: str) -> list[str]:
        own = {"doubt": self.notices, "note": self.notes}.get(weight, [])
        found = (d.message for d in self.result.diagnostics if d.weight == weight)
        return [*own, *(with_labels(text, self.result._entry.options) for text in found)]


@dataclass(frozen=True)
class Request:
    analysis: _core.Analysis
    options: dict[str, Any]  # Only those that were set. A region may be a Shapes layer's state.
    points: LayerState | None = None
    mapping: LayerMapping | None = None
    earlier: Outcome | None = None  # To go on from, in place of a layer.


def assumed_unit(points: LayerState, lengths: Calibration) -> list[str]:
    warning = (
        f'The layer "{points.name}" has no unit, so its positions were taken to be in nm. '
        "If they are not, enter the Pixel size in Unblink."
    )
    return [warning] if lengths.is_assumed else []


def perform(request: Request, progress: ProgressCallback) -> Outcome:
    progress("Reading the layer", 0)
    analysis, points, mapping = request.analysis, request.points, request.mapping
    if request.earlier:
        return _go_on(request, request.earlier, progress)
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
        if points.source and (same := _same_file(points.source, table, lengths.pixel, progress)):
            table, origin = same[0], Path(points.source)
            if same[1] is not None and analysis.needs_table and "channel_column" not in options:
                options.setdefault("channel", same[1])
        if lengths.pixel and _core.has_lengths_in_pixels(list(table)):
            options["pixel_size"] = lengths.pixel
        notices = assumed_unit(points, lengths)
        if mapping.frame is None and analysis.traits.fits_blinking:
            problem = f'The layer "{points.name}" has no frames, so its blinking was not measured.'
            notices.append(f"{problem} {_FIND_FRAMES}")

    partner = _read_partner(options, origin, notices, progress)
    result = _run(request, table, options, placement, progress)
    progress("Making the layers", 0)
    is_drawn = table is not None and not analysis.traits.only_describes
    scene = _core.scene_of(result._core, table._core if table and is_drawn else None)
    outcome = Outcome(
        name=points.name if points else analysis.name,
        source=points.source if points else None,
        result=result,
        scene=scene,
        placement=_placed(result, scene, placement) if points else _in_nm(scene),
        python=python_call(analysis.name, origin, options, partner),
        notices=notices,
    )
    _make_layers(outcome, not result.options.get("undrift"), progress)
    return outcome


def _read_partner(
    options: dict[str, Any], origin: object, notices: list[str], progress: ProgressCallback
) -> tuple[str, list[Column]] | None:
    """Replaces a partner's layer in `options` by its file, or else by its table.

    In the second case, returns the layer's name and the columns that were made of it.
    """
    if not isinstance(layer := options.get("partner"), MappedLayer):
        return None
    points, lengths = layer.points, calibrate(layer.points, layer.mapping)
    columns = layer_columns(points, layer.mapping, lengths)
    options["partner"] = table = layer_table(points, columns)
    same = _same_file(points.source, table, lengths.pixel, progress) if points.source else None
    notices += assumed_unit(points, lengths)
    is_in_pixels = lengths.pixel and _core.has_lengths_in_pixels(list(same[0] if same else table))
    if is_in_pixels and options.setdefault("pixel_size", lengths.pixel) != lengths.pixel:
        raise points.error("has another pixel size than the first colour's layer.")
    if same is None:
        return points.name, columns
    options["partner"] = points.source
    if same[1] is not None:
        options.setdefault("partner_channel", same[1])
        if Path(str(points.source)) == origin:
            del options["partner"]
    return None


def reopen(folder: Path, progress: ProgressCallback) -> Outcome:
    """A saved result, with its layers in nm."""
    result = load(folder, progress=progress)
    scene = _core.scene_of(result._core, None)
    outcome = Outcome(
        name=folder.name,
        source=None,
        result=result,
        scene=scene,
        placement=_in_nm(scene),
        python=f"import unblink\n\nresult = unblink.load({str(folder)!r})\n",
        notices=[],
    )
    _make_layers(outcome, False, progress)
    return outcome


def _go_on(request: Request, earlier: Outcome, progress: ProgressCallback) -> Outcome:
    options = dict(request.options)
    result = _run(request, earlier.result, options, earlier.placement, progress)
    scene = _core.scene_of(result._core, None)
    outcome = Outcome(
        name=earlier.name,
        source=earlier.source,
        result=result,
        scene=scene,
        placement=_placed(result, scene, earlier.placement),
        python=python_call(request.analysis.name, earlier.python, options),
        notices=[],
        input_layer=earlier.input_layer,
    )
    shows_rows = "table" in earlier.layers or result.options.get("undrift")
    _make_layers(outcome, not shows_rows, progress)
    return outcome


def _in_nm(scene: _core.Scene) -> Placement:
    """For a result that lies over no layer."""
    return Placement(depth=("nm", 1) if "depth" in scene.colourings else None)


def _placed(result: Result, scene: _core.Scene, placement: Placement) -> Placement:
    """A result in three dimensions is shown so, even if its layer has z only as a feature."""
    is_deep = result.options.get("dimensions") == 3 or result._entry.traits.subject == "columns"
    return placement.deepened() if is_deep and "depth" in scene.colourings else placement


def _run(
    request: Request,
    table: Table | Result | None,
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
        message = with_labels(str(error), request.analysis.options)
        if request.points:
            message = message.replace("input table", f'The layer "{request.points.name}"', 1)
        raise type(error)(message) from None


def _same_file(
    path: str, table: Table, pixel_size: float | None, progress: ProgressCallback
) -> tuple[Table, str | None] | None:
    """The layer's file if neither has changed, and its channel if the layer is one of several.

    Results then name the file, and count its lines.
    """
    try:
        file = read_table(path, progress=progress)
        ours = convert(table, pixel_size=pixel_size).tables["table"]
        channel = None
        if "channel" in ours and ours.rows < file.rows:
            channel = channels_in(pd.Series(ours["channel"][:1]))[0]
        its = convert(file, pixel_size=pixel_size, channel=channel).tables["table"]
    except _core.DataError:
        return None
    return (file, channel) if ours == its else None


def _make_layers(outcome: Outcome, is_over_input: bool, progress: ProgressCallback) -> None:
    layers = result_layers(outcome.result, outcome.placement, is_over_input)
    for role, (data, keywords, kind) in layers.items():
        if progress("Making the layers", 0) is False:
            raise _core.Cancelled("cancelled")
        metadata = {SOURCE_KEY: outcome.source, SHIFT_KEY: outcome.placement.shift}
        keywords |= {"name": f"{role} ({outcome.name})", "metadata": metadata}
        if len(data) > MOST_POINTS_SHOWN and keywords.get("visible", True):
            keywords["visible"] = False
            outcome.notes.append(
                f'The layer "{keywords["name"]}" is hidden, since napari is slow to draw '
                f"{len(data):,} points. Click its eye to show it, or press Show images."
            )
        outcome.layers[role] = Layer.create(data, keywords, kind)


def with_labels(message: str, specs: Iterable[_core.OptionSpec]) -> str:
    """People know an option by its field's label, and the mapping has fields for some."""
    labels = {spec.key: _MAPPING_LABELS.get(spec.key, spec.label) for spec in specs}
    return _core.respell_keys(message, {key: f'"{label}"' for key, label in labels.items()})
