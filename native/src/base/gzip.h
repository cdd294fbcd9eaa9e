#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/runner.h"

namespace unblink {

bool IsGzip(std::string_view start);

// All members of the archive, joined. Throws DataError if it is damaged, or unpacks to more.
std::string Gunzip(std::string_view archive, std::uint64_t most_bytes, Runner& runner);

}  // namespace unblink
