#pragma once

#include <vector>

#include "linking/tally.h"

namespace unblink {

// The density of molecules at the scale of a few nm is known only roughly, however many there are.
// An error in it moves the odds of all links together. Its size is a judgement.
inline constexpr double kLogDensityError = 0.25;

// Standard errors.
struct CountErrors {
  double molecules = 0;
  double background = 0;  // In localizations.
};

// A count varies between the partitions drawn, and would shift with the model that they were drawn
// under. The shift follows from the chances of the links and of the background, which are sums over
// the whole table, and so hardly depend on the seed.
CountErrors ErrorsOfCounts(const std::vector<Tally>& samples, const Tally& mean,
                           const Known& known);

}  // namespace unblink
