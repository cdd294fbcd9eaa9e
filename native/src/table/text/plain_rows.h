#pragma once

#include <string_view>
#include <vector>

#include "base/runner.h"
#include "unblink/table/table.h"

namespace unblink {

struct PlainRows {
  // Each column is in one of these, and is empty in the other.
  std::vector<Column::Numbers> columns;
  std::vector<Column::Texts> texts;
  std::size_t rows = 0;
  std::size_t bytes = 0;
};

// Whether a cell of this column may be taken as it is. If not, its row is no plain one.
using TextCheck = bool (*)(std::string_view cell, std::size_t column);

// Reads on all threads for as long as each line holds just a cell for each of `is_text`. Numbers
// must be written with points and with nothing around them, and text may be in simple quotes. That
// is the whole of most files.
PlainRows ReadPlainRows(std::string_view text, char delimiter, const std::vector<bool>& is_text,
                        TextCheck is_plain, Runner& runner);

}  // namespace unblink
