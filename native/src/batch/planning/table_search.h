#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace unblink {

// Those directly in the folder, by name. Files of settings and second copies are passed over.
std::vector<std::filesystem::path> TablesIn(const std::filesystem::path& folder);

// Also those in the folders below it, unless they hold Unblink's results. Sheets are passed over.
std::vector<std::filesystem::path> TablesBelow(const std::filesystem::path& folder);

// Its name without the ending, or without both of "cell.csv.gz".
std::string StemOf(const std::filesystem::path& table);

}  // namespace unblink
