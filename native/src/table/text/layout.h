#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "table/text/records.h"

namespace unblink {

// How many rows are looked at to find the layout.
inline constexpr int kRowsSampled = 2000;

// How a text file holds its table.
struct Layout {
  std::vector<std::string> header;
  RecordReader rows;              // Placed just after the header.
  std::uint32_t header_line = 0;  // 0 if the file has none, and the columns were numbered.
  char decimal_mark = '.';
  bool has_surplus = false;  // Rows run on past the columns that are named.
  std::vector<std::string> warnings;
};

// Throws DataError, naming `file`, if there is no table or its decimal mark is ambiguous.
Layout DetectLayout(std::string_view text, const std::string& file);

// "tabs between cells; decimal commas; header on line 3".
std::string LayoutText(const Layout& layout);

}  // namespace unblink
