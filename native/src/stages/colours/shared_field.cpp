#include "stages/colours/shared_field.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink::colours {
namespace {

Pattern Completed(const PatternStudy& study, bool has_depths) {
  // Judgements of usual values: in nm, and the error in z over that.
  constexpr double kUsualError = 10;
  constexpr double kUsualAxialRatio = 2.5;
  const ObservedPattern& observed = study.observed;
  Pattern pattern{.points = observed.pattern.points, .errors = observed.pattern.errors};
  pattern.errors.resize(pattern.points.size(), study.precision.value_or(kUsualError));
  if (!has_depths) return pattern;
  for (std::size_t i = 0; i < pattern.points.size(); ++i) {
    pattern.depths.push_back(observed.MeasuredDepth(i));
    pattern.depth_errors.push_back(observed.pattern.depth_errors.empty()
                                       ? kUsualAxialRatio * pattern.errors[i]
                                       : observed.pattern.depth_errors[i]);
  }
  return pattern;
}

void Append(const Pattern& from, std::size_t i, Pattern& to) {
  to.points.push_back(from.points[i]);
  to.errors.push_back(from.errors[i]);
  if (from.depths.empty()) return;
  to.depths.push_back(from.depths[i]);
  to.depth_errors.push_back(from.depth_errors[i]);
}

void RequireEnough(const Both<std::vector<std::size_t>>& kept) {
  if (std::min(kept[0].size(), kept[1].size()) >= kFewestOfEach) return;
  throw DataError(Text("too few molecules where both colours were seen: ", kept[0].size(),
                       " of the first and ", kept[1].size(), " of its partner, and at least ",
                       kFewestOfEach, " of each are needed. Use a larger region"));
}

}  // namespace

TwoColours AsMeasured(const Both<const PatternStudy*>& studies) {
  const bool has_depths = studies[0]->observed.slab && studies[1]->observed.slab;
  return {Completed(*studies[0], has_depths), Completed(*studies[1], has_depths)};
}

SharedField ShareField(const Quantities& table, const Both<const PatternStudy*>& studies,
                       const ChannelMap& map, const std::optional<Region>& requested,
                       RegionSettings settings, Runner& runner) {
  TwoColours measured = AsMeasured(studies);
  if (!measured.has_depths()) settings.depth = {};
  Both<Pattern> own = {std::move(measured.first), std::move(measured.partner)};
  for (Point& point : own[1].points) point = map.Registered(point);
  for (double& z : own[1].depths) z -= map.shift_z;

  // Beyond the box of either, its channel may not have seen the sample. A region that was given
  // vouches for that, unless one colour leaves much of it empty.
  const auto box_of = [&](std::size_t colour) {
    return requested ? studies[colour]->observed.region.box() : FieldAround(own[colour].points);
  };
  const Rectangle box = Overlap(box_of(0), box_of(1)).value_or(Rectangle());
  Pattern pooled;
  Both<std::vector<std::size_t>> offered;
  for (std::size_t colour = 0; colour < 2; ++colour) {
    for (std::size_t i = 0; i < own[colour].points.size(); ++i) {
      if (!box.Contains(own[colour].points[i].x, own[colour].points[i].y)) continue;
      Append(own[colour], i, pooled);
      offered[colour].push_back(i);
    }
  }
  RequireEnough(offered);
  SharedField field{
      ObservePattern(table, pooled, requested, settings, {kFewestOfEach, "molecule"}, runner)};
  Pattern studied = field.observed.pattern;
  if (!field.observed.slab) studied.depths.clear();
  for (std::size_t i = 0; const std::size_t kept : field.observed.kept) {
    const bool is_first = kept < offered[0].size();
    field.kept[is_first ? 0 : 1].push_back(is_first ? offered[0][kept]
                                                    : offered[1][kept - offered[0].size()]);
    Append(studied, i++, is_first ? field.colours.first : field.colours.partner);
  }
  RequireEnough(field.kept);
  return field;
}

}  // namespace unblink::colours
