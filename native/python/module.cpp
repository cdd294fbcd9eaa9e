// The private module unblink._core. The public, typed interface is written in Python.
#include "analysis/catalogue/catalogue.h"
#include "base/out_of_memory.h"
#include "bindings.h"

namespace unblink {
namespace {

void BindErrors(const py::module_& module) {
  const py::handle error = py::register_exception<Error>(module, "Error");
  const py::tuple bad_value = py::make_tuple(error, py::handle(PyExc_ValueError));
  py::register_exception<OptionError>(module, "OptionError", bad_value);
  py::register_exception<DataError>(module, "DataError", bad_value);
  py::register_exception<NumericalError>(module, "NumericalError", error);
  py::register_exception<Cancelled>(module, "Cancelled", error);
  py::register_exception<OutOfMemory>(module, "OutOfMemoryError", PyExc_MemoryError);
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
      .value("INPUT_FILE", OptionKind::kInputFile)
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
  py::class_<AnalysisTraits>(module, "AnalysisTraits")
      .def_property_readonly("subject", NameOfMember(&AnalysisTraits::subject))
      .def_readonly("fits_blinking", &AnalysisTraits::fits_blinking)
      .def_readonly("has_report", &AnalysisTraits::has_report)
      .def_readonly("writes_one_table", &AnalysisTraits::writes_one_table)
      .def_readonly("only_describes", &AnalysisTraits::only_describes);
  py::class_<Analysis>(module, "Analysis")
      .def_readonly("name", &Analysis::name)
      .def_readonly("summary", &Analysis::summary)
      .def_readonly("table_help", &Analysis::table_help)
      .def_readonly("result_help", &Analysis::result_help)
      .def_readonly("traits", &Analysis::traits)
      .def_readonly("needs_table", &Analysis::needs_table)
      .def_readonly("options", &Analysis::options)
      .def("check",
           [](const Analysis& analysis, const OptionValues& options) { analysis.check(options); })
      .def("run", [](const Analysis& analysis, const Table* table, const OptionValues& options,
                     const py::object& progress) {
        return Interruptibly(
            progress, [&](const auto& callback) { return analysis.run(table, options, callback); });
      });
  module.def("go_on", [](const Result& earlier, const std::string& name,
                         const OptionValues& options, const py::object& progress) {
    return Interruptibly(
        progress, [&](const auto& callback) { return GoOn(earlier, name, options, callback); });
  });
  module.def("run_with_partner",
             [](const std::string& name, const Table& table, const Table& partner,
                const OptionValues& options, const py::object& progress) {
               return Interruptibly(progress, [&](const auto& callback) {
                 return Invoke(name, &table, options, {.progress = callback, .partner = &partner});
               });
             });
  module.def("catalogue", &Catalogue);
  module.def("find_analysis", &FindAnalysis);
}

}  // namespace
}  // namespace unblink

PYBIND11_MODULE(_core, module) {
  module.attr("version") = unblink::Version();
  unblink::BindErrors(module);
  unblink::BindTables(module);
  unblink::BindResults(module);
  unblink::BindCatalogue(module);
  unblink::BindViews(module);
  unblink::BindForms(module);
  unblink::BindBatch(module);
}
