#pragma once

#include <filesystem>
#include <string_view>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "results/names.h"
#include "unblink/unblink.h"

namespace unblink {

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

// A getter that gives an enum member as its name.
template <class Record, class Enum>
auto NameOfMember(Enum Record::* member) {
  return [member](const Record& record) { return NameOf(record.*member); };
}

void BindTables(py::module_& module);
void BindResults(py::module_& module);
void BindViews(py::module_& module);
void BindForms(py::module_& module);
void BindBatch(py::module_& module);

}  // namespace unblink
