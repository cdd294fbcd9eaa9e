// What dialogs call the analyses of columns, and where they put the options.
#pragma once

#include <array>
#include <string_view>

#include "base/named.h"

namespace unblink {

// By the analysis's name.
inline constexpr auto kColumnarTitles = std::to_array<Named<std::string_view>>({
    {"test-columns", "Are there columns?"},
    {"simulate-columns", "Simulate columns"},
});

// A heading, and the keys under it with commas between them.
inline constexpr Named<std::string_view> kColumnarSection = {
    "Columns",
    "axis,assume_columns,column_layout,column_density,column_size,molecules_per_column,"
    "column_fraction,hard_core,near_shape,near_factor,near_radius,near_reach,far_factor,far_radius,"
    "far_reach"};

}  // namespace unblink
