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

// What all analyses of a table share. `work(quantities, resolved, result, runner)` is each one's
// own part, and fills in the options that it resolves.
template <class Options, class Work>
Result RunAnalysis(std::string name, const Table& table, const Options& options,
                   const ProgressCallback& progress, const Work& work) {
  Options resolved = Validated(options);
  // NOLINTNEXTLINE(misc-const-correctness): only some analyses change it.
  Runner runner(progress, ThreadsOf(options));
  const Quantities quantities(table, options.pixel_size);
  Result result = BeginResult(std::move(name), quantities);
  work(quantities, resolved, result, runner);
  if (const auto size = quantities.pixel_size_used()) resolved.pixel_size = size;
  result.options = FieldsOf(resolved).Values();
  return result;
}

}  // namespace unblink
