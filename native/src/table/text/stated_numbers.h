#pragma once

#include <optional>
#include <string_view>

namespace unblink {

// The finite number that follows the first `key`, as in JSON, YAML or XML.
std::optional<double> NumberAfter(std::string_view text, std::string_view key);

// The number in the second of two lines, below the cell `name` of the first.
std::optional<double> NumberBelow(std::string_view text, std::string_view name);

}  // namespace unblink
