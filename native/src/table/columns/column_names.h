#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace unblink {

enum class Role : std::uint8_t {
  kOther,
  kId,
  kX,
  kY,
  kZ,
  kFrame,
  kUncertainty,
  kUncertaintyZ,
  kPsfWidth,
  kIntensity,
  kDetections,
  kChannel,
};

// What a header such as "X (µm)" or "uncertainty_xy_nm" says.
struct ColumnName {
  Role role = Role::kOther;
  std::string quantity;  // In lower case: "x", "uncertainty_xy".
  std::string unit;      // ThunderSTORM's spelling if it is a known unit; empty if none is given.

  // Whatever stands between its words: MATLAB turns "Channel Name" into "ChannelName".
  // A "#" at the end of `other` stands for any digits.
  bool Is(std::string_view other) const;
};

ColumnName ParseColumnName(std::string_view header);
std::vector<ColumnName> ParseColumnNames(const std::vector<std::string>& headers);

// ThunderSTORM's name for the role, with no unit.
std::string_view StandardName(Role role);

// "nm" for "nm^2".
std::string RootUnit(std::string_view squared);

// For a column that has no header: "column_1" for the first.
std::string NumberedHeader(std::size_t column);

// "quantity [unit]", as ThunderSTORM writes it.
std::string Header(std::string_view quantity, std::string_view unit);

}  // namespace unblink
