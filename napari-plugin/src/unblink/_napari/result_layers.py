"""The layers that show a result. They go by its tables' roles, and not by the analysis."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import hsv_to_rgb
from numpy.typing import NDArray

from unblink._core import Role
from unblink._napari.layer_state import LayerData
from unblink._napari.mapping import best_header
from unblink._napari.placement import Placement
from unblink._napari.reader import DOT_SIZE, RAW_STYLE, features_from
from unblink._result import Result
from unblink._roles import standard_rows, tables_by_role
from unblink._table import Table

_X, _Y = "x [nm]", "y [nm]"
_OUTLINE = "#E69F00"
# A circle of this many standard errors across holds the true position 95 times in 100.
_DIAMETER_95 = 2 * 2.448
_GOLDEN_RATIO = 0.618034
_MEMBER_SIZE = 45  # In nm.
_DOUBLINGS_SHOWN = 2  # Of the density, on each side of its mean.


def molecule_colors(ids: Any) -> NDArray[np.float32]:
    """Hues far apart for ids that are close. They show on a dark and on a light canvas."""
    hues = np.asarray(ids) * _GOLDEN_RATIO % 1
    colors = np.ones((len(hues), 4), np.float32)
    colors[:, :3] = hsv_to_rgb(np.stack(np.broadcast_arrays(hues, 0.75, 0.88), axis=-1))
    return colors


def result_layers(result: Result, placement: Placement) -> dict[str, LayerData]:
    """By what they show, from the bottom layer to the top one."""
    tables = tables_by_role(result._core)
    layers = {}
    for name, role in result.roles.items():
        table = result.tables[name]
        if role == "region":
            layers["region analysed"] = _outline(table, placement)
        elif role == "density":
            layers["density"] = _density(table, placement)
        elif role == "membership":
            layers |= _clustered(table, tables["clusters"], placement)
        elif role == "product":
            layers[name] = points_layer(features_from(table), placement)
        elif role == "truth":
            layers[name] = points_layer(
                features_from(table), placement, face_color=_OUTLINE, visible=False
            )
    if "molecules" in tables:
        linked = _linked(standard_rows(result._core), tables["molecules"], placement)
        if result._entry.traits.subject == "clusters" and "membership" in layers:
            for _, keywords, _ in linked.values():
                keywords["visible"] = False  # Their colours would bury those of the clusters.
        layers |= linked
    elif result.options.get("undrift"):
        # The region and the clusters lie among these, and not among the layer's own points.
        rows = features_from(standard_rows(result._core))
        layers["localizations"] = points_layer(rows, placement)
    return layers


def points_layer(rows: pd.DataFrame, placement: Placement, **style: Any) -> LayerData:
    rows = rows.reset_index(drop=True)
    data = placement.coordinates(rows[_X].to_numpy(), rows[_Y].to_numpy())
    if len(placed := np.flatnonzero(np.isfinite(data).all(axis=1))) < len(data):
        data, rows = data[placed], rows.take(placed).reset_index(drop=True)
    if "face_color" in style:
        style.setdefault("border_color", style["face_color"])  # It shows in a small dot.
    keywords = {"features": rows, "size": DOT_SIZE, **RAW_STYLE, **placement.keywords(), **style}
    return data, keywords, "points"


def _linked(localizations: Table, found: Table, placement: Placement) -> dict[str, LayerData]:
    rows = features_from(localizations)
    linked, background = rows[rows["molecule"] > 0], rows[rows["molecule"] == 0]
    molecules = features_from(found)
    error = molecules[best_header(found, Role.UNCERTAINTY)].to_numpy()
    colors = molecule_colors(molecules["id"])
    layers = {
        "background": points_layer(background, placement, symbol="x", size=2 * DOT_SIZE),
        "localizations": points_layer(
            linked, placement, face_color=molecule_colors(linked["molecule"])
        ),
        "molecules": points_layer(
            molecules,
            placement,
            size=_DIAMETER_95 * error,
            face_color=colors * np.array([1, 1, 1, 0.2], np.float32),
            border_color=colors,
            border_width=0.06,
            # With depth testing, a circle would hide the circles that it overlaps.
            blending="translucent_no_depth",
        ),
    }
    return {name: layer for name, layer in layers.items() if len(layer[0]) > 0}


def _clustered(membership: Table, clusters: Table, placement: Placement) -> dict[str, LayerData]:
    members, centres = features_from(membership), features_from(clusters)
    colors = molecule_colors(members["cluster"])
    colors[members["cluster"] == 0, :3] = 0.6
    colors[:, 3] = 0.45  # The molecules' own layers lie above, and must still show.
    rings = molecule_colors(centres["id"])
    # Results of the first release have only the standard deviation.
    diameters = centres.get("diameter [nm]", _DIAMETER_95 * centres["size [nm]"])
    layers = {
        "membership": points_layer(
            members,
            placement,
            size=_MEMBER_SIZE,
            face_color=colors,
            border_width=0,
            blending="translucent_no_depth",
        ),
        "clusters": points_layer(
            centres,
            placement,
            size=diameters.to_numpy() + _MEMBER_SIZE,
            face_color="transparent",
            border_color=rings,
            border_width=0.04,
            blending="translucent_no_depth",
        ),
    }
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
        blending="translucent_no_depth",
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
