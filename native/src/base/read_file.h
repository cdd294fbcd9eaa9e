#pragma once

#include <filesystem>
#include <string>

#include "base/runner.h"

namespace unblink {

// Throws a DataError that names the file and the reason.
std::string ReadFile(const std::filesystem::path& path, Runner& runner);

}  // namespace unblink
