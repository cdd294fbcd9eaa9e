#include "fitting/model_family.h"

#include <algorithm>
#include <cmath>

#include "models/model_list.h"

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
  kCountVariation,  // As the log of 1 plus its square.
  kPieces,          // As the log of 1 plus their share.
  kFirstOwn
};

Index PlaceOfOwn(std::size_t i) { return kFirstOwn + static_cast<Index>(i); }
Index ParameterCount(const ClusterModel& model) { return PlaceOfOwn(model.own.size()); }

}  // namespace

ModelFamily ModelFamily::Of(const ClusterModel& model, const ModelForm& form) {
  RefuseOtherForms(form, model.name);
  return {.shape = {model.shape, 0, form.smoothness.value_or(kExponentialSmoothness)},
          .kind = &model,
          .form = form};
}

bool ModelFamily::PairsSettleShare() const {
  return traits().repels || clustered_share || cluster_density ||
         (has_appearances ? appearances : molecules_per_cluster);
}

PointModel ModelFamily::WithScales(double size, double error, OwnValues start) const {
  PointModel model{shape.WithSize(size), 1, 1, std::nullopt, error, 1, kind, std::move(start)};
  for (std::size_t i = 0; i < kind->own.size(); ++i)
    model.own[i] = GivenOwn(i).value_or(model.own[i] * model.UnitOfOwn(i));
  return model;
}

ModelFamily ModelFamily::WithPoissonCounts() const {
  ModelFamily poisson = *this;
  poisson.fits_count_variation = false;
  if (!molecules_per_cluster) poisson.count_variation.reset();
  return poisson;
}

PointModel ModelFamily::FromPoissonCounts(PointModel model) const {
  if (model.count_variation || (!count_variation && !fits_count_variation)) return model;
  const double siblings = model.molecules_per_cluster;
  const double mean =
      std::max(count_variation ? (siblings + 1) / (1 + std::pow(*count_variation, 2))
                               : -siblings / std::expm1(-siblings),
               kFewestInCluster);
  if (FitsPieces()) model.piece_share = usual_pieces;
  model.cluster_density *= siblings / mean;
  model.molecules_per_cluster = mean;
  model.count_variation =
      count_variation.value_or(std::sqrt(std::max((siblings + 1) / mean - 1, 0.0)));
  return model;
}

PointModel ModelFamily::AsReported(PointModel model) const {
  if (!fits_count_variation || molecules_per_cluster || cluster_density || clustered_share)
    return model;
  const double mean = model.molecules_per_cluster;
  const double mean_square = mean * mean * (1 + std::pow(model.count_variation.value_or(0), 2));
  const double lone_molecules = 1 - model.Counts().AnySibling(Eigen::ArrayXXd::Ones(1, 1))(0, 0);
  const double lone_clusters = mean * lone_molecules;
  const double count = (mean - lone_clusters) / (1 - lone_clusters);
  model.molecules_per_cluster = count;
  model.count_variation = std::sqrt(
      std::max((mean_square - lone_clusters) / (1 - lone_clusters) / (count * count) - 1, 0.0));
  model.cluster_density *= 1 - lone_clusters;
  model.clustered_share *= 1 - lone_molecules;
  return model;
}

VectorXd ModelFamily::ToLogs(const PointModel& model) {
  ArrayXd values = ArrayXd::Ones(ParameterCount(*model.kind));
  values.head<kFirstOwn>() << model.cluster_density, model.molecules_per_cluster, model.shape.size,
      model.appearances.value_or(1), std::max(model.precision, 1e-9), model.clustered_share,
      1 + std::pow(model.count_variation.value_or(0), 2), 1 + model.piece_share;
  for (std::size_t i = 0; i < model.own.size(); ++i)
    values[PlaceOfOwn(i)] = model.own[i] / model.UnitOfOwn(i);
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
      kind,
      {},
      error_levels,
      ground,
      fits_count_variation ? std::sqrt(std::max(values[kCountVariation] - 1, 0.0))
                           : count_variation,
      appearance_variation,
      FitsPieces() ? values[kPieces] - 1 : 0};
  for (std::size_t i = 0; i < kind->own.size(); ++i) {
    model.own.push_back(GivenOwn(i).value_or(values[PlaceOfOwn(i)] * model.UnitOfOwn(i)));
  }
  return model;
}

Bounds ModelFamily::BoundsOfLogs(double intensity, double longest) const {
  // Judgements: far wider than real data need, and there to keep a search in logarithms finite.
  constexpr double kFewestClustersPerPoint = 1e-7;
  constexpr double kMostClustersPerPoint = 1e4;
  constexpr double kFewestMolecules = 1e-3;
  constexpr double kMostMolecules = 1e5;
  constexpr double kFewestAppearances = 1e-3;
  constexpr double kMostAppearances = 1e4;
  constexpr double kMostCountVariation = 4;
  constexpr double kMostPieces = 0.5;
  const PointModel lower{
      shape.WithSize(longest * kSmallestSize),
      intensity * kFewestClustersPerPoint,
      count_variation || fits_count_variation ? kFewestInCluster : kFewestMolecules,
      kFewestAppearances,
      longest * kSmallestSize,
      kSmallestShare,
      kind};
  const PointModel upper{shape.WithSize(longest),
                         intensity * kMostClustersPerPoint,
                         kMostMolecules,
                         kMostAppearances,
                         longest,
                         1,
                         kind};
  Bounds bounds{ToLogs(FromLogs(ToLogs(lower))), ToLogs(FromLogs(ToLogs(upper)))};
  if (fits_count_variation)
    bounds.upper[kCountVariation] = std::log1p(kMostCountVariation * kMostCountVariation);
  if (FitsPieces()) bounds.upper[kPieces] = std::log1p(kMostPieces);
  for (std::size_t i = 0; i < kind->own.size(); ++i) {
    bounds.lower[PlaceOfOwn(i)] = GivenOwn(i) ? 0 : std::log(kind->own[i].fitted.lowest);
    bounds.upper[PlaceOfOwn(i)] = GivenOwn(i) ? 0 : std::log(kind->own[i].fitted.highest);
  }
  return bounds;
}

VectorXd ModelFamily::ShareStep() const {
  VectorXd step = VectorXd::Zero(ParameterCount(*kind));
  step[kShare] = 1;
  step[kDensity] = 2;
  step[has_appearances ? kAppearances : kMolecules] = -1;
  return step;
}

// A steep penalty keeps the search to models that exist. If the result is still overcrowded, its
// size is lowered until it is not.
ModelFit LeastResiduals(const ModelFamily& family, const VectorXd& start, const Bounds& bounds,
                        const std::function<VectorXd(const PointModel&)>& residuals) {
  // A judgement: 1% too dense costs as much as a residual of three standard errors.
  constexpr double kOvercrowdingPenalty = 300;
  const auto penalised = [&](const VectorXd& logs) -> VectorXd {
    const PointModel trial = family.FromLogs(logs);
    const VectorXd plain = residuals(trial);
    VectorXd all(plain.size() + 1);
    all << plain, kOvercrowdingPenalty * family.kind->overcrowding(trial);
    return all;
  };
  const Minimum minimum = MinimizeSquares(penalised, start, bounds);
  PointModel model = family.FromLogs(minimum.parameters);
  if (!family.cluster_size) model.shape.size *= std::exp(-family.kind->overcrowding(model) / 2);
  return {std::move(model), minimum.converged};
}

}  // namespace unblink
