#include "table/column_names.h"

#include <algorithm>
#include <map>

#include "base/text.h"

namespace unblink {
namespace {

const std::map<std::string_view, std::string_view>& Units() {
  static const std::map<std::string_view, std::string_view> units = {
      {"nm", "nm"},         {"nanometer", "nm"},   {"nanometers", "nm"}, {"um", "um"},
      {"\xC2\xB5m", "um"},  {"\xCE\xBCm", "um"},   {"micron", "um"},     {"microns", "um"},
      {"px", "px"},         {"pix", "px"},         {"pixel", "px"},      {"pixels", "px"},
      {"photon", "photon"}, {"photons", "photon"}, {"adu", "ADU"}};
  return units;
}

// "sigma" is the width of the spot on the camera, about ten times the precision.
const std::map<std::string_view, Role>& Roles() {
  static const std::map<std::string_view, Role> roles = {{"id", Role::kId},
                                                         {"x", Role::kX},
                                                         {"y", Role::kY},
                                                         {"z", Role::kZ},
                                                         {"frame", Role::kFrame},
                                                         {"uncertainty", Role::kUncertainty},
                                                         {"uncertainty_xy", Role::kUncertainty},
                                                         {"sd", Role::kUncertainty},
                                                         {"precision", Role::kUncertainty},
                                                         {"uncertainty_z", Role::kUncertaintyZ},
                                                         {"sigma", Role::kPsfWidth},
                                                         {"sigma1", Role::kPsfWidth},
                                                         {"sigma2", Role::kPsfWidth},
                                                         {"sigma3", Role::kPsfWidth},
                                                         {"sigma4", Role::kPsfWidth},
                                                         {"intensity", Role::kIntensity},
                                                         {"photons", Role::kIntensity},
                                                         {"detections", Role::kDetections}};
  return roles;
}

std::string_view WithoutTrailingMarks(std::string_view text) {
  return text.substr(0, text.find_last_not_of("_. ") + 1);
}

}  // namespace

ColumnName ParseColumnName(std::string_view header) {
  std::string lower = Lowercase(header);
  for (std::size_t at = 0; (at = lower.find("\xC2\xA0", at)) != std::string::npos;) {
    lower.replace(at, 2, " ");
  }
  // R turns "x [nm]" into "x..nm.", and MATLAB into "x_nm_".
  std::string_view quantity = WithoutTrailingMarks(Trim(lower));
  std::string_view unit;
  const std::size_t bracket = quantity.find_last_of("[(");
  const std::size_t separator = quantity.find_last_of("_. /");
  if (bracket != std::string_view::npos && (quantity.back() == ']' || quantity.back() == ')')) {
    unit = Trim(quantity.substr(bracket + 1, quantity.size() - bracket - 2));
    quantity = quantity.substr(0, bracket);
  } else if (separator != std::string_view::npos &&
             Units().contains(quantity.substr(separator + 1))) {
    unit = quantity.substr(separator + 1);
    quantity = quantity.substr(0, separator);
  }

  ColumnName name;
  name.quantity = WithoutTrailingMarks(quantity);
  std::ranges::replace_if(name.quantity, [](char c) { return c == ' ' || c == '-'; }, '_');
  const auto known_unit = Units().find(unit);
  name.unit = known_unit == Units().end() ? unit : known_unit->second;
  if (const auto role = Roles().find(name.quantity); role != Roles().end())
    name.role = role->second;
  if (name.quantity == "photons") name.unit = "photon";
  return name;
}

std::string Header(std::string_view quantity, std::string_view unit) {
  return unit.empty() ? std::string(quantity) : Text(quantity, " [", unit, "]");
}

}  // namespace unblink
