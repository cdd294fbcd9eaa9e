#include "orientation/distribution_fit.h"

#include <algorithm>
#include <vector>

#include "numerics/least_squares.h"
#include "numerics/statistics.h"

namespace unblink {
namespace {

using Eigen::VectorXd;

constexpr double kNearZero = 1e-9;

double Logit(double share) {
  const double inside = std::clamp(share, kNearZero, 1 - kNearZero);
  return std::log(inside / (1 - inside));
}

// These are exponential families, so the likelihood is greatest where their moments are the data's.
FisherBingham FitKent(const OrientationMoments& moments, const OrientationSpace& space) {
  FisherBingham law{FrameAround(MeanOf(moments, space).orientation)};
  const Orientation level = law.frame.col(0);
  const Orientation rising = law.frame.col(1);
  const double spread = std::max(1 - moments.first.norm() / moments.weight, kNearZero);
  double oval = 0;
  if (space.on_sphere) {
    const double mixed = 2 * level.dot(moments.second * rising) / moments.weight;
    const double difference = moments.ScatterAlong(level) - moments.ScatterAlong(rising);
    const double turn = std::atan2(mixed, difference) / 2;
    law.frame.col(0) = std::cos(turn) * level + std::sin(turn) * rising;
    law.frame.col(1) = std::cos(turn) * rising - std::sin(turn) * level;
    oval = std::hypot(mixed, difference);
  }
  // The second parameter is the ovalness over the greatest that leaves one mode.
  const auto with = [&](const VectorXd& parameters) {
    const double kent = std::sinh(parameters[0]);
    return FisherBingham{law.frame, kent, parameters[1] * kent / 2};
  };
  const auto residuals = [&](const VectorXd& parameters) -> VectorXd {
    const FisherBingham::Integrals means = with(parameters).Integrate(space);
    return Eigen::Vector2d(std::log((1 - means.along) / spread),
                           means.oval / (1 - means.along) - oval / spread);
  };
  const double most = std::asinh(kLargestConcentration);
  const Bounds bounds{Eigen::Vector2d(0, 0), Eigen::Vector2d(most, space.on_sphere ? 1 : 0)};
  const Eigen::Vector2d start(std::min(std::asinh(1 / spread), most), 0);
  return with(MinimizeSquares(residuals, start, bounds).parameters);
}

FisherBingham FitWatson(const OrientationMoments& moments, const OrientationSpace& space,
                        bool is_girdle) {
  const Orientation pole =
      is_girdle ? Orientation(moments.PrincipalAxes().col(0)) : MeanOf(moments, space).orientation;
  const double sign = is_girdle ? -1 : 1;
  const auto with = [&, frame = FrameAround(pole)](const VectorXd& parameters) {
    return FisherBingham{frame, 0, 0, sign * std::sinh(parameters[0])};
  };
  const double observed = Logit(moments.ScatterAlong(pole));
  const auto residuals = [&](const VectorXd& parameters) -> VectorXd {
    return VectorXd::Constant(1, Logit(with(parameters).Integrate(space).squared) - observed);
  };
  const Bounds bounds{VectorXd::Zero(1), VectorXd::Constant(1, std::asinh(kLargestConcentration))};
  return with(MinimizeSquares(residuals, VectorXd::Ones(1), bounds).parameters);
}

double LogLikelihood(const OrientationLaw& law, std::span<const Orientation> orientations,
                     const OrientationSpace& space) {
  const OrientationDensity density(law, space);
  double sum = 0;
  for (const Orientation& u : orientations) sum += std::log(density.At(u));
  return sum;
}

// The girdle starts as the tenth of the directions that lies farthest from their mean.
OrientationLaw FitMixture(std::span<const Orientation> orientations, const Orientation& mean,
                          const OrientationSpace& space, Runner& runner) {
  constexpr double kFirstShare = 0.1;
  constexpr int kMostRounds = 100;
  constexpr double kSettledShare = 1e-4;
  std::vector<double> of_girdle;
  for (const Orientation& u : orientations) of_girdle.push_back(u.dot(mean));
  const double far = Quantile(of_girdle, kFirstShare);
  for (double& share : of_girdle) share = share <= far ? 1 : 0;

  OrientationLaw law;
  for (int round = 0; round < kMostRounds; ++round) {
    runner.CheckCancel();
    OrientationMoments main;
    OrientationMoments girdle;
    for (std::size_t i = 0; i < orientations.size(); ++i) {
      const double share = std::clamp(of_girdle[i], kNearZero, 1 - kNearZero);
      main.Add(orientations[i], 1 - share);
      girdle.Add(orientations[i], share);
    }
    const double before = law.girdle_share;
    law = {FitKent(main, space), FitWatson(girdle, space, /*is_girdle=*/true),
           girdle.weight / (girdle.weight + main.weight)};
    if (std::abs(law.girdle_share - before) < kSettledShare) break;
    const OrientationDensity density(law, space);
    for (std::size_t i = 0; i < orientations.size(); ++i)
      of_girdle[i] = density.OfGirdle(orientations[i]) / density.At(orientations[i]);
  }
  return law;
}

}  // namespace

OrientationLaw FitLaw(std::span<const Orientation> orientations, const OrientationSpace& space,
                      LawFamily family, Runner& runner) {
  if (family == LawFamily::kUniform) return {};
  OrientationMoments moments;
  for (const Orientation& u : orientations) moments.Add(u);
  if (family == LawFamily::kMixture)
    return FitMixture(orientations, MeanOf(moments, space).orientation, space, runner);
  if (!space.of_axes) return {FitKent(moments, space)};
  OrientationLaw bipolar{FitWatson(moments, space, /*is_girdle=*/false)};
  if (!space.on_sphere) return bipolar;
  const OrientationLaw girdle{FitWatson(moments, space, /*is_girdle=*/true)};
  return LogLikelihood(girdle, orientations, space) > LogLikelihood(bipolar, orientations, space)
             ? girdle
             : bipolar;
}

LawFamily ChooseLawFamily(std::span<const Orientation> orientations, const OrientationSpace& space,
                          Runner& runner) {
  const auto score = [&](LawFamily family, int parameters) {
    return LogLikelihood(FitLaw(orientations, space, family, runner), orientations, space) -
           parameters * std::log(static_cast<double>(orientations.size())) / 2;
  };
  const bool is_kent = space.on_sphere && !space.of_axes;
  const int of_pole = space.on_sphere ? 2 : 1;
  const double uniform = score(LawFamily::kUniform, 0);
  const double single = score(LawFamily::kSingle, of_pole + (is_kent ? 3 : 1));
  if (is_kent && score(LawFamily::kMixture, 9) > std::max(uniform, single))
    return LawFamily::kMixture;
  return single > uniform ? LawFamily::kSingle : LawFamily::kUniform;
}

}  // namespace unblink
