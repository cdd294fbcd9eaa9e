#pragma once

#include <string>

#include "table/text/layout.h"

namespace unblink {

// Sets the layout's decimal mark. Throws DataError, naming `file`, if the rows leave it open.
void DetectDecimalMark(Layout& layout, const std::string& file);

}  // namespace unblink
