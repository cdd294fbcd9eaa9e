#include "batch/batch.h"

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "batch/planning/own_files.h"
#include "bindings.h"

namespace unblink {
namespace {

// `answers(stage, tasks)` yields each task's place, its answer and whether that is an error.
Workers WorkersOf(const py::object& answers) {
  return [&answers](std::string_view stage, const std::vector<std::string>& tasks,
                    const auto& take) {
    const py::gil_scoped_acquire gil;
    for (const py::handle item : answers(stage, tasks)) {
      const auto [task, text, is_error] = item.cast<std::tuple<std::size_t, std::string, bool>>();
      const py::gil_scoped_release released;
      take(task, {text, is_error});
    }
  };
}

void Work(Batch& batch, const py::object& answers, const py::object& on_run,
          const py::object& progress) {
  const auto tell = [&](const Table& row) {
    const py::gil_scoped_acquire gil;
    on_run(row);
  };
  Interruptibly(progress, [&](const auto& callback) {
    batch.Work(WorkersOf(answers), {callback, {}, tell});
  });
}

std::string PerformTask(const std::string& task, int threads, const py::object& read,
                        const py::object& progress) {
  const TableReader reader = [&](const Path& path, const ProgressCallback&) {
    const py::gil_scoped_acquire gil;
    return read(path, progress).cast<Table>();
  };
  return Interruptibly(
      progress, [&](const auto& callback) { return Perform(task, threads, reader, callback); });
}

Batch Planned(std::string analysis, Path out, std::vector<Path> tables,
              const std::optional<Path>& sheet, OptionValues options, const std::string& each_roi,
              bool pool_kinetics, std::optional<int> workers, std::string primary,
              std::string comparisons) {
  const py::gil_scoped_release released;
  return Batch({std::move(analysis), std::move(out), std::move(tables), sheet.value_or(Path()),
                std::move(options), EachRoiNamed(each_roi), pool_kinetics, workers,
                std::move(primary), std::move(comparisons)});
}

}  // namespace

void BindBatch(py::module_& module) {
  py::class_<BatchResult>(module, "BatchResult")
      .def_readonly("answer", &BatchResult::answer)
      .def_readonly("verdict", &BatchResult::verdict)
      .def_readonly("warnings", &BatchResult::warnings)
      .def_readonly("tables", &BatchResult::tables)
      .def_readonly("failures", &BatchResult::failures);
  py::class_<Batch>(module, "Batch")
      .def(py::init(&Planned))
      .def_property_readonly("warnings", &Batch::warnings)
      .def("work", &Work)
      .def("sum_up",
           [](Batch& batch, const py::object& progress) {
             return Interruptibly(progress,
                                  [&](const auto& callback) { return batch.SumUp(callback); });
           })
      .def("close", &Batch::Close);
  module.def("perform", &PerformTask);
  module.def("earlier_summary", &EarlierSummary);
  module.def("draft_sheet", &DraftSheet);
  py::class_<FileLock>(module, "FileLock")
      .def(py::init<Path>())
      .def("try_take", &FileLock::TryTake)
      .def("release", &FileLock::Release);
}

}  // namespace unblink
