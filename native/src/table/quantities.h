#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "table/column_names.h"
#include "unblink/table/table.h"

namespace unblink {

// A table's columns by what they mean, with lengths in nm. The table must outlive this view.
class Quantities {
 public:
  // Throws DataError if the table has no rows, or no x or y. With no `pixel_size`, that of the
  // table's protocol file serves.
  Quantities(const Table& table, std::optional<double> pixel_size);

  const Table& table() const { return table_; }
  const ColumnName& name(std::size_t column) const { return names_[column]; }

  // The column that plays a role, if there is one.
  std::optional<std::size_t> Find(Role role) const;
  // As Find, but throws a DataError that asks for a column named `example`.
  std::size_t Require(Role role, std::string_view example) const;

  // Throws a DataError at the first cell that is not a number.
  Column::Numbers Numbers(std::size_t column) const;
  Column::Numbers Nanometres(std::size_t column) const;

  // ThunderSTORM's header for the uncertainty, which differs between its versions.
  std::string UncertaintyHeader() const;

  // As given, or from the protocol file.
  std::optional<double> pixel_size() const { return pixel_size_; }
  // Set if the positions are in pixels.
  std::optional<double> pixel_size_used() const;
  // About reading the file and choosing its units.
  std::vector<std::string> Warnings() const;

  // "line 7", or "row 6" for a table made in memory.
  std::string Place(std::size_t row) const;
  // Throw a DataError that names the file, and the row's line.
  [[noreturn]] void Fail(std::string_view problem) const;
  [[noreturn]] void FailAt(std::size_t row, std::string_view problem) const;

 private:
  std::string TableName() const;

  const Table& table_;
  std::vector<ColumnName> names_;
  std::optional<double> pixel_size_;
  bool pixel_size_from_protocol_;
  std::string position_unit_;
};

}  // namespace unblink
