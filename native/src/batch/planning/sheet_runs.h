#pragma once

#include <filesystem>
#include <vector>

#include "batch/planning/sheet.h"
#include "unblink/analysis/catalogue.h"

namespace unblink {

// Checked, and without what is left at its default. Paths within `folder` are made absolute, since
// workers may start elsewhere.
OptionValues GivenOptions(const Analysis& analysis, const OptionValues& options,
                          const std::filesystem::path& folder);

// A run for each row, whose own options take the place of those `shared`.
std::vector<Run> RunsOfSheet(const Analysis& analysis, const std::filesystem::path& path,
                             const OptionValues& shared);

}  // namespace unblink
