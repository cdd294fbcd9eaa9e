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
  Interval seen_per_site;  // The molecules that are seen, on a site with any.
  Eigen::ArrayXd fitted;   // The share of the sites with 1, 2, ... bursts.
};

// The bursts on a site are the sum of those of its molecules, each distributed as in the control.
// So their counts are a mixture of convolutions, whose weights are fitted by maximum likelihood.
// Each protein is seen with the chance `efficiency`. The intervals resample the sites of both
// tables.
Oligomers FitOligomers(const std::vector<double>& sample, const std::vector<double>& control,
                       double efficiency, std::uint64_t seed, Runner& runner);

}  // namespace unblink
