// What dialogs call the analyses of columns, and where they put the options.
#pragma once

#include <array>
#include <string_view>

#include "base/named.h"

namespace unblink {

// By the analysis's name.
inline constexpr std::array<Named<std::string_view>, 0> kColumnarTitles = {};

// A heading, and the keys under it with commas between them.
inline constexpr Named<std::string_view> kColumnarSection = {"Columns", ""};

}  // namespace unblink
