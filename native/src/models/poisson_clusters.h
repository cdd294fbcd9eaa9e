// What the models that are Poisson cluster processes share.
#pragma once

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

void Scatter(const Point& centre, const ClusterShape& shape, const CountLaw& counts, Random& random,
             const MoleculeSink& sink);

// For a model whose clusters are its `shape`.
inline double DiameterOfShape(const PointModel& model) { return model.shape.Diameter(); }

}  // namespace unblink
