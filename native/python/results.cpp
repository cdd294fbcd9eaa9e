#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "bindings.h"
#include "results/readable_tables.h"
#include "results/reading_guide.h"
#include "results/result_json.h"

namespace unblink {
namespace {

// These two restore what was pickled.
Curve MakeCurve(std::string name, std::string title, std::string x_label, std::string y_label,
                bool log_x, bool log_y, Table table, std::string_view group,
                std::string value_label) {
  return {std::move(name),
          std::move(title),
          std::move(x_label),
          std::move(y_label),
          log_x,
          log_y,
          std::move(table),
          ValueNamed<Group>(group).value_or(Group::kTable),
          std::move(value_label)};
}

Result MakeResult(std::string_view json, const Path& input,
                  const std::map<std::string, const Table*>& tables,
                  const std::map<std::string, const Table*>& curves) {
  Result result = ParseResultJson(json).result;
  if (result.input && !result.input->path.empty()) result.input->path = input;
  for (NamedTable& named : result.tables) named.table = *tables.at(named.name);
  for (Curve& curve : result.curves) curve.table = *curves.at(curve.name);
  return result;
}

void BindParts(const py::module_& module) {
  py::class_<Estimate>(module, "Estimate")
      .def_readonly("name", &Estimate::name)
      .def_readonly("label", &Estimate::label)
      .def_readonly("value", &Estimate::value)
      .def_readonly("low", &Estimate::low)
      .def_readonly("high", &Estimate::high)
      .def_readonly("unit", &Estimate::unit)
      .def_property_readonly("group", NameOfMember(&Estimate::group))
      .def_property_readonly("scale", NameOfMember(&Estimate::scale))
      .def_property_readonly("origin", NameOfMember(&Estimate::origin))
      .def_readonly("usable", &Estimate::usable)
      .def("for_reading", &ForReading);
  py::class_<NamedTable>(module, "NamedTable")
      .def_readonly("name", &NamedTable::name)
      .def_readonly("table", &NamedTable::table)
      .def_property_readonly("role", NameOfMember(&NamedTable::role));
  py::class_<Curve>(module, "Curve")
      .def(py::init(&MakeCurve))
      .def_readonly("name", &Curve::name)
      .def_readonly("title", &Curve::title)
      .def_readonly("x_label", &Curve::x_label)
      .def_readonly("y_label", &Curve::y_label)
      .def_readonly("log_x", &Curve::log_x)
      .def_readonly("log_y", &Curve::log_y)
      .def_readonly("table", &Curve::table)
      .def_readonly("value_label", &Curve::value_label)
      .def_property_readonly("caption", [](const Curve& c) { return CaptionOf(c.name, c.group); })
      .def_property_readonly("group", NameOfMember(&Curve::group));
  py::class_<Diagnostic>(module, "Diagnostic")
      .def_readonly("code", &Diagnostic::code)
      .def_property_readonly("weight", NameOfMember(&Diagnostic::weight))
      .def_readonly("message", &Diagnostic::message)
      .def_readonly("estimates", &Diagnostic::estimates);
  py::class_<ReadableTable>(module, "ReadableTable")
      .def_readonly("heading", &ReadableTable::heading)
      .def_readonly("caption", &ReadableTable::caption)
      .def_readonly("rows", &ReadableTable::rows);
}

}  // namespace

void BindResults(py::module_& module) {
  BindParts(module);
  py::class_<Result>(module, "Result")
      .def(py::init(&MakeResult))
      .def_readonly("analysis", &Result::analysis)
      .def_readonly("options", &Result::options)
      .def_readonly("warnings", &Result::warnings)
      .def_readonly("estimates", &Result::estimates)
      .def_readonly("tables", &Result::tables)
      .def_readonly("curves", &Result::curves)
      .def_readonly("verdict", &Result::verdict)
      .def_readonly("methods", &Result::methods)
      .def_readonly("diagnostics", &Result::diagnostics)
      .def_readonly("converged", &Result::converged)
      .def_readonly("version", &Result::version)
      .def_property_readonly(
          "input_path",
          [](const Result& result) { return result.input ? result.input->path : Path(); })
      .def("json", [](const Result& result) { return ResultJson(result); })
      .def("describe", &Describe)
      .def("readable_tables", &ReadableTables)
      .def(
          "report_page", [](const Result& result) { return ReportPage(result); },
          py::call_guard<py::gil_scoped_release>())
      .def("main_estimates", [](const Result& result) { return MainEstimates(result.estimates); })
      .def("write", [](const Result& result, const Path& folder, const py::object& progress,
                       const std::map<std::string, std::string>& documents) {
        Interruptibly(progress, [&](const auto& callback) {
          WriteResult(result, folder, callback, documents);
        });
      });
  module.def("load_result", [](const Path& folder, const py::object& progress) {
    return Interruptibly(progress,
                         [&](const auto& callback) { return LoadResult(folder, callback); });
  });
  module.def("reading_guide", &ReadingGuide);
}

}  // namespace unblink
