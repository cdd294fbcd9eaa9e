#include "analysis/catalogue/catalogue.h"

#include <algorithm>
#include <vector>

#include "analysis/colours/entries.h"
#include "analysis/columnar/entries.h"
#include "analysis/common/entry.h"
#include "analysis/orientation/entries.h"

namespace unblink {
namespace {

// In the order in which hosts offer them.
const std::vector<CatalogueEntry>& Entries() {
  static const std::vector<CatalogueEntry> entries = [] {
    std::vector all = {AnalyzeEntry(), CorrectEntry(),  KineticsEntry(), CalibrateEntry(),
                       TestCsrEntry(), ClustersEntry(), CompareEntry(),  SummaryEntry(),
                       UndriftEntry(), SimulateEntry(), ConvertEntry(),  InfoEntry()};
    for (const auto& topic : {ColumnarEntries(), OrientationEntries(), ColourEntries()})
      all.insert(all.end(), topic.begin(), topic.end());
    return all;
  }();
  return entries;
}

const CatalogueEntry& EntryNamed(std::string_view name) {
  return Entries()[&FindAnalysis(name) - Catalogue().data()];
}

}  // namespace

const std::vector<Analysis>& Catalogue() {
  static const std::vector<Analysis> catalogue = [] {
    std::vector<Analysis> analyses(Entries().size());
    std::ranges::transform(Entries(), analyses.begin(), &CatalogueEntry::analysis);
    return analyses;
  }();
  return catalogue;
}

const Analysis& FindAnalysis(std::string_view name) {
  return FindNamed(Catalogue(), "analysis", name);
}

Result Invoke(std::string_view name, const Table* table, const OptionValues& options,
              const Invocation& invocation) {
  return EntryNamed(name).invoke(table, options, invocation);
}

OptionValues AllOptions(std::string_view name, const OptionValues& options) {
  return EntryNamed(name).all_options(options);
}

}  // namespace unblink
