#pragma once

#include <cstdint>
#include <optional>

#include <Eigen/Core>

#include "base/random.h"

namespace unblink {

// How many children a parent has: molecules in a cluster, or appearances of a molecule.
//
// With no variation given, the count is Poisson and may be 0. Otherwise it is at least 1, and a
// child's siblings follow a binomial, Poisson or negative binomial distribution. That one family
// holds fixed counts, truncated Poisson and geometric ones, and the log series, in this order.
class CountLaw {
 public:
  // `variation` is the standard deviation over the mean, which must then be at least 1.
  explicit CountLaw(double mean, std::optional<double> variation = std::nullopt);

  // E[S (S - 1)] / E[S]^2, by which the count scales the pairs within a cluster: (5) of
  // Shivanandan and others (2016), and c in Møller and Christoffersen (2018).
  static double PairFactor(double mean, std::optional<double> variation);

  double mean() const { return mean_; }
  // The squared coefficient of variation of the siblings, beyond a Poisson count's. It is below 0
  // for even counts, 0 for Poisson, 1/2 for geometric ones and 1 for the log series.
  double Overdispersion() const { return excess_variance_ / siblings_; }

  // If each child is marked with the chance `marked`: that any child of a parent is,
  Eigen::ArrayXXd AnyChild(const Eigen::ArrayXXd& marked) const;
  // and that any sibling of a child is.
  Eigen::ArrayXXd AnySibling(const Eigen::ArrayXXd& marked) const;

  std::int64_t Draw(Random& random) const;
  std::int64_t DrawSiblings(Random& random) const;

 private:
  double mean_;
  bool may_be_empty_;
  double siblings_;             // Their mean number.
  double excess_variance_ = 0;  // Their variance over their mean, less 1.
};

}  // namespace unblink
