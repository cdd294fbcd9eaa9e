#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "table/columns/formats.h"
#include "unblink/table/table.h"
#include "unblink/table/table_options.h"

namespace unblink {

// The table's format, with the columns that the options name in place of its own, and without
// those whose cells show them to be of no use. Throws DataError. Adds to `warnings`.
Format ChooseColumns(const Table& table, const TableOptions& options,
                     std::vector<std::string>& warnings);

// The closest kind of match decides: the header as it is, in any case, and without its unit.
// Throws DataError if several match.
std::optional<std::size_t> ColumnNamed(const Table& table, std::string_view name);

// Whether an option names the role's column, or says that there is none.
bool IsColumnGiven(const TableOptions& options, Role role);

// "x_column", or empty if no option names the role's column.
std::string ColumnOptionKey(Role role);

// The first headers in quotes, for a message.
std::string HeaderList(const Table& table);

}  // namespace unblink
