#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "unblink/analysis/options.h"
#include "unblink/analysis/result.h"

namespace unblink {

// What a host must know to offer an analysis, and to show its result.
struct AnalysisTraits {
  Group subject = Group::kTable;  // What its answer is mainly about.
  bool fits_blinking = false;     // If the table allows.
  bool has_report = false;        // ReportPage takes its result.
  bool writes_one_table = false;  // Its output is its TableRole::kProduct in a file, not a folder.
  bool only_describes = false;    // It makes no table, and answers even with no unit of length.
};

// An analysis by name, for hosts that build their menus and forms from data.
struct Analysis {
  std::string name;
  std::string summary;
  std::string table_help;
  bool needs_table = true;
  std::vector<OptionSpec> options;
  // `table` may be null unless it is needed. Options left out keep their defaults, and an unknown
  // key is an OptionError.
  std::function<Result(const Table* table, const OptionValues& options,
                       const ProgressCallback& progress)>
      run;
  // Throws the OptionError that `run` would for a key or a value on its own, at no cost.
  std::function<void(const OptionValues& options)> check;
  std::string result_help;
  AnalysisTraits traits;
};

const std::vector<Analysis>& Catalogue();

// Throws an Error that lists the names there are.
const Analysis& FindAnalysis(std::string_view name);

// Runs an analysis on the localizations of an earlier result, as for another region or model. The
// region, and how the table is read and linked, stay as they were unless `options` say otherwise.
// An analysis of clustering takes over the molecules where it can, and a note says whether it did.
Result GoOn(const Result& earlier, std::string_view analysis, const OptionValues& options = {},
            const ProgressCallback& progress = {});

}  // namespace unblink
