// Tells the files that a run wrote to a folder from the user's own.
#pragma once

#include <filesystem>
#include <string>

#include "results/result_json.h"

namespace unblink {

// The files of the run that was last written here, with an empty checksum where none was stored.
// Its tables and curves are known only from a result.json that can be read.
Checksums RunFiles(const std::filesystem::path& folder);

// Enough of a file to know it by. Empty if there is no such file.
std::string StartOf(const std::filesystem::path& path);

// Whether the file is there, and has this checksum unless that is empty.
bool IsAsWritten(const std::filesystem::path& file, const std::string& checksum);

}  // namespace unblink
