#include "models/poisson_clusters.h"

namespace unblink {

void Scatter(const Point& centre, const ClusterShape& shape, const CountLaw& counts, Random& random,
             const MoleculeSink& sink) {
  for (auto left = counts.Draw(random); left > 0; --left) sink(shape.DrawAround(centre, random));
}

}  // namespace unblink
