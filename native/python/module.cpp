// The private module unblink._core. The public, typed interface is written in Python.
#include <algorithm>
#include <exception>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "analysis/condition_contrasts.h"
#include "analysis/page_head.h"
#include "analysis/pooled_kinetics.h"
#include "analysis/readable_tables.h"
#include "base/staged_files.h"
#include "table/columns/formats.h"
#include "table/table_limits.h"
#include "table/text/write_table.h"
#include "unblink/unblink.h"

namespace unblink {
namespace {

namespace py = pybind11;
using Path = std::filesystem::path;

// Runs work(progress callback) without the GIL, which is safe as no Python object is touched.
// Ctrl-C, or any exception from `progress`, stops the work and is raised afterwards.
template <class Work>
auto Interruptibly(const py::object& progress, const Work& work) {
  std::exception_ptr interruption;
  const ProgressCallback callback = [&](std::string_view stage, double fraction) {
    const py::gil_scoped_acquire gil;
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      return progress.is_none() || !progress(stage, fraction).is(py::bool_(false));
    } catch (...) {
      interruption = std::current_exception();
      return false;
    }
  };
  try {
    const py::gil_scoped_release released;
    return work(callback);
  } catch (const Cancelled&) {
    if (interruption) std::rethrow_exception(interruption);
    throw;
  }
}

void BindErrors(const py::module_& module) {
  const py::handle error = py::register_exception<Error>(module, "Error");
  const py::tuple bad_value = py::make_tuple(error, py::handle(PyExc_ValueError));
  py::register_exception<OptionError>(module, "OptionError", bad_value);
  py::register_exception<DataError>(module, "DataError", bad_value);
  py::register_exception<NumericalError>(module, "NumericalError", error);
  py::register_exception<Cancelled>(module, "Cancelled", error);
}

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
  py::class_<TableSource>(module, "TableSource")
      .def(py::init<>())
      .def_readwrite("path", &TableSource::path)
      .def_readwrite("checksum", &TableSource::checksum)
      .def_readwrite("pixel_size", &TableSource::pixel_size)
      .def_readwrite("warnings", &TableSource::warnings)
      .def_readwrite("form", &TableSource::form);
  py::class_<Table>(module, "Table")
      .def(py::init(&MakeTable))
      .def_property_readonly("rows", &Table::rows)
      .def_property_readonly("names",
                             [](const Table& table) {
                               std::vector<std::string> names;
                               names.reserve(table.columns().size());
                               for (const Column& c : table.columns()) names.push_back(c.name);
                               return names;
                             })
      .def_property_readonly("warnings", [](const Table& table) { return table.source().warnings; })
      .def("values", &ColumnValues)
      .def("write", [](const Table& table, const Path& path, const py::object& progress) {
        Interruptibly(progress, [&](const auto& callback) { WriteTable(table, path, callback); });
      });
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
  // Whether it takes more than each column's own name to understand the table.
  module.def("has_own_conventions", [](const std::vector<std::string>& headers) {
    const Format format = RecogniseFormat(headers);
    return (format.program != Program::kUnknown && format.program != Program::kThunderStorm) ||
           std::ranges::any_of(format.columns,
                               [](const auto& c) { return c.second.second.has_value(); });
  });
}

void BindResult(const py::module_& module) {
  py::class_<Estimate>(module, "Estimate")
      .def_readonly("name", &Estimate::name)
      .def_readonly("label", &Estimate::label)
      .def_readonly("value", &Estimate::value)
      .def_readonly("low", &Estimate::low)
      .def_readonly("high", &Estimate::high)
      .def_readonly("unit", &Estimate::unit)
      .def("for_reading", &ForReading);
  py::class_<NamedTable>(module, "NamedTable")
      .def_readonly("name", &NamedTable::name)
      .def_readonly("table", &NamedTable::table);
  py::class_<Curve>(module, "Curve")
      .def_readonly("name", &Curve::name)
      .def_readonly("title", &Curve::title)
      .def_readonly("x_label", &Curve::x_label)
      .def_readonly("y_label", &Curve::y_label)
      .def_readonly("log_x", &Curve::log_x)
      .def_readonly("log_y", &Curve::log_y)
      .def_readonly("table", &Curve::table);
  py::class_<ReadableTable>(module, "ReadableTable")
      .def_readonly("heading", &ReadableTable::heading)
      .def_readonly("caption", &ReadableTable::caption)
      .def_readonly("rows", &ReadableTable::rows);
  py::class_<Result>(module, "Result")
      .def_readonly("analysis", &Result::analysis)
      .def_readonly("options", &Result::options)
      .def_readonly("warnings", &Result::warnings)
      .def_readonly("estimates", &Result::estimates)
      .def_readonly("tables", &Result::tables)
      .def_readonly("curves", &Result::curves)
      .def_readonly("verdict", &Result::verdict)
      .def("describe", &Describe)
      .def("readable_tables", &ReadableTables)
      .def("report_page", &ReportPage)
      .def("write", [](const Result& result, const Path& folder, const py::object& progress,
                       const std::map<std::string, std::string>& documents) {
        Interruptibly(progress, [&](const auto& callback) {
          WriteResult(result, folder, callback, documents);
        });
      });
}

void BindBatch(py::module_& module) {
  module.def("gather_traces",
             [](const Table& table, const OptionValues& options, const py::object& progress) {
               return Interruptibly(progress, [&](const auto& callback) {
                 return GatherTraces(table, options, callback);
               });
             });
  module.def("pool_kinetics", &PoolKinetics);
  py::class_<CellValue>(module, "CellValue")
      .def(py::init<std::string, std::string, std::string, std::optional<double>>());
  module.def("compare_conditions", &CompareConditions);
  module.attr("page_head") = kPageHead;
  module.def(
      "write_files", [](const Path& folder, const std::map<std::string, const Table*>& tables,
                        const std::map<std::string, std::string>& documents) {
        Runner runner;
        StagedFiles files({});
        for (const auto& entry : tables)
          files.Add(folder / entry.first,
                    [&](std::ostream& stream) { WriteCsv(*entry.second, stream, runner); });
        for (const auto& entry : documents)
          files.Add(folder / entry.first, [&](std::ostream& stream) { stream << entry.second; });
        files.Commit();
      });
}

void BindCatalogue(py::module_& module) {
  py::enum_<OptionKind>(module, "OptionKind")
      .value("SWITCH", OptionKind::kSwitch)
      .value("INTEGER", OptionKind::kInteger)
      .value("NUMBER", OptionKind::kNumber)
      .value("NUMBERS", OptionKind::kNumbers)
      .value("CHOICE", OptionKind::kChoice)
      .value("RECTANGLE", OptionKind::kRectangle)
      .value("CHOICES", OptionKind::kChoices)
      .value("REGION", OptionKind::kRegion)
      .value("TEXT", OptionKind::kText);
  py::class_<OptionSpec>(module, "OptionSpec")
      .def_readonly("key", &OptionSpec::key)
      .def_readonly("label", &OptionSpec::label)
      .def_readonly("unit", &OptionSpec::unit)
      .def_property_readonly("lowest", [](const OptionSpec& spec) { return spec.range.lowest; })
      .def_property_readonly("highest", [](const OptionSpec& spec) { return spec.range.highest; })
      .def_readonly("help", &OptionSpec::help)
      .def_readonly("advanced", &OptionSpec::advanced)
      .def_readonly("choices", &OptionSpec::choices)
      .def_readonly("kind", &OptionSpec::kind)
      .def_readonly("default", &OptionSpec::default_value);
  py::class_<Analysis>(module, "Analysis")
      .def_readonly("name", &Analysis::name)
      .def_readonly("summary", &Analysis::summary)
      .def_readonly("table_help", &Analysis::table_help)
      .def_readonly("needs_table", &Analysis::needs_table)
      .def_readonly("options", &Analysis::options)
      .def("check",
           [](const Analysis& analysis, const OptionValues& options) { analysis.check(options); })
      .def("run", [](const Analysis& analysis, const Table* table, const OptionValues& options,
                     const py::object& progress) {
        return Interruptibly(
            progress, [&](const auto& callback) { return analysis.run(table, options, callback); });
      });
  module.def("catalogue", &Catalogue);
  module.def("find_analysis", &FindAnalysis);
}

}  // namespace
}  // namespace unblink

PYBIND11_MODULE(_core, module) {
  module.attr("version") = unblink::Version();
  unblink::BindErrors(module);
  unblink::BindTable(module);
  unblink::BindColumnNames(module);
  unblink::BindResult(module);
  unblink::BindCatalogue(module);
  unblink::BindBatch(module);
}
