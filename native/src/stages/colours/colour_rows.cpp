#include "stages/colours/colour_rows.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/text.h"

namespace unblink::colours {
namespace {

// Judgements, in nm. Chromatic shifts and the drift between two movies mostly stay below the
// first, and what beads leave of them below the second.
constexpr double kUsualOffset = 250;
constexpr double kOffsetAfterBeads = 50;

std::string BothExtents(const Rectangle& first, const Rectangle& partner) {
  return Text("The first colour covers ", Extent(first), ", and its partner ", Extent(partner));
}

// A camera's pixel is at least 50 nm, and a micrometre 1000. The ratios are judgements below that.
void RequireSameUnit(const Selection& first, const Selection& partner) {
  constexpr double kSurelyOtherUnit = 30;
  constexpr double kPerhapsOtherUnit = 8;
  const auto diagonal = [](const Rectangle& box) {
    return std::hypot(box.x1 - box.x0, box.y1 - box.y0);
  };
  const Recording& own = first.recording;
  const Recording& other = partner.recording;
  const double of_fields = diagonal(own.window) / diagonal(other.window);
  const double of_errors = own.median_uncertainty / other.median_uncertainty;
  const auto differ = [&](double ratio, double factor) {
    return (of_fields > 1 ? ratio : 1 / ratio) > factor;
  };
  const bool have_errors = first.has_uncertainty && partner.has_uncertainty;
  const bool both_differ =
      have_errors && differ(of_fields, kPerhapsOtherUnit) && differ(of_errors, kPerhapsOtherUnit);
  if (!both_differ && !differ(of_fields, kSurelyOtherUnit)) return;
  throw DataError(Text("the two colours seem to be in different units. ",
                       BothExtents(own.window, other.window),
                       ". Convert the one that is not in nm first, with its position_unit or "
                       "pixel_size"));
}

std::vector<Point> BeadsOf(const Selection& selection) {
  return {selection.screening.beads.begin(), selection.screening.beads.end()};
}

}  // namespace

RowFinding CompareRows(const Selection& first, const Selection& partner,
                       std::optional<double> largest_offset, Runner& runner) {
  RequireSameUnit(first, partner);
  const Rectangle& own = first.recording.window;
  const Rectangle& other = partner.recording.window;
  const std::optional<Rectangle> field = Overlap(own, other);
  if (!field) {
    throw DataError(Text("the two colours share no area. ", BothExtents(own, other),
                         ". If they lie side by side on one camera, bring them together first"));
  }
  RowFinding finding{ChannelMap::Over(*field)};
  if (largest_offset != 0) finding.beads = MapOfBeads(BeadsOf(first), BeadsOf(partner), *field);
  if (finding.beads) finding.map = finding.beads->map;
  // One bead may be a chance match, and says nothing of the rest of the field.
  const bool is_registered =
      finding.beads && finding.beads->residual < kOffsetAfterBeads / 2 && finding.beads->beads > 1;
  finding.largest_offset =
      largest_offset.value_or(is_registered ? kOffsetAfterBeads : kUsualOffset);
  finding.bleed_through = FindBleedThrough(first.recording, partner.recording,
                                           first.has_uncertainty && partner.has_uncertainty,
                                           finding.map, finding.largest_offset, runner);
  return finding;
}

}  // namespace unblink::colours
