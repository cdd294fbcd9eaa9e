#pragma once

#include <functional>
#include <string>
#include <utility>

#include "analysis/common/declarations.h"
#include "analysis/common/invocation.h"
#include "analysis/common/table_presenter.h"
#include "base/runner.h"
#include "results/result_builder.h"
#include "table/columns/quantities.h"
#include "unblink/analysis/catalogue.h"

namespace unblink {

// One run of an analysis on a table.
struct Session {
  const Quantities& table;
  const Invocation& invocation;
  Runner& runner;
  ResultBuilder& result;
};

// An analysis's own part: it runs stages, presents their findings, and fills in the options that
// they settle. `resolved` begins as a copy of the caller's options, and no stage sees it.
template <class Options>
using Work = void (*)(const Session& session, Options& resolved);

// Runs `work` on the table with its drift corrected, and presents that correction.
void WithDriftCorrected(const Session& session, const TableOptions& reading,
                        const std::function<void(const Session&)>& work);

template <class Options>
Result RunAnalysis(std::string name, Work<Options> work, const Table& table, const Options& options,
                   const Invocation& invocation) {
  Options resolved = Validated(options);
  constexpr bool kIsCommon = std::is_base_of_v<CommonOptions, Options>;
  Runner runner(invocation.progress, [&] {
    if constexpr (requires { options.threads; }) return options.threads.value_or(0);
    return 1;
  }());
  const Quantities quantities(table, options);
  ResultBuilder result(std::move(name));
  PresentTable(quantities, options, result);
  PresentUnusedOptions(quantities, options, result);
  const Session session{quantities, invocation, runner, result};
  if constexpr (kIsCommon) {
    if (options.undrift) {
      WithDriftCorrected(session, options, [&](const Session& moved) { work(moved, resolved); });
    } else {
      work(session, resolved);
    }
  } else {
    work(session, resolved);
  }
  if (options.filter)
    result.Append("", Text("Only localizations with ", *options.filter, " were analysed."));
  if (invocation.only_analysed_rows) result.DropRowsNotAnalysed();
  if (const auto size = quantities.pixel_size_used()) resolved.pixel_size = size;
  return std::move(result).Finish(Bind(resolved).Values());
}

}  // namespace unblink
