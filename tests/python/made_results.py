"""Saved results with parts added by hand, so that what must be drawn is known exactly."""

import json

import numpy as np
import pandas as pd

import unblink
from helpers import X, Y

Z = "z [nm]"
RADII, HEIGHTS = np.array([10.0, 20, 30, 50, 80, 120]), np.array([25.0, 75, 125, 175])
# The edges of the cells that leave the band: left, right, bottom and top.
ABOVE, BELOW = (5, 25, 100, 200), (65, 100, 0, 50)


def known_map():
    """Half as much again in `ABOVE`, half in `BELOW`, and no value in the far corner."""
    r, t = (grid.ravel() for grid in np.meshgrid(RADII, HEIGHTS))
    theory = 2 * np.pi * r**2 * t
    factor = np.select([(r < 25) & (t > 100), (r == 80) & (t < 50)], [1.5, 0.5], 1)
    factor[-1] = np.nan
    columns = {"r": r, "t": t, "estimate": factor * theory, "theory": theory}
    return pd.DataFrame(columns | {"low": 0.8 * theory, "high": 1.2 * theory})


def add_parts(folder, *, maps=(), tables=(), estimates=(), group="columns"):
    """Each is a mapping by name. An estimate is its value and unit."""
    index = json.loads((folder / "result.json").read_text("utf-8"))
    (folder / "curves").mkdir(exist_ok=True)
    for name, rows in dict(maps).items():
        unblink.Table(rows).write(folder / "curves" / f"{name}.csv")
        index["curves"][name] = {
            "title": f"The {name} map",
            "x_label": "Radius (nm)",
            "y_label": "Half height (nm)",
            "value_label": "Neighbours",
            "log_x": False,
            "log_y": False,
            "group": group,
            "checksum": None,
        }
    for name, rows in dict(tables).items():
        unblink.Table(rows).write(folder / f"{name}.csv")
        role = index["tables"].get(name, {"role": "details"})["role"]
        index["tables"][name] = {"role": role, "checksum": None}
    for name, (value, unit) in dict(estimates).items():
        index["estimates"][name] = {"value": value, "low": None, "high": None, "unit": unit}
        meaning = {"label": name.capitalize(), "scale": "positive", "origin": "measured"}
        index["meanings"][name] = meaning | {"group": group, "usable": True}
    (folder / "result.json").write_text(json.dumps(index), "utf-8")
    return unblink.load(folder)


def two_domains(molecules, *, is_axis=True):
    """Along x in the left half of the field, and along y in the right."""
    is_left = molecules[X] < molecules[X].median()
    places = molecules[[name for name in ("id", X, Y, Z) if name in molecules]]
    return places.assign(ux=1.0 * is_left, uy=1.0 * ~is_left, uz=0.0, is_axis=int(is_axis))
