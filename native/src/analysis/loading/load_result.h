#pragma once

#include <filesystem>

#include "unblink/analysis/result.h"

namespace unblink {

// As LoadResult, but reads only result.json, and leaves the tables and curves empty.
Result LoadFindings(const std::filesystem::path& folder);

}  // namespace unblink
