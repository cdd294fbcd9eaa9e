#include <array>
#include <string>

#include "bindings.h"
#include "views/figure.h"
#include "views/inspection.h"
#include "views/map_view.h"
#include "views/panels.h"
#include "views/rendering.h"

namespace unblink {
namespace {

using Corners = std::array<double, 4>;
// Safe for functions that touch no Python object.
using WithoutGil = py::call_guard<py::gil_scoped_release>;

Corners CornersIn(const Rectangle& box) { return {box.x0, box.y0, box.x1, box.y1}; }

Rendering RenderByName(const Scene& scene, bool of_molecules, const std::string& colouring,
                       const Corners& view, int width) {
  FigureOptions checked;
  Bind(checked).Assign(
      {{"colour_by", colouring}, {"window", std::vector(view.begin(), view.end())}});
  return Render(scene,
                {of_molecules, checked.colour_by, checked.window.value_or(scene.extent), width});
}

void BindViewParts(const py::module_& module) {
  py::class_<ColourKey::Entry>(module, "KeyEntry")
      .def_readonly("label", &ColourKey::Entry::label)
      .def_readonly("colours", &ColourKey::Entry::colours)
      .def_readonly("end_label", &ColourKey::Entry::end_label);
  py::class_<Rendering>(module, "Rendering")
      .def_property_readonly(
          "shape",
          [](const Rendering& r) { return std::array{r.raster.height, r.raster.width, 3}; })
      .def_property_readonly("pixels",
                             [](const Rendering& r) { return py::bytes(r.raster.pixels); })
      .def_property_readonly("key", [](const Rendering& r) { return r.key.entries; })
      .def_property_readonly("scale_bar", [](const Rendering& r) {
        return std::pair(r.scale_bar.length, r.scale_bar.label);
      });
  py::class_<Inspection>(module, "Inspection")
      .def_readonly("description", &Inspection::description)
      .def_readonly("rows", &Inspection::rows)
      .def_property_readonly("view", [](const Inspection& i) { return CornersIn(i.view); });
}

void BindCurves(py::module_& module) {
  py::class_<MapView::Shade>(module, "Shade")
      .def_readonly("colour", &MapView::Shade::colour)
      .def_readonly("label", &MapView::Shade::label);
  py::class_<MapView::Outline>(module, "Outline")
      .def_readonly("label", &MapView::Outline::label)
      .def_readonly("colour", &MapView::Outline::colour)
      .def_readonly("xs", &MapView::Outline::xs)
      .def_readonly("ys", &MapView::Outline::ys);
  py::class_<MapView>(module, "MapView")
      .def_readonly("x_edges", &MapView::x_edges)
      .def_readonly("y_edges", &MapView::y_edges)
      .def_readonly("cells", &MapView::cells)
      .def_readonly("scale", &MapView::scale)
      .def_readonly("scale_label", &MapView::scale_label)
      .def_readonly("no_value", &MapView::no_value)
      .def_readonly("outlines", &MapView::outlines)
      .def_readonly("remark", &MapView::remark);
  module.def("view_of_map", &ViewOfMap);
  module.def("label_of_theory", [](const Curve& curve) { return LabelOfTheory(curve.group); });
}

}  // namespace

void BindViews(py::module_& module) {
  BindViewParts(module);
  BindCurves(module);
  py::class_<Scene>(module, "Scene")
      .def_property_readonly("is_empty", &Scene::empty)
      .def_property_readonly("has_molecules", [](const Scene& s) { return s.molecules.size() > 0; })
      .def_property_readonly("has_localizations",
                             [](const Scene& s) { return s.localizations.size() > 0; })
      .def_property_readonly("extent", [](const Scene& s) { return CornersIn(s.extent); })
      .def_property_readonly("colourings", &NamesOfColourings)
      .def("title", py::overload_cast<const Scene&, bool>(&TitleOf))
      .def("render", &RenderByName, WithoutGil())
      .def("inspect_molecule", &InspectMolecule)
      .def("inspect_cluster", &InspectCluster);
  module.def("scene_of", &SceneOf, WithoutGil());
  module.def("figure_options", [] {
    FigureOptions defaults;
    return Bind(defaults).Specs();
  });
  module.def("write_figure",
             py::overload_cast<const Result&, const Scene&, const Path&, const OptionValues&>(
                 &WriteFigure),
             WithoutGil());
}

}  // namespace unblink
