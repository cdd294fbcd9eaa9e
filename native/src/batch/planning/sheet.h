// The sheet that lists a batch's tables, with their conditions and their own options.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "batch/run.h"

namespace unblink {

// The columns that are not options, in the order in which a draft has them.
inline constexpr auto kSheetLabels = std::to_array<std::string_view>(
    {"table", kFactors[0], kFactors[1], kFactors[2], "cell", "day", "name"});
// The options that may name a file.
inline constexpr auto kFileKeys = std::to_array<std::string_view>(
    {"roi", "background_roi", "control", "partner", "partner_control"});

struct Sheet {
  struct Row {
    std::string place;                         // The file and the line, for messages.
    std::map<std::string, std::string> cells;  // Those that are filled.
  };

  std::vector<std::string> keys;  // The headers, spelt as options are.
  std::vector<Row> rows;
};

// Throws a DataError that names the file, and the line if one is at fault.
Sheet ReadSheet(const std::filesystem::path& path);

}  // namespace unblink
