#include "table/columns/quantities.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <ranges>

#include "base/numbers.h"
#include "base/text.h"
#include "table/columns/column_choice.h"
#include "table/columns/derived_values.h"
#include "table/columns/row_filter.h"
#include "table/table_limits.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using enum Role;

constexpr std::array kLengths = {kX, kY, kZ, kUncertainty, kUncertaintyZ};

bool IsLength(Role role) { return std::ranges::count(kLengths, role) > 0; }

std::string UnitName(LengthUnit unit) {
  return unit == LengthUnit::kAuto ? "" : NameIn(kLengthUnits, unit);
}

}  // namespace

Quantities::Quantities(const Table& table, const TableOptions& options)
    : table_(table),
      pixel_size_(options.pixel_size ? options.pixel_size : table.source().pixel_size),
      warnings_(table.source().warnings) {
  if (table.rows() == 0) Fail("the table is empty: it has no rows");
  if (table.rows() > kMostRows) {
    Fail(Text("the table has ", table.rows(), " rows; the limit is ", kMostRows));
  }
  try {
    format_ = ChooseColumns(table, options, warnings_);
  } catch (const DataError& error) {
    Fail(error.what());
  }
  ChooseUnits(options);
  ChooseChannel(options.channel);
  NotePixelSize(options);
  if (options.filter) passes_ = RowsPassing(*this, *options.filter);
}

void Quantities::NotePixelSize(const TableOptions& options) {
  const TableSource& source = table_.source();
  if (!source.pixel_size || !pixel_size_used() || options.pixel_size == source.pixel_size) return;
  const std::string place = source.camera.stated_in.empty() ? "the table" : source.camera.stated_in;
  warnings_.push_back(options.pixel_size
                          ? Text("The pixels were taken to be ", *options.pixel_size,
                                 " nm, as you asked, and not ", *source.pixel_size, " nm, as ",
                                 place, " says.")
                          : Text("The table is in pixels. Their size, ", *source.pixel_size,
                                 " nm, was taken from ", place, "."));
}

void Quantities::ChooseUnits(const TableOptions& options) {
  const ColumnChoice x = Require(kX);
  const ColumnChoice y = Require(kY);
  const auto impose = [&](Role role, LengthUnit given) {
    const auto choice = format_.columns.find(role);
    if (given == LengthUnit::kAuto || choice == format_.columns.end()) return;
    const std::string before = std::exchange(choice->second.unit, UnitName(given));
    if (before.empty() || before == choice->second.unit) return;
    warnings_.push_back(Text("The column ", Quoted(header(choice->second.column)),
                             " was taken to be in ", choice->second.unit,
                             ", as you asked, and not ", Quoted(before), "."));
  };
  impose(kX, options.position_unit);
  impose(kY, options.position_unit);
  impose(kUncertainty, options.uncertainty_unit);

  std::string unit = UnitName(options.position_unit);
  if (unit.empty()) unit = x.unit.empty() ? y.unit : x.unit;
  if (unit.empty() && format_.program->must_state_unit) {
    Fail(Text(format_.program->name,
              " writes pixels or nm, and this table does not say which. Give position_unit"));
  }
  if (unit.empty() && format_.program == &NapariPoints()) {
    if (options.pixel_size) {
      unit = "px";
    } else {
      warnings_.emplace_back(
          "napari saves points without their scale, so the positions were taken to be in nm. If "
          "they are not, give pixel_size or position_unit.");
    }
  }
  is_unit_assumed_ = unit.empty();
  if (is_unit_assumed_ && ParseColumnName(header(x.column)).role != kX && options.x_column) {
    warnings_.push_back(
        Text("The column ", Quoted(header(x.column)),
             " was taken to be in nm. To say that or another unit, give position_unit."));
  }
  for (auto& [role, choice] : format_.columns) {
    if (IsLength(role) && choice.unit.empty()) choice.unit = is_unit_assumed_ ? "nm" : unit;
  }
}

void Quantities::ChooseChannel(const std::optional<std::string>& name) {
  const auto choice = name ? Require(kChannel) : Find(kChannel);
  if (choice) channels_ = Channels(table_.columns()[choice->column]);
  if (!name) return;
  channel_ = channels_.Find(*name);
  if (!channel_) channel_ = ChannelByOtherName(*name);
  if (!channel_) Fail(Text("there is no channel ", Quoted(*name), ". It has ", channels_.List()));
}

// A table can both number and name its channels.
std::optional<std::size_t> Quantities::ChannelByOtherName(std::string_view name) const {
  for (const std::size_t column : format_.channel_columns) {
    const Channels twin(table_.columns()[column]);
    const std::optional<std::size_t> named = twin.Find(name);
    if (!named) continue;
    std::size_t row = 0;
    while (twin.of(row) != *named) ++row;
    const std::size_t channel = channels_.of(row);
    const auto agrees = [&](std::size_t r) {
      return (twin.of(r) == *named) == (channels_.of(r) == channel);
    };
    if (std::ranges::all_of(std::views::iota(std::size_t{0}, table_.rows()), agrees))
      return channel;
  }
  return std::nullopt;
}

void Quantities::LeaveOut(const std::vector<std::uint32_t>& rows) {
  if (rows.empty()) return;
  passes_.resize(table_.rows(), true);
  for (const std::uint32_t row : rows) passes_[row] = false;
}

void Quantities::RequireOneChannel() const {
  if (channel_ || channels_.count() <= 1) return;
  Fail(
      Text("the table holds ", channels_.count(), " channels: ", channels_.List(),
           ". Choose one with the option channel, or pool them by setting channel_column to none"));
}

std::optional<ColumnChoice> Quantities::Find(Role role) const {
  const auto found = format_.columns.find(role);
  if (found == format_.columns.end()) return std::nullopt;
  const ColumnChoice& choice = found->second;
  if (!choice.rivals.empty()) {
    const std::string key = ColumnOptionKey(role);
    Fail(Text("the columns ", Quoted(header(choice.column)), " and ",
              Quoted(header(choice.rivals.front())), " mean the same thing. ",
              key.empty() ? "Remove or rename one of them" : "Choose one with " + key));
  }
  return choice;
}

ColumnChoice Quantities::Require(Role role) const {
  if (const auto choice = Find(role)) return *choice;
  const std::string key = ColumnOptionKey(role);
  if (role == kFrame && !format_.program->why_no_frames.empty()) {
    Fail(Text("the table has no frames to go by: ", format_.program->why_no_frames,
              ". Use the localizations from which it was made. It can still be tested for "
              "clustering"));
  }
  if (!table_.columns().empty() && header(0) == NumberedHeader(0)) {
    Fail(Text("the table has no header. Give the number of the ", StandardName(role), " column as ",
              key, ", or add a first line that names the columns, such as x,y,frame,uncertainty"));
  }
  Fail(Text("the column ", Quoted(Header(StandardName(role), IsLength(role) ? "nm" : "")),
            " is missing. The header has ", HeaderList(table_),
            ". If it is one of these, name it as ", key));
}

Column::Numbers Quantities::Values(Role role) const {
  const ColumnChoice choice = Require(role);
  Column::Numbers values = Numbers(choice.column);
  if (choice.second) values = Derive(choice.derivation, values, Numbers(*choice.second));
  if (IsLength(role)) {
    const double factor = NanometresPer(choice.column, choice.unit);
    for (double& length : values) length *= factor;
  }
  if (role == kFrame && format_.program->frames_from_zero) {
    for (double& frame : values) ++frame;
  }
  return values;
}

Column::Numbers Quantities::Numbers(std::size_t column) const {
  const Column& source = table_.columns()[column];
  if (const auto* numbers = std::get_if<Column::Numbers>(&source.values)) return *numbers;
  const auto& cells = std::get<Column::Texts>(source.values);
  Column::Numbers numbers;
  for (const std::string& cell : cells) {
    // A comma is refused: with no file to go by, it could mark decimals or thousands.
    const auto value = cell.find(',') == std::string::npos ? ParseNumber(Trim(cell)) : std::nullopt;
    if (!value) break;
    numbers.push_back(*value);
  }
  if (numbers.size() == cells.size()) return numbers;
  // In a file with decimal commas, the cell at fault is the one that made the column text.
  const auto word = std::ranges::find_if(cells, [](const std::string& cell) {
    return !ParseNumber(Trim(cell), '.') && !ParseNumber(Trim(cell), ',');
  });
  const std::size_t row = word == cells.end() ? numbers.size() : word - cells.begin();
  FailAt(row, Text(Quoted(cells[row]), " in column ", Quoted(source.name), " is not a number"));
}

double Quantities::NanometresPer(std::size_t column, const std::string& unit) const {
  const std::string name = Quoted(header(column));
  double factor = 1;
  if (unit == "um") {
    factor = 1000;
  } else if (unit == "px") {
    if (!pixel_size_) {
      Fail(Text("the column ", name,
                " is in pixels, and the pixel size is not known. Give it in nm as pixel_size",
                format_.program->side_file.empty()
                    ? ""
                    : Text(", or put ", format_.program->side_file, " beside the table")));
    }
    factor = *pixel_size_;
  } else if (unit != "nm") {
    Fail(Text("the column ", name, " has the unit ", Quoted(unit),
              "; it must be nm, um or px. If it is one of those, give position_unit or "
              "uncertainty_unit"));
  }
  return factor;
}

Column::Numbers Quantities::Nanometres(std::size_t column, const std::string& unit) const {
  const double factor = NanometresPer(column, unit);
  Column::Numbers lengths = Numbers(column);
  for (double& length : lengths) length *= factor;
  return lengths;
}

std::string Quantities::StandardHeader(Role role) const {
  const auto choice = Find(role);
  if (role == kUncertainty && choice &&
      ParseColumnName(header(choice->column)).quantity == "uncertainty_xy") {
    return Header("uncertainty_xy", "nm");
  }
  if (role == kIntensity && choice) return Header(StandardName(role), choice->unit);
  return Header(StandardName(role), IsLength(role) ? "nm" : "");
}

std::optional<double> Quantities::pixel_size_used() const {
  const bool in_pixels = std::ranges::any_of(format_.columns, [](const auto& entry) {
    return IsLength(entry.first) && entry.second.unit == "px";
  });
  return in_pixels ? pixel_size_ : std::nullopt;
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
