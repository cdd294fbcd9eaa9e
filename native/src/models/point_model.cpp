#include "models/point_model.h"

#include <algorithm>
#include <numbers>

#include "base/draws.h"

namespace unblink {

using Eigen::ArrayXd;

namespace {

// The log of a place's mean is in proportion to the local density. A `power` of 0 averages that
// mean over places, and one of 1 over points.
ArrayXd OverGround(const DensityMap* ground, const ArrayXd& log_of_place, int power) {
  if (ground == nullptr) return log_of_place.exp();
  ArrayXd sum = ArrayXd::Zero(log_of_place.size());
  for (const double level : ground->levels())
    sum += std::pow(level, power) * (level * log_of_place).exp();
  return sum / static_cast<double>(ground->levels().size()) + 1e-300;
}

}  // namespace

double PointModel::Own(std::string_view key) const {
  const auto found =
      std::ranges::find(kind->own, key, [](const OwnParameter& one) { return one.option.key; });
  return own.at(found - kind->own.begin());
}

double PointModel::WidestSize() const {
  double widest = shape.size;
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (kind->own[i].option.is_length) widest = std::max(widest, own[i]);
  }
  return widest;
}

ArrayXd PointModel::ClusterExcess(const ArrayXd& radii) const {
  const double share = clustered_share * clustered_share;
  if (error_variation == 0) return share * kind->excess_k(*this, radii);
  // The mean squared error of two points is a gamma variable too, and this is its Gauss-Laguerre
  // rule of two nodes.
  const double gamma_shape = 2 / (error_variation * error_variation);
  const double root = std::sqrt(gamma_shape + 1);
  PointModel node = *this;
  const auto term = [&](double side) -> ArrayXd {
    node.precision = precision * std::sqrt((gamma_shape + 1 + side * root) / gamma_shape);
    return (1 - side / root) / 2 * kind->excess_k(node, radii);
  };
  const ArrayXd precise = term(-1);
  return share * (precise + term(1));
}

ArrayXd PointModel::RepeatExcess(const ArrayXd& radii) const {
  if (!appearances) return ArrayXd::Zero(radii.size());
  return clustered_share * *appearances / Intensity() * Error().PairsWithin(radii, 0);
}

Neighbourhoods NeighbourCurves::WithBackground(const PointModel& model, double discount) const {
  const Neighbourhoods signal = theory_(model, discount);
  const double share = model.clustered_share;
  const ArrayXd background = model.Intensity() * (1 - share) * std::numbers::pi * radii_.square();
  return {signal.log_of_place - (1 - discount) * background,
          1 + share * (signal.point_over_place - 1)};
}

ArrayXd NeighbourCurves::J(const PointModel& model) const {
  const Neighbourhoods even = WithBackground(model, 0);
  if (model.ground == nullptr) return even.point_over_place;
  return even.point_over_place * OverGround(model.ground, even.log_of_place, 1) /
         OverGround(model.ground, even.log_of_place, 0);
}

ArrayXd NeighbourCurves::A(const PointModel& model, double discount) const {
  const Neighbourhoods even = WithBackground(model, discount);
  return even.point_over_place * OverGround(model.ground, even.log_of_place, 1);
}

PointSimulator::PointSimulator(const PointModel& model, const Region& region)
    : model_(model),
      region_(region),
      molecules_(model.kind->molecules(model, region, model.Error().Reach())),
      field_(region, 0) {}

std::vector<Point> PointSimulator::Draw(Random& random, Runner& runner) const {
  std::vector<Point> points;
  const double variation = model_.error_variation * model_.error_variation;
  std::size_t molecules = 0;
  molecules_(random, [&](const Point& molecule) {
    if (++molecules % 1024 == 0) runner.CheckCancel();
    for (auto seen = model_.appearances ? DrawPoisson(*model_.appearances, random) : 1; seen > 0;
         --seen) {
      ClusterShape error = model_.Error();
      if (variation > 0) error.size *= std::sqrt(DrawGamma(1 / variation, variation, random));
      if (const Point point = error.DrawAround(molecule, random); region_.Contains(point))
        points.push_back(point);
    }
  });
  const double unclustered = model_.Intensity() * (1 - model_.clustered_share) * region_.area();
  for (auto left = DrawPoisson(unclustered * PeakOf(model_.ground), random); left > 0; --left) {
    const Point point = field_.DrawInside(region_, random);
    if (IsKept(model_.ground, point, random)) points.push_back(point);
  }
  return points;
}

}  // namespace unblink
