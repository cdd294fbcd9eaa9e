#include "analysis/common/table_presenter.h"

#include <algorithm>
#include <ranges>
#include <string>

#include "table/columns/column_choice.h"
#include "table/columns/derived_values.h"
#include "table/columns/length_checks.h"
#include "table/columns/lookalikes.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using enum Role;

template <class Holds>
std::size_t CountRows(const Quantities& table, const Holds& holds) {
  return std::ranges::count_if(std::views::iota(std::size_t{0}, table.table().rows()), holds);
}

void PresentFilter(const Quantities& table, std::string_view filter, ResultBuilder& result) {
  const std::size_t all = CountRows(table, [&](auto row) { return table.InChannel(row); });
  const std::size_t kept = CountRows(table, [&](auto row) { return table.IsTaken(row); });
  result.Flag("filtered_rows", Text("The filter ", Quoted(filter), " left out ", all - kept, " of ",
                                    Counted(all, "row"), "."));
}

void PresentMarkedRows(const Quantities& table, ResultBuilder& result) {
  const QualityMark& mark = table.format().program->mark;
  const auto choice =
      mark.quantity.empty() ? std::nullopt : table.format().FindQuantity(mark.quantity);
  if (!choice) return;
  const Column& column = table.table().columns()[choice->column];
  const auto* marks = std::get_if<Column::Numbers>(&column.values);
  if (marks == nullptr) return;
  const std::size_t marked = CountRows(
      table, [&](auto row) { return table.IsTaken(row) && (*marks)[row] != mark.of_good_rows; });
  if (marked == 0) return;
  result.Flag("reading",
              Text("Kept ", Counted(marked, "row"), " that ", table.format().program->name,
                   " marks as doubtful. To leave them out, set filter to ",
                   Quoted(Text(column.name, " = ", mark.of_good_rows)), "."));
}

void PresentFrames(const Quantities& table, const TableOptions& options, ResultBuilder& result) {
  const Program& program = *table.format().program;
  if (!program.why_no_frames.empty() && !options.frame_column)
    result.Flag("reading", Text("The frames were not used: ", program.why_no_frames, "."));
  const auto frame = table.Find(kFrame);
  if (!frame || !frame->second) return;
  const double step = StepOfTraces(table.Numbers(frame->column), table.Numbers(*frame->second));
  result.Flag(
      "reading",
      Text(program.name,
           " has no frames, so each trace was taken for one burst, with a frame for each "
           "localization. A frame stands for about ",
           Rounded(1000 * step), " ms, so a frame_rate of ", Rounded(1 / step), " gives seconds."));
}

void PresentLookalikes(const Quantities& table, const TableOptions& options,
                       ResultBuilder& result) {
  const auto present = [&](Role role, DiagnosticCode code, std::string_view says) {
    // Whoever names one column for the channel may not know of a second.
    const bool is_settled = IsColumnGiven(options, role) &&
                            (role != kChannel || !table.format().columns.contains(role));
    if (const auto column = is_settled ? std::nullopt : FindLookalike(table, role))
      result.Flag(code, Text("The column ", Quoted(table.header(*column)), says));
  };
  present(kFrame, "frames_unused",
          " may hold the frames, and was not used. If it does, name it as frame_column, since "
          "blinking is best told from clustering by the frames. If not, set frame_column to none.");
  present(kChannel, "channels_pooled",
          " may tell colours apart, and its rows were pooled. If it does, name it as "
          "channel_column, and choose one with the option channel. If not, set channel_column to "
          "none.");
  present(kUncertainty, "uncertainty_unused",
          " may hold the localization error, and was not used. If it is the standard deviation "
          "along one axis, name it as uncertainty_column.");
  present(kDetections, "merging_suspected",
          " may count the detections that were merged into each row, and the rows were taken to "
          "be unmerged. If it does, rename it \"detections\".");
}

void PresentLengthDoubts(const LengthDoubts& doubts, ResultBuilder& result) {
  if (doubts.small_reach) {
    result.Flag(doubts.could_be_a_small_field ? DiagnosticCode("unit_assumed")
                                              : DiagnosticCode("unit_doubtful"),
                Text("The positions reach only about ", Rounded(*doubts.small_reach),
                     " nm, so they may be in pixels or micrometres. Set position_unit to px, with "
                     "pixel_size, or to um. If they are in nm, set it to nm."));
  }
  if (doubts.large_field) {
    result.Flag("unit_doubtful",
                Text("The field comes out ", Rounded(*doubts.large_field / 1e6),
                     " mm wide, which is more than a microscope sees. Check the unit of the "
                     "positions, and give it as position_unit."));
  }
  if (const auto precision =
          doubts.fine_precision ? doubts.fine_precision : doubts.coarse_precision) {
    result.Flag("unit_doubtful",
                Text("The median uncertainty comes out as ", Rounded(*precision), " nm, which is ",
                     doubts.fine_precision ? "too good to be true" : "more than a spot is wide",
                     ". Check that the column is the localization error, and give its unit as "
                     "uncertainty_unit."));
  }
  if (doubts.grid_step) {
    result.Flag("rounded_positions",
                Text("The positions are rounded to steps of ", Rounded(*doubts.grid_step, 3),
                     " nm, as to whole pixels. That splits molecules and piles others on one "
                     "place. Use positions that were fitted to a fraction of a pixel."));
  }
}

void PresentUnusedReading(const Quantities& table, const TableOptions& options, bool has_roi,
                          ResultBuilder& result) {
  // A ROI's pixels may be the camera's.
  if (options.pixel_size && !table.format().HasLengthsInPixels() && !has_roi) {
    result.Flag("pixel_size_unused",
                table.is_unit_assumed()
                    ? "The positions state no unit and were taken to be in nm, so pixel_size was "
                      "not used. If they are in pixels, set position_unit to px."
                    : "No length of the table is in pixels, so pixel_size was not used.");
  }
  if (options.uncertainty_unit != LengthUnit::kAuto &&
      !table.format().columns.contains(kUncertainty))
    PresentUnusedOption("uncertainty_unit", "no column of uncertainty is used", result);
}

}  // namespace

void PresentTable(const Quantities& table, const TableOptions& options, ResultBuilder& result) {
  result.SetInput(table.table());
  for (const std::string& warning : table.warnings()) result.Flag("reading", warning);
  if (options.filter) PresentFilter(table, *options.filter, result);
  PresentMarkedRows(table, result);
  PresentLookalikes(table, options, result);
  try {
    PresentFrames(table, options, result);
    PresentLengthDoubts(CheckLengths(table, options), result);
  } catch (const DataError&) {  // NOLINT(bugprone-empty-catch)
    // The analysis meets the same fault if it needs the column, and says so.
  }
}

void PresentUnusedOptions(const Quantities& table, const TableOptions& options,
                          ResultBuilder& result) {
  PresentUnusedReading(table, options, /*has_roi=*/false, result);
}

void PresentUnusedOptions(const Quantities& table, const CommonOptions& options,
                          ResultBuilder& result) {
  const bool has_roi = options.roi || options.background_roi;
  PresentUnusedReading(table, options, has_roi, result);
  if (options.roi_pixel_size && !has_roi)
    PresentUnusedOption("roi_pixel_size", "no ROI was given", result);
  if (options.frame_rate && !table.format().columns.contains(kFrame))
    PresentUnusedOption("frame_rate", "the table has no frames", result);
}

void PresentUnusedOption(std::string_view key, std::string_view why, ResultBuilder& result) {
  result.Flag("option_unused",
              Text("Nothing was changed by the option ", key, ", since ", why, "."));
}

}  // namespace unblink
