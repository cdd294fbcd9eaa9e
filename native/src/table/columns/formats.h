#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "table/columns/column_names.h"
#include "table/columns/programs.h"
#include "unblink/table/table.h"

namespace unblink {

// Where a table holds one quantity.
struct ColumnChoice {
  std::size_t column = 0;
  std::string unit;                   // From the header, or the program's habit. May be empty.
  std::optional<std::size_t> second;  // If it follows from two columns, such as one per axis.
  Derivation derivation = Derivation::kRootMeanSquare;
  std::vector<std::size_t> rivals;  // Other columns with as good a claim.
};

// What a table's headers say. They are all that is needed, so a table is understood alike from
// a file, a DataFrame or an ImageJ window.
struct Format {
  const Program* program = &UnknownProgram();
  std::map<Role, ColumnChoice> columns;
  std::vector<ColumnName> names;   // Of each column.
  std::vector<std::string> units;  // Of each column, as in ColumnChoice.
  // Columns that could hold the channel, and those whose cells showed them not to play their role.
  std::vector<std::size_t> channel_columns;
  std::vector<std::size_t> ruled_out;

  bool has_positions() const { return columns.contains(Role::kX) && columns.contains(Role::kY); }
  // Among those that are used, and the widths of the spots, which a conversion gives in nm.
  bool HasLengthsInPixels() const;
  bool IsUsed(std::size_t column) const;
  // Of twin columns, that in nm.
  std::optional<ColumnChoice> FindQuantity(std::string_view quantity) const;
};

std::vector<std::string> HeadersOf(const Table& table);

Format RecogniseFormat(const std::vector<std::string>& headers);

// The column that plays a role by its name alone, whichever program wrote the table.
std::optional<ColumnChoice> ChooseByName(const std::vector<ColumnName>& names, Role role);

}  // namespace unblink
