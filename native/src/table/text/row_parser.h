#pragma once

#include <string>
#include <vector>

#include "base/runner.h"
#include "table/text/layout.h"
#include "unblink/table/table.h"

namespace unblink {

// Turns the records below a header into columns, and notes their lines and any warnings in
// `source`. Throws a DataError that names `file` and the line.
std::vector<Column> ParseRows(const Layout& layout, const std::string& file, TableSource& source,
                              Runner& runner);

}  // namespace unblink
