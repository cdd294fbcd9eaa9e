// The Ising and power-law forms are pair correlations, not processes. Each is a sum of Gaussians of
// all widths, so Thomas clusters of mixed sizes have just these pairs, and stand in as simulators.
#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/special_functions/gamma.hpp>

#include "models/gaussian_pairs.h"
#include "models/point_model.h"
#include "numerics/quadrature.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using std::numbers::pi;

// Of the log of the variance. The trapezoidal rule is then exact to about 1e-5.
constexpr double kStep = 0.6;

class SumOfScales : public Arrangement {
 public:
  using Arrangement::Arrangement;

  ArrayXd ExcessK(const PointModel& model, const ArrayXd& radii) const override {
    return ExcessOf(Parts(model), radii, model.precision);
  }

  MoleculeSource Molecules(const PointModel& model, const Region& region,
                           double margin) const override {
    // Wider clusters than the region would only change the count of points in it.
    std::vector<GaussianPairs> parts = Parts(model);
    std::erase_if(parts, [&](const GaussianPairs& part) {
      return part.variance > region.area() || part.mass <= 0;
    });
    // Any shares give the same pairs. These keep each scale's clusters many and none of them huge.
    const double density = model.MoleculeDensity();
    const auto claim = [&](const GaussianPairs& part) {
      return std::sqrt(part.mass / (part.variance + 1 / density));
    };
    double claims = 0;
    for (const GaussianPairs& part : parts) claims += claim(part);
    std::vector<MoleculeSource> scales;
    scales.reserve(parts.size());
    for (const GaussianPairs& part : parts) {
      const double share = claim(part) / claims;
      scales.push_back(Clusters().Molecules({{.size = std::sqrt(part.variance)},
                                             share * share / part.mass,
                                             density * part.mass / share},
                                            region, margin));
    }
    return [scales](Random& random, const MoleculeSink& sink) {
      for (const MoleculeSource& scale : scales) scale(random, sink);
    };
  }

 private:
  virtual std::vector<GaussianPairs> Parts(const PointModel& model) const = 0;
};

// For a size and a mass of 1. The variance is t b^2, with t gamma distributed of shape 3/2, and b
// beta distributed with 7/4 and 1/4. Putting b = 1 - z^4 takes the pole out of the latter.
std::vector<GaussianPairs> UnitIsing() {
  const Quadrature z = Quadrature::Over(0, 1, 3000);
  const ArrayXd b = 1 - z.nodes.square().square();
  const ArrayXd weights = z.weights * b.pow(0.75) / (z.weights * b.pow(0.75)).sum();
  std::vector<GaussianPairs> parts;
  for (int node = -27; node <= 5; ++node) {
    const double variance = std::exp(node * kStep);
    const ArrayXd t = variance / b.square();
    parts.push_back(
        {variance, kStep * 2 / std::sqrt(pi) * (weights * t * t.sqrt() * (-t).exp()).sum()});
  }
  return parts;
}

class IsingForm final : public SumOfScales {
 public:
  IsingForm() : SumOfScales({.is_pairs_only = true, .size_label = "Correlation length"}) {}

 private:
  std::vector<GaussianPairs> Parts(const PointModel& model) const override {
    static const std::vector<GaussianPairs> unit = UnitIsing();
    std::vector<GaussianPairs> parts = unit;
    for (auto& [variance, mass] : parts) {
      variance *= model.shape.size * model.shape.size;
      mass /= model.cluster_density;
    }
    return parts;
  }
};

class PowerForm final : public SumOfScales {
 public:
  PowerForm()
      : SumOfScales({.has_clusters = false,
                     .is_pairs_only = true,
                     .size_label = "Distance at which g is 2",
                     .own = {{"exponent", "Exponent of the power law", 0.05, 1.9}},
                     .starts = {{1}, {0.4}}}) {}

 private:
  // From 0.05 nm to 60 um. The masses beyond the narrow end and the heights beyond the wide one
  // are geometric series, which the end parts take in.
  std::vector<GaussianPairs> Parts(const PointModel& model) const override {
    const double half = model.own[0] / 2;
    const double size = model.shape.size;
    const double factor = kStep * 4 * pi / boost::math::tgamma(half);
    std::vector<GaussianPairs> parts;
    for (int node = -10; node <= 37; ++node) {
      const double variance = std::exp(node * kStep);
      parts.push_back({variance, factor * variance * std::pow(size * size / 4 / variance, half)});
    }
    parts.front().mass /= -std::expm1(-kStep * (1 - half));
    parts.back().mass /= -std::expm1(-kStep * half);
    return parts;
  }
};

}  // namespace

const Arrangement& Ising() {
  static const IsingForm arrangement;
  return arrangement;
}

const Arrangement& PowerLaw() {
  static const PowerForm arrangement;
  return arrangement;
}

}  // namespace unblink
