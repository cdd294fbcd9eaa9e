#pragma once

#include <limits>
#include <optional>
#include <string_view>

namespace unblink {

inline constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

// The number in a cell, or nothing if the cell is text. A blank, "NA" and the like give NaN.
// `decimal_mark` is '.' or ','; the other one, a space or an apostrophe may group thousands.
std::optional<double> ParseNumber(std::string_view cell, char decimal_mark = '.');

// Whether writing the cell back as a number would change it, as with "007" or a long serial.
bool IsCode(std::string_view cell);

}  // namespace unblink
