#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace unblink {

struct ZipEntry {
  std::string name;
  std::string bytes;
};

// The files of a small archive whose names end in `suffix`. Throws DataError if it is damaged.
std::vector<ZipEntry> Unzip(std::string_view archive, std::string_view suffix);

}  // namespace unblink
