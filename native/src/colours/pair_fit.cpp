#include "colours/pair_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "base/random.h"
#include "geometry/neighbor_search.h"
#include "numerics/least_squares.h"
#include "numerics/scaled_bessel.h"

namespace unblink::colours {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;
using Eigen::Index;
using Eigen::VectorXd;

// Judgements, in nm. With antibodies on both sides, two bound proteins can be this far apart.
constexpr double kLongestPair = 40;
constexpr double kWidestSpread = 12;
constexpr double kUsualSpread = 7;
constexpr double kWideClusters = 2.5;  // Over the width of the others.

// Pairs are counted by distance, in bins that widen, and by the error of their two molecules.
constexpr Index kBins = 60;
constexpr double kBinPower = 1.5;
constexpr Index kErrorLevels = 5;

double BellAt(double r, double variance) {
  return std::exp(-r * r / (2 * variance)) / (2 * std::numbers::pi * variance);
}

class DistanceCounts {
 public:
  DistanceCounts(const TwoColours& colours, double reach, Runner& runner)
      : by_block(kBlocks, ArrayXXd::Zero(kBins, kErrorLevels)) {
    const ArrayXd edges = reach * ArrayXd::LinSpaced(kBins + 1, 0, 1).unaryExpr([](double share) {
      return std::pow(share, kBinPower);
    });
    radii = ((edges.head(kBins).square() + edges.tail(kBins).square()) / 2).sqrt();
    areas = std::numbers::pi * (edges.tail(kBins).square() - edges.head(kBins).square());
    FindLevels(colours);
    const auto& [first, partner] = colours;
    const NeighborSearch search(partner.points, reach / 2);
    const std::vector<std::uint8_t> blocks = BlocksOf(first.points);
    runner.ForEach(kBlocks, [&](std::size_t block) {
      for (std::size_t i = 0; i < blocks.size(); ++i) {
        if (blocks[i] != block) continue;
        search.ForEachWithin(first.points[i], reach, [&](std::uint32_t j, double squared) {
          if (!AreLevel(colours, i, j)) return;
          const Index bin =
              std::upper_bound(edges.begin() + 1, edges.end() - 1, std::sqrt(squared)) -
              edges.begin() - 1;
          const double variance = std::pow(first.errors[i], 2) + std::pow(partner.errors[j], 2);
          ++by_block[block](bin, std::ranges::lower_bound(limits_, variance) - limits_.begin());
        });
      }
    });
    all = ArrayXXd::Zero(kBins, kErrorLevels);
    for (const ArrayXXd& counts : by_block) all += counts;
    chance_shares = (all.colwise().sum() + bound_shares.transpose()) / (all.sum() + 1);
  }

  ArrayXXd Expected(const PairModel& model) const {
    ArrayXXd expected(kBins, kErrorLevels);
    for (Index level = 0; level < kErrorLevels; ++level) {
      const double variance = variances[level];
      expected.col(level) = areas * radii.unaryExpr([&](double r) {
        return bound_shares[level] * model.BoundAt(r, variance) +
               chance_shares[level] * model.OthersAt(r, variance);
      });
    }
    return expected;
  }

  std::vector<ArrayXXd> by_block;
  ArrayXXd all;
  ArrayXd radii;
  ArrayXd areas;
  // For each level of error. In 3D, chance pairs with large errors pass as level more often.
  ArrayXd variances = ArrayXd::Zero(kErrorLevels);
  ArrayXd bound_shares = ArrayXd::Zero(kErrorLevels);
  ArrayXd chance_shares;

 private:
  static bool AreLevel(const TwoColours& colours, std::size_t i, std::size_t j) {
    const auto& [first, partner] = colours;
    return !colours.has_depths() || std::abs(first.depths[i] - partner.depths[j]) <=
                                        AxialReach(std::pow(first.depth_errors[i], 2) +
                                                   std::pow(partner.depth_errors[j], 2));
  }

  // From all combinations of the two colours' quantiles of error.
  void FindLevels(const TwoColours& colours) {
    constexpr int kQuantiles = 40;
    const auto squares = [](std::vector<double> errors) {
      std::ranges::sort(errors);
      std::array<double, kQuantiles> some{};
      for (std::size_t i = 0; i < kQuantiles; ++i)
        some[i] = std::pow(errors[(2 * i + 1) * errors.size() / (2 * std::size_t{kQuantiles})], 2);
      return some;
    };
    std::vector<double> sums;
    const auto of_partner = squares(colours.partner.errors);
    for (const double own : squares(colours.first.errors)) {
      for (const double other : of_partner) sums.push_back(own + other);
    }
    for (std::size_t i = 0; i < limits_.size(); ++i)
      limits_[i] = Quantile(sums, static_cast<double>(i + 1) / kErrorLevels);
    for (const double sum : sums) {
      const Index level = std::ranges::lower_bound(limits_, sum) - limits_.begin();
      variances[level] += sum;
      ++bound_shares[level];
    }
    variances = (bound_shares > 0).select(variances / bound_shares, 1);
    bound_shares /= static_cast<double>(sums.size());
  }

  std::array<double, kErrorLevels - 1> limits_{};
};

// The model as numbers that vary on a scale of about 1.
class PairParameters {
 public:
  enum Place : std::uint8_t { kPairs, kDistance, kSpread, kLevel, kSlope, kWidth, kNarrow, kWide };

  PairParameters(const DistanceCounts& counts, double molecules, const PairSettings& settings)
      : counts_(counts),
        molecules_(molecules),
        reach_(settings.reach),
        level_((counts.all.sum() + 1) / counts.areas.sum()) {
    // Judgements. Clusters in the fit are no narrower than pairs can be, nor much narrower than the
    // colours' own.
    constexpr double kNarrowestClusters = 22;
    constexpr double kMost = 1e3;
    const double narrowest =
        std::log(std::max(kNarrowestClusters, settings.cluster_size.value_or(0)));
    const double widest =
        settings.cluster_size ? std::max(narrowest, std::log(reach_ / 2)) : narrowest;
    const double clustered = settings.cluster_size ? kMost : 0;
    const double usual = std::pow(kUsualSpread / kUnit, 2);
    // A number of pairs below 0 keeps its error honest when there are none.
    usual_ = {VectorXd{{-kMost, 0, usual, 0, -kMost, narrowest, -clustered, -clustered}},
              VectorXd{{kMost, 0, usual, kMost, kMost, widest, clustered, clustered}}};
    free_ = usual_;
    free_.lower[kPairs] = free_.lower[kSpread] = 0;
    free_.upper[kDistance] = std::pow(kLongestPair / kUnit, 2);
    free_.upper[kSpread] = std::pow(kWidestSpread / kUnit, 2);
    start_ = VectorXd{{0.1, 0, usual, 1, 0, narrowest + std::log(std::numbers::sqrt2), 0, 0}};
  }

  PairModel ModelOf(const VectorXd& at) const {
    const double of_disc = level_ * reach_ * reach_;
    return {at[kPairs] * molecules_,        kUnit * std::sqrt(at[kDistance]),
            kUnit * std::sqrt(at[kSpread]), at[kLevel] * level_,
            at[kSlope] * level_ / reach_,   std::exp(at[kWidth]),
            at[kNarrow] * of_disc,          at[kWide] * of_disc};
  }

  // Each residual's square is the deviance of its count.
  Minimum Fit(const ArrayXXd& observed, const VectorXd& start, bool is_free) const {
    static constexpr double kLeastExpected = 1e-3;
    const auto residuals = [&](const VectorXd& at) -> VectorXd {
      const ArrayXXd expected = counts_.Expected(ModelOf(at));
      return observed
          .binaryExpr(expected,
                      [](double count, double mean) {
                        const double kept = std::max(mean, kLeastExpected);
                        const double deviance =
                            2 * (kept - count + (count > 0 ? count * std::log(count / kept) : 0));
                        return std::copysign(std::sqrt(std::max(deviance, 0.0)), count - kept) +
                               std::max(kLeastExpected - mean, 0.0);
                      })
          .reshaped();
    };
    return MinimizeSquares(residuals, start, is_free ? free_ : usual_);
  }

  Minimum UsualFit() const { return Fit(counts_.all, start_, /*is_free=*/false); }

  // A ring of pairs has a minimum of its own at each distance.
  Minimum FreeFit(const VectorXd& usual) const {
    Minimum best = Fit(counts_.all, usual, /*is_free=*/true);
    for (const double distance : {15.0, 30.0}) {
      VectorXd start = start_;
      start[kDistance] = std::pow(distance / kUnit, 2);
      start[kSpread] = 0;
      const Minimum other = Fit(counts_.all, start, /*is_free=*/true);
      if (other.sum_of_squares < best.sum_of_squares) best = other;
    }
    return best;
  }

 private:
  static constexpr double kUnit = 15;  // In nm. Lengths enter as squares, on which the fit depends.

  const DistanceCounts& counts_;
  double molecules_;
  double reach_;
  double level_;
  Bounds usual_;
  Bounds free_;
  VectorXd start_;
};

struct Refits {
  double error_of_pairs = 0;
  double error_of_square = 0;  // Of the mean square distance.
};

Refits Bootstrap(const DistanceCounts& counts, const PairParameters& parameters,
                 const VectorXd& fitted, bool is_free, std::uint64_t seed, Runner& runner) {
  constexpr Index kSamples = 100;
  ArrayXXd values(kSamples, 2);
  runner.RunStage("Measuring the pairs", kSamples, [&](std::size_t sample) {
    Random random = RandomStream(seed, Stream::kPairBootstrap, {sample});
    ArrayXXd drawn = ArrayXXd::Zero(kBins, kErrorLevels);
    for (int i = 0; i < kBlocks; ++i) drawn += AnyOf(counts.by_block, random);
    const PairModel model = parameters.ModelOf(parameters.Fit(drawn, fitted, is_free).parameters);
    values.row(static_cast<Index>(sample)) << model.pairs, model.MeanSquareDistance();
  });
  const auto error = [&](Index column) {
    return std::sqrt((values.col(column) - values.col(column).mean()).square().mean());
  };
  return {std::max(error(0), 1.0), error(1)};
}

// The bins near 0 hold too few pairs to be drawn, so some are joined.
void AddCurves(const DistanceCounts& counts, double chance_level, PairFit& fit) {
  constexpr Index kJoined = 3;
  const auto joined = [](const ArrayXd& bins) -> ArrayXd {
    return bins.reshaped(kJoined, kBins / kJoined).colwise().sum().transpose();
  };
  const ArrayXd areas = joined(counts.areas);
  const auto correlation = [&](const ArrayXXd& pairs) -> ArrayXd {
    return joined(pairs.rowwise().sum()) / areas / chance_level;
  };
  PairModel unpaired = fit.model;
  unpaired.pairs = 0;
  fit.radii = joined(counts.radii * counts.areas) / areas;
  fit.observed = correlation(counts.all);
  fit.unpaired = correlation(counts.Expected(unpaired));
  fit.fitted = fit.model.pairs > 0 ? correlation(counts.Expected(fit.model)) : fit.unpaired;
}

}  // namespace

double AxialReach(double variance) { return 3 * std::sqrt(variance) + kLongestPair; }

double PairModel::BoundAt(double r, double variance) const {
  const double total = variance + spread * spread;
  const double bell = BellAt(r - distance, total);
  return bell > 0 ? pairs * bell * ScaledBessel(0, r * distance / total) : 0;
}

double PairModel::OthersAt(double r, double variance) const {
  const double square = cluster_width * cluster_width;
  return level + slope * r + in_clusters * BellAt(r, square + variance) +
         in_wide_clusters * BellAt(r, kWideClusters * kWideClusters * square + variance);
}

PairFit FitPairs(const TwoColours& colours, double area, const PairSettings& settings,
                 Runner& runner) {
  // Judgements: the standard errors by which pairs are evident, and the share by which the
  // variance of real localization errors may differ from what was fitted.
  constexpr double kEvident = 3;
  constexpr double kDoubtOfVariance = 0.1;
  const DistanceCounts counts(colours, settings.reach, runner);
  const auto molecules = static_cast<double>(colours.first.points.size());
  const PairParameters parameters(counts, molecules, settings);
  const VectorXd usual = parameters.UsualFit().parameters;
  PairFit fit{parameters.ModelOf(usual),
              Bootstrap(counts, parameters, usual, false, settings.seed, runner).error_of_pairs};
  if (settings.may_be_paired) {
    const VectorXd free = parameters.FreeFit(usual).parameters;
    const Refits refits = Bootstrap(counts, parameters, free, true, settings.seed, runner);
    const PairModel model = parameters.ModelOf(free);
    if (model.pairs > kEvident * refits.error_of_pairs || fit.model.pairs > kEvident * fit.error) {
      const double square = model.MeanSquareDistance();
      const double margin = kZ95 * std::hypot(refits.error_of_square,
                                              2 * kDoubtOfVariance * colours.TypicalPairVariance());
      fit = {model, refits.error_of_pairs,
             Interval{std::sqrt(square), std::sqrt(std::max(square - margin, 0.0)),
                      std::sqrt(square + margin)}};
    } else {
      fit.most_at_any_distance = model.pairs + kZ95 * refits.error_of_pairs;
    }
  }
  // In 3D, only the pairs at one depth are counted, so chance is what the farthest of those give.
  const double of_area = molecules * static_cast<double>(colours.partner.points.size()) / area;
  const double of_far = (counts.all.row(kBins - 1).sum() + 1) / counts.areas[kBins - 1];
  AddCurves(counts, colours.has_depths() ? of_far : of_area, fit);
  return fit;
}

}  // namespace unblink::colours
