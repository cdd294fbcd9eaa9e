// With m siblings and an excess variance e, none is marked with the chance (1 + e u)^(-m / e). Its
// integral over u, times the mean, is the chance that any child is.
#include "models/count_law.h"

#include <algorithm>
#include <cmath>

#include <boost/random/binomial_distribution.hpp>

#include "base/draws.h"

namespace unblink {
namespace {

using Eigen::ArrayXXd;

// The formulas are exact in the limits, and only their rounding needs this distance from them.
constexpr double kTiny = 1e-9;

double OffZero(double value) { return std::abs(value) < kTiny ? kTiny : value; }

// The chance that a child is the only one to be counted of its parent's, which is 1 / mean.
double ParentsPerChild(double siblings, double excess) {
  const double rate = OffZero(excess - siblings);
  return std::expm1(rate * std::log1p(OffZero(excess)) / OffZero(excess)) / rate;
}

double ExcessVarianceFor(double mean, double siblings) {
  constexpr int kBisections = 56;  // Enough for the precision of a double.
  double low = std::log(kTiny);    // Of the variance over the mean.
  double high = -low;
  for (int step = 0; step < kBisections; ++step) {
    const double middle = (low + high) / 2;
    (ParentsPerChild(siblings, std::expm1(middle)) * mean < 1 ? low : high) = middle;
  }
  return OffZero(std::expm1(low));
}

// A number of trials that is not whole is rounded at random.
std::int64_t DrawBinomial(double trials, double chance, Random& random) {
  const auto whole = static_cast<std::int64_t>(trials + Uniform(random));
  return boost::random::binomial_distribution<std::int64_t>(whole, chance)(random);
}

}  // namespace

CountLaw::CountLaw(double mean, std::optional<double> variation)
    : mean_(mean),
      may_be_empty_(!variation),
      siblings_(std::max(mean * PairFactor(mean, variation), kTiny)) {
  if (variation) excess_variance_ = ExcessVarianceFor(mean, siblings_);
}

double CountLaw::PairFactor(double mean, std::optional<double> variation) {
  return variation ? std::max(1 + *variation * *variation - 1 / mean, 0.0) : 1;
}

ArrayXXd CountLaw::AnyChild(const ArrayXXd& marked) const {
  if (may_be_empty_) return AnySibling(marked);
  const double rate = OffZero(excess_variance_ - siblings_);
  return mean_ / rate * (rate / excess_variance_ * (excess_variance_ * marked).log1p()).expm1();
}

ArrayXXd CountLaw::AnySibling(const ArrayXXd& marked) const {
  if (may_be_empty_) return 1 - (-mean_ * marked).exp();
  return 1 - (-siblings_ / excess_variance_ * (excess_variance_ * marked).log1p()).exp();
}

std::int64_t CountLaw::DrawSiblings(Random& random) const {
  // Nearer to 0, the count is Poisson for all purposes, and its trials would overflow.
  constexpr double kLeastExcess = 1e-6;
  if (std::abs(excess_variance_) < kLeastExcess) return DrawPoisson(siblings_, random);
  if (excess_variance_ < 0)
    return DrawBinomial(-siblings_ / excess_variance_, -excess_variance_, random);
  const double own_mean = DrawGamma(siblings_ / excess_variance_, excess_variance_, random);
  return DrawPoisson(own_mean, random);
}

std::int64_t CountLaw::Draw(Random& random) const {
  if (may_be_empty_) return DrawPoisson(mean_, random);
  // A binomial with one trial more has such siblings, and keeps the mean of nearly fixed counts.
  constexpr double kLeastEvenness = 0.5;
  while (excess_variance_ < -kLeastEvenness) {
    const std::int64_t count =
        DrawBinomial(1 - siblings_ / excess_variance_, -excess_variance_, random);
    if (count > 0) return count;
  }
  // A family of n is met through one of its children n times as often as a family of 1.
  for (;;) {
    const std::int64_t count = 1 + DrawSiblings(random);
    if (Uniform(random) * static_cast<double>(count) < 1) return count;
  }
}

}  // namespace unblink
