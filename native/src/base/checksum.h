#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/runner.h"

namespace unblink {

// The CRC-32 of zip files. Boost's takes a byte at a time, and longer than reading the table.
// `before` is that of the bytes that came before these.
std::uint32_t Crc32(std::string_view bytes, std::uint32_t before = 0);
std::uint32_t Crc32(std::string_view bytes, Runner& runner);

// "crc32:" and eight hex digits.
std::string ChecksumText(std::uint32_t crc);

}  // namespace unblink
