#pragma once

#include <string_view>

namespace unblink {

// The library's version, such as "1.2.0".
std::string_view Version();

}  // namespace unblink
