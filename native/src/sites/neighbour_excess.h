#pragma once

#include <cstdint>
#include <functional>

#include <Eigen/Core>

#include "base/random.h"
#include "sites/spot_excess.h"

namespace unblink {

// Typical nanoclusters, by which to say what a test could have missed: Gaussian, with this diameter
// in nm and this mean of a Poisson count.
inline constexpr double kReferenceDiameter = 200;
inline constexpr double kReferenceCount = 10;

// For clusters of each size, how many more neighbours sites have than random ones would.
struct ExcessTest {
  Eigen::ArrayXd sizes;   // Standard deviations of Gaussian clusters, in nm.
  Eigen::ArrayXd scores;  // In standard deviations of chance.
  double critical = 0;    // 95% of random patterns have no score farther from 0.
  double p_value = 1;     // Of the score that is farthest from 0.
  // The upper 95% limit of the share of the sites in clusters of the reference kind. It may pass 1.
  double share_limit = 0;
};

struct ExcessSettings {
  double longest = 0;  // The largest distance to look at.
  double area = 0;     // Of the region.
  // Some repeats lie farther from their spot than their errors say. The test allows for so many
  // such pairs per site, as a standard deviation.
  double wide_repeats = 0;
  Frame shortest_lag = 0;
  int simulations = 0;
  std::uint64_t seed = 0;
  // Whether to allow for edges of dense parts, which make pairs fall off in proportion to distance.
  bool allows_for_edges = false;
  // Whether to count only neighbours that are near along z too. All sites must then have a depth,
  // which they keep in the simulations.
  bool uses_depth = false;
};

// Draws a place for a random site. It is called from several threads at once.
using PlaceSource = std::function<Point(Random&)>;

// A score test for clusters that holds whatever lies on one spot. Each score weighs the pairs by
// the shape of a cluster, less all of that shape that repeats on one spot or an even change of
// density could mimic. It is averaged over the draws, none of which may be empty.
ExcessTest TestNeighbourExcess(const Draws& draws, const PlaceSource& place,
                               const ExcessSettings& settings, Runner& runner);

}  // namespace unblink
