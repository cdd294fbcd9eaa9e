#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "unblink/analysis/result.h"

namespace unblink {

// What each selection of the option `roi` is.
enum class EachRoi : std::uint8_t {
  kJoined,  // They form one region.
  kCell,
  kPart,  // Of one cell.
};

// docs/batch.md explains each.
struct BatchOptions {
  std::string analysis = "analyze";
  std::filesystem::path out;
  std::vector<std::filesystem::path> tables;  // Files, or folders of them.
  std::filesystem::path sheet;                // In place of `tables`.
  OptionValues options;                       // Those of the analysis, for all tables.
  EachRoi each_roi = EachRoi::kJoined;
  bool pool_kinetics = false;
  std::optional<int> workers;  // The runs at once. If empty, one for each core.
  std::string primary;         // The estimate that answers the question. If empty, the usual one.
  std::string comparisons;     // As in "mutant vs control; rescue vs mutant".
};

// Each is called on the thread that started the batch, and may be empty.
struct BatchListener {
  ProgressCallback progress;
  // Told before any work starts what is wrong with the plan, though the batch can go on.
  std::function<void(std::string_view)> on_warning;
  // Told as each run ends. The table has one row: its labels, main estimates and verdict.
  std::function<void(const Table&)> on_run;
};

struct BatchResult {
  std::string answer;   // To the experiment's question. Empty if there are no conditions.
  std::string verdict;  // How the runs went.
  std::vector<std::string> warnings;  // About the answer.
  std::vector<NamedTable> tables;     // "summary", "runs", and those of the comparison.
  std::vector<std::pair<std::string, std::string>> failures;  // A run's name, and the reason.
};

// Runs many text tables through one analysis, and compares their conditions. A run that fails stops
// no other. What `out` already holds of the same input and options is not run again.
BatchResult RunBatch(const BatchOptions& options, const BatchListener& listener = {});

// A sheet to fill in, all as text. For a folder, it has a row for each table in or below it, with
// the first subfolder's name as the condition. For a sheet, it is that one. Paths are absolute.
Table DraftSheet(const std::filesystem::path& folder_or_sheet);

}  // namespace unblink
