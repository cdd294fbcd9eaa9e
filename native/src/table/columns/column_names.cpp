#include "table/columns/column_names.h"

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "base/text.h"

namespace unblink {
namespace {

using Spellings = std::vector<std::string_view>;

// The first spelling of each is ThunderSTORM's.
const std::vector<Spellings>& Units() {
  static const std::vector<Spellings> units = {
      {"nm", "nanometer", "nanometers", "nanometre", "nanometres"},
      {"um", "\xC2\xB5m", "\xCE\xBCm", "micron", "microns", "micrometer", "micrometers",
       "micrometre", "micrometres"},
      {"px", "pix", "pixel", "pixels"},
      {"mm"},
      {"photon", "photons"},
      {"ADU", "adu", "a/d count"}};
  return units;
}

// "sigma" is the width of the spot on the camera, about ten times the precision.
const std::map<Role, Spellings>& Roles() {
  static const std::map<Role, Spellings> roles = {
      {Role::kId, {"id"}},
      {Role::kX, {"x", "position_x"}},
      {Role::kY, {"y", "position_y"}},
      {Role::kZ, {"z", "position_z"}},
      {Role::kFrame, {"frame", "frame_number", "frame_index"}},
      {Role::kUncertainty,
       {"uncertainty", "uncertainty_xy", "sd", "precision", "localization_precision", "locprec"}},
      {Role::kUncertaintyZ, {"uncertainty_z", "z_precision"}},
      {Role::kPsfWidth, {"sigma", "sigma1", "sigma2", "sigma3", "sigma4"}},
      {Role::kIntensity, {"intensity", "photons"}},
      {Role::kDetections, {"detections"}},
      {Role::kChannel,
       {"channel", "channel_name", "channel_id", "channel_number", "channel_index"}}};
  return roles;
}

std::optional<std::string_view> KnownUnit(std::string_view unit) {
  for (const Spellings& spellings : Units()) {
    if (std::ranges::count(spellings, unit) > 0) return spellings.front();
  }
  return std::nullopt;
}

// Leica writes it where others write the unit.
bool IsNumberType(std::string_view unit) {
  return unit == "float" || unit == "double" || unit.starts_with("uint") || unit.starts_with("int");
}

std::string_view WithoutTrailingMarks(std::string_view text) {
  return text.substr(0, text.find_last_not_of("_. ") + 1);
}

}  // namespace

bool ColumnName::Is(std::string_view other) const {
  for (const char letter : quantity) {
    if (letter == '_') continue;
    if (other == "#" && letter >= '0' && letter <= '9') continue;
    while (other.starts_with('_')) other.remove_prefix(1);
    if (!other.starts_with(letter)) return false;
    other.remove_prefix(1);
  }
  return other.empty() || other == "#";
}

ColumnName ParseColumnName(std::string_view header) {
  constexpr std::size_t kLongest = 200;
  std::string lower = Lowercase(header.substr(0, kLongest));
  for (std::size_t at = 0; (at = lower.find("\xC2\xA0", at)) != std::string::npos;) {
    lower.replace(at, 2, 1, ' ');
  }
  // R turns "x [nm]" into "x..nm.", and MATLAB into "x_nm_".
  std::string_view quantity = WithoutTrailingMarks(Trim(lower));
  // A header that was written as a comment keeps its mark in a DataFrame or a Parquet file.
  if (quantity.size() > 1 && quantity.starts_with('#')) quantity = Trim(quantity.substr(1));
  std::string_view unit;
  const std::size_t bracket = quantity.find_last_of("[(");
  const std::size_t separator = quantity.find_last_of("_. /");
  if (bracket != std::string_view::npos && (quantity.back() == ']' || quantity.back() == ')')) {
    unit = Trim(quantity.substr(bracket + 1, quantity.size() - bracket - 2));
    quantity = quantity.substr(0, bracket);
  } else if (quantity.ends_with("nm.2") || quantity.ends_with("nm_2")) {
    unit = "nm^2";
    quantity.remove_suffix(unit.size());
  } else if (separator != std::string_view::npos && KnownUnit(quantity.substr(separator + 1))) {
    unit = quantity.substr(separator + 1);
    quantity = quantity.substr(0, separator);
  }

  ColumnName name;
  name.quantity = WithoutTrailingMarks(quantity);
  std::ranges::replace_if(
      name.quantity, [](char c) { return c == ' ' || c == '-' || c == '.'; }, '_');
  if (!IsNumberType(unit)) name.unit = KnownUnit(unit).value_or(unit);
  for (const auto& [role, spellings] : Roles()) {
    if (std::ranges::any_of(spellings, [&](auto spelt) { return name.Is(spelt); }))
      name.role = role;
  }
  // As in "uncertainty_photons", which is that of the brightness.
  if (name.role == Role::kUncertainty && (name.unit == "photon" || name.unit == "ADU"))
    name.role = Role::kOther;
  if (name.quantity == "photons") name.unit = "photon";
  return name;
}

std::vector<ColumnName> ParseColumnNames(const std::vector<std::string>& headers) {
  std::vector<ColumnName> names(headers.size());
  std::ranges::transform(headers, names.begin(), ParseColumnName);
  // R names a column of row numbers "X".
  if (std::ranges::count(names, Role::kX, &ColumnName::role) > 1 && headers.front() == "X" &&
      std::ranges::count(headers, "Y") == 0) {
    names.front() = {};
  }
  return names;
}

std::string_view StandardName(Role role) { return Roles().at(role).front(); }

std::string RootUnit(std::string_view squared) {
  const std::string_view root = squared.substr(0, squared.find_first_of("^2\xC2", 1));
  return std::string(KnownUnit(root).value_or(squared));
}

std::string NumberedHeader(std::size_t column) { return Text("column_", column + 1); }

std::string Header(std::string_view quantity, std::string_view unit) {
  return unit.empty() ? std::string(quantity) : Text(quantity, " [", unit, "]");
}

}  // namespace unblink
