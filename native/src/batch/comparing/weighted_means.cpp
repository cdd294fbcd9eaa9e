#include "batch/comparing/weighted_means.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Core>
#include <boost/math/distributions/students_t.hpp>

namespace unblink {
namespace {

using boost::math::students_t;
using Eigen::ArrayXd;
using Eigen::Index;

double CriticalValue(double freedom) {
  return quantile(students_t(freedom), 1 - kLevelOfTests / 2);
}

// How each unit moves each mean. The squares of a column add up to that mean's variance.
struct Influences {
  Influences(std::span<const WeightedMean> groups, double shared_error);

  // Of the sum with these weights.
  ArrayXd Of(const ArrayXd& factors) const { return of_units * factors.matrix(); }
  double Error(const ArrayXd& factors) const {
    return std::hypot(Of(factors).matrix().norm(), shared);
  }
  // Satterthwaite's, over the sets of groups that share no unit.
  double Freedom(const ArrayXd& factors) const;

  double shared;
  ArrayXd weights;
  ArrayXd means;
  ArrayXd counts;
  Eigen::ArrayXi sets;  // Of each group. Those that share a unit are in one.
  Eigen::MatrixXd of_units;
};

Influences::Influences(std::span<const WeightedMean> groups, double shared_error)
    : shared(shared_error),
      weights(groups.size()),
      means(groups.size()),
      counts(groups.size()),
      sets(groups.size()) {
  struct Replicate {
    Index row;
    Index first_group;
  };
  std::map<std::size_t, Replicate> units;
  for (Index i = 0; const auto& [weight, values] : groups) {
    sets[i] = static_cast<int>(i);
    double sum = 0;
    for (const auto& [unit, value] : values) {
      const int other =
          sets[units.try_emplace(unit, Replicate{std::ssize(units), i}).first->second.first_group];
      const int own = sets[i];
      std::replace(sets.data(), sets.data() + i + 1, own, other);
      sum += value;
    }
    weights[i] = weight;
    counts[i] = static_cast<double>(values.size());
    means[i] = sum / counts[i];
    ++i;
  }
  of_units.setZero(std::ssize(units), means.size());
  for (Index i = 0; i < means.size(); ++i) {
    for (const auto& [unit, value] : groups[i].values)
      of_units(units.at(unit).row, i) = (value - means[i]) / std::sqrt(counts[i] * (counts[i] - 1));
  }
}

double Influences::Freedom(const ArrayXd& factors) const {
  double terms = 0;
  for (int set = 0; set < sets.size(); ++set) {
    const double variance = Of((sets == set).select(factors, 0)).square().sum();
    terms += variance * variance / ((sets == set).select(counts, counts.maxCoeff()).minCoeff() - 1);
  }
  constexpr double kAsGoodAsNormal = 1e4;
  return std::min(std::pow(Error(factors), 4) / terms, kAsGoodAsNormal);
}

double StudentPValue(double value, double error, double freedom) {
  return 2 * cdf(students_t(freedom), -std::abs(value) / error);
}

// A score test, and the Fieller interval that inverts it. For a supposed sum, the means
// are moved equally far until they give it, and each spread follows its mean. Nothing is changed if
// the means are too unsure for the interval to be bounded well.
void FollowMeans(const Influences& groups, double floor, SumOfMeans& sum) {
  constexpr double kMostCurvature = 0.5;  // A judgement. At 1 the interval has no end.
  const ArrayXd heights = groups.means - floor;
  const ArrayXd growth = groups.weights / groups.weights.square().sum() / heights;
  const double value = sum.interval.value;
  const ArrayXd at_zero = groups.weights * (1 - value * growth);
  if (!(heights > 0).all() || !(at_zero * groups.weights > 0).all()) return;
  const double freedom = groups.Freedom(at_zero);
  if (!(freedom > 0)) return;
  const double critical = CriticalValue(freedom);
  const ArrayXd level = critical * groups.Of(groups.weights);
  const ArrayXd slope = critical * groups.Of(groups.weights * growth);
  const double flatness = 1 - slope.square().sum();
  if (flatness < 1 - kMostCurvature) return;
  const double middle = (level * slope).sum() / flatness;
  const double reach =
      std::sqrt(middle * middle + std::pow(critical * groups.Error(groups.weights), 2) / flatness);
  sum.error = groups.Error(at_zero);
  sum.freedom = freedom;
  sum.p_value = StudentPValue(value, sum.error, freedom);
  sum.interval = {value, value + middle - reach, value + middle + reach};
}

}  // namespace

SumOfMeans SumUp(std::span<const WeightedMean> means, std::optional<double> floor,
                 double shared_error) {
  // The mean of equal values is rounded, which must not pass for a tiny spread.
  constexpr double kRounding = 1e-12;
  SumOfMeans sum;
  if (means.empty()) return sum;
  const Influences groups(means, shared_error);
  sum.fewest = static_cast<std::size_t>(groups.counts.minCoeff());
  const double value = sum.interval.value = (groups.weights * groups.means).sum();
  const double error = groups.Error(groups.weights);
  if (sum.fewest < 2 || !(error > kRounding * groups.means.abs().maxCoeff())) return sum;
  sum.error = error;
  sum.shared_error = shared_error;
  sum.freedom = groups.Freedom(groups.weights);
  sum.p_value = StudentPValue(value, error, sum.freedom);
  const double reach = CriticalValue(sum.freedom) * error;
  sum.interval = {value, value - reach, value + reach};
  if (!floor) return sum;
  if ((groups.weights < 0).any()) {
    FollowMeans(groups, *floor, sum);
  } else if (const double height = value - *floor; height > 0) {
    sum.interval.low = *floor + height * std::exp(-reach / height);
    sum.interval.high = *floor + height * std::exp(reach / height);
  }
  return sum;
}

SumOfMeans WithoutSharedError(SumOfMeans sum) {
  const double own_share = std::max(1 - std::pow(sum.shared_error / sum.error, 2), 0.0);
  sum.error *= std::sqrt(own_share);
  sum.freedom = std::max(sum.freedom * own_share * own_share, static_cast<double>(sum.fewest - 1));
  sum.shared_error = 0;
  return sum;
}

double UnitsNeeded(const SumOfMeans& sum, double size) {
  constexpr double kPower = 0.8;
  constexpr double kMost = 1e6;
  constexpr double kGrowth = 1.02;
  const auto now = static_cast<double>(sum.fewest);
  const double shared = sum.shared_error * sum.shared_error;
  double units = now + 1;
  while (units < kMost) {
    const double freedom = sum.freedom * (units - 1) / (now - 1);
    const double errors = CriticalValue(freedom) + quantile(students_t(freedom), kPower);
    if (errors * std::sqrt(shared + (sum.error * sum.error - shared) * now / units) <= size) break;
    units = std::ceil(units * kGrowth);
  }
  return units;
}

std::vector<double> AdjustedForMany(std::span<const double> p_values) {
  std::vector<double> adjusted(p_values.begin(), p_values.end());
  std::vector<double*> tested;
  for (double& p_value : adjusted) {
    if (!std::isnan(p_value)) tested.push_back(&p_value);
  }
  std::ranges::stable_sort(tested, {}, [](const double* p_value) { return *p_value; });
  double least = 0;
  for (auto left = static_cast<double>(tested.size()); double* p_value : tested)
    *p_value = least = std::clamp(*p_value * left--, least, 1.0);
  return adjusted;
}

}  // namespace unblink
