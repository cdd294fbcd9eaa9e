#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace unblink {

enum class LengthUnit : std::uint8_t { kAuto, kNanometres, kMicrometres, kPixels };

// How to understand a table. What is left empty is found from its headers. A column is named by
// its header or its number from 1, and "none" ignores one. docs/tables.md explains each.
struct TableOptions {
  std::optional<double> pixel_size;  // In nm.
  std::optional<std::string> channel;
  std::optional<std::string> x_column;
  std::optional<std::string> y_column;
  std::optional<std::string> z_column;
  std::optional<std::string> frame_column;
  std::optional<std::string> uncertainty_column;
  std::optional<std::string> channel_column;
  LengthUnit position_unit = LengthUnit::kAuto;
  LengthUnit uncertainty_unit = LengthUnit::kAuto;
};

}  // namespace unblink
