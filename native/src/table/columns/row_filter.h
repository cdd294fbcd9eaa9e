#pragma once

#include <string_view>
#include <vector>

namespace unblink {

class Quantities;

// Whether each row meets all conditions of a filter such as "uncertainty < 30 and 80 < sigma <
// 200". Throws OptionError if the text is no filter, and DataError if it does not suit the table.
std::vector<bool> RowsPassing(const Quantities& table, std::string_view filter);

}  // namespace unblink
