#pragma once

#include <optional>

#include "columnar/volume.h"
#include "summary/pair_counts.h"

namespace unblink::columnar {

// The pairs of a pattern, by their distance across the axis.
struct ProjectedPairs {
  Eigen::ArrayXd edges;      // Of the annuli.
  Eigen::ArrayXd counts;     // In each.
  Eigen::ArrayXd of_chance;  // What random points give there.
  double density = 0;        // Points per area, over the volume's whole length.
};

// How unequal the points' numbers N of neighbours across the axis are, which pairs do not tell. It
// is log E[discount^N] + (1 - discount) E[N], which is 0 if all have equally many.
struct Inequality {
  double radius = 0;
  double discount = 0;
  double value = 0;
};

// A volume seen along an axis. It is prepared once, for the data and all simulations.
class Projection {
 public:
  // `volume` must outlive this. Only the pairs with these `lags` count.
  Projection(const Volume& volume, const Basis& basis, double longest, LagRange lags,
             Runner& runner);

  ProjectedPairs Pairs(const Pattern& pattern, Runner& runner) const;
  // Empty if too few points lie `radius` clear of the sides.
  std::optional<Inequality> InequalityOf(const Pattern& pattern, double radius, double discount,
                                         Runner& runner) const;

 private:
  bool Counts(const Pattern& pattern, std::size_t i, std::size_t j) const {
    return lags_.is_everything() || lags_.Holds(pattern.frames[i] - pattern.frames[j]);
  }

  const Volume& volume_;
  Basis basis_;
  Radii radii_;
  LagRange lags_;
  Eigen::ArrayXd shares_;  // Of the pairs of random points, in each annulus.
};

inline Eigen::ArrayXd Steps(const Eigen::ArrayXd& values) {
  return values.tail(values.size() - 1) - values.head(values.size() - 1);
}

}  // namespace unblink::columnar
