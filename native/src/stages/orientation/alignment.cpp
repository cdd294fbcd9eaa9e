#include "stages/orientation/alignment.h"

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;

// Judgements. An annulus with the fewest pairs measures alignment to about 0.15, one with the most
// to 0.005, and the strength's disc should give it to 0.05.
constexpr double kFewestPairs = 30;
constexpr double kMostPairs = 30'000;
constexpr double kPairsForStrength = 200;

struct WeightedPair {
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  double weight = 1;  // How many pairs it stands for.
};

struct Annulus {
  double edge = 0;
  double weight = 0;
  double distance_sum = 0;
  std::vector<WeightedPair> pairs;
};

// The edges lie at powers of the root of 2 times the radius. An annulus with few pairs is joined to
// the next.
std::vector<Annulus> AnnuliOf(const OrientedStudy& study, double radius, double reach,
                              Runner& runner) {
  constexpr int kStepsWithinRadius = 6;
  std::vector<Annulus> annuli;
  Annulus open;
  for (int step = -kStepsWithinRadius; open.edge < reach; ++step) {
    const double inner = std::exchange(open.edge, std::min(radius * std::exp2(step / 2.0), reach));
    const PairSample sample =
        SamplePairs(study.distinct, study.domain, inner, open.edge, kMostPairs, runner);
    for (const OrientedPair& pair : sample.pairs) {
      open.pairs.push_back({pair.a, pair.b, 1 / sample.share});
      open.weight += 1 / sample.share;
      open.distance_sum += pair.distance / sample.share;
    }
    if (open.weight >= kFewestPairs) annuli.push_back(std::exchange(open, {.edge = open.edge}));
  }
  if (annuli.empty()) {
    throw DataError(Text("under ", kFewestPairs, " pairs of distinct molecules lie within ",
                         Rounded(reach),
                         " nm, which is too few to show alignment. Raise max_r, or "
                         "use a larger region"));
  }
  return annuli;
}

// Less their mean, and with a mean square of 1.
std::vector<Harmonics> StandardHarmonics(std::span<const OrientedPoint> points,
                                         const OrientationSpace& space) {
  const auto count = static_cast<double>(points.size());
  std::vector<Harmonics> all;
  all.reserve(points.size());
  Harmonics mean = Harmonics::Zero();
  for (const OrientedPoint& point : points)
    mean += all.emplace_back(space.HarmonicsOf(point.orientation)) / count;
  double squared = std::numeric_limits<double>::min();
  for (Harmonics& one : all) squared += (one -= mean).squaredNorm() / count;
  for (Harmonics& one : all) one /= std::sqrt(squared);
  return all;
}

// Taking off the mean leaves independent orientations a correlation of minus this.
double BiasOfCentring(const std::vector<Harmonics>& harmonics) {
  return 1 / static_cast<double>(harmonics.size() - 1);
}

// The alignment in each annulus, and then in each disc.
ArrayXd AlignmentCurves(const std::vector<Annulus>& annuli,
                        const std::vector<Harmonics>& harmonics) {
  const auto count = std::ssize(annuli);
  ArrayXd curves(2 * count);
  double sum_within = 0;
  double weight_within = 0;
  for (Index i = 0; const Annulus& annulus : annuli) {
    double sum = 0;
    for (const auto& [a, b, weight] : annulus.pairs) sum += weight * harmonics[a].dot(harmonics[b]);
    sum_within += sum;
    weight_within += annulus.weight;
    curves[i] = sum / annulus.weight;
    curves[count + i++] = sum_within / weight_within;
  }
  return curves + BiasOfCentring(harmonics);
}

// The sums behind the alignment, with a row for each annulus and a column for each tile.
class TileSums {
 public:
  TileSums(const std::vector<Annulus>& annuli, const std::vector<Harmonics>& harmonics,
           const Tiles& tiles)
      : products_(Eigen::MatrixXd::Zero(std::ssize(annuli), tiles.count)),
        squares_(products_),
        bias_(BiasOfCentring(harmonics)) {
    for (Index row = 0; const Annulus& annulus : annuli) {
      for (const auto& [a, b, weight] : annulus.pairs) {
        const Index tile = tiles.of_point[a];
        products_(row, tile) += weight * harmonics[a].dot(harmonics[b]);
        squares_(row, tile) +=
            weight * (harmonics[a].squaredNorm() + harmonics[b].squaredNorm()) / 2;
      }
      ++row;
    }
  }

  // In so many annuli from the first on, with each tile taken so many times.
  double Alignment(const Eigen::VectorXd& times, Index first, Index count) const {
    const double squares = Weight(times, first, count);
    return squares > 0
               ? products_.middleRows(first, count).colwise().sum().dot(times) / squares + bias_
               : 0;
  }
  double Weight(const Eigen::VectorXd& times, Index first, Index count) const {
    return squares_.middleRows(first, count).colwise().sum().dot(times);
  }

 private:
  Eigen::MatrixXd products_;
  Eigen::MatrixXd squares_;
  double bias_;
};

// The last distance at which the best falling curve through the annuli is above `level`. Empty if
// it ends above that.
std::optional<double> DistanceOfFall(const TileSums& sums, const Eigen::VectorXd& times,
                                     const ArrayXd& distances, double level) {
  // An antitonic regression is above a level as far as the running sum of the excess is greatest.
  Index above = 0;
  double greatest = 0;
  double running = 0;
  for (Index i = 0; i < distances.size(); ++i) {
    running += (sums.Alignment(times, i, 1) - level) * sums.Weight(times, i, 1);
    if (running <= greatest) continue;
    greatest = running;
    above = i + 1;
  }
  if (above == distances.size()) return std::nullopt;
  if (above == 0) return distances[0];
  const double before = sums.Alignment(times, above - 1, 1);
  const double after = std::min(sums.Alignment(times, above, 1), level);
  return std::lerp(distances[above - 1], distances[above], (before - level) / (before - after));
}

Interval StrengthOf(const TileSums& sums, const Tiles& tiles, Index annuli, std::uint64_t seed) {
  std::vector<double> resampled(Tiles::kResamples);
  for (std::size_t i = 0; i < resampled.size(); ++i)
    resampled[i] = sums.Alignment(tiles.Resample(seed, i), 0, annuli);
  const double value = std::min(sums.Alignment(Eigen::VectorXd::Ones(tiles.count), 0, annuli), 1.0);
  const double margin = kZ95 * tiles.Widening() * StandardDeviation(resampled);
  return {value, std::max(value - margin, -1.0), std::min(value + margin, 1.0)};
}

void MeasureRange(const TileSums& sums, const Tiles& tiles, Index annuli, std::uint64_t seed,
                  AlignmentFinding& found) {
  const auto range_of = [&](const Eigen::VectorXd& times) {
    return DistanceOfFall(sums, times, found.distances, sums.Alignment(times, 0, annuli) / 2);
  };
  const std::optional<double> range = range_of(Eigen::VectorXd::Ones(tiles.count));
  found.reaches_beyond = !range;
  if (!range) return;
  const double reach = found.edges[found.edges.size() - 1];
  std::vector<double> ratios(Tiles::kResamples);
  for (std::size_t i = 0; i < ratios.size(); ++i)
    ratios[i] = range_of(tiles.Resample(seed, i)).value_or(reach) / *range;
  const auto bound = [&](double share) {
    return *range * std::pow(Quantile(ratios, share), tiles.Widening());
  };
  found.reaches_beyond = bound(0.975) >= reach;
  found.range = {*range, std::min(bound(0.025), *range), std::clamp(bound(0.975), *range, reach)};
}

bool IsOpposed(const AlignmentFinding& found) {
  for (Index i = 0; i < found.edges.size(); ++i) {
    for (const TestedFunction* curve : {&found.in_discs, &found.in_annuli}) {
      if (curve->estimate[i] > curve->high[i]) return false;
      if (curve->estimate[i] < curve->low[i]) return true;
    }
  }
  return found.strength.value < 0;
}

// How many annuli make up the disc of the strength.
Index AnnuliOfStrength(const std::vector<Annulus>& annuli, double radius, std::size_t points) {
  const double needed = std::min(kPairsForStrength, static_cast<double>(points) / 2);
  double pairs = 0;
  Index count = 0;
  for (const Annulus& annulus : annuli) {
    pairs += annulus.weight;
    ++count;
    if (annulus.edge >= radius && pairs >= needed) break;
  }
  return count;
}

}  // namespace

AlignmentFinding MeasureAlignment(const OrientedStudy& study, const AlignmentSettings& settings,
                                  Runner& runner) {
  runner.BeginStage("Finding neighbours");
  const OrientedDomain& domain = study.domain;
  // So that even a few points have enough pairs.
  const double share_of_side =
      static_cast<double>(study.distinct.size()) < kPairsForStrength ? 0.5 : 0.25;
  const double reach =
      settings.reach.value_or(Rounded(share_of_side * domain.window.sides().maxCoeff()));
  // In a small window, the disc of the strength leaves room for the alignment to fall.
  const double radius = std::min(settings.radius, settings.reach ? reach : reach / 4);
  const std::vector<Annulus> annuli = AnnuliOf(study, radius, reach, runner);
  const std::vector<Harmonics> harmonics = StandardHarmonics(study.distinct, domain.space);
  const auto count = std::ssize(annuli);

  Eigen::ArrayXXd curves(2 * count, settings.simulations + 1);
  curves.col(0) = AlignmentCurves(annuli, harmonics);
  runner.RunStage("Testing for alignment", settings.simulations, [&](std::size_t i) {
    Random random = RandomStream(settings.seed, Stream::kOrientationTest, {0, i});
    curves.col(static_cast<Index>(i) + 1) = AlignmentCurves(annuli, Shuffled(harmonics, random));
  });
  const Envelope envelope = GlobalEnvelope(curves, settings.order);
  AlignmentFinding found{.p_value = PValueOf(envelope, settings.order),
                         .distances = ArrayXd(count),
                         .edges = ArrayXd(count),
                         .in_annuli = PartOfTest(curves, envelope, 0, count),
                         .in_discs = PartOfTest(curves, envelope, count, count)};
  for (Index i = 0; const Annulus& annulus : annuli) {
    // Points may coincide, and the curve is drawn on a log scale.
    found.distances[i] = std::max(annulus.distance_sum / annulus.weight, annulus.edge / 10);
    found.edges[i++] = annulus.edge;
  }

  const Index within = AnnuliOfStrength(annuli, radius, harmonics.size());
  const Tiles tiles(study.distinct, domain.window.dimensions());
  const TileSums sums(annuli, harmonics, tiles);
  found.radius = found.edges[within - 1];
  found.strength = StrengthOf(sums, tiles, within, settings.seed);
  found.is_opposed = IsOpposed(found);
  if (found.IsAligned() && found.strength.low > 0)
    MeasureRange(sums, tiles, within, settings.seed, found);
  if (settings.checks_signs) {
    const TileSums of_axes(
        annuli, StandardHarmonics(study.distinct, {domain.space.on_sphere, true}), tiles);
    // Turning an angle into its double can only lose agreement, unless ends are mixed up.
    found.has_arbitrary_signs =
        StrengthOf(of_axes, tiles, within, settings.seed).low > std::max(found.strength.high, 0.0);
  }
  return found;
}

}  // namespace unblink
