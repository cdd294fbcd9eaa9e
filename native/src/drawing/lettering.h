#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace unblink {

// The code points of UTF-8, with a space for each control character.
std::u32string LettersOf(std::string_view text);

// In the font of a canvas, at this size.
double WidthOf(std::string_view text, double size);

// Broken at spaces.
std::vector<std::string> LinesOf(std::string_view text, double size, double width);

}  // namespace unblink
