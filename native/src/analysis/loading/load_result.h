#pragma once

#include <filesystem>
#include <set>
#include <string>

#include "results/result_json.h"

namespace unblink {

// As LoadResult, but reads only result.json, and leaves the tables and curves empty.
StoredResult LoadIndex(const std::filesystem::path& folder);

// As LoadResult, but leaves all tables and curves empty that are not named.
Result LoadSome(const std::filesystem::path& folder, const std::set<std::string>& names);

}  // namespace unblink
