#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace unblink {

enum class LengthUnit : std::uint8_t { kAuto, kNanometres, kMicrometres, kPixels };

// How to understand a table. What is left empty is found from its headers.
struct TableOptions {
  std::optional<double> pixel_size;    // Of the camera, in nm, for a table in pixels.
  std::optional<std::string> channel;  // The one to take, if the table has several.
  // A column is named by its header or its number from 1, and "none" ignores one.
  std::optional<std::string> x_column;
  std::optional<std::string> y_column;
  std::optional<std::string> z_column;
  std::optional<std::string> frame_column;
  std::optional<std::string> uncertainty_column;  // The localization error along one axis.
  std::optional<std::string> channel_column;      // With "none", all channels are pooled.
  LengthUnit position_unit = LengthUnit::kAuto;   // Also of other lengths that state none.
  LengthUnit uncertainty_unit = LengthUnit::kAuto;
  // Only the rows that meet it are taken, as in "uncertainty < 30 and intensity > 500".
  std::optional<std::string> filter;
};

}  // namespace unblink
