#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "base/runner.h"

namespace unblink {

// Throws a DataError that names the file and the reason. `check_start` sees the first megabyte, and
// can throw to spare reading the rest.
std::string ReadFile(const std::filesystem::path& path, std::uint64_t most_bytes, Runner& runner,
                     const std::function<void(std::string_view)>& check_start = {});

}  // namespace unblink
