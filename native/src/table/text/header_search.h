#pragma once

#include <string>
#include <string_view>

#include "table/text/layout.h"

namespace unblink {

// Finds the delimiter and the header, which may stand under a title or be missing. Throws
// DataError, naming `file`.
Layout FindHeader(std::string_view text, const std::string& file);

}  // namespace unblink
