#include "colours/bleed_through.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "colours/two_colours.h"

namespace unblink::colours {
namespace {

// Judgements. After so many frames a blink is long over, and the sample is still as bright. The
// number is a multiple of the usual periods of a pulsed laser.
constexpr Frame kControlLag = 60;
constexpr double kUsualTwinError = 25;  // In nm, for tables that state none.
constexpr double kTwinDeviations = 5;
constexpr double kFarthestTwin = 200;  // In nm.

// The pairs within `reach` of each other, whose partner is `lag` frames later.
std::vector<Match> MatchesAtLag(const Recording& first, const Recording& partner, Frame lag,
                                const ChannelMap& map, double reach) {
  const std::vector<Localization>& rows = first.localizations;
  std::vector<Match> matches;
  for (std::uint32_t j = 0; j < partner.localizations.size(); ++j) {
    const Localization& own = partner.localizations[j];
    const Point place = map.Registered(own);
    const Frame frame = own.frame - lag;
    auto other =
        std::ranges::lower_bound(rows, std::pair(frame, place.x - reach), {},
                                 [](const Localization& l) { return std::pair(l.frame, l.x); });
    for (; other != rows.end() && other->frame == frame && other->x <= place.x + reach; ++other) {
      if (SquaredDistance(*other, place) > reach * reach) continue;
      matches.push_back({own,
                         {own.x - other->x, own.y - other->y},
                         static_cast<std::uint32_t>(other - rows.begin()),
                         j});
    }
  }
  return matches;
}

// The middle of the square of two cells a side that holds the most.
ChannelMap RoughMap(const std::vector<Match>& matches, ChannelMap map, double cell) {
  std::map<std::pair<double, double>, int> counts;
  for (const Match& match : matches) {
    const Point known = map.ShiftAt(match.place);
    const double column = std::floor((match.shift.x - known.x) / cell);
    const double row = std::floor((match.shift.y - known.y) / cell);
    for (const double x : {column, column + 1}) {
      for (const double y : {row, row + 1}) ++counts[{x, y}];
    }
  }
  const auto [x, y] =
      std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
  map.coefficients.col(0) += cell * Eigen::Vector2d(x, y);
  return map;
}

void SortUnique(std::vector<std::uint32_t>& rows) {
  std::ranges::sort(rows);
  rows.erase(std::ranges::unique(rows).begin(), rows.end());
}

BleedThrough CopiesAmong(const std::vector<Match>& twins, const Recording& first,
                         const Recording& partner, bool have_uncertainties) {
  // Judgements: the share of the twins that shows the light to go one way alone, and the ratio of
  // errors that tells the copy otherwise.
  constexpr double kNearlyAll = 0.85;
  constexpr double kClearlyWorse = 1.3;
  const auto ratio = [&](const Match& twin) {
    return have_uncertainties ? partner.localizations[twin.partner].uncertainty /
                                    first.localizations[twin.first].uncertainty
                              : 1;
  };
  const auto are_most = [&](const auto& holds) {
    return static_cast<double>(std::ranges::count_if(twins, holds, ratio)) >=
           kNearlyAll * static_cast<double>(twins.size());
  };
  const bool only_into_partner = are_most([](double r) { return r > 1; });
  const bool only_into_first = are_most([](double r) { return r < 1; });
  BleedThrough copies;
  for (const Match& twin : twins) {
    if (only_into_first || (!only_into_partner && ratio(twin) < kClearlyWorse))
      copies.in_first.push_back(first.localizations[twin.first].row);
    if (only_into_partner || (!only_into_first && ratio(twin) > 1 / kClearlyWorse))
      copies.in_partner.push_back(partner.localizations[twin.partner].row);
  }
  SortUnique(copies.in_first);
  SortUnique(copies.in_partner);
  return copies;
}

}  // namespace

BleedThrough FindBleedThrough(const Recording& first, const Recording& partner,
                              bool have_uncertainties, const ChannelMap& map, double largest_offset,
                              Runner& runner) {
  // Judgements: twins outnumber those of other frames so many times, and by so many more. Chance
  // twins come in runs, since a blink lasts several frames.
  constexpr double kTimesChance = 3;
  constexpr double kFewestBeyondChance = 30;
  if (!first.IsMovie() || !partner.IsMovie()) return {};
  runner.BeginStage("Looking for bleed-through");
  const double reach = largest_offset + kFarthestTwin;
  std::vector<Match> twins = MatchesAtLag(first, partner, 0, map, reach);
  if (static_cast<double>(twins.size()) < kFewestBeyondChance) return {};
  std::vector<Point> places;
  places.reserve(twins.size());
  for (const Match& twin : twins) places.push_back(twin.place);
  for (std::size_t i = 0; const std::uint8_t block : BlocksOf(places)) twins[i++].block = block;
  const double width = have_uncertainties
                           ? std::hypot(first.median_uncertainty, partner.median_uncertainty)
                           : kUsualTwinError;
  const ChannelMap of_twins = DensestMap(twins, RoughMap(twins, map, 2 * width), 2 * width).map;

  const auto keep_close = [&](std::vector<Match>& matches) {
    std::erase_if(matches, [&](const Match& match) {
      const double error = have_uncertainties
                               ? std::hypot(first.localizations[match.first].uncertainty,
                                            partner.localizations[match.partner].uncertainty)
                               : width;
      const double allowed = std::min(kTwinDeviations * std::max(error, width), kFarthestTwin);
      return SquaredDistance(match.shift, of_twins.ShiftAt(match.place)) > allowed * allowed;
    });
    return static_cast<double>(matches.size());
  };
  double by_chance = 0;
  for (const Frame lag : {-kControlLag, kControlLag}) {
    runner.CheckCancel();
    std::vector<Match> later = MatchesAtLag(first, partner, lag, map, reach);
    by_chance += keep_close(later) / 2;
  }
  if (keep_close(twins) < kTimesChance * by_chance + kFewestBeyondChance) return {};
  return CopiesAmong(twins, first, partner, have_uncertainties);
}

}  // namespace unblink::colours
