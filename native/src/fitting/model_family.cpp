#include "fitting/model_family.h"

#include <algorithm>
#include <cmath>

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::VectorXd;

enum Parameter : std::uint8_t {
  kDensity,
  kMolecules,
  kSize,
  kAppearances,
  kPrecision,
  kShare,
  kFirstOwn,
  kSecondOwn,
  kParameters
};

Index PlaceOfOwn(std::size_t i) { return kFirstOwn + static_cast<Index>(i); }

}  // namespace

bool ModelFamily::PairsSettleShare() const {
  return traits().repels || clustered_share || cluster_density ||
         (has_appearances ? appearances : molecules_per_cluster);
}

PointModel ModelFamily::WithScales(double size, double error, OwnValues start) const {
  for (std::size_t i = 0; i < traits().own.size(); ++i)
    start[i] = own[i].value_or(start[i] * (traits().own[i].is_length ? size : 1));
  return {shape.WithSize(size), 1, 1, std::nullopt, error, 1, arrangement, start};
}

VectorXd ModelFamily::ToLogs(const PointModel& model) {
  ArrayXd values(static_cast<Index>(kParameters));
  values << model.cluster_density, model.molecules_per_cluster, model.shape.size,
      model.appearances.value_or(1), std::max(model.precision, 1e-9), model.clustered_share, 1, 1;
  for (std::size_t i = 0; i < model.traits().own.size(); ++i)
    values[PlaceOfOwn(i)] = model.own[i] / (model.traits().own[i].is_length ? model.shape.size : 1);
  return values.log();
}

PointModel ModelFamily::FromLogs(const VectorXd& logs) const {
  const ArrayXd values = logs.array().exp();
  PointModel model{
      shape.WithSize(cluster_size.value_or(values[kSize])),
      cluster_density.value_or(values[kDensity]),
      traits().has_clusters ? molecules_per_cluster.value_or(values[kMolecules]) : 1,
      has_appearances ? std::optional(appearances.value_or(values[kAppearances])) : std::nullopt,
      precision.value_or(values[kPrecision]),
      clustered_share.value_or(std::min(values[kShare], 1.0)),
      arrangement};
  for (std::size_t i = 0; i < traits().own.size(); ++i) {
    model.own[i] =
        own[i].value_or(values[PlaceOfOwn(i)] * (traits().own[i].is_length ? model.shape.size : 1));
  }
  return model;
}

Bounds ModelFamily::BoundsOfLogs(double intensity, double longest) const {
  const PointModel lower{shape.WithSize(longest * kSmallestSize),
                         intensity * 1e-7,
                         1e-3,
                         1e-3,
                         longest * kSmallestSize,
                         1e-3};
  const PointModel upper{shape.WithSize(longest), intensity * 1e4, 1e5, 1e4, longest, 1};
  Bounds bounds{ToLogs(FromLogs(ToLogs(lower))), ToLogs(FromLogs(ToLogs(upper)))};
  for (std::size_t i = 0; i < traits().own.size(); ++i) {
    bounds.lower[PlaceOfOwn(i)] = own[i] ? 0 : std::log(traits().own[i].lowest);
    bounds.upper[PlaceOfOwn(i)] = own[i] ? 0 : std::log(traits().own[i].highest);
  }
  return bounds;
}

VectorXd ModelFamily::ShareStep() const {
  VectorXd step = VectorXd::Zero(kParameters);
  step[kShare] = 1;
  step[kDensity] = 2;
  step[has_appearances ? kAppearances : kMolecules] = -1;
  return step;
}

// A steep penalty keeps the search to models that exist, and what it lets through is taken off.
PointModel LeastResiduals(const ModelFamily& family, const VectorXd& start, const Bounds& bounds,
                          const std::function<VectorXd(const PointModel&)>& residuals) {
  const auto penalised = [&](const VectorXd& logs) -> VectorXd {
    const PointModel trial = family.FromLogs(logs);
    const VectorXd plain = residuals(trial);
    VectorXd all(plain.size() + 1);
    all << plain, 300 * family.arrangement->Overcrowding(trial);
    return all;
  };
  PointModel model = family.FromLogs(MinimizeSquares(penalised, start, bounds).parameters);
  if (!family.cluster_size)
    model.shape.size *= std::exp(-family.arrangement->Overcrowding(model) / 2);
  return model;
}

}  // namespace unblink
