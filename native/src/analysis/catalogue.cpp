#include "unblink/analysis/catalogue.h"

#include <utility>

#include "analysis/declarations.h"
#include "analysis/find_named.h"

namespace unblink {
namespace {

constexpr const char* kRawTable = "Localizations with x, y and frame, not yet merged.";

constexpr const char* kAnyTable =
    "Localizations with x and y, best with frames and not yet merged.";

// `run` takes a pointer to the table, the typed options and the progress callback.
template <class Options, class Run>
Analysis Entry(Analysis analysis, Run run) {
  Options defaults;
  analysis.options = FieldsOf(defaults).Specs();
  analysis.run = [run, name = analysis.name, needs_table = analysis.needs_table](
                     const Table* table, const OptionValues& values,
                     const ProgressCallback& progress) {
    Options options;
    FieldsOf(options).Assign(values);
    if (needs_table && table == nullptr) throw DataError(Text(name, " needs a table"));
    return run(table, options, progress);
  };
  analysis.check = [](const OptionValues& values) {
    Options options;
    FieldsOf(options).Assign(values);
  };
  return analysis;
}

template <class Options>
Analysis TableEntry(Analysis analysis,
                    Result (*run)(const Table&, const Options&, const ProgressCallback&)) {
  return Entry<Options>(std::move(analysis),
                        [run](const Table* table, const Options& options, const auto& progress) {
                          return run(*table, options, progress);
                        });
}

}  // namespace

const std::vector<Analysis>& Catalogue() {
  static const std::vector<Analysis> catalogue = {
      TableEntry(
          {"analyze", "Everything: blinking, molecules, clustering and a report.", kAnyTable},
          Analyze),
      TableEntry({"correct", "Turn localizations into molecules, with their blinking.", kRawTable},
                 Correct),
      TableEntry(
          {"kinetics", "Measure the blinking, the molecule count and the background.", kRawTable},
          FitKinetics),
      TableEntry({"test-csr", "Test for clustering beyond blinking.", kAnyTable}, TestCsr),
      TableEntry(
          {"clusters", "Fit a cluster model: size, molecules per cluster and density.", kAnyTable},
          FitClusters),
      TableEntry(
          {"compare", "Compare cluster models, and the shortcuts of other papers.", kAnyTable},
          CompareModels),
      TableEntry({"summary", "Estimate K, L, g, F, G, J, A or the mark correlation.",
                  "Points with x and y."},
                 Summarize),
      Entry<SimulateOptions>(
          {"simulate", "Make a localization table whose truth is known.",
           "Your own protein positions, with x and y.", false},
          [](const Table* positions, const SimulateOptions& options, const auto& progress) {
            return positions != nullptr ? Simulate(*positions, options, progress)
                                        : Simulate(options, progress);
          }),
      Entry<ConvertOptions>(
          {"convert", "Rewrite a table as ThunderSTORM CSV, in nm.", "Any table with x and y."},
          [](const Table* table, const ConvertOptions& options, const auto& /*progress*/) {
            return Convert(*table, options);
          }),
      Entry<TableOptions>(
          {"info", "Say how a table is understood: format, columns, units and channels.",
           "Any table with x and y."},
          [](const Table* table, const TableOptions& options, const auto& /*progress*/) {
            return Info(*table, options);
          }),
  };
  return catalogue;
}

const Analysis& FindAnalysis(std::string_view name) {
  return FindNamed(Catalogue(), "analysis", name);
}

}  // namespace unblink
