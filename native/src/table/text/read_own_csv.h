#pragma once

#include <string_view>

#include "base/runner.h"
#include "unblink/table/table.h"

namespace unblink {

// Exactly the table that WriteCsv wrote: a quoted cell is text, and any other is a number. Unlike
// ReadTable it guesses nothing. Throws a DataError that gives the line of anything else.
Table ReadOwnCsv(std::string_view csv, Runner& runner);

}  // namespace unblink
