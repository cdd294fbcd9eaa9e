#pragma once

#include <cstddef>
#include <cstdint>

namespace unblink {

// Far above real use: 50 million rows from ThunderSTORM make a file of 7 GB.
inline constexpr std::size_t kMostRows = 200'000'000;
inline constexpr std::size_t kMostColumns = 1000;
inline constexpr std::size_t kLongestLine = 1'000'000;
inline constexpr std::uint64_t kLargestTableBytes = 32'000'000'000;

}  // namespace unblink
