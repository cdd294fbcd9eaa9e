// The models of where molecules lie. docs/models.md explains each.
#pragma once

#include <cstdint>
#include <optional>

namespace unblink {

// A model to fit.
enum class ClusterModelKind : std::uint8_t {
  kDoubleThomas,
  kThomasExponential,
  kThomas,
  kMatern,
  kCauchy,
  kVarianceGamma,
  kGaussianSum,
  kNested,
  kIsing,
  kPowerLaw,
  kDeterminantal,
  kTwoPopulations,
  kSpacedClusters
};

// How a simulation places its proteins: in one of four ways of its own, or by a model.
enum class ProteinLayout : std::uint8_t {
  kRandom,
  kClusters,
  kFibers,
  kIterated,
  kDoubleThomas,
  kThomasExponential,
  kThomas,
  kMatern,
  kCauchy,
  kVarianceGamma,
  kGaussianSum,
  kNested,
  kIsing,
  kPowerLaw,
  kDeterminantal,
  kTwoPopulations,
  kSpacedClusters
};

// The parameters that only some models have. An empty one is fitted, or has a usual value in a
// simulation.
struct ModelForm {
  // Of variance-gamma, above -0.5: from a sharp peak to nearly Gaussian. It is never fitted.
  std::optional<double> smoothness;
  // Of gaussian-sum: the wider part's standard deviation in nm, and its share of the molecules.
  std::optional<double> halo_size;
  std::optional<double> halo_fraction;
  // Of nested: the standard deviation in nm of clusters around their domain's centre, and their
  // mean number.
  std::optional<double> domain_size;
  std::optional<double> clusters_per_domain;
  // Of power-law, below 2: how steeply the pair correlation falls.
  std::optional<double> exponent;
  // Of two-populations: the large clusters' standard deviation in nm, their mean count, and their
  // share of the clustered molecules.
  std::optional<double> large_cluster_size;
  std::optional<double> large_cluster_molecules;
  std::optional<double> large_cluster_fraction;
};

}  // namespace unblink
