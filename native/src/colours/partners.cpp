#include "colours/partners.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/neighbor_search.h"

namespace unblink::colours {
namespace {

struct Candidate {
  std::uint32_t first = 0;
  std::uint32_t partner = 0;
  double odds = 0;  // Of their being bound, against both being alone.
  double partner_is_free = 1;
  double claim = 0;  // The odds, times the chance that the first is free.
};

// The density of a bound pair's dz, over that of the chance pairs that the fit counted, which
// typically lie within `reach`.
double AxialOdds(const TwoColours& colours, std::size_t i, std::size_t j, const PairModel& model,
                 double reach) {
  if (!colours.has_depths()) return 1;
  const auto& [first, partner] = colours;
  const double of_errors =
      std::pow(first.depth_errors[i], 2) + std::pow(partner.depth_errors[j], 2);
  const double variance = of_errors + model.MeanSquareDistance() / 2 + 1;
  return std::exp(-std::pow(first.depths[i] - partner.depths[j], 2) / (2 * variance)) /
         std::sqrt(2 * std::numbers::pi * variance) * 2 * reach;
}

std::vector<Candidate> CandidatesOf(const TwoColours& colours, const PairModel& model) {
  // Judgements. If nearly all are paired, the few others still keep the odds finite.
  constexpr double kLeastUnpaired = 0.05;
  constexpr double kLeastOdds = 1e-3;
  constexpr double kDeviations = 6;
  const auto& [first, partner] = colours;
  const auto unpaired = [&](const Pattern& colour) {
    return std::max(1 - model.pairs / static_cast<double>(colour.points.size()), kLeastUnpaired);
  };
  const double both_unpaired = unpaired(first) * unpaired(partner);
  const double typical = colours.TypicalPairVariance() + model.spread * model.spread;
  const NeighborSearch search(partner.points, model.distance + kDeviations * std::sqrt(typical));
  std::vector<Candidate> candidates;
  for (std::uint32_t i = 0; i < first.points.size(); ++i) {
    const double own = std::pow(first.errors[i], 2);
    const double reach = model.distance + kDeviations * std::sqrt(typical + own);
    search.ForEachWithin(first.points[i], reach, [&](std::uint32_t j, double squared) {
      const double r = std::sqrt(squared);
      const double variance = own + std::pow(partner.errors[j], 2);
      const double others = std::max(model.OthersAt(r, variance), model.level / 2 + 1e-12);
      const double odds = model.BoundAt(r, variance) / (others * both_unpaired);
      if (odds > kLeastOdds) candidates.push_back({i, j, odds});
    });
  }
  return candidates;
}

}  // namespace

Partners FindPartners(const TwoColours& colours, const PairModel& model, Runner& runner) {
  constexpr int kRounds = 40;
  std::vector<Candidate> candidates = CandidatesOf(colours, model);
  const double reach = colours.has_depths() ? AxialReach(colours.TypicalAxialPairVariance()) : 0;
  for (Candidate& pair : candidates)
    pair.odds *= AxialOdds(colours, pair.first, pair.partner, model, reach);
  std::vector<double> of_first;
  std::vector<double> of_partner;
  for (int round = 0; round < kRounds; ++round) {
    runner.CheckCancel();
    of_first.assign(colours.first.points.size(), 1);
    of_partner.assign(colours.partner.points.size(), 1);
    for (const Candidate& pair : candidates)
      of_first[pair.first] += pair.odds * pair.partner_is_free;
    for (Candidate& pair : candidates) {
      pair.claim =
          pair.odds / std::max(of_first[pair.first] - pair.odds * pair.partner_is_free, 1.0);
      of_partner[pair.partner] += pair.claim;
    }
    for (Candidate& pair : candidates)
      pair.partner_is_free = 1 / std::max(of_partner[pair.partner] - pair.claim, 1.0);
  }
  Partners partners{std::vector<LikeliestPartner>(of_first.size()),
                    std::vector<LikeliestPartner>(of_partner.size())};
  for (const Candidate& pair : candidates) {
    const double chance = pair.claim / of_partner[pair.partner];
    if (chance > partners.of_first[pair.first].chance)
      partners.of_first[pair.first] = {pair.partner, chance};
    if (chance > partners.of_partner[pair.partner].chance)
      partners.of_partner[pair.partner] = {pair.first, chance};
  }
  return partners;
}

}  // namespace unblink::colours
