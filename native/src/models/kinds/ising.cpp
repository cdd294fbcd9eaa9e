#include "models/kinds/ising.h"

#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "base/text.h"
#include "models/scale_mixture.h"
#include "numerics/quadrature.h"

namespace unblink {
namespace ising {
namespace {

using Eigen::ArrayXd;
using std::numbers::pi;

// For a size and a mass of 1. The variance is t b^2, with t gamma distributed of shape 3/2, and b
// beta distributed with 7/4 and 1/4. Putting b = 1 - z^4 takes the pole out of the latter.
std::vector<GaussianPairs> UnitIsing() {
  const Quadrature z = Quadrature::Over(0, 1, 3000);
  const ArrayXd b = 1 - z.nodes.square().square();
  const ArrayXd weights = z.weights * b.pow(0.75) / (z.weights * b.pow(0.75)).sum();
  std::vector<GaussianPairs> parts;
  for (int node = -27; node <= 5; ++node) {
    const double variance = std::exp(node * kLogVarianceStep);
    const ArrayXd t = variance / b.square();
    parts.push_back({variance, kLogVarianceStep * 2 / std::sqrt(pi) *
                                   (weights * t * t.sqrt() * (-t).exp()).sum()});
  }
  return parts;
}

std::vector<GaussianPairs> Parts(const PointModel& model) {
  static const std::vector<GaussianPairs> unit = UnitIsing();
  std::vector<GaussianPairs> parts = unit;
  for (auto& [variance, mass] : parts) {
    variance *= model.shape.size * model.shape.size;
    mass /= model.cluster_density;
  }
  return parts;
}

std::string Describe(const Figure& figure, bool /*of_molecules*/) {
  return Text("Their correlation length is ", figure("cluster_size"), ", and each has ",
              figure("molecules_per_cluster"), " more neighbours than by chance.");
}

}  // namespace
}  // namespace ising

const ClusterModel& Ising() {
  static const ClusterModel model{
      .name = "ising",
      .traits = {.is_pairs_only = true},
      .wording = {"the pair correlation of the Ising model near its critical point",
                  "the correlation length", "Correlation length", ising::Describe},
      .excess_k = ExcessOfMixture<ising::Parts>,
      .molecules = MoleculesOfMixture<ising::Parts>};
  return model;
}

}  // namespace unblink
