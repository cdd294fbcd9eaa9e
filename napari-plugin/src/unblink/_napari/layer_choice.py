"""A drop-down list that follows the viewer's layers of one type."""

from __future__ import annotations

from napari import Viewer
from napari.layers import Layer

from unblink._napari.controls import Choice, Signal


class LayerChoice(Choice):
    """`extras` are entries before the layers, such as "None"."""

    changed = Signal()

    def __init__(self, viewer: Viewer, kind: type[Layer], extras: tuple[str, ...] = ()) -> None:
        super().__init__()
        self._viewer, self._kind = viewer, kind
        self._entries: list[Layer | str] = []
        self._extras = list(extras)
        self._refresh()
        self.currentIndexChanged.connect(self.changed)
        for event in "inserted", "removed", "reordered":
            viewer.layers.events[event].connect(self._refresh)

    @property
    def chosen(self) -> Layer | str | None:
        return self._entries[self.currentIndex()] if self.currentIndex() >= 0 else None

    def choose(self, entry: Layer | str) -> None:
        """Text that is not yet an entry becomes one."""
        if entry not in self._entries:
            self._extras.append(entry)
            self._refresh()
        self.setCurrentIndex(self._entries.index(entry))

    def _refresh(self) -> None:
        before = self.chosen
        layers = [layer for layer in self._viewer.layers if isinstance(layer, self._kind)]
        for layer in layers:
            layer.events.name.connect(self._refresh)
        self._entries = [*self._extras, *layers]
        self.blockSignals(True)
        self.clear()
        self.addItems([*self._extras, *(layer.name for layer in layers)])
        if before in self._entries:
            self.setCurrentIndex(self._entries.index(before))
        elif self._entries:
            self.setCurrentIndex(0)
        self.blockSignals(False)
        if self.chosen is not before:
            self.changed.emit()
