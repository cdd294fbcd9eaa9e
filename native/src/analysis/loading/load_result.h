#pragma once

#include <filesystem>

#include "results/result_json.h"

namespace unblink {

// As LoadResult, but reads only result.json, and leaves the tables and curves empty.
StoredResult LoadIndex(const std::filesystem::path& folder);

}  // namespace unblink
