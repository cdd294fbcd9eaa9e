"""The first tab: the layer, how it is read, the analysis and its options."""

from __future__ import annotations

from collections.abc import Callable

from napari import Viewer
from napari.layers import Points
from qtpy.QtCore import Qt
from qtpy.QtWidgets import QCheckBox, QWidget

from unblink import _core
from unblink._napari.calibration import Calibration
from unblink._napari.controls import Choice, Form, Text, button, row, scrolling, stack, tooltip
from unblink._napari.fields import PartnerField, RegionField
from unblink._napari.layer_choice import LayerChoice
from unblink._napari.layer_state import SOURCE_KEY, LayerState
from unblink._napari.mapping import best_header, mapping_of
from unblink._napari.mapping_panel import MappingPanel
from unblink._napari.option_form import OptionForm
from unblink._napari.placement import Placement
from unblink._napari.run import Outcome, Request

_REGION_COLORS = "#56B4E9", "#CC79A7"


class SetupPanel(QWidget):
    def __init__(
        self, viewer: Viewer, open_table: Callable[[], None], open_results: Callable[[], None]
    ) -> None:
        super().__init__()
        self._viewer = viewer
        self._catalogue = _core.catalogue()
        self.layer = LayerChoice(viewer, Points)
        self.open = button("Open…", "Open a localization table as a Points layer.", open_table)
        self.open_results = button(
            "Open saved results…", "Show a folder of results that Unblink wrote.", open_results
        )
        self.mapping = MappingPanel()
        self.analysis = Choice()
        for place, analysis in enumerate(self._catalogue):
            self.analysis.addItem(_core.title_of_analysis(analysis.name), analysis.name)
            self.analysis.setItemData(place, tooltip(analysis.summary), Qt.ItemDataRole.ToolTipRole)
        self._summary = Text()
        self.use_layer = QCheckBox("Start from the layer")
        self.options = OptionForm(viewer)

        self._source_file: str | None = None
        self.earlier: Outcome | None = None
        self._earlier_text = Text(accent="#56B4E9")
        self.start_anew = button(
            "Start from a layer", "Leave that result, and link anew.", lambda: self.go_on(None)
        )

        self._source, task = QWidget(), QWidget()
        Form(self._source).add("Points layer", row(self.layer, self.open), "The points to analyse.")
        Form(task).add("Analysis", self.analysis, "What to find out. Start with the first.")
        origins = self._source, self.mapping, self._earlier_text, self.start_anew
        parts = task, self._summary, self.use_layer, self.options, self.open_results
        stack(self, scrolling(*origins, *parts))

        self.layer.changed.connect(self._show_layer)
        self.mapping.changed.connect(self._show_table)
        self.analysis.currentIndexChanged.connect(self._show_analysis)
        self.options.wants_layer.connect(self._add_region_layer)
        if isinstance(viewer.layers.selection.active, Points):
            self.layer.choose(viewer.layers.selection.active)
        self._show_layer()
        self._show_analysis()
        self.go_on(None)

    def go_on(self, earlier: Outcome | None) -> None:
        """From this result in the next run, or from the chosen layer again."""
        self.earlier = earlier
        for part in self._source, self.mapping:
            part.setVisible(earlier is None)
        self.start_anew.setVisible(earlier is not None)
        self._earlier_text.say(
            f'Going on from the result of "{earlier.name}". Choose another region or model. Its '
            "molecules are used again, and an empty field stays as it was for them."
            if earlier
            else ""
        )
        self._show_table()

    def input_layer(self) -> Points | None:
        """None if the analysis does without."""
        if self.earlier:
            return None
        is_asked_for = self.use_layer.isChecked() and not self.use_layer.isHidden()
        needed = self._chosen_analysis().needs_table or is_asked_for
        if needed and self.layer.chosen is None:
            raise _core.DataError(
                "There is no Points layer. Press Open for a localization table, or try "
                "File > Open Sample > Unblink."
            )
        return self.layer.chosen if needed else None

    def partner_layers(self) -> list[Points]:
        """Those that show the second colour, if the analysis has one."""
        field, first = self.options.fields.get("partner"), self.layer.chosen
        if not isinstance(field, PartnerField) or not isinstance(first, Points):
            return []
        if isinstance(field.choice.chosen, Points):
            return [field.choice.chosen]
        source = first.metadata.get(SOURCE_KEY)
        return [
            layer
            for layer in self._viewer.layers
            if isinstance(layer, Points) and layer is not first and "molecule" not in layer.features
            if source is not None and layer.metadata.get(SOURCE_KEY) == source
        ]

    def request(self) -> Request:
        analysis, options = self._chosen_analysis(), self.options.values()
        if (layer := self.input_layer()) is None:
            return Request(analysis, options, earlier=self.earlier)
        return Request(analysis, options, LayerState.of(layer).copy(), self.mapping.mapping())

    def _chosen_analysis(self) -> _core.Analysis:
        return self._catalogue[self.analysis.currentIndex()]

    def _show_layer(self) -> None:
        layer = self.layer.chosen
        self.mapping.show_layer(layer)
        # A region that was drawn on one table must not be used for another unasked.
        source = layer.metadata.get(SOURCE_KEY) if isinstance(layer, Points) else None
        if None not in (source, self._source_file) and source != self._source_file:
            self.options.forget_regions()
        self._source_file = source or self._source_file

    def _show_table(self) -> None:
        layer = self.layer.chosen
        if self.earlier or not isinstance(layer, Points):
            self.options.show_table(None, None)
            return
        mapping = mapping_of(layer)
        mapped = {"x": True, "y": True, "frame": mapping.frame, "uncertainty": mapping.precision}
        headers = [name for name, source in mapped.items() if source]
        if mapping.z or best_header(map(str, layer.features.columns), _core.Role.Z):
            headers.append("z")
        self.options.show_table(headers, layer.features)

    def _show_analysis(self) -> None:
        analysis = self._chosen_analysis()
        self._summary.say(analysis.summary)
        self.use_layer.setVisible(not analysis.needs_table and bool(analysis.table_help))
        self.use_layer.setToolTip(tooltip(analysis.table_help))
        self.options.show_analysis(analysis)

    def _add_region_layer(self, field: RegionField) -> None:
        placement, width = Placement(), 10.0
        self._viewer.dims.ndisplay = 2  # napari draws shapes only in a flat view.
        if self.earlier:
            placement, (left, _, right, _) = self.earlier.placement, self.earlier.scene.extent
            width = (right - left) / placement.lengths.x / 300
        elif isinstance(layer := self.layer.chosen, Points):
            if not layer.visible:  # napari would slice all its points anew.
                layer.visible = True
            mapping = mapping_of(layer)
            placement = Placement.of(LayerState.of(layer), mapping, Calibration())
            low, high = layer.extent.world[:, mapping.x.index]
            width = (high - low) / 300 if high > low else 1
        regions = [f for f in self.options.fields.values() if isinstance(f, RegionField)]
        shapes = self._viewer.add_shapes(
            name=field.label,
            ndim=len(placement.units),
            units=placement.units,
            edge_width=float(width),
            edge_color=_REGION_COLORS[regions.index(field) % len(_REGION_COLORS)],
            face_color="transparent",
        )
        shapes.mode = "add_polygon"
        field.choice.choose(shapes)
