// What the models that are Poisson cluster processes share.
#pragma once

#include <string>
#include <string_view>

#include "base/draws.h"
#include "models/point_model.h"

namespace unblink {

inline ClusterShape GaussianShape(double size) { return {ClusterShape::Kind::kGaussian, size}; }

// Calls fill(centre, random, sink) for random centres up to `reach` outside the region.
template <class Fill>
MoleculeSource AroundCentres(const Region& region, double reach, double density,
                             const DensityMap* ground, const Fill& fill) {
  return [cover = RegionCover(region, reach), density, ground, fill](Random& random,
                                                                     const MoleculeSink& sink) {
    for (auto left = DrawPoisson(density * PeakOf(ground) * cover.area(), random); left > 0;
         --left) {
      const Point centre = cover.Draw(random);
      if (!IsKept(ground, centre, random)) continue;
      fill(centre, random, sink);
    }
  };
}

// A Poisson number of points around `centre`.
void Scatter(const Point& centre, const ClusterShape& shape, double mean, Random& random,
             const MoleculeSink& sink);

// The verdict on separate clusters. `after_size` goes on from their size, and leaves out the last
// full stop.
std::string DescribeClusters(const PointModel& fit, bool of_molecules, std::string_view after_size);

}  // namespace unblink
