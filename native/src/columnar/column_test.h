// The test for columns compares the cylindrical K function along an axis with that across it.
//
// Round clusters, and the repeats of one molecule, are drawn out along z by the larger error there.
// So space is first shrunk along the axis by more than errors can stretch it, which leaves them
// flat, and columns still long. Shrinking also flattens the gaps around points that keep apart,
// which would look like columns, so one comparison is made in space as it is. All must favour the
// axis. Their noise is judged from how they differ between blocks of the region, with no model.
#pragma once

#include <cstdint>
#include <span>

#include "columnar/cylindrical_k.h"

namespace unblink::columnar {

struct ColumnTestSettings {
  double stretch = 1;  // What is at most so many times as long as wide is no column.
  double longest = 0;  // The largest distance to look at, across an axis.
  LagRange lags;
  std::uint64_t seed = 0;
};

// Half the height of the longest cylinder along the axis.
double LongestReach(const Volume& volume, const Basis& basis, const ColumnTestSettings& settings);

struct ColumnTest {
  double p_value = 1;  // It allows for all the axes and cylinders that were tried.
  Basis basis;         // Of the axis with the highest score.
  // Along that axis: the radii tried, in rising order, and the highest score at each, in standard
  // deviations of chance.
  Eigen::ArrayXd radii;
  Eigen::ArrayXd scores;
  double critical_score = 0;  // Chance gives a higher one, anywhere, once in 20 times.
};

// `covariance` is that of the region, for shifts of up to 1.5 times the longest reach.
ColumnTest TestForColumns(const Pattern& pattern, const Volume& volume,
                          const SetCovariance& covariance, std::span<const Basis> axes,
                          const ColumnTestSettings& settings, Runner& runner);

}  // namespace unblink::columnar
