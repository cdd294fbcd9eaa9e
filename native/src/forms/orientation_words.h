// What dialogs call the analyses of orientations, and where they put the options.
#pragma once

#include <array>
#include <string_view>

#include "base/named.h"

namespace unblink {

// By the analysis's name.
inline constexpr auto kOrientationTitles = std::to_array<Named<std::string_view>>({
    {"test-alignment", "Do neighbours align?"},
    {"simulate-orientations", "Simulate orientations"},
});

// A heading, and the keys under it with commas between them.
inline constexpr Named<std::string_view> kOrientationSection = {
    "Orientations",
    "azimuth_column,tilt_column,vector_columns,angle_unit,tilt_from,skip_null_vectors,max_angle,"
    "orientation_model,domain_size,angle_spread,molecules_per_domain,domain_variation,"
    "concentration,mean_azimuth,mean_elevation,ovalness,girdle_share,girdle_concentration,"
    "space_deviation,space_range,angle_deviation,angle_range,joint_deviation"};

}  // namespace unblink
