// Some models are pair correlations, not processes. Each is a sum of Gaussians of all widths, so
// Thomas clusters of mixed sizes have just these pairs, and stand in as their simulator.
#pragma once

#include <vector>

#include "models/gaussian_pairs.h"
#include "models/point_model.h"

namespace unblink {

// Between the Gaussians' log variances. The trapezoidal rule is then exact to about 1e-5.
inline constexpr double kLogVarianceStep = 0.6;

// Molecules with the pair correlation that `parts` sum to, as ClusterModel::molecules draws them.
MoleculeSource MixtureOfThomas(std::vector<GaussianPairs> parts, const PointModel& model,
                               const Region& region, double margin);

// The theory and the simulator of a model whose Gaussians are kParts(model).
template <auto kParts>
Eigen::ArrayXd ExcessOfMixture(const PointModel& model, const Eigen::ArrayXd& radii) {
  return ExcessOf(kParts(model), radii, model.precision);
}

template <auto kParts>
MoleculeSource MoleculesOfMixture(const PointModel& model, const Region& region, double margin) {
  return MixtureOfThomas(kParts(model), model, region, margin);
}

}  // namespace unblink
