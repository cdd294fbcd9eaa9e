#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <variant>
#include <vector>

namespace unblink {

// An option's value as a host holds it. std::monostate is "auto". Any option also takes its value
// as text, such as "25" or "0,0,3000,3000", so that all hosts parse alike.
using OptionValue = std::variant<std::monostate, bool, double, std::string, std::vector<double>>;
using OptionValues = std::map<std::string, OptionValue>;

enum class OptionKind : std::uint8_t {
  kSwitch,
  kInteger,
  kNumber,
  kNumbers,
  kChoice,
  kRectangle,
  kChoices,  // Several of the choices, as text with commas between them.
  kRegion,   // A path, or GeoJSON text.
  kText,
  kInputFile,  // The path of a file to read.
};

// The numbers that an option allows.
struct OptionRange {
  double lowest = -std::numeric_limits<double>::infinity();
  double highest = std::numeric_limits<double>::infinity();
};

// All that a host needs to offer an option.
struct OptionSpec {
  std::string key;
  std::string label;
  std::string unit;
  OptionRange range;
  std::string help;
  bool advanced = true;
  std::vector<std::string> choices;
  OptionKind kind = OptionKind::kNumber;
  OptionValue default_value;
};

}  // namespace unblink
