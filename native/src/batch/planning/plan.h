// Turns what the user names into a list of runs.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "batch/run.h"
#include "roi/read_region.h"
#include "unblink/analysis/batch.h"

namespace unblink {

struct Plan {
  std::vector<Run> runs;  // Those whose files cannot be read have failed.
  // The selections that were split apart, to be saved under these paths.
  std::vector<std::pair<std::filesystem::path, std::string>> regions;
};

// It writes nothing. Throws an Error for what is wrong with the batch as a whole.
Plan PlanRuns(const BatchOptions& options);

// All the files that a run reads.
std::vector<std::filesystem::path> FilesOf(const Run& run);

// Whether the option holds the path of a file.
bool NamesFile(const OptionValues::value_type& option);

// A name like this one that every file system takes, and tells from those `taken`. It is added to
// them.
std::string FolderName(std::string_view wanted, std::set<std::string>& taken);

}  // namespace unblink
