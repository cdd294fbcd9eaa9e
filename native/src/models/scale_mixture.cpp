#include "models/scale_mixture.h"

#include <cmath>

namespace unblink {

MoleculeSource MixtureOfThomas(std::vector<GaussianPairs> parts, const PointModel& model,
                               const Region& region, double margin) {
  // Wider clusters than the region would only change the count of points in it.
  std::erase_if(parts, [&](const GaussianPairs& part) {
    return part.variance > region.area() || part.mass <= 0;
  });
  // Any shares give the same pairs. These keep each scale's clusters many and none of them huge.
  const double density = model.MoleculeDensity();
  const auto weight = [&](const GaussianPairs& part) {
    return std::sqrt(part.mass / (part.variance + 1 / density));
  };
  double total_weight = 0;
  for (const GaussianPairs& part : parts) total_weight += weight(part);
  std::vector<MoleculeSource> scales;
  scales.reserve(parts.size());
  for (const GaussianPairs& part : parts) {
    const double share = weight(part) / total_weight;
    scales.push_back(Thomas().molecules({.shape = {.size = std::sqrt(part.variance)},
                                         .cluster_density = share * share / part.mass,
                                         .molecules_per_cluster = density * part.mass / share,
                                         .ground = model.ground},
                                        region, margin));
  }
  return [scales](Random& random, const MoleculeSink& sink) {
    for (const MoleculeSource& scale : scales) scale(random, sink);
  };
}

}  // namespace unblink
