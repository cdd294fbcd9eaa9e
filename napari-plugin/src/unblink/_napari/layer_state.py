"""What is needed of a layer, apart from the layer, so that another thread can work on it."""

from __future__ import annotations

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from napari.layers import Layer
from napari.utils.transforms import CompositeAffine
from numpy.typing import NDArray

from unblink._core import DataError

# The data, the keywords and the type, as napari's readers and writers pass a layer.
LayerData: TypeAlias = tuple[Any, dict[str, Any], str]

SOURCE_KEY = "unblink_source"  # In a layer's metadata: the table that it came from.
# There too: by how much the layer was moved along y and x, so that it lies on the camera's image.
SHIFT_KEY = "unblink_shift"
_STEPS = ("scale", "translate", "rotate", "shear")


@dataclass(frozen=True)
class LayerState:
    """Axes are counted from the end, as napari aligns them: -1 is usually x, and -2 is y."""

    name: str
    data: Any
    features: pd.DataFrame
    to_world: NDArray[np.float64]  # The last column is the offset.
    units: tuple[Any, ...]
    axis_labels: tuple[str, ...]
    source: str | None
    shape_types: tuple[str, ...]
    shift: tuple[float, float]  # It is not in to_world, so that positions stay the table's own.

    @classmethod
    def of(cls, layer: Layer) -> LayerState:
        """Shares the layer's arrays."""
        keys = ("name", "features", "units", "axis_labels", "metadata", "shape_type", *_STEPS)
        keywords = {key: getattr(layer, key) for key in keys if hasattr(layer, key)}
        return cls.from_keywords(layer.data, keywords | {"affine": layer.affine.affine_matrix})

    @classmethod
    def from_keywords(cls, data: Any, keywords: Mapping[str, Any]) -> LayerState:
        steps = CompositeAffine(**{step: np.asarray(keywords[step]) for step in _STEPS})
        shift = keywords["metadata"].get(SHIFT_KEY, (0.0, 0.0))
        to_world = (keywords["affine"] @ steps.affine_matrix)[:-1]
        to_world[-2:, -1] -= shift
        return cls(
            name=keywords["name"],
            data=data,
            features=keywords["features"],
            to_world=to_world,
            units=tuple(keywords["units"]),
            axis_labels=tuple(keywords["axis_labels"]),
            source=keywords["metadata"].get(SOURCE_KEY),
            shape_types=tuple(keywords.get("shape_type", ())),
            shift=shift,
        )

    @property
    def axes(self) -> range:
        return range(-len(self.units), 0)

    def copy(self) -> LayerState:
        """Later edits of the layer do not reach the copy."""
        return replace(self, data=deepcopy(self.data), features=self.features.copy())

    def unit_length(self, axis: int) -> float | None:
        """The axis's unit in nm, if it is a length."""
        unit = self.units[axis]
        if not unit.is_compatible_with("nm"):
            return None
        # Pint makes a micrometre 999.9999999999999 nm.
        return float(f"{(1 * unit).to('nm').magnitude:.12g}")

    def step(self, axis: int) -> float:
        """The length in the world of one unit of the data."""
        return float(np.linalg.norm(self.to_world[:, :-1][:, axis]))

    def error(self, problem: str) -> DataError:
        return DataError(f'The layer "{self.name}" {problem}')
