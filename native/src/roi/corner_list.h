#pragma once

#include <string_view>
#include <vector>

#include "roi/drawing.h"

namespace unblink {

// Whether the text begins as a table of x and y does: with numbers, or with a header that has both.
bool HoldsCorners(std::string_view text);

// Corners, one on each line, as in ImageJ's XY Coordinates or a result's region.csv. Also takes
// ImageJ's list of all pixels in a selection.
Drawing ParseCorners(std::string_view text);

// Each outline with its holes, named by its label or else its number from 1.
std::vector<NamedSelection> SplitCorners(std::string_view text);

}  // namespace unblink
