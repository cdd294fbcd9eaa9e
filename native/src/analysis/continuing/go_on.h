#pragma once

#include "unblink/analysis/result.h"

namespace unblink {

// The table that GoOn analyses: the rows as they were given, or with their drift corrected. Throws
// DataError if the result holds none.
Table RowsOf(const Result& earlier);

}  // namespace unblink
