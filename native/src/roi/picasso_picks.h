#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "roi/drawing.h"

namespace unblink {

// Whether the text is the YAML that Picasso Render's "Save pick regions" writes.
bool HoldsPicks(std::string_view text);

// Newer files give the picks' size in nm, and their places in pixels of `pixel_size` nm.
Drawing ParsePicks(std::string_view text, double pixel_size);

// Named by their numbers, from 1.
std::vector<NamedSelection> SplitPicks(std::string_view text);

}  // namespace unblink
