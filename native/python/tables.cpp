#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <pybind11/numpy.h>

#include "bindings.h"
#include "data/table_camera.h"
#include "table/columns/channels.h"
#include "table/columns/formats.h"
#include "table/columns/lookalikes.h"
#include "table/table_limits.h"
#include "unblink/base/threads.h"

namespace unblink {
namespace {

Table MakeTable(const std::vector<std::pair<std::string, py::object>>& named_values,
                TableSource source) {
  std::vector<Column> columns;
  for (const auto& [name, values] : named_values) {
    if (py::isinstance<py::list>(values)) {
      columns.push_back({name, values.cast<Column::Texts>()});
    } else {
      const py::array_t<double, py::array::c_style | py::array::forcecast> array(values);
      columns.push_back({name, Column::Numbers(array.data(), array.data() + array.size())});
    }
  }
  return Table(std::move(columns), std::move(source));
}

// Numbers are a read-only view that keeps the table alive.
py::object ColumnValues(const py::object& table, std::size_t index) {
  const Column& column = table.cast<const Table&>().columns().at(index);
  const auto* numbers = std::get_if<Column::Numbers>(&column.values);
  if (numbers == nullptr) return py::cast(std::get<Column::Texts>(column.values));
  py::object view = py::array_t<double>(std::ssize(*numbers), numbers->data(), table);
  view.attr("setflags")(py::arg("write") = false);
  return view;
}

void BindTable(py::module_& module) {
  module.attr("most_rows") = kMostRows;
  module.attr("most_columns") = kMostColumns;
  module.attr("largest_table_bytes") = kLargestTableBytes;
  py::class_<CameraRecord>(module, "CameraRecord")
      .def(py::init([](std::string stated_in, double origin_x, double origin_y, double aspect) {
             return CameraRecord{std::move(stated_in), origin_x, origin_y, aspect};
           }),
           py::arg("stated_in"), py::arg("origin_x") = 0, py::arg("origin_y") = 0,
           py::arg("aspect") = 1)
      .def("__reduce__", [](const py::object& self) {
        const auto& [stated_in, origin_x, origin_y, aspect] = self.cast<const CameraRecord&>();
        return py::make_tuple(py::type::of(self),
                              py::make_tuple(stated_in, origin_x, origin_y, aspect));
      });
  py::class_<TableSource>(module, "TableSource")
      .def(py::init<>())
      .def_readwrite("path", &TableSource::path)
      .def_readwrite("checksum", &TableSource::checksum)
      .def_readwrite("lines", &TableSource::lines)
      .def_readwrite("pixel_size", &TableSource::pixel_size)
      .def_readwrite("warnings", &TableSource::warnings)
      .def_readwrite("form", &TableSource::form)
      .def_readwrite("camera", &TableSource::camera);
  py::class_<Table>(module, "Table")
      .def(py::init(&MakeTable))
      .def_property_readonly("rows", &Table::rows)
      .def_property_readonly("names", &HeadersOf)
      .def_property_readonly("warnings", [](const Table& table) { return table.source().warnings; })
      .def_property_readonly("source", [](const Table& table) { return table.source(); })
      .def("values", &ColumnValues)
      .def("write", [](const Table& table, const Path& path, const py::object& progress) {
        Interruptibly(progress, [&](const auto& callback) { WriteTable(table, path, callback); });
      });
  // As the corner of that image in the table's pixels, whether x is the row, and the aspect.
  module.def("camera_image", [](const Table& table) {
    const CameraImage image = CameraImageOf(table);
    return py::make_tuple(image.corner.x, image.corner.y, image.x_is_row, image.aspect);
  });
  module.def("channels_of", [](const Table& table) {
    std::vector<std::string> names;
    const Channels channels(table.columns().at(0));
    for (const auto& channel : channels.all()) names.push_back(channel.name);
    return names;
  });
  module.def("limit_threads", &LimitThreads);
  module.def("read_table", [](const Path& path, const py::object& progress) {
    return Interruptibly(progress, [&](const auto& callback) { return ReadTable(path, callback); });
  });
}

// For the napari plugin, which must recognise a layer's features as the analyses would.
void BindColumnNames(py::module_& module) {
  py::enum_<Role>(module, "Role")
      .value("OTHER", Role::kOther)
      .value("ID", Role::kId)
      .value("X", Role::kX)
      .value("Y", Role::kY)
      .value("Z", Role::kZ)
      .value("FRAME", Role::kFrame)
      .value("UNCERTAINTY", Role::kUncertainty)
      .value("UNCERTAINTY_Z", Role::kUncertaintyZ)
      .value("PSF_WIDTH", Role::kPsfWidth)
      .value("INTENSITY", Role::kIntensity)
      .value("DETECTIONS", Role::kDetections)
      .value("CHANNEL", Role::kChannel);
  py::class_<ColumnName>(module, "ColumnName")
      .def_readonly("role", &ColumnName::role)
      .def_readonly("quantity", &ColumnName::quantity)
      .def_readonly("unit", &ColumnName::unit);
  module.def("parse_column_name", &ParseColumnName);
  module.def("best_header", [](const std::vector<std::string>& headers, Role role) {
    const std::optional<ColumnChoice> choice = ChooseByName(ParseColumnNames(headers), role);
    return choice ? std::optional(headers[choice->column]) : std::nullopt;
  });
  // The unit that a known program would mean by this header in this role, or None if none uses it.
  module.def("unit_in_some_program", [](const std::string& header, Role role) {
    return UnitInSomeProgram(ParseColumnName(header), role);
  });
  module.def("resembles_frames", [](const std::string& header) {
    return Resembles(ParseColumnName(header), Role::kFrame);
  });
  module.def("has_lengths_in_pixels", [](const std::vector<std::string>& headers) {
    return RecogniseFormat(headers).HasLengthsInPixels();
  });
  // Whether it takes more than each column's own name to understand the table.
  module.def("has_own_conventions", [](const std::vector<std::string>& headers) {
    const Format format = RecogniseFormat(headers);
    return (format.program != &UnknownProgram() && format.program != &ThunderStorm()) ||
           std::ranges::any_of(format.columns,
                               [](const auto& c) { return c.second.second.has_value(); });
  });
}

}  // namespace

void BindTables(py::module_& module) {
  BindTable(module);
  BindColumnNames(module);
}

}  // namespace unblink
