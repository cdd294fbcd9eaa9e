#include "models/poisson_clusters.h"

#include "base/text.h"

namespace unblink {

void Scatter(const Point& centre, const ClusterShape& shape, double mean, Random& random,
             const MoleculeSink& sink) {
  for (auto left = DrawPoisson(mean, random); left > 0; --left)
    sink(shape.DrawAround(centre, random));
}

std::string DescribeClusters(const PointModel& fit, bool of_molecules,
                             std::string_view after_size) {
  const std::string clusters =
      Text("about ", Rounded(fit.molecules_per_cluster), " molecules, with a size of ",
           Rounded(fit.shape.size), " nm", after_size, ".");
  if (of_molecules)
    return Text("About ", Percent(fit.clustered_share), " of them lie in clusters of ", clusters);
  return Text("A cluster has ", clusters,
              " With no frames to go by, this assumes that blink counts are Poisson, and real "
              "fluorophores then give too few molecules per cluster.");
}

}  // namespace unblink
