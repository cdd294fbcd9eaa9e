// What dialogs call the analyses of two colours, and where they put the options.
#pragma once

#include <array>
#include <string_view>

#include "base/named.h"

namespace unblink {

// By the analysis's name.
inline constexpr auto kColourTitles = std::to_array<Named<std::string_view>>({
    {"colocalize", "Do two colours go together?"},
    {"simulate-colours", "Simulate two colours"},
});

// A heading, and the keys under it with commas between them.
inline constexpr Named<std::string_view> kColourSection = {
    "Two colours",
    "partner_control,partner_frame_rate,partner_detection_efficiency,largest_offset,channel_shift,"
    "bleed_through,beads"};

}  // namespace unblink
