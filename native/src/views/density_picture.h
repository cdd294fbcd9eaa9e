#pragma once

#include <string>

#include "unblink/table/table.h"

namespace unblink {

// An SVG element that shows the table "density" as coloured squares, with a key.
std::string DensityPicture(const Table& density);

}  // namespace unblink
