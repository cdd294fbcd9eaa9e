#pragma once

#include <cstdint>
#include <string_view>

#include "base/runner.h"

namespace unblink {

// The CRC-32 of zip files. Boost's takes a byte at a time, and longer than reading the table.
std::uint32_t Crc32(std::string_view bytes);
std::uint32_t Crc32(std::string_view bytes, Runner& runner);

}  // namespace unblink
