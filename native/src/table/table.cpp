#include "unblink/table/table.h"

#include <utility>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {

Table::Table(std::vector<Column> columns, TableSource source)
    : columns_(std::move(columns)), source_(std::move(source)) {
  for (const Column& column : columns_) {
    const std::size_t length =
        std::visit([](const auto& values) { return values.size(); }, column.values);
    if (&column == &columns_.front()) rows_ = length;
    if (length != rows_) {
      throw DataError(Text("column ", Quoted(column.name), " has ", Counted(length, "row"),
                           ", but column ", Quoted(columns_.front().name), " has ", rows_));
    }
  }
}

const Column::Numbers& Table::numbers(std::string_view name) const {
  for (const Column& column : columns_) {
    const auto* values = std::get_if<Column::Numbers>(&column.values);
    if (column.name == name && values != nullptr) return *values;
  }
  throw DataError(Text("the table has no numeric column ", Quoted(name)));
}

}  // namespace unblink
