#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/saving/run_files.h"
#include "base/file_lock.h"
#include "base/staged_files.h"
#include "batch/compared_estimates.h"
#include "batch/pooled_kinetics.h"
#include "bindings.h"
#include "results/page_head.h"
#include "roi/read_region.h"
#include "table/text/write_table.h"

namespace unblink {

void BindBatch(py::module_& module) {
  module.def("gather_traces",
             [](const Table& table, const OptionValues& options, const py::object& progress) {
               return Interruptibly(progress, [&](const auto& callback) {
                 return GatherTraces(table, options, callback);
               });
             });
  module.def("pool_kinetics", &PoolKinetics);
  py::class_<RunEstimates>(module, "RunEstimates")
      .def(py::init<std::string, std::string, std::vector<Estimate>>());
  py::class_<CellValue>(module, "CellValue")
      .def(py::init<std::string, std::string, std::string, std::optional<double>>())
      .def_readonly("estimate", &CellValue::estimate)
      .def_readonly("condition", &CellValue::condition)
      .def_readonly("cell", &CellValue::cell)
      .def_readonly("value", &CellValue::value);
  py::class_<ComparedEstimates>(module, "ComparedEstimates")
      .def_readonly("values", &ComparedEstimates::values)
      .def_readonly("not_from_data", &ComparedEstimates::not_from_data)
      .def_readonly("of_mixed_units", &ComparedEstimates::of_mixed_units);
  module.def("choose_compared", &ChooseCompared);
  module.def("compare_conditions", &CompareConditions);
  module.def("run_files", &RunFiles);
  module.def("is_as_written", &IsAsWritten);
  py::class_<FileLock>(module, "FileLock")
      .def(py::init<Path>())
      .def("try_take", &FileLock::TryTake)
      .def("release", &FileLock::Release);
  module.def("holds_only_marks", &HoldsOnlyMarks);
  module.def("split_region_text", [](const std::string& bytes) {
    const std::optional<SplitFile> split = SplitRegionText(bytes);
    if (!split) return py::object(py::none());
    py::list selections;
    for (const auto& [name, text] : split->selections)
      selections.append(py::make_tuple(name, split->suffix, py::bytes(text)));
    return py::object(selections);
  });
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

}  // namespace unblink
