#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/named.h"
#include "table/columns/channels.h"
#include "table/columns/formats.h"
#include "unblink/table/table.h"
#include "unblink/table/table_options.h"

namespace unblink {

inline constexpr auto kLengthUnits =
    std::to_array<Named<LengthUnit>>({{"auto", LengthUnit::kAuto},
                                      {"nm", LengthUnit::kNanometres},
                                      {"um", LengthUnit::kMicrometres},
                                      {"px", LengthUnit::kPixels}});

// A table's columns by what they mean, with lengths in nm. The table must outlive this view.
class Quantities {
 public:
  // Throws DataError if the table has no rows, no x or y, or not what the options name.
  Quantities(const Table& table, const TableOptions& options);

  const Table& table() const { return table_; }
  const Format& format() const { return format_; }
  const std::string& header(std::size_t column) const { return table_.columns()[column].name; }

  // The column that plays a role, if there is one. Its unit is the one that is used.
  std::optional<ColumnChoice> Find(Role role) const;
  // As Find, but throws a DataError that says how to name the column.
  ColumnChoice Require(Role role) const;

  // Lengths are in nm, and a program's frames count from 1. Throws a DataError at the first cell
  // that is not a number.
  Column::Numbers Values(Role role) const;
  Column::Numbers Numbers(std::size_t column) const;
  Column::Numbers Nanometres(std::size_t column, const std::string& unit) const;
  double NanometresPer(std::size_t column, const std::string& unit) const;

  // ThunderSTORM's header for a role. That of the uncertainty differs between its versions.
  std::string StandardHeader(Role role) const;

  const Channels& channels() const { return channels_; }
  // True for every row if no channel was chosen.
  bool InChannel(std::size_t row) const { return !channel_ || channels_.of(row) == *channel_; }
  // In that channel, and passed by the filter.
  bool IsTaken(std::size_t row) const {
    return InChannel(row) && (passes_.empty() || passes_[row]);
  }
  // From now on, these rows are not taken.
  void LeaveOut(const std::vector<std::uint32_t>& rows);
  // Throws a DataError that lists the channels if there are several, and none was chosen.
  void RequireOneChannel() const;

  // As given, or as the file or one beside it says.
  std::optional<double> pixel_size() const { return pixel_size_; }
  // Set if a length is in pixels.
  std::optional<double> pixel_size_used() const;
  // Neither the table nor an option gives the positions' unit, so it is taken to be nm.
  bool is_unit_assumed() const { return is_unit_assumed_; }
  // About reading the file and choosing its units.
  const std::vector<std::string>& warnings() const { return warnings_; }

  // "line 7", or "row 6" for a table that has no lines.
  std::string Place(std::size_t row) const;
  // Throw a DataError that names the file, and the row's line.
  [[noreturn]] void Fail(std::string_view problem) const;
  [[noreturn]] void FailAt(std::size_t row, std::string_view problem) const;

 private:
  void ChooseUnits(const TableOptions& options);
  void ChooseChannel(const std::optional<std::string>& name);
  std::optional<std::size_t> ChannelByOtherName(std::string_view name) const;
  void NotePixelSize(const TableOptions& options);
  std::string TableName() const;

  const Table& table_;
  Format format_;
  std::optional<double> pixel_size_;
  bool is_unit_assumed_ = false;
  Channels channels_;
  std::optional<std::size_t> channel_;
  std::vector<bool> passes_;  // Empty if there is no filter.
  std::vector<std::string> warnings_;
};

}  // namespace unblink
