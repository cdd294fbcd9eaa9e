#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "table/records.h"

namespace unblink {

// How a text file holds its table.
struct Layout {
  std::vector<std::string> header;
  RecordReader rows;  // Placed just after the header.
  char decimal_mark = '.';
};

// Throws DataError, naming `file`, if there is no header or the decimal mark is ambiguous.
Layout DetectLayout(std::string_view text, const std::string& file);

}  // namespace unblink
