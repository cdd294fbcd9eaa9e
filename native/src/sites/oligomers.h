#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <Eigen/Core>

#include "numerics/statistics.h"
#include "sites/spot_excess.h"

namespace unblink {

// The number of sites with 1, 2, ... bursts, as a mean over the draws.
std::vector<double> CountBursts(const Draws& draws);

double MeanBursts(std::span<const double> sites);

struct Oligomers {
  // Shares of the proteins, by the size of their group.
  Interval monomers;
  Interval dimers;
  Interval larger;
  Interval seen_per_site;       // The molecules that are seen, on a site with any.
  Eigen::ArrayXd fitted;        // The share of the sites with 1, 2, ... bursts.
  double joinable = 1;          // The factor by which missed partners may have raised the sites.
  bool are_unresolved = false;  // So many may have been missed that the shares are only limits.
};

struct OligomerSettings {
  double efficiency = 1;   // The chance that a protein is seen.
  bool are_brief = false;  // Whether most molecules have a single burst, as proteins do.
  // The partners per molecule that may lie on its spot, and yet were not joined to its site.
  double missed_partners = 0;
  std::uint64_t seed = 0;
};

// The bursts on a site are the sum of those of its molecules, each distributed as in the control.
// So their counts are a mixture of convolutions, whose weights are fitted by maximum likelihood.
// The intervals resample the sites of both tables, and reach to what the missed partners would
// give.
Oligomers FitOligomers(const std::vector<double>& sample, const std::vector<double>& control,
                       const OligomerSettings& settings, Runner& runner);

}  // namespace unblink
