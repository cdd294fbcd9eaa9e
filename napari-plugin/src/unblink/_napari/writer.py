"""Saves a Points layer as ThunderSTORM CSV."""

from __future__ import annotations

import json
from pathlib import Path

import napari

from unblink._analyses import convert
from unblink._core import DataError, Error, OptionError, has_lengths_in_pixels
from unblink._napari.calibration import calibrate
from unblink._napari.columns import layer_columns, layer_table
from unblink._napari.layer_state import SOURCE_KEY, LayerData, LayerState
from unblink._napari.mapping import chosen_mappings, guess_mapping, mapping_of
from unblink._napari.messages import warn
from unblink._napari.placement import Placement
from unblink._napari.run import assumed_unit


def write_layers(path: str, layers: list[LayerData]) -> list[str]:
    """A Shapes layer that is saved along goes into NAME-region.geojson, for `--roi`."""
    try:
        return _write(path, layers)
    except (DataError, OptionError) as error:
        # napari takes any ValueError to mean that there is no writer, and drops its message.
        raise Error(str(error)) from None


def _write(path: str, layers: list[LayerData]) -> list[str]:
    states = {kind: LayerState.from_keywords(data, keywords) for data, keywords, kind in layers}
    points = states["points"]
    # napari hands over the data, and not the layer.
    layer = next((layer for layer in chosen_mappings if layer.data is points.data), None)
    mapping = guess_mapping(points) if layer is None else mapping_of(layer)
    lengths = calibrate(points, mapping)
    table = layer_table(points, layer_columns(points, mapping, lengths))
    pixel_size = lengths.pixel if has_lengths_in_pixels(list(table)) else None
    result = convert(table, pixel_size=pixel_size, numbers_only=True)
    placement = Placement.of(points, mapping, lengths)
    region = placement.region(states["shapes"]) if "shapes" in states else None

    target = Path(path)
    region_file = target.with_name(f"{target.stem}-region.geojson")
    _refuse_inputs(target, points)
    if region and region_file.exists():
        # napari asks before it replaces the file that was named, but knows nothing of this one.
        raise DataError(f"cannot write {region_file}: it exists. Choose another name")
    result.tables["table"].write(target)
    if region:
        region_file.write_text(json.dumps(region) + "\n", "utf-8")
    for warning in [*assumed_unit(points, lengths), *result.warnings]:
        warn(warning)
    return [path, str(region_file)] if region else [path]


def _refuse_inputs(target: Path, points: LayerState) -> None:
    sources = [points.source]
    if viewer := napari.current_viewer():
        for layer in viewer.layers:
            sources += [layer.source.path, layer.metadata.get(SOURCE_KEY)]
    for source in filter(None, sources):
        if target.exists() and Path(source).exists() and target.samefile(source):
            raise DataError(f"cannot write {target}: a layer was read from it. Choose another name")
