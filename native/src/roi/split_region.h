#pragma once

#include <string>

#include "roi/read_region.h"

namespace unblink {

// Each area of a region as the content of a file of its own. `source` is as for ReadRegion. Lines
// and points are passed over. Throws a DataError that names the file.
SplitFile SplitRegion(const std::string& source, Runner& runner);

}  // namespace unblink
