#include "analysis/common/selection_presenter.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "analysis/common/roi_presenter.h"
#include "screening/wild_rows.h"

namespace unblink {
namespace {

void PresentLeftOut(const Quantities& table, DiagnosticCode code, const LeftOut& left_out,
                    std::string_view why, ResultBuilder& result) {
  if (left_out.rows == 0) return;
  result.Flag(code, Text("Left out ", Counted(left_out.rows, "row"), " ", why, ". The first is on ",
                         table.Place(left_out.first_row), "."));
}

std::string DescribeSpots(const std::vector<LitSpot>& spots) {
  std::size_t rows = 0;
  for (const LitSpot& spot : spots) rows += spot.localizations;
  return Text("Left out ", Counted(spots.size(), "spot"), " (", Counted(rows, "row"),
              ") lit far longer than a molecule, as a fiducial bead is: ",
              Abridged(spots, 5,
                       [](const LitSpot& spot) {
                         return Text("at ", PlaceText(spot), " in ", Percent(spot.lit_share),
                                     " of the frames");
                       }),
              ".");
}

void PresentDepths(const Quantities& table, const DepthScreening& depths, ResultBuilder& result) {
  if (depths.use == DepthScreening::Use::kConstant) {
    result.Flag("z_unused",
                "The column of z has one value in nearly all rows, or none, so it was not used.");
  }
  if (depths.failed.rows > 0) {
    const auto value = [](double z) { return Text(Rounded(z, 6), " nm"); };
    result.Flag("z_failed",
                Text("The fit of z seems to have failed in ", Counted(depths.failed.rows, "row"),
                     ": it is missing, far from all others or very uncertain",
                     depths.piled_values.empty()
                         ? ""
                         : Text(", or exactly ", Abridged(depths.piled_values, 3, value),
                                " as in far too many rows"),
                     ". Only their x and y were used. The first is on ",
                     table.Place(depths.failed.first_row), "."));
  }
  if (depths.drift) {
    result.Flag("z_drift",
                Text("The focus seems to drift or to be scanned: the mean z moves by about ",
                     Rounded(*depths.drift, 1),
                     " nm during the recording. Drift makes clusters look taller. Set undrift to "
                     "correct it."));
  }
}

}  // namespace

std::string PlaceText(const Point& point) {
  return Text("x = ", std::round(point.x), " nm, y = ", std::round(point.y), " nm");
}

SelectionSettings SelectionOf(const CommonOptions& options) {
  return {{options.roi, options.window},
          {options.background_roi, options.background_window},
          options.roi_pixel_size,
          options.first_frame,
          options.last_frame};
}

void PresentUnusableRows(const Quantities& table, const LeftOut& rows, ResultBuilder& result) {
  PresentLeftOut(table, "unusable_rows", rows,
                 "with a missing, NaN or infinite position, frame or uncertainty, a length over a "
                 "metre, or an uncertainty of 0 or less",
                 result);
}

void PresentSelection(const Quantities& table, const Selection& selection, ResultBuilder& result) {
  std::vector<std::uint32_t> analysed(selection.recording.localizations.size());
  std::ranges::transform(selection.recording.localizations, analysed.begin(), &Localization::row);
  result.SetAnalysedRows(std::move(analysed));
  const Screening& screening = selection.screening;
  const auto left_out = [&](DiagnosticCode code, const LeftOut& rows, std::string_view why) {
    PresentLeftOut(table, code, rows, why, result);
  };
  PresentRoiReading(table, selection, result);
  PresentUnusableRows(table, selection.unusable, result);
  left_out("duplicate_rows", screening.duplicates,
           table.Find(Role::kFrame) ? "with the same frame and position as another"
                                    : "with the same position as another");
  if (screening.coinciding_rows > 0) {
    result.Flag("coinciding_rows",
                Text("Kept ", Counted(screening.coinciding_rows, "row"),
                     " with the same position as another, since positions are rounded to whole nm. "
                     "If rows were duplicated, they look like clusters."));
  }
  left_out("far_positions", screening.far_positions, "lying far outside the field of all others");
  left_out("far_frames", screening.far_frames, "with a frame far outside those of all others");
  if (!screening.beads.empty()) result.Flag("beads", DescribeSpots(screening.beads));
  left_out("failed_fits", screening.failed_fits,
           Text("with an uncertainty over ", kLargestUncertainty, " times the median"));
  left_out("double_detections", screening.double_detections,
           Text("within ", screening.double_detection_radius,
                " nm of another in the same frame. There are too many for chance, so spots seem to "
                "have been detected twice. The more precise of each pair was kept"));
  if (const std::vector<FrameGap>& gaps = selection.recording.gaps; !gaps.empty()) {
    const auto describe = [&](const FrameGap& gap) {
      const Frame next = selection.recording.TableFrame(gap.next);
      return Text(next - gap.length, " to ", next - 1);
    };
    result.Flag("frame_gaps",
                Text("Nothing at all was recorded in frames ", Abridged(gaps, 3, describe),
                     ". They were left out of the recording, so times count only the others."));
  }
  PresentDepths(table, screening.depths, result);
  if (const std::optional<Drift>& drift = selection.drift) {
    result.Flag(
        "drift",
        Text("The sample seems to drift: ",
             drift->from_beads ? "the spots that stay lit" : "its structures", " move by about ",
             Rounded(drift->distance, drift->from_beads ? 2 : 1),
             " nm during the recording. Drift smears clusters and can split molecules. Set undrift "
             "to correct it."));
  }
}

}  // namespace unblink
