#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "table/columns/column_names.h"

namespace unblink {

// Where a table holds one quantity.
struct ColumnChoice {
  std::size_t column = 0;
  std::string unit;                   // From the header, or the program's habit. May be empty.
  std::optional<std::size_t> second;  // For a precision stated per axis, that along y.
  std::optional<std::size_t> rival;   // Another column with as good a claim.
};

enum class Program : std::uint8_t {
  kUnknown,
  kThunderStorm,
  kNStorm,
  kElyra,
  kOni,
  kRapidStorm,
  kSmap,
  kPicasso,
  kDecode,
  kVutara,
  kNapari,
};

// What a table's headers say. They are all that is needed, so a table is understood alike from
// a file, a DataFrame or an ImageJ window.
struct Format {
  Program program = Program::kUnknown;
  std::string_view name;
  bool frames_from_zero = false;
  std::map<Role, ColumnChoice> columns;
  std::vector<std::string> units;  // Of each column, as in ColumnChoice.

  bool has_positions() const { return columns.contains(Role::kX) && columns.contains(Role::kY); }
};

Format RecogniseFormat(const std::vector<std::string>& headers);

// The column that plays a role by its name alone, whichever program wrote the table.
std::optional<ColumnChoice> ChooseByName(const std::vector<ColumnName>& names, Role role);

}  // namespace unblink
