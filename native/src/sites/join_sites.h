#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/random.h"
#include "sites/spot_excess.h"

namespace unblink {

struct Sites {
  // Each has the runs and bursts of all its molecules, and the variance of the most precise one
  // with the spots' blur: molecules that were parted on one spot tend to be those whose positions
  // disagree.
  std::vector<DrawnMolecule> sites;
  std::vector<std::uint32_t> site_of_molecule;
};

// Joins molecules at random, by their odds of lying on one spot. Joining just the closest would
// leave a hole around each site, and a ring that looks like a cluster.
Sites JoinIntoSites(std::span<const DrawnMolecule> molecules, const SpotExcess& excess,
                    Random& random, Runner& runner);

}  // namespace unblink
