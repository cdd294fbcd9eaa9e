"""Opens a localization table as a Points layer."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import napari
import npe2
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from qtpy.QtCore import QTimer

from unblink._analyses import convert
from unblink._core import (
    DataError,
    Role,
    camera_image,
    channels_of,
    has_own_conventions,
    parse_column_name,
)
from unblink._napari.calibration import NANOMETRES
from unblink._napari.columns import distinct
from unblink._napari.layer_state import SHIFT_KEY, SOURCE_KEY, LayerData
from unblink._napari.mapping import best_header
from unblink._napari.messages import warn
from unblink._napari.viewer_parts import show_depth
from unblink._progress import Progress
from unblink._table import Table, read_table

DOT_SIZE = 10  # In nm.
RAW_STYLE = {"face_color": "#8C96A3", "border_color": "#8C96A3", "border_width": 0}
# Green and magenta come first, since colour-blind readers can tell them apart.
_CHANNEL_COLORS = "#00C83C", "#FF3CFF", "#00B4F0", "#E6B400", "#FF5A3C", "#A0A0A0"
_SEE_THROUGH = {"blending": "translucent_no_depth", "opacity": 0.6}
_AXES = "z", "y", "x"
_LONGEST_HEADER = 100_000


def get_reader(path: str | list[str]) -> Callable[[str | list[str]], list[LayerData]]:
    """Accepts any file, as the core says better than napari why one cannot be read."""
    return _read_all


def read_layers(path: str, progress: Progress = False) -> tuple[list[LayerData], list[str]]:
    """The layers of a file, and warnings about it."""
    # napari remembers one reader for all of *.csv, so we must open its own files as well.
    if _is_naparis_own(Path(path)):
        layers: list[Any] = npe2.read([path], stack=False, plugin_name="napari")
        named = {"name": Path(path).stem, "metadata": {SOURCE_KEY: str(Path(path).absolute())}}
        return [(data, named | keywords, kind) for data, keywords, kind in layers], []
    source = Path(path).absolute()
    table = read_table(source, progress=progress)
    pixel_size, warnings = _pixel_size(table)
    shift = _shift_to_camera(table, pixel_size)
    if has_own_conventions(list(table)):
        table = _standardized(table, pixel_size)
    x, y = (best_header(table, role) or "" for role in (Role.X, Role.Y))
    x_unit = parse_column_name(x).unit or "nm"
    y_unit = parse_column_name(y).unit or x_unit
    scale = [{**NANOMETRES, "px": pixel_size}[unit] for unit in (y_unit, x_unit)]
    if scale.count(None) == 1:
        raise DataError(f"{path}: only one of x and y is in pixels. Give both the same unit")

    data = np.column_stack([table[y].astype(float), table[x].astype(float)])
    features = features_from(table)
    placed = np.isfinite(data).all(axis=1)
    if not placed.all():
        warnings.append(f"Rows with no position were left out: {np.count_nonzero(~placed)}.")
        data, features = data[placed], features[placed].reset_index(drop=True)
    keywords: dict[str, Any] = {
        "name": source.stem,
        "features": features,
        "metadata": {SOURCE_KEY: str(source)},
        "axis_labels": ("y", "x"),
        "size": DOT_SIZE / (scale[1] or 100),  # Cameras' pixels are about 100 nm.
        **RAW_STYLE,
    }
    if None not in scale:
        data, keywords = _with_depth(data, keywords | {"scale": scale, "units": ("nm", "nm")})
    if any(shift) and None not in scale:
        keywords["translate"] = (0, *shift)[-data.shape[1] :]
        keywords["metadata"] = keywords["metadata"] | {SHIFT_KEY: shift}
    return _by_channel(data, keywords), warnings


def channels_in(column: pd.Series[Any]) -> list[str]:
    """Its distinct values, as the option channel names them."""
    return channels_of(Table({"channel": column.drop_duplicates()})._core)


def has_depth(keywords: Mapping[str, Any]) -> bool:
    return tuple(keywords.get("axis_labels", ())) == _AXES


def _shift_to_camera(table: Table, pixel_size: float | None) -> tuple[float, float]:
    """In nm along y and x, for a table whose positions count from a crop of the camera's image."""
    corner_x, corner_y, x_is_row, aspect = camera_image(table._core)
    pixel = pixel_size or table._core.source.pixel_size
    if not pixel or x_is_row or max(abs(corner_x), abs(corner_y)) < 1:
        return 0, 0
    return -corner_y * pixel * aspect, -corner_x * pixel


def _with_depth(data: NDArray[Any], keywords: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    """A z that is constant, incomplete or in pixels stays a mere feature."""
    features = keywords["features"]
    if (header := best_header(features.columns, Role.Z)) is None:
        return data, keywords
    z, unit = features[header].to_numpy(), parse_column_name(header).unit
    length = NANOMETRES.get(unit) if unit else keywords["scale"][-1]
    if length is None or z.dtype.kind not in "iuf" or not 0 < np.ptp(z) < np.inf:
        return data, keywords
    return np.column_stack([z, data]), keywords | {
        "axis_labels": _AXES,
        "scale": (length, *keywords["scale"]),
        "units": ("nm",) * len(_AXES),
        "projection_mode": "all",
    }


def _by_channel(data: NDArray[Any], keywords: dict[str, Any]) -> list[LayerData]:
    features = keywords["features"]
    header = best_header(features.columns, Role.CHANNEL)
    if header is None or not 1 < features[header].nunique(dropna=False) <= len(_CHANNEL_COLORS):
        return [(data, keywords, "points")]
    layers: list[LayerData] = []
    groups = features.groupby(header, dropna=False).indices.values()
    for rows, color in zip(groups, _CHANNEL_COLORS, strict=False):
        own = features.iloc[rows].reset_index(drop=True)
        name = f"{keywords['name']}, channel {channels_in(own[header])[0]}"
        style = {"name": name, "face_color": color, "border_color": color, **_SEE_THROUGH}
        contents = {"features": own, "metadata": dict(keywords["metadata"])}
        layers.append((data[rows], keywords | style | contents, "points"))
    return layers


def features_from(table: Table) -> pd.DataFrame:
    return table.to_pandas().set_axis(distinct(list(table)), axis="columns")


def _read_all(paths: str | list[str]) -> list[LayerData]:
    layers = []
    for path in [paths] if isinstance(paths, str) else paths:
        read, warnings = read_layers(path)
        layers += read
        for warning in warnings:
            warn(warning)
    viewer = napari.current_viewer()
    if viewer is not None and any(has_depth(keywords) for _, keywords, _ in layers):
        # napari adds the layers only after we return.
        QTimer.singleShot(0, lambda: show_depth(viewer) if viewer.dims.ndim >= len(_AXES) else None)
    return layers


def _is_naparis_own(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            headers = file.readline(_LONGEST_HEADER).strip().split(b",")
    except OSError:
        return False  # The core will say why.
    return path.suffix == ".csv" and {b"axis-0", b"axis-1"} <= set(headers)


def _pixel_size(table: Table) -> tuple[float | None, list[str]]:
    """That which a file states, and the warnings of reading. Raises if x or y is bad."""
    try:
        converted = convert(table)
    except DataError:
        _refuse_other_faults(table)
        asking = "The table is in pixels. Enter their size under Pixel size."
        return None, [*table._core.warnings, asking]
    # Other doubts are raised when the layer is analysed, with the columns that are then chosen.
    warnings = [found.message for found in converted.diagnostics if found.code == "reading"]
    return converted.options["pixel_size"], warnings


def _refuse_other_faults(table: Table) -> None:
    try:
        convert(table, pixel_size=1)
    except DataError as error:
        # A reader cannot ask for options.
        if re.search(r"\w_(column|unit)\b", str(error)):
            raise DataError(f'{error}. Do that with "unblink convert", and open its CSV') from None
        raise


def _standardized(table: Table, pixel_size: float | None) -> Table:
    """With ThunderSTORM's names. Lengths stay in pixels if their size is not known."""
    if pixel_size is not None:
        return convert(table).tables["table"]
    # Those that change with the pixel size are in pixels.
    first, second = (convert(table, pixel_size=size).tables["table"] for size in (1, 2))
    return Table(
        {
            name.replace("[nm]", "[px]") if _differ(values, second[name]) else name: values
            for name, values in first.items()
        }
    )


def _differ(first: NDArray[Any], second: NDArray[Any]) -> bool:
    return first.dtype != object and not np.array_equal(first, second, equal_nan=True)
