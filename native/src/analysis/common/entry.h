#pragma once

#include <functional>
#include <utility>

#include "analysis/common/session.h"

namespace unblink {

// An analysis as the catalogue holds it.
struct CatalogueEntry {
  using Invoke = std::function<Result(const Table*, const OptionValues&, const Invocation&)>;

  Analysis analysis;
  Invoke invoke;  // As analysis.run, for a batch.
  std::function<OptionValues(const OptionValues&)> all_options;
};

template <class Options>
Options Assigned(const OptionValues& values) {
  Options options;
  Bind(options).Assign(values);
  return options;
}

// Completes `analysis` with its options and functions. run(table, options, invocation) gets a null
// table only if none is needed.
template <class Options, class Run>
CatalogueEntry MakeEntry(Analysis analysis, const Run& run) {
  const CatalogueEntry::Invoke invoke =
      [run, name = analysis.name, needs_table = analysis.needs_table](
          const Table* table, const OptionValues& values, const Invocation& invocation) {
        const auto options = Assigned<Options>(values);
        if (needs_table && table == nullptr) throw DataError(Text(name, " needs a table"));
        return run(table, options, invocation);
      };
  Options defaults;
  analysis.options = Bind(defaults).Specs();
  analysis.run = [invoke](const Table* table, const OptionValues& values,
                          const ProgressCallback& progress) {
    return invoke(table, values, {progress});
  };
  analysis.check = [](const OptionValues& values) { Assigned<Options>(values); };
  const auto all_options = [](const OptionValues& values) {
    auto options = Assigned<Options>(values);
    OptionValues all = Bind(options).Values();
    if (values.contains("threads")) all["threads"] = values.at("threads");
    return all;
  };
  return {std::move(analysis), invoke, all_options};
}

template <class Options>
CatalogueEntry TableEntry(const Analysis& analysis, Work<Options> work) {
  return MakeEntry<Options>(analysis,
                            [work, name = analysis.name](const Table* table, const Options& options,
                                                         const Invocation& invocation) {
                              return RunAnalysis(name, work, *table, options, invocation);
                            });
}

// Each is defined beside its analysis.
CatalogueEntry AnalyzeEntry();
CatalogueEntry CorrectEntry();
CatalogueEntry KineticsEntry();
CatalogueEntry CalibrateEntry();
CatalogueEntry TestCsrEntry();
CatalogueEntry ClustersEntry();
CatalogueEntry CompareEntry();
CatalogueEntry SummaryEntry();
CatalogueEntry UndriftEntry();
CatalogueEntry SimulateEntry();
CatalogueEntry ConvertEntry();
CatalogueEntry InfoEntry();

}  // namespace unblink
