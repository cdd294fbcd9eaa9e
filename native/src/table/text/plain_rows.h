#pragma once

#include <string_view>
#include <vector>

#include "base/runner.h"
#include "unblink/table/table.h"

namespace unblink {

struct PlainRows {
  std::vector<Column::Numbers> columns;
  std::size_t rows = 0;
  std::size_t bytes = 0;
};

// Reads on all threads for as long as each line holds just `columns` numbers, written with points
// and with nothing around them. That is the whole of most files.
PlainRows ReadPlainRows(std::string_view text, char delimiter, std::size_t columns, Runner& runner);

}  // namespace unblink
