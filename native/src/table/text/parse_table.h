#pragma once

#include <string>
#include <string_view>

#include "base/runner.h"
#include "unblink/table/table.h"

namespace unblink {

// Throws a DataError if a file that begins so cannot be a text table, and says what it is.
void RefuseOtherFiles(std::string_view start, const std::string& file);

// The table in a text file's bytes. Adds to `source` what the text tells.
Table ParseTable(std::string bytes, const std::string& file, TableSource source, Runner& runner);

}  // namespace unblink
