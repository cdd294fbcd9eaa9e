#include "stages/label/site_count.h"

#include <algorithm>
#include <cmath>

namespace unblink {
namespace {

// The error that bursts share may be residual drift, which does not average out over a molecule's
// bursts as it would if it were drawn anew for each.
std::vector<DrawnMolecule> WithSharedError(std::vector<DrawnMolecule> molecules, double shared) {
  for (DrawnMolecule& molecule : molecules)
    molecule.variance += shared * shared * (1 - 1.0 / molecule.bursts);
  return molecules;
}

std::vector<DrawnMolecule> AsDrawn(const std::vector<Molecule>& molecules) {
  std::vector<DrawnMolecule> drawn;
  drawn.reserve(molecules.size());
  for (const Molecule& m : molecules)
    drawn.push_back({m, m.uncertainty * m.uncertainty, m.first_frame, m.blinks, m.bursts, m.depth});
  return drawn;
}

Draws Joined(const Draws& draws, const SpotExcess& excess, std::uint64_t seed, Runner& runner) {
  Draws sites(draws.size());
  runner.ForEach(draws.size(), [&](std::size_t i) {
    Random random = RandomStream(seed, Stream::kSiteDraw, {i});
    sites[i] = JoinIntoSites(draws[i], excess, random, runner).sites;
  });
  return sites;
}

// A dye's burst that strays beyond its error is left as a molecule of its own, close beside its
// spot. This is the factor by which such pieces may have raised the count.
double FactorOfPieces(const SpotExcess& excess, LabelKind label) {
  // A judgement, from real Alexa 647. More neighbours than this are those of tight clusters.
  constexpr double kMostPieces = 0.3;
  return ReturnsThroughout(label) ? 1 + std::min(excess.barely_apart, kMostPieces) / 2 : 1;
}

double Total(const Draws& draws) {
  double total = 0;
  for (const std::vector<DrawnMolecule>& draw : draws) total += static_cast<double>(draw.size());
  return total;
}

}  // namespace

SiteCount CountSites(const LikelihoodFit& linked, const SiteSettings& settings, Runner& runner) {
  const Interval& molecules = linked.kinetics.molecules;
  const double shared = linked.label.errors.shared;
  Draws draws;
  for (const std::vector<DrawnMolecule>& draw : linked.draws) {
    if (!draw.empty()) draws.push_back(WithSharedError(draw, shared));
  }
  SiteCount count{molecules, Exactly(1)};
  if (!draws.empty())
    count.excess = FitSpotExcess(draws, settings.shortest_lag, settings.precision, runner);
  const SpotExcess evident = count.excess.IfEvident();
  // Molecules that are all alike have no long tail of dark times that linking could have missed.
  const bool leaves_returns =
      linked.label.traces.frailty > 0 || ReturnsThroughout(linked.label.kind);
  Random random = RandomStream(settings.seed, Stream::kSiteDraw);
  count.listed = JoinIntoSites(WithSharedError(AsDrawn(linked.molecules), shared),
                               leaves_returns ? count.excess : evident, random, runner);
  if (draws.empty()) return count;

  count.draws = Joined(draws, count.excess, settings.seed, runner);
  count.is_shared = evident.partners > 0;
  count.if_all_joined = Total(draws) / Total(count.draws);
  const double if_all_joined = count.if_all_joined;
  const double pieces = FactorOfPieces(count.excess, linked.label.kind);
  count.possible_repeats = pieces;
  if (settings.control != nullptr) {
    count.oligomers =
        FitOligomers(CountBursts(count.draws), settings.control->burst_counts,
                     {settings.detection_efficiency, !ReturnsThroughout(linked.label.kind),
                      count.excess.barely_apart, settings.seed},
                     runner);
    count.molecules_per_site = count.oligomers->seen_per_site;
    count.sites = molecules * (1 / if_all_joined);
    count.sites.low /= count.oligomers->joinable;
    return count;
  }
  const double per_site =
      count.is_shared ? Total(draws) / Total(Joined(draws, evident, settings.seed, runner)) : 1;
  count.possible_repeats *= leaves_returns ? if_all_joined : per_site;
  // While they are few, two partners stand for one molecule more. Larger groups have more partners.
  const double per_partner = count.is_shared ? (if_all_joined - 1) / count.excess.partners : 0.5;
  const double margin = kZ95 * count.excess.partners_error * per_partner;
  // Joining at random makes groups unequal. Were they all alike, each would hold one molecule and
  // its partners.
  const double most = std::max({if_all_joined + margin, per_site, 1 + evident.partners});
  count.molecules_per_site = {per_site, std::clamp(if_all_joined - margin, 1.0, per_site), most};
  const auto reach = [&](double other_per_site) {
    return std::exp(std::hypot(kZ95 * LogError(molecules), std::log(other_per_site / per_site)));
  };
  const double sites = molecules.value / per_site;
  count.sites = {sites, sites / reach(most) / pieces, sites * reach(count.molecules_per_site.low)};
  return count;
}

Interval MoleculesOn(const SiteCount& sites, const Interval& linked) {
  Interval molecules = linked;
  if (sites.oligomers) {
    // Missed partners move the sites and the molecules on each in opposite ways.
    const double per_site_error =
        LogError(sites.molecules_per_site) - std::log(sites.oligomers->joinable) / kZ95;
    molecules = LogInterval(sites.sites.value * sites.molecules_per_site.value,
                            std::hypot(LogError(sites.sites), per_site_error));
  }
  molecules.low /= sites.possible_repeats;
  return molecules;
}

}  // namespace unblink
