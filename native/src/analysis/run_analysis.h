#pragma once

#include <string>
#include <utility>

#include "analysis/declarations.h"
#include "analysis/result_parts.h"
#include "base/runner.h"

namespace unblink {

template <class Options>
int ThreadsOf(const Options& options) {
  if constexpr (requires { options.threads; }) return options.threads.value_or(0);
  return 1;
}

// Its pixels may be the camera's.
template <class Options>
bool HasRegionFile(const Options& options) {
  if constexpr (requires { options.roi; }) return options.roi || options.background_roi;
  return false;
}

// What all analyses of a table share. `work(quantities, resolved, result, runner)` is each one's
// own part, and fills in the options that it resolves.
template <class Options, class Work>
Result RunAnalysis(std::string name, const Table& table, const Options& options,
                   const ProgressCallback& progress, const Work& work) {
  Options resolved = Validated(options);
  // NOLINTNEXTLINE(misc-const-correctness): only some analyses change it.
  Runner runner(progress, ThreadsOf(options));
  const Quantities quantities(table, options);
  Result result = BeginResult(std::move(name), quantities);
  if (options.pixel_size && quantities.is_unit_assumed() && !quantities.pixel_size_used() &&
      !HasRegionFile(options)) {
    result.warnings.emplace_back(
        "The positions state no unit and were taken to be in nm, so pixel_size was not used. If "
        "they are in pixels, set position_unit to px.");
  }
  work(quantities, resolved, result, runner);
  if (const auto size = quantities.pixel_size_used()) resolved.pixel_size = size;
  result.options = FieldsOf(resolved).Values();
  return result;
}

}  // namespace unblink
