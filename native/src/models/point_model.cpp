#include "models/point_model.h"

#include <algorithm>
#include <numbers>

#include "base/draws.h"

namespace unblink {

using Eigen::ArrayXd;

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
  return clustered_share * clustered_share * kind->excess_k(*this, radii);
}

ArrayXd PointModel::RepeatExcess(const ArrayXd& radii) const {
  if (!appearances) return ArrayXd::Zero(radii.size());
  return clustered_share * *appearances / Intensity() * Error().PairsWithin(radii, 0);
}

ArrayXd NeighbourCurves::J(const PointModel& model) const {
  return 1 + model.clustered_share * (theory_(model, 0).point_over_place - 1);
}

ArrayXd NeighbourCurves::A(const PointModel& model, double discount) const {
  const Neighbourhoods signal = theory_(model, discount);
  const double share = model.clustered_share;
  const ArrayXd background = model.Intensity() * (1 - share) * std::numbers::pi * radii_.square();
  return (signal.log_of_place - (1 - discount) * background).exp() *
         (1 + share * (signal.point_over_place - 1));
}

PointSimulator::PointSimulator(const PointModel& model, const Region& region)
    : model_(model),
      region_(region),
      molecules_(model.kind->molecules(model, region, model.Error().Reach())),
      field_(region, 0) {}

std::vector<Point> PointSimulator::Draw(Random& random, Runner& runner) const {
  std::vector<Point> points;
  const ClusterShape error = model_.Error();
  std::size_t molecules = 0;
  molecules_(random, [&](const Point& molecule) {
    if (++molecules % 1024 == 0) runner.CheckCancel();
    for (auto seen = model_.appearances ? DrawPoisson(*model_.appearances, random) : 1; seen > 0;
         --seen) {
      if (const Point point = error.DrawAround(molecule, random); region_.Contains(point))
        points.push_back(point);
    }
  });
  const double unclustered = model_.Intensity() * (1 - model_.clustered_share) * region_.area();
  for (auto left = DrawPoisson(unclustered, random); left > 0; --left)
    points.push_back(field_.DrawInside(region_, random));
  return points;
}

}  // namespace unblink
