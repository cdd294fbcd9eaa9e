#include "table/quantities.h"

#include "base/text.h"
#include "table/numbers.h"
#include "unblink/base/error.h"

namespace unblink {

Quantities::Quantities(const Table& table, std::optional<double> pixel_size)
    : table_(table),
      pixel_size_(pixel_size ? pixel_size : table.source().pixel_size),
      pixel_size_from_protocol_(!pixel_size) {
  for (const Column& column : table.columns()) names_.push_back(ParseColumnName(column.name));
  if (table.rows() == 0) Fail("the table is empty: it has no rows");
  position_unit_ = names_[Require(Role::kX, "x [nm]")].unit;
  Require(Role::kY, "y [nm]");
}

std::optional<std::size_t> Quantities::Find(Role role) const {
  // Of twin columns, nm is taken before other units, and ThunderSTORM's name before "sd".
  const auto rank = [&](std::size_t column) {
    return (names_[column].quantity.starts_with("uncertainty") ? 2 : 0) +
           (names_[column].unit == "nm" ? 1 : 0);
  };
  std::optional<std::size_t> best;
  std::optional<std::size_t> rival;
  for (std::size_t column = 0; column < names_.size(); ++column) {
    if (names_[column].role != role) continue;
    if (!best || rank(column) > rank(*best)) {
      best = column;
      rival.reset();
    } else if (rank(column) == rank(*best)) {
      rival = column;
    }
  }
  if (best && rival && role != Role::kIntensity) {
    Fail(Text("the columns ", Quoted(table_.columns()[*best].name), " and ",
              Quoted(table_.columns()[*rival].name),
              " mean the same thing. Remove or rename one of them"));
  }
  return best;
}

std::size_t Quantities::Require(Role role, std::string_view example) const {
  if (const auto column = Find(role)) return *column;
  constexpr std::size_t kMostListed = 20;
  std::string present;
  for (std::size_t i = 0; i < std::min(names_.size(), kMostListed); ++i) {
    present += Text(i > 0 ? ", " : "", Quoted(table_.columns()[i].name));
  }
  Fail(Text("the column ", Quoted(example), " is missing. The header has ", present,
            names_.size() > kMostListed ? " and more" : ""));
}

Column::Numbers Quantities::Numbers(std::size_t column) const {
  const Column& source = table_.columns()[column];
  if (const auto* numbers = std::get_if<Column::Numbers>(&source.values)) return *numbers;
  Column::Numbers numbers;
  for (const std::string& cell : std::get<Column::Texts>(source.values)) {
    // A comma is refused: with no file to go by, it could mark decimals or thousands.
    const auto value = cell.find(',') == std::string::npos ? ParseNumber(Trim(cell)) : std::nullopt;
    if (!value) {
      FailAt(numbers.size(),
             Text(Quoted(cell), " in column ", Quoted(source.name), " is not a number"));
    }
    numbers.push_back(*value);
  }
  return numbers;
}

Column::Numbers Quantities::Nanometres(std::size_t column) const {
  const std::string& unit = names_[column].unit.empty() ? position_unit_ : names_[column].unit;
  const std::string name = Quoted(table_.columns()[column].name);
  double factor = 1;
  if (unit == "um") {
    factor = 1000;
  } else if (unit == "px") {
    if (!pixel_size_) {
      Fail(Text("the column ", name,
                " is in pixels, and the pixel size is not known. Give it in nm as the option "
                "pixel_size"));
    }
    factor = *pixel_size_;
  } else if (!unit.empty() && unit != "nm") {
    Fail(Text("the column ", name, " has the unit ", Quoted(unit), "; it must be nm, um or px"));
  }
  Column::Numbers lengths = Numbers(column);
  for (double& length : lengths) length *= factor;
  return lengths;
}

std::string Quantities::UncertaintyHeader() const {
  const auto column = Find(Role::kUncertainty);
  const bool newer = column && names_[*column].quantity == "uncertainty_xy";
  return Header(newer ? "uncertainty_xy" : "uncertainty", "nm");
}

std::optional<double> Quantities::pixel_size_used() const {
  for (const Role role : {Role::kX, Role::kY, Role::kUncertainty}) {
    if (const auto column = Find(role); column && names_[*column].unit == "px") return pixel_size_;
  }
  return std::nullopt;
}

std::vector<std::string> Quantities::Warnings() const {
  std::vector<std::string> warnings = table_.source().warnings;
  if (const auto size = pixel_size_used(); size && pixel_size_from_protocol_) {
    warnings.push_back(Text("The table is in pixels. Their size, ", *size,
                            " nm, was taken from ThunderSTORM's protocol file beside it."));
  }
  return warnings;
}

std::string Quantities::Place(std::size_t row) const {
  const auto& lines = table_.source().lines;
  return row < lines.size() ? Text("line ", lines[row]) : Text("row ", row + 1);
}

std::string Quantities::TableName() const {
  return table_.source().path.empty() ? "input table" : PathText(table_.source().path);
}

void Quantities::Fail(std::string_view problem) const {
  throw DataError(Text(TableName(), ": ", problem));
}

void Quantities::FailAt(std::size_t row, std::string_view problem) const {
  throw DataError(Text(TableName(), ", ", Place(row), ": ", problem));
}

}  // namespace unblink
