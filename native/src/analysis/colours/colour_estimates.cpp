#include "analysis/colours/colour_estimates.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "results/colour_vocabulary.h"
#include "results/columns.h"
#include "stages/bootstrap_interval.h"

namespace unblink {
namespace {

using colours::Both;
using colours::ColourFinding;

void FlagColours(std::string_view code, std::string message, ResultBuilder& result) {
  result.Flag(FindNamed(kColourDiagnostics, "diagnostic", code), std::move(message));
}

// The mean number of partners that a molecule of this colour has, seen or not. It may exceed 1.
Interval PartnersOfEach(std::size_t colour, const Both<StudiedColour>& studied,
                        const ColourFinding& finding) {
  // Judgements. Real errors have longer tails than the fit's. And pairs at another shift must stand
  // out by so many standard errors before the search is sure to find them.
  constexpr double kErrorOfModel = 0.04;
  constexpr double kErrorsToBeFound = 8;
  const Interval listed = studied[1 - colour].ShareListed();
  const double per_pair =
      1 / (static_cast<double>(finding.field.kept[colour].size()) * listed.value);
  const double value = std::max(per_pair * finding.pairs.model.pairs, 0.0);
  const double of_count = per_pair * finding.pairs.error;
  const double margin =
      kZ95 * std::hypot(of_count, value * LogError(listed), value * kErrorOfModel);
  const bool may_hide = finding.registration.search && !finding.registration.is_from_molecules;
  return {value, finding.pairs.distance ? std::max(value - margin, 0.0) : 0,
          std::max({value + margin, per_pair * finding.pairs.most_at_any_distance,
                    may_hide ? kErrorsToBeFound * of_count : 0})};
}

void PresentDoubtsOfPairs(const Both<StudiedColour>& studied, const ColourFinding& finding,
                          const Both<Interval>& partners, ResultBuilder& result) {
  // A judgement: clusters whose pairs spread less than so many times as far as bound ones do.
  constexpr double kLikePairs = 2;
  if (!studied[0].study().of_molecules || !studied[1].study().of_molecules) {
    FlagColours("pairs_of_rows",
                "A colour has no frames by which to join its repeats, so pairs cannot be counted. "
                "The test still holds. If each row is one molecule, set rows to molecules.",
                result);
    return;
  }
  if (!finding.pairs.distance) return;
  if (!studied[0].study().precision || !studied[1].study().precision) {
    FlagColours("pair_error_unknown",
                "The localization error is not known, so it cannot be taken out of the distance "
                "within a pair. Give it as the option precision.",
                result);
  }
  const auto exceeds_one = [&](bool as_seen) {
    const auto low = [&](std::size_t colour) {
      return partners[colour].low * (as_seen ? studied[1 - colour].source.detection_efficiency : 1);
    };
    return std::max(low(0), low(1)) > 1;
  };
  if (exceeds_one(/*as_seen=*/true)) {
    FlagColours(
        "several_partners",
        Text("A molecule has on average ", Rounded(std::max(partners[0].value, partners[1].value)),
             " of the other colour right beside it. So the two form small clusters or "
             "larger complexes, and no share of pairs describes them."),
        result);
    return;
  }
  if (exceeds_one(/*as_seen=*/false)) {
    FlagColours("efficiency_too_low",
                "More pairs were seen than the detection efficiency allows, so it is too low, or a "
                "molecule has several partners.",
                result);
  }
  const double errors = finding.field.colours.TypicalPairVariance();
  const double of_pairs = errors + finding.pairs.model.MeanSquareDistance() / 2;
  for (const StudiedColour& colour : studied) {
    const double size = colour.clusters.size.value_or(HUGE_VAL);
    if (2 * size * size + errors >= kLikePairs * kLikePairs * of_pairs) continue;
    FlagColours(
        "pairs_like_clusters",
        Text("The ", colour.source.role,
             " forms clusters of its own that are hardly wider "
             "than a pair. Molecules that only share such a cluster may be counted as paired."),
        result);
    return;
  }
}

void PresentPairs(const Both<StudiedColour>& studied, const ColourFinding& finding,
                  ResultBuilder& result) {
  const Both<Interval> partners = {PartnersOfEach(0, studied, finding),
                                   PartnersOfEach(1, studied, finding)};
  const auto share = [](const Interval& mean) {
    return Interval{std::min(mean.value, 1.0), std::min(mean.low, 1.0), std::min(mean.high, 1.0)};
  };
  result.Add(ColourEstimate("paired_fraction", share(partners[0]), Origin::kFitted));
  result.Add(ColourEstimate("partner_paired_fraction", share(partners[1]), Origin::kFitted));
  result.Add(ColourEstimate("pair_distance", finding.pairs.distance, Origin::kFitted, "nm"));
  PresentDoubtsOfPairs(studied, finding, partners, result);
}

void PresentSharing(const Both<StudiedColour>& studied, const ColourFinding& finding,
                    ResultBuilder& result) {
  // A judgement. A list lacks faint clusters, joins those that touch, and has some chance clumps.
  constexpr double kErrorOfList = 0.07;
  std::optional<Both<Interval>> counts;
  for (std::size_t colour = 0; colour < 2; ++colour) {
    const std::optional<colours::SharedOfOne>& sharing = finding.clusters.sharing[colour];
    if (!sharing) continue;
    Interval share = sharing->share;
    share.high = std::min(share.high * (1 + kErrorOfList), 1.0);
    if (!finding.go_together) share.low = 0;
    result.Add(
        ColourEstimate(colour == 0 ? "shared_cluster_fraction" : "partner_shared_cluster_fraction",
                       share, Origin::kFitted));
    if (counts || share.low == 0) continue;
    counts = colour == 0 ? Both<Interval>{sharing->own, sharing->added}
                         : Both<Interval>{sharing->added, sharing->own};
  }
  if (!counts) return;
  for (std::size_t colour = 0; colour < 2; ++colour) {
    const Interval listed = studied[colour].ShareListed();
    Interval& count = (*counts)[colour];
    count =
        Product(count, LogInterval(1 / listed.value, std::hypot(LogError(listed), kErrorOfList)));
    result.Add(
        ColourEstimate(colour == 0 ? "molecules_per_shared_cluster" : "partners_per_shared_cluster",
                       count, Origin::kFitted));
  }
  const auto& [first, partner] = *counts;
  const Interval odds = Product(partner, {1 / first.value, 1 / first.high, 1 / first.low});
  const auto share = [](double ratio) { return ratio / (1 + ratio); };
  result.Add(ColourEstimate("partner_share_in_clusters",
                            Interval{share(odds.value), share(odds.low), share(odds.high)},
                            Origin::kFitted));
}

void PresentOffset(const colours::Registration& registration, const Rectangle& field,
                   ResultBuilder& result) {
  if (!registration.error) {
    result.Add(ColourEstimate("channel_offset", std::nullopt, Origin::kFitted, "nm"));
    if (registration.searched == 0) return;
    FlagColours(
        "offset_unknown",
        Text("Neither beads nor pairs show how the channels lie to each other, so they were "
             "left as they are. Shifts of up to ",
             Rounded(registration.searched),
             " nm were tried. If they may be farther apart, raise largest_offset."),
        result);
    return;
  }
  const auto add = [&](std::string_view name, const Interval& interval) {
    result.Add(ColourEstimate(name, interval, Origin::kFitted, "nm"));
  };
  const colours::ChannelMap& map = registration.map;
  const Point shift = map.ShiftAt(map.centre);
  const double margin = kZ95 * *registration.error;
  const double length = std::hypot(shift.x, shift.y);
  // No shift at all lies within 2.45 standard errors 95 times in 100.
  constexpr double kRadius95 = 2.448;
  add("channel_offset",
      {length, length > kRadius95 * *registration.error ? length - margin : 0, length + margin});
  add("channel_shift_x", {shift.x, shift.x - margin, shift.x + margin});
  add("channel_shift_y", {shift.y, shift.y - margin, shift.y + margin});
  if (registration.shift_z) add("channel_shift_z", *registration.shift_z);
  if (map.is_affine()) add("channel_distortion", Exactly(map.Distortion(field)));
}

void PresentBeads(const colours::BeadFit& beads, const ColourFinding& finding,
                  ResultBuilder& result) {
  constexpr double kLargeResidual = 25;  // In nm, a judgement: more than a pair is wide.
  const bool is_refined = finding.registration.is_from_molecules;
  const std::string fitted =
      Text("The channels were registered by ", Counted(beads.beads, "bead"), ", with ",
           beads.map.is_affine() ? "an affine map" : "a shift",
           beads.residual ? Text(" that leaves them ", Rounded(*beads.residual), " nm apart") : "",
           is_refined ? ", and then by the molecules' own pairs." : ".");
  const bool disagree = beads.residual > kLargeResidual && !is_refined;
  FlagColours(disagree ? "beads_disagree" : "beads_registered",
              disagree ? fitted + " Errors so large can hide pairs." : fitted, result);
}

void PresentBleedThrough(const colours::BleedThrough& copies, const Both<double>& rows,
                         ResultBuilder& result) {
  if (copies.in_first.empty() && copies.in_partner.empty()) return;
  const auto share = [](const std::vector<std::uint32_t>& part, double all) {
    return Exactly(static_cast<double>(part.size()) / all);
  };
  result.Add(ColourEstimate("bleed_through", share(copies.in_partner, rows[1]), Origin::kMeasured));
  result.Add(
      ColourEstimate("reverse_bleed_through", share(copies.in_first, rows[0]), Origin::kMeasured));
  FlagColours("bleed_through",
              Text("Some emitters show in both channels in the same frames, which would pass for "
                   "pairs. So ",
                   Counted(copies.in_partner.size(), "row"), " of the partner and ",
                   copies.in_first.size(), " of the first colour were left out."),
              result);
}

Table TableOfSearch(const colours::OffsetSearch& search) {
  const Eigen::Index side = search.shifts.size();
  const auto level = [&](double value) { return Eigen::ArrayXd::Constant(side * side, value); };
  const Eigen::ArrayXXd along_x = search.shifts.replicate(1, side);
  const Eigen::ArrayXXd along_y = along_x.transpose();
  return Table({ColumnOf("dx", along_x.reshaped()), ColumnOf("dy", along_y.reshaped()),
                ColumnOf("estimate", search.scores.reshaped()), ColumnOf("theory", level(0)),
                // Only a peak is tested.
                ColumnOf("low", level(search.scores.minCoeff() - 1)),
                ColumnOf("high", level(search.threshold))});
}

}  // namespace

Estimate ColourEstimate(std::string_view name, const std::optional<Interval>& interval,
                        Origin origin, std::string unit) {
  return MakeEstimate(FindNamed(kColourEstimates, "estimate", name), interval, origin,
                      std::move(unit));
}

void PresentColocalization(const Both<StudiedColour>& studied, const ColourFinding& finding,
                           ResultBuilder& result) {
  result.Add(ColourEstimate("p_value", Exactly(finding.p_value), Origin::kMeasured));
  result.Add(ColourEstimate("colocalization_strength", finding.cross.strength, Origin::kMeasured));
  PresentPairs(studied, finding, result);
  PresentSharing(studied, finding, result);
}

void PresentChannels(const colours::RowFinding& of_rows, const Both<double>& rows,
                     const ColourFinding& finding, ResultBuilder& result) {
  PresentOffset(finding.registration, finding.field.observed.region.box(), result);
  if (of_rows.beads) PresentBeads(*of_rows.beads, finding, result);
  PresentBleedThrough(of_rows.bleed_through, rows, result);
}

void PresentColourCurves(const ColourFinding& finding, ResultBuilder& result) {
  const auto add = [&](std::string_view name, Table table) {
    result.Add(MakeCurve(FindNamed(kColourCurves, "curve", name), std::move(table)));
  };
  const colours::CrossSummary& cross = finding.cross;
  const auto of_k = [&](const auto& shown) {
    return Table({ColumnOf("r", cross.k.radii), ColumnOf("estimate", shown(cross.k.estimate)),
                  ColumnOf("theory", shown(cross.k.expected)), ColumnOf("low", shown(cross.low)),
                  ColumnOf("high", shown(cross.high))});
  };
  const auto plain = [&](std::string_view name, const colours::CrossCurve& curve) {
    add(name, CurveOverDistance(curve.radii, curve.estimate, curve.expected));
  };
  const int dimensions = finding.field.colours.has_depths() ? 3 : 2;
  add("cross_L", of_k([&](const Eigen::ArrayXd& k) -> Eigen::ArrayXd {
        return BallRadii(k, dimensions) - cross.k.radii;
      }));
  const colours::PairFit& pairs = finding.pairs;
  add("pair_distances",
      Table({ColumnOf("r", pairs.radii), ColumnOf("estimate", pairs.observed),
             ColumnOf("theory", pairs.fitted), ColumnOf("without_pairs", pairs.unpaired)}));
  if (finding.registration.search)
    add("offset_search", TableOfSearch(*finding.registration.search));
  plain("cross_g", cross.pair_correlation);
  plain("nearest_partner", cross.nearest_partner);
  plain("nearest_first", cross.nearest_first);
  add("cross_K", of_k(std::identity()));
}

}  // namespace unblink
