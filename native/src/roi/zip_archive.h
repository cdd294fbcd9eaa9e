#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace unblink {

// For a file of regions, and for all that an archive unpacks to.
inline constexpr std::size_t kLargestRegionBytes = 64'000'000;

struct ZipEntry {
  std::string name;
  std::string bytes;
};

// The files of a small archive whose names end in `suffix`. Throws DataError if it is damaged.
std::vector<ZipEntry> Unzip(std::string_view archive, std::string_view suffix);

}  // namespace unblink
