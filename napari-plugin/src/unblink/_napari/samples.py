"""Simulated tables for File > Open Sample."""

from __future__ import annotations

from typing import TYPE_CHECKING

from unblink._analyses import simulate
from unblink._napari.layer_state import LayerData
from unblink._napari.placement import Placement
from unblink._napari.result_layers import result_layers

if TYPE_CHECKING:
    from unblink._analyses import Layout


def clusters() -> list[LayerData]:
    return _sample("clusters")


def random() -> list[LayerData]:
    return _sample("random")


def fibers() -> list[LayerData]:
    return _sample("fibers")


def _sample(layout: Layout) -> list[LayerData]:
    result = simulate(layout=layout, molecules=1000, noise_fraction=0.1, frame_rate=25)
    data, keywords, kind = result_layers(result, Placement())["table"]
    return [(data, keywords | {"name": f"simulated {layout}"}, kind)]
