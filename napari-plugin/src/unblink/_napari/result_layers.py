"""The layers that show a result. They go by its tables' roles, and not by the analysis."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import hsv_to_rgb, to_rgba, to_rgba_array
from numpy.typing import NDArray

from unblink._napari.layer_state import LayerData
from unblink._napari.placement import Placement
from unblink._napari.reader import DOT_SIZE, RAW_STYLE, features_from
from unblink._result import Result
from unblink._roles import standard_rows, tables_by_role
from unblink._table import Table

_X, _Y, _Z = "x [nm]", "y [nm]", "z [nm]"
_OUTLINE = "#E69F00"
_MOLECULE, _UNCLUSTERED, _NOT_ANALYSED = "#56B4E9", "#A0A0A0", "#70708060"
_CHANNELS, _SHARED = ("#00EB46", "#FF3CFF"), "#FFFFFF"  # The first two are as in the report.
# With depth testing, a point would hide the points that it overlaps.
_OVERLAPPING = "translucent_no_depth"
# A circle of this many standard deviations across holds 95% of a Gaussian cluster.
_DIAMETER_95 = 2 * 2.448
_GOLDEN_RATIO = 0.618034
_MOLECULE_SIZE = 16  # In nm.
_MOLECULE_PIXELS = 4, 16  # The least and the most that one takes on the screen.
_DOUBLINGS_SHOWN = 2  # Of the density, on each side of its mean.
_VECTOR_PER_SPACING, _MOST_VECTORS_ACROSS = 0.8, 300  # Chosen by eye.


def molecule_colors(ids: Any) -> NDArray[np.float32]:
    """Hues far apart for ids that are close. They show on a dark and on a light canvas."""
    return _hues(np.asarray(ids) * _GOLDEN_RATIO)


def _hues(turns: Any) -> NDArray[np.float32]:
    hues = np.asarray(turns) % 1
    colors = np.ones((len(hues), 4), np.float32)
    colors[:, :3] = hsv_to_rgb(np.stack(np.broadcast_arrays(hues, 0.75, 0.88), axis=-1))
    return colors


def result_layers(
    result: Result, placement: Placement, is_over_input: bool = True
) -> dict[str, LayerData]:
    """By what they show, from the bottom layer to the top one.

    `is_over_input` says that a layer already shows the localizations, at the same places.
    """
    tables = tables_by_role(result._core)
    if result._entry.traits.subject == "colocalization":
        return _two_colours(tables, placement)
    layers = {}
    for name, role in result.roles.items():
        table = result.tables[name]
        if role == "region":
            layers["region analysed"] = _outline(table, placement)
        elif role == "density":
            layers["density"] = _density(table, placement)
        elif role == "membership":
            layers |= _clustered(tables, placement)
        elif role == "product":
            layers[name] = points_layer(features_from(table), placement)
        elif role == "truth":
            layers[name] = points_layer(
                features_from(table), placement, face_color=_OUTLINE, visible=False
            )
    if "localizations" in tables:
        layers = _with_localizations(layers, result, placement, is_over_input)
    oriented = result.tables.get("orientations", tables.get("product"))
    if oriented is not None and _holds_orientations(oriented):
        layers["orientations"] = _vectors(features_from(oriented), placement)
    return layers


def _two_colours(tables: dict[str, Table], placement: Placement) -> dict[str, LayerData]:
    rows, molecules = features_from(tables["product"]), features_from(tables["molecules"])
    names = np.unique(rows["channel"].to_numpy())

    def colors(points: pd.DataFrame) -> NDArray[np.float64]:
        return to_rgba_array(_CHANNELS)[np.searchsorted(names, points["channel"].to_numpy())]

    layers = {
        "region analysed": _outline(tables["region"], placement),
        "localizations": points_layer(rows, placement, face_color=colors(rows), visible=False),
    }
    if "clusters" in tables:
        centres = features_from(tables["clusters"])
        is_shared = (centres["shared_chance"] > 0.5).to_numpy(int)
        borders = to_rgba_array([_UNCLUSTERED, _SHARED])[is_shared]
        layers["clusters"] = _rings(centres, centres["diameter [nm]"], borders, placement)
    # Added light shows a pair as white.
    layers["molecules"] = _dots(molecules, colors(molecules), placement, "additive")
    return layers


def _with_localizations(
    layers: dict[str, LayerData], result: Result, placement: Placement, is_over_input: bool
) -> dict[str, LayerData]:
    tables = tables_by_role(result._core)
    rows = features_from(standard_rows(result._core))
    if "molecules" in tables:
        layers |= _linked(rows, tables, placement)
    if not is_over_input:
        is_linked = "molecules" in tables
        name = "table" if is_linked else "localizations"
        layers = {name: points_layer(rows, placement, visible=not is_linked), **layers}
    return layers


def points_layer(rows: pd.DataFrame, placement: Placement, **style: Any) -> LayerData:
    rows = rows.reset_index(drop=True)
    data, with_depth = _places(rows, placement), _has_depth(rows, placement)
    if with_depth:
        style["projection_mode"] = "all"
    if len(placed := np.flatnonzero(np.isfinite(data).all(axis=1))) < len(data):
        data, rows = data[placed], rows.take(placed).reset_index(drop=True)
    if "face_color" in style:
        style.setdefault("border_color", style["face_color"])  # It shows in a small dot.
    place = placement.keywords(with_depth=with_depth)
    return data, {"features": rows, "size": DOT_SIZE, **RAW_STYLE, **place, **style}, "points"


def _has_depth(rows: pd.DataFrame, placement: Placement) -> bool:
    return placement.depth is not None and _Z in rows and rows[_Z].dtype.kind in "iuf"


def _places(rows: pd.DataFrame, placement: Placement) -> NDArray[np.float64]:
    data = placement.coordinates(rows[_X].to_numpy(), rows[_Y].to_numpy())
    return np.column_stack([rows[_Z].fillna(0), data]) if _has_depth(rows, placement) else data


def _holds_orientations(table: Table) -> bool:
    names = "ux", "uy", "uz", "is_axis"
    return table.rows > 0 and all(name in table and table[name].dtype != object for name in names)


def _vectors(rows: pd.DataFrame, placement: Placement) -> LayerData:
    """Rods or arrows, centred on their molecules, with the hue of their angle in x and y."""
    is_known = np.isfinite(rows[[_X, _Y, "ux", "uy", "uz"]].to_numpy(float)).all(axis=1)
    rows = rows.take(np.flatnonzero(is_known)).reset_index(drop=True)
    are_axes, with_depth = bool(rows["is_axis"].any()), _has_depth(rows, placement)
    places = _places(rows, placement)
    steps = _places(pd.DataFrame({_X: rows["ux"], _Y: rows["uy"], _Z: rows["uz"]}), placement)
    length = _vector_length(places)
    steps = length * steps[:, -places.shape[1] :]
    turns = np.arctan2(rows["uy"], rows["ux"]) / (np.pi if are_axes else 2 * np.pi)
    style = {
        "features": rows,
        "edge_color": _hues(turns),
        "edge_width": length / (8 if are_axes else 6),
        "vector_style": "line" if are_axes else "arrow",
        "opacity": 1,
        "projection_mode": "all",
    }
    data = np.stack([places - steps / 2, steps], axis=1)
    return data, style | placement.keywords(with_depth=with_depth), "vectors"


def _vector_length(places: NDArray[np.float64]) -> float:
    """About the distance between neighbours, but long enough to show in the whole field."""
    sides = np.sort(np.ptp(places, axis=0))[-2:] if len(places) > 1 else np.zeros(2)
    spacing = np.sqrt(sides.prod() / max(len(places), 1))
    return float(max(_VECTOR_PER_SPACING * spacing, sides[1] / _MOST_VECTORS_ACROSS, DOT_SIZE))


def _molecules(rows: pd.DataFrame, clusters: Any, placement: Placement) -> LayerData:
    """All are equally large, so that the least certain do not stand out."""
    colors = molecule_colors(clusters)
    has_clusters = np.any(np.asarray(clusters) > 0)
    colors[np.asarray(clusters) <= 0] = to_rgba(_UNCLUSTERED if has_clusters else _MOLECULE)
    if "cluster" in rows:
        colors[rows["cluster"] < 0] = to_rgba(_NOT_ANALYSED)
    return _dots(rows, colors, placement, _OVERLAPPING)


def _dots(rows: pd.DataFrame, colors: Any, placement: Placement, blending: str) -> LayerData:
    size = {"size": _MOLECULE_SIZE, "canvas_size_limits": _MOLECULE_PIXELS}
    return points_layer(rows, placement, face_color=colors, blending=blending, **size)


def _rings(centres: pd.DataFrame, diameters: Any, colors: Any, placement: Placement) -> LayerData:
    return points_layer(
        centres,
        placement,
        size=diameters.to_numpy() + 2 * _MOLECULE_SIZE,
        face_color="transparent",
        border_color=colors,
        border_width=0.03,
        blending=_OVERLAPPING,
    )


def _linked(
    rows: pd.DataFrame, tables: dict[str, Table], placement: Placement
) -> dict[str, LayerData]:
    linked, background = rows[rows["molecule"] > 0], rows[rows["molecule"] == 0]
    molecules = features_from(tables["molecules"])
    clusters = pd.Series(0, molecules["id"])
    if membership := tables.get("membership"):
        clusters[membership["id"]] = membership["cluster"]
    layers = {
        "background": points_layer(
            background, placement, symbol="x", size=2 * DOT_SIZE, visible=False
        ),
        "localizations": points_layer(
            linked, placement, face_color=molecule_colors(linked["molecule"]), visible=False
        ),
        "molecules": _molecules(molecules, clusters.to_numpy(), placement),
    }
    return {name: layer for name, layer in layers.items() if len(layer[0]) > 0}


def _clustered(tables: dict[str, Table], placement: Placement) -> dict[str, LayerData]:
    members, centres = features_from(tables["membership"]), features_from(tables["clusters"])
    if placement.depth and _Z not in members and _Z in tables.get("molecules", ()):
        # Clusters that were found in the plane are still shown where their molecules are.
        molecules = features_from(tables["molecules"]).set_index("id")
        members[_Z] = members["id"].map(molecules[_Z])
    if placement.depth and _Z in members and _Z not in centres:
        centres[_Z] = centres["id"].map(members.groupby("cluster")[_Z].mean())
    # Results of the first release have only the standard deviation.
    diameters = centres.get("diameter [nm]", _DIAMETER_95 * centres["size [nm]"])
    layers = {
        "clusters": _rings(centres, diameters, molecule_colors(centres["id"]), placement),
        "membership": _molecules(members, members["cluster"], placement),
    }
    layers["membership"][1]["visible"] = "molecules" not in tables
    return {name: layer for name, layer in layers.items() if len(layer[0]) > 0}


def _density(density: Table, placement: Placement) -> LayerData:
    """Blue where it is sparse, and red where it is dense. It is hidden, as it covers the field."""
    squares = features_from(density)
    shares = (np.log2(squares["relative_density"].to_numpy()) / _DOUBLINGS_SHOWN + 1) / 2
    return points_layer(
        squares,
        placement,
        symbol="square",
        size=squares["side [nm]"].to_numpy(),
        face_color=colormaps["coolwarm"](shares),
        border_width=0,
        antialiasing=0,
        opacity=0.5,
        blending=_OVERLAPPING,
        visible=False,
    )


def _outline(region: Table, placement: Placement) -> LayerData:
    corners = placement.coordinates(region[_X], region[_Y])
    rings = np.split(corners, np.flatnonzero(np.diff(region["outline"])) + 1)
    # As closed paths, which napari need not fill with triangles.
    style = {
        "shape_type": "path",
        "edge_color": _OUTLINE,
        "edge_width": float(np.ptp(corners, axis=0).max()) / 400,
    }
    return [np.vstack([ring, ring[:1]]) for ring in rings], style | placement.keywords(), "shapes"
