#include "table/columns/standard_table.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using enum Role;
using Warnings = std::vector<std::string>;

bool IsText(const Column& column) { return std::holds_alternative<Column::Texts>(column.values); }

bool IsEssential(Role role) {
  return role == kX || role == kY || role == kFrame || role == kUncertainty;
}

// A column that plays no role. ThunderSTORM knows a few of them all the same.
Column OtherColumn(const Quantities& table, std::size_t index) {
  Column column = table.table().columns()[index];
  const ColumnName name = ParseColumnName(column.name);
  if (column.name.empty()) {
    column.name = NumberedHeader(index);
  } else if (name.role == kPsfWidth && !name.unit.empty() && !IsText(column)) {
    // With no unit of its own it could be in pixels, even beside positions in nm.
    column = {Header(name.quantity, "nm"), table.Nanometres(index, name.unit)};
  } else if (name.quantity == "offset" || name.quantity == "bkgstd") {
    column.name = Header(name.quantity, name.unit);
  } else if (name.role != kOther && name.role != kPsfWidth) {
    // It was passed over, and must not be taken up when the table is read again.
    column.name = Text("input_", column.name);
  }
  return column;
}

void AddColumn(const Quantities& table, std::size_t index, std::vector<Column>& columns) {
  const Column& input = table.table().columns()[index];
  const auto& chosen = table.format().columns;
  const auto played =
      std::ranges::find(chosen, index, [](const auto& c) { return c.second.column; });
  if (played == chosen.end()) {
    columns.push_back(OtherColumn(table, index));
    return;
  }
  const auto& [role, choice] = *played;
  Column standard{table.StandardHeader(role)};
  if (role == kChannel || role == kId) {
    standard.values = input.values;
  } else {
    standard.values = table.Values(role);
  }
  columns.push_back(std::move(standard));
  // Two columns cannot be recovered from what follows from them.
  if (choice.second) columns.push_back(OtherColumn(table, index));
}

void KeepOnlyNumbers(const Quantities& table, std::vector<Column>& columns, Warnings& warnings) {
  const auto channel = std::ranges::find(columns, StandardName(kChannel), &Column::name);
  if (channel != columns.end() && IsText(*channel) && table.channels().count() > 0) {
    Column::Numbers numbers(table.table().rows());
    for (std::size_t row = 0; row < numbers.size(); ++row) {
      numbers[row] = static_cast<double>(table.channels().of(row) + 1);
    }
    channel->values = std::move(numbers);
    warnings.push_back(
        Text("The channels were numbered from 1, in the order ", table.channels().List(), "."));
  }
  std::erase_if(columns, IsText);
}

void KeepTakenRows(const Quantities& table, Column& column) {
  const auto keep = [&](auto& cells) {
    std::size_t kept = 0;
    for (std::size_t row = 0; row < cells.size(); ++row) {
      if (table.IsTaken(row)) std::swap(cells[kept++], cells[row]);
    }
    cells.resize(kept);
  };
  std::visit(keep, column.values);
}

}  // namespace

Table StandardTable(const Quantities& table, bool numbers_only, Warnings& warnings) {
  std::vector<Column> columns;
  for (std::size_t i = 0; i < table.table().columns().size(); ++i) {
    try {
      AddColumn(table, i, columns);
    } catch (const DataError& error) {
      for (const auto& [role, choice] : table.format().columns) {
        if (choice.column == i && IsEssential(role)) throw;
      }
      columns.push_back(table.table().columns()[i]);
      warnings.push_back(Text("A column was left as it is: ", error.what(), "."));
    }
  }
  std::vector<std::string> texts;
  for (const Column& column : columns) {
    const bool can_be_numbered = numbers_only && column.name == StandardName(kChannel);
    if (IsText(column) && !can_be_numbered) texts.push_back(Quoted(column.name));
  }
  if (numbers_only) KeepOnlyNumbers(table, columns, warnings);
  if (!texts.empty()) {
    warnings.push_back(
        numbers_only
            ? Text("ThunderSTORM imports only numbers, so these columns of text were left out: ",
                   Joined(texts), ".")
            : Text("These columns hold text, which ThunderSTORM cannot import: ", Joined(texts),
                   ". For a table that it can, set numbers_only."));
  }
  for (Column& column : columns) KeepTakenRows(table, column);
  // The path guards the input against being overwritten by this table.
  return Table(std::move(columns), {.path = table.table().source().path});
}

}  // namespace unblink
