#pragma once

#include <cstdint>
#include <string_view>

namespace unblink {

// The CRC-32 of zip files. To go on after earlier bytes, give theirs as `so_far`.
// Boost's takes a byte at a time, and would be a third of the time to read a table.
std::uint32_t Crc32(std::string_view bytes, std::uint32_t so_far = 0);

}  // namespace unblink
