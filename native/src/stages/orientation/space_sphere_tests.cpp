#include "stages/orientation/space_sphere_tests.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "orientation/composite_likelihood.h"

namespace unblink {
namespace {

using Eigen::Index;
using Grid = SpaceSphereGrid;
using OrientedPoints = std::span<const OrientedPoint>;

constexpr Index kCells = Index{Grid::kDistances} * Grid::kAngles;
constexpr Index kMargins = Grid::kDistances + Grid::kAngles;

std::vector<Orientation> OrientationsOf(OrientedPoints points) {
  std::vector<Orientation> all;
  all.reserve(points.size());
  for (const OrientedPoint& point : points) all.push_back(point.orientation);
  return all;
}

// One pattern's functions, and the model fitted to it.
class Examiner {
 public:
  struct Examined {
    Eigen::ArrayXd curves;  // K, D, K1 and K2, end to end.
    OrientedModel model;
    bool converged = true;
  };

  Examiner(const OrientedStudy& study, OrientedFamily family, const Grid& grid, Runner& runner)
      : domain_(&study.domain), family_(family), grid_(grid), likelihood_(study.domain, grid) {
    if (family == OrientedFamily::kPoisson)
      law_family_ = ChooseLawFamily(OrientationsOf(study.points), domain_->space, runner);
  }

  Examined Examine(OrientedPoints points, bool fits, Runner& runner) const {
    const PoissonModel poisson{FitLaw(OrientationsOf(points), domain_->space,
                                      points.empty() ? LawFamily::kUniform : law_family_, runner),
                               law_family_};
    const SpaceSphereEstimate estimate =
        EstimateSpaceSphereK(points, *domain_, poisson.law, grid_, runner);
    Eigen::ArrayXd curves(2 * kCells + kMargins);
    curves << estimate.k.reshaped(), estimate.D().reshaped(), estimate.k1, estimate.k2;
    if (family_ == OrientedFamily::kPoisson || !fits) return {curves, poisson};
    if (family_ == OrientedFamily::kShotNoise) {
      const auto fit = likelihood_.FitShotNoise(estimate.pairs, static_cast<double>(points.size()));
      return {curves, fit.model, fit.converged};
    }
    const auto fit =
        likelihood_.FitLogGaussian(estimate.pairs, family_ == OrientedFamily::kSeparable);
    return {curves, fit.model, fit.converged};
  }

 private:
  const OrientedDomain* domain_;
  OrientedFamily family_;
  Grid grid_;
  CompositeLikelihood likelihood_;
  LawFamily law_family_ = LawFamily::kUniform;
};

std::vector<FittedParameter> WithIntervals(const std::vector<ModelParameter>& fitted,
                                           const std::vector<std::vector<ModelParameter>>& refits) {
  std::vector<FittedParameter> all;
  for (std::size_t i = 0; i < fitted.size(); ++i) {
    const ModelParameter& own = fitted[i];
    std::vector<double> values;
    values.reserve(refits.size());
    for (const std::vector<ModelParameter>& refit : refits)
      values.push_back(own.varies_by_factors ? std::log(refit[i].value) : refit[i].value);
    const double error = StudentWidening(std::ssize(values)) * StandardDeviation(values);
    Interval interval{own.value, own.value - kZ95 * error, own.value + kZ95 * error};
    // Only a Watson concentration can be negative, and then it is of a girdle.
    if (own.value >= 0) interval.low = std::max(interval.low, 0.0);
    all.push_back({own, own.varies_by_factors ? LogInterval(own.value, error) : interval});
  }
  return all;
}

// The weights' mean should be 1. It falls short if most of it rests on orientations too rare to
// see.
bool HasWildWeights(const OrientedStudy& study, const OrientationLaw& law) {
  constexpr double kLargestFactor = 1.5;  // A judgement.
  const OrientationDensity density(law, study.domain.space);
  double sum = 0;
  for (const OrientedPoint& point : study.points) sum += 1 / density.At(point.orientation);
  const double mean = sum / study.domain.space.Measure() / static_cast<double>(study.points.size());
  return std::max(mean, 1 / mean) > kLargestFactor;
}

}  // namespace

IndependenceFinding TestIndependence(const OrientedStudy& study, const SpaceSphereGrid& grid,
                                     const MonteCarloSettings& settings, Runner& runner) {
  constexpr double kMostPermutedPairs = 400'000;  // A permutation then takes a few milliseconds.
  struct Pair {
    std::uint32_t a;
    std::uint32_t b;
    int row;
    double weight;
  };
  const OrientedDomain& domain = study.domain;
  const PairSample sample =
      SamplePairs(study.distinct, domain, 0, grid.longest(), kMostPermutedPairs, runner);
  const double scale = ScaleOfK(study.distinct, domain) / sample.share;
  std::vector<Pair> pairs;
  pairs.reserve(sample.pairs.size());
  for (const auto& [a, b, distance] : sample.pairs) {
    pairs.push_back({a, b, grid.RowOf(distance),
                     scale / domain.OverlapOf(study.distinct[a], study.distinct[b])});
  }
  const auto k_of = [&](const std::vector<Orientation>& orientations) -> Eigen::ArrayXd {
    Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(Grid::kDistances, Grid::kAngles);
    for (const Pair& pair : pairs) {
      const double cosine = domain.space.Cosine(orientations[pair.a], orientations[pair.b]);
      if (grid.Holds(cosine)) sums(pair.row, grid.ColumnOf(cosine)) += pair.weight;
    }
    return Accumulated(sums).reshaped();
  };
  const std::vector<Orientation> observed = OrientationsOf(study.distinct);
  Eigen::ArrayXXd curves(kCells, settings.simulations + 1);
  curves.col(0) = k_of(observed);
  runner.RunStage("Testing for independence", settings.simulations, [&](std::size_t i) {
    Random random = RandomStream(settings.seed, Stream::kOrientationTest, {1, i});
    curves.col(static_cast<Index>(i) + 1) = k_of(Shuffled(observed, random));
  });
  const Envelope envelope = GlobalEnvelope(curves, settings.order);
  return {PValueOf(envelope, settings.order), PartOfTest(curves, envelope, 0, kCells),
          sample.share < 1};
}

OrientedModelFinding TestOrientedModel(const OrientedStudy& study, OrientedFamily family,
                                       const SpaceSphereGrid& grid,
                                       const MonteCarloSettings& settings, Runner& runner) {
  constexpr int kMostRefits = 100;  // These give a standard error to 7%.
  runner.BeginStage("Fitting the model of orientations");
  const OrientedDomain& domain = study.domain;
  const Examiner examiner(study, family, grid, runner);
  const Examiner::Examined data = examiner.Examine(study.points, /*fits=*/true, runner);
  const OrientedSimulator simulate = SimulatorOf(
      data.model, domain, static_cast<double>(study.points.size()), Patterns::kMany, runner);

  Eigen::ArrayXXd curves(data.curves.size(), settings.simulations + 1);
  curves.col(0) = data.curves;
  std::vector<std::vector<ModelParameter>> refits(std::min(settings.simulations, kMostRefits));
  runner.RunStage("Testing the model of orientations", settings.simulations, [&](std::size_t i) {
    Random random = RandomStream(settings.seed, Stream::kOrientationModelTest, {i});
    std::vector<OrientedPoint> points = simulate(random);
    for (OrientedPoint& point : points) point.frame = AnyOf(study.points, random).frame;
    domain.window.EstimateDensities(points);
    const Examiner::Examined own = examiner.Examine(points, i < refits.size(), runner);
    curves.col(static_cast<Index>(i) + 1) = own.curves;
    if (i < refits.size()) refits[i] = ParametersOf(own.model, domain.space);
  });

  const auto p_value_of = [&](Index first, Index rows) {
    return PValueOf(GlobalEnvelope(curves.middleRows(first, rows), settings.order), settings.order);
  };
  const Envelope envelope = GlobalEnvelope(curves, settings.order);
  OrientedModelFinding found{
      family,
      data.model,
      data.converged,
      WithIntervals(ParametersOf(data.model, domain.space), refits),
      PValueOf(envelope, settings.order),
      p_value_of(0, kCells),
      p_value_of(kCells, kCells),
      p_value_of(2 * kCells, kMargins),
      PartOfTest(curves, envelope, 0, kCells),
      PartOfTest(curves, envelope, kCells, kCells),
      PartOfTest(curves, envelope, 2 * kCells, Grid::kDistances),
      PartOfTest(curves, envelope, 2 * kCells + Grid::kDistances, Grid::kAngles)};
  if (family == OrientedFamily::kSeparable) found.parameters.pop_back();  // Its joint deviation.
  if (const auto* model = std::get_if<LogGaussianModel>(&data.model))
    found.is_coarse = !model->IsResolved(domain);
  if (const auto* model = std::get_if<PoissonModel>(&data.model))
    found.has_wild_weights = HasWildWeights(study, model->law);
  return found;
}

}  // namespace unblink
