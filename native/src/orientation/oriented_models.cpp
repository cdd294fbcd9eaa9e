#include "orientation/oriented_models.h"

#include <algorithm>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "base/draws.h"
#include "orientation/gaussian_fields.h"

namespace unblink {
namespace {

using Points = std::vector<OrientedPoint>;

// Within the box around the window, widened by `margin` along each of its axes.
OrientedPoint PlaceInBox(const SpaceWindow& window, double margin, Random& random) {
  Eigen::Array3d place = window.corner();
  for (int axis = 0; axis < window.dimensions(); ++axis)
    place[axis] += (window.sides()[axis] + 2 * margin) * Uniform(random) - margin;
  return {{place[0], place[1]}, place[2]};
}

OrientedSimulator Simulator(const PoissonModel& model, const OrientedDomain& domain, double count,
                            Runner& runner) {
  return [&, count, sampler = OrientationSampler(model.law, domain.space)](Random& random) {
    Points points;
    for (auto left = DrawPoisson(count * domain.window.PointsInBox(), random); left > 0; --left) {
      if (left % 4096 == 0) runner.CheckCancel();
      OrientedPoint point = PlaceInBox(domain.window, 0, random);
      if (!domain.window.Keeps(point, random)) continue;
      point.orientation = sampler.Draw(random);
      points.push_back(point);
    }
    return points;
  };
}

OrientedPoint Scattered(OrientedPoint point, double size, int dimensions, Random& random) {
  point.x += size * DrawNormal(random);
  if (dimensions > 1) point.y += size * DrawNormal(random);
  if (dimensions > 2) point.z += size * DrawNormal(random);
  return point;
}

OrientedSimulator Simulator(const ShotNoiseModel& model, const OrientedDomain& domain, double count,
                            Runner& runner) {
  const SpaceWindow& window = domain.window;
  const double margin = 4 * model.size;  // Domains beyond it bring under 1 in 10,000 of a border.
  // Thinning to an uneven density keeps the pair correlation if it is the domains that grow.
  const double mean_count = model.mean_count * window.Peak();
  const double centres = count * window.PointsInBox() / mean_count *
                         (window.sides().head(window.dimensions()) + 2 * margin).prod() /
                         window.BoxVolume();
  const FisherBinghamSampler sampler({.kent = std::pow(model.angle_spread, -2)}, domain.space);
  return [&, model, margin, mean_count, centres, sampler](Random& random) {
    const double squared = model.variation * model.variation;
    Points points;
    for (auto left = DrawPoisson(centres, random); left > 0; --left) {
      runner.CheckCancel();
      const OrientedPoint centre = PlaceInBox(domain.window, margin, random);
      const Eigen::Matrix3d frame = FrameAround(domain.space.DrawUniform(random));
      const double weight = squared > 0 ? DrawGamma(1 / squared, squared, random) : 1;
      for (auto members = DrawPoisson(weight * mean_count, random); members > 0; --members) {
        OrientedPoint point = Scattered(centre, model.size, domain.window.dimensions(), random);
        if (!domain.window.Keeps(point, random)) continue;
        point.orientation = sampler.DrawIn(frame, random);
        points.push_back(point);
      }
    }
    return points;
  };
}

// Four cells to a range if time allows. Under two are taken only if memory demands it.
double CellsPerRange(const LogGaussianModel& model, const OrientedDomain& domain, Patterns use) {
  constexpr double kMostCells = 0x1p23;  // These take about a second, and 130 MB.
  constexpr double kQuickCells = 0x1p19;
  double cells = 4;
  while (true) {
    const double cost =
        SpaceField::Cost(domain.window, model.space_range, cells) *
        (model.joint_deviation > 0 ? AngleField::Cost(domain.space, model.angle_range, cells) : 1);
    const double most = use == Patterns::kMany && cells > 2 ? kQuickCells : kMostCells;
    if (cost <= most && AngleField::IsFeasible(domain.space, model.angle_range, cells))
      return cells;
    cells = cells > 2 ? cells - 1 : cells / 2;
  }
}

class LogGaussianSimulator {
 public:
  LogGaussianSimulator(const LogGaussianModel& model, const OrientedDomain& domain, double count,
                       double cells_per_range, Runner& runner)
      : model_(model),
        window_(&domain.window),
        runner_(&runner),
        places_(domain.window, model.space_range, cells_per_range, runner),
        angles_(domain.space, model.angle_range, cells_per_range, runner),
        per_cell_(count * domain.window.PointsInBox() * places_.cell_volume() /
                  domain.window.BoxVolume()) {}

  Points Draw(Random& random) const {
    const ComplexField of_places = places_.Draw(random, *runner_);
    const ComplexField of_angles = angles_.Correlate(WhiteNoise(angles_.cells(), random));
    // Noise that is correlated between places, for each input of the field over the orientations.
    std::vector<ComplexField> joint_noise(model_.joint_deviation > 0 ? angles_.cells() : 0);
    for (ComplexField& noise : joint_noise) noise = places_.Draw(random, *runner_);

    std::vector<double> below = MassBelow(of_angles, ComplexField(angles_.cells()));
    ComplexField noise_here(joint_noise.size());
    Points points;
    for (std::size_t cell = 0; cell < places_.cells(); ++cell) {
      if (cell % 16 == 0) runner_->CheckCancel();
      if (!joint_noise.empty()) {
        for (std::size_t i = 0; i < noise_here.size(); ++i) noise_here[i] = joint_noise[i][cell];
        below = MassBelow(of_angles, angles_.Correlate(noise_here));
      }
      const double mean =
          per_cell_ * below.back() * std::exp(LogFactor(model_.space_deviation, of_places[cell]));
      for (auto left = DrawPoisson(mean, random); left > 0; --left) {
        OrientedPoint point = places_.PlaceIn(cell, random);
        if (!window_->Keeps(point, random)) continue;
        const double mass = below.back() * Uniform(random);
        const auto angle = std::upper_bound(below.begin(), below.end() - 1, mass) - below.begin();
        point.orientation = angles_.OrientationIn(static_cast<std::size_t>(angle), random);
        points.push_back(point);
      }
    }
    return points;
  }

 private:
  // Of a factor whose mean is 1.
  static double LogFactor(double deviation, const std::complex<double>& field) {
    return deviation * (field.real() - deviation / 2);
  }

  // The running sum of the relative intensity over the cells of the orientations.
  std::vector<double> MassBelow(const ComplexField& of_angles, const ComplexField& joint) const {
    std::vector<double> below(angles_.cells());
    double sum = 0;
    for (std::size_t cell = 0; cell < below.size(); ++cell) {
      sum += angles_.ShareOf(cell) * std::exp(LogFactor(model_.angle_deviation, of_angles[cell]) +
                                              LogFactor(model_.joint_deviation, joint[cell]));
      below[cell] = sum;
    }
    return below;
  }

  LogGaussianModel model_;
  const SpaceWindow* window_;
  Runner* runner_;
  SpaceField places_;
  AngleField angles_;
  double per_cell_;
};

std::vector<ModelParameter> Parameters(const PoissonModel& model, const OrientationSpace& space) {
  if (model.family == LawFamily::kUniform) return {};
  const auto& [main, girdle, girdle_share] = model.law;
  std::vector<ModelParameter> all = {{"concentration", space.of_axes ? main.watson : main.kent}};
  if (space.on_sphere && !space.of_axes) all.push_back({"ovalness", main.ovalness});
  if (model.family == LawFamily::kMixture) {
    all.push_back({"girdle_share", girdle_share});
    all.push_back({"girdle_concentration", -girdle.watson});
  }
  return all;
}

std::vector<ModelParameter> Parameters(const LogGaussianModel& model,
                                       const OrientationSpace& /*space*/) {
  return {{"space_deviation", model.space_deviation},
          {"space_range", model.space_range, "nm", true},
          {"angle_deviation", model.angle_deviation},
          {"angle_range", model.angle_range / kDegree, "degrees", true},
          {"joint_deviation", model.joint_deviation}};
}

// Pairs cannot tell larger domains from more varied ones, so the count is that which they show.
std::vector<ModelParameter> Parameters(const ShotNoiseModel& model,
                                       const OrientationSpace& /*space*/) {
  const double count = model.mean_count * (1 + model.variation * model.variation);
  return {{"domain_size", model.size, "nm", true},
          {"angle_spread", model.angle_spread / kDegree, "degrees", true},
          {"molecules_per_domain", count, "", true}};
}

}  // namespace

Eigen::ArrayXXd LogGaussianModel::PairCorrelation(const Eigen::ArrayXd& distances,
                                                  const Eigen::ArrayXd& angles,
                                                  const OrientationSpace& space) const {
  Eigen::ArrayXd of_places = distances;
  for (double& value : of_places) value = std::exp(-value / space_range);
  Eigen::ArrayXXd g(distances.size(), angles.size());
  for (Eigen::Index j = 0; j < angles.size(); ++j) {
    const double of_angle = AngularCorrelation(angles[j], angle_range, space);
    const double slope =
        space_deviation * space_deviation + joint_deviation * joint_deviation * of_angle;
    for (Eigen::Index i = 0; i < distances.size(); ++i)
      g(i, j) = std::exp(slope * of_places[i] + angle_deviation * angle_deviation * of_angle);
  }
  return g;
}

bool LogGaussianModel::IsResolved(const OrientedDomain& domain) const {
  return CellsPerRange(*this, domain, Patterns::kOne) >= 2;
}

Eigen::ArrayXXd ShotNoiseModel::PairCorrelation(const Eigen::ArrayXd& distances,
                                                const Eigen::ArrayXd& angles,
                                                const OrientedDomain& domain, double count) const {
  const OrientationSpace& space = domain.space;
  const double concentration = std::pow(angle_spread, -2);
  // Two von Mises-Fisher densities multiply to one around the sum of their poles.
  const auto convolved = [&](double angle) {
    return std::exp(LogFisherTotal(2 * concentration * std::cos(angle / 2), space.on_sphere) -
                    2 * LogFisherTotal(concentration, space.on_sphere));
  };
  const double peak = (1 + variation * variation) * mean_count * domain.window.Volume() / count *
                      space.Measure() /
                      std::pow(4 * kHalfTurn * size * size, domain.window.dimensions() / 2.0);
  Eigen::ArrayXd of_places = distances;
  for (double& value : of_places) value = peak * std::exp(-value * value / (4 * size * size));
  Eigen::ArrayXXd g(distances.size(), angles.size());
  for (Eigen::Index j = 0; j < angles.size(); ++j) {
    const double opposite = space.of_axes ? convolved(kHalfTurn - angles[j]) : 0;
    g.col(j) = 1 + of_places * (convolved(angles[j]) + opposite);
  }
  return g;
}

std::vector<ModelParameter> ParametersOf(const OrientedModel& model,
                                         const OrientationSpace& space) {
  return std::visit([&](const auto& own) { return Parameters(own, space); }, model);
}

OrientedSimulator SimulatorOf(const OrientedModel& model, const OrientedDomain& domain,
                              double count, Patterns use, Runner& runner) {
  if (const auto* own = std::get_if<PoissonModel>(&model))
    return Simulator(*own, domain, count, runner);
  if (const auto* own = std::get_if<ShotNoiseModel>(&model))
    return Simulator(*own, domain, count, runner);
  const auto& own = std::get<LogGaussianModel>(model);
  const auto simulator = std::make_shared<LogGaussianSimulator>(
      own, domain, count, CellsPerRange(own, domain, use), runner);
  return [simulator](Random& random) { return simulator->Draw(random); };
}

}  // namespace unblink
