#include "models/kinds/nested.h"

#include <cmath>
#include <string>
#include <vector>

#include "base/text.h"
#include "models/cluster_levels.h"
#include "models/gaussian_pairs.h"
#include "models/poisson_clusters.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

double DomainSize(const PointModel& model) { return model.Own("domain_size"); }
double ClustersPerDomain(const PointModel& model) { return model.Own("clusters_per_domain"); }

double Reach(const PointModel& model) {
  return GaussianShape(std::hypot(model.shape.size, DomainSize(model))).Reach();
}

ArrayXd ExcessK(const PointModel& model, const ArrayXd& radii) {
  const double narrow = model.shape.size * model.shape.size;
  const double wide = narrow + DomainSize(model) * DomainSize(model);
  return ExcessOf({{narrow, 1}, {wide, ClustersPerDomain(model)}}, radii, model.precision) /
         model.cluster_density;
}

std::vector<ClusterLevel> Levels(const PointModel& model, const ArrayXd& frequencies) {
  return {{model.shape.Spectrum(frequencies), model.molecules_per_cluster},
          {GaussianShape(DomainSize(model)).Spectrum(frequencies), ClustersPerDomain(model)}};
}

NeighbourTheory Neighbours(const PointModel& typical, const ArrayXd& radii) {
  return TheoryOfLevels(typical, radii, Reach(typical), Levels);
}

MoleculeSource Molecules(const PointModel& model, const Region& region, double margin) {
  return AroundCentres(region, Reach(model) + margin,
                       model.cluster_density / ClustersPerDomain(model), model.ground,
                       [model](const Point& domain, Random& random, const MoleculeSink& sink) {
                         const MoleculeSink fill_cluster = [&](const Point& centre) {
                           Scatter(centre, model.shape, model.molecules_per_cluster, random, sink);
                         };
                         Scatter(domain, GaussianShape(DomainSize(model)), ClustersPerDomain(model),
                                 random, fill_cluster);
                       });
}

std::string Describe(const PointModel& fit, bool of_molecules) {
  return DescribeClusters(fit, of_molecules,
                          Text(". A domain has about ", Rounded(ClustersPerDomain(fit)),
                               " clusters, and a size of ", Rounded(DomainSize(fit)), " nm"));
}

}  // namespace

const ClusterModel& Nested() {
  static const ClusterModel model{
      .name = "nested",
      // The fit's ranges are judgements: beyond them, pairs cannot tell two levels from one.
      .own = {{{&ModelForm::domain_size, "domain_size", "Domain size", kLengths,
                "For nested: the standard deviation of clusters around their domain's centre.",
                /*is_length=*/true},
               "Domain size",
               {1, 30}},
              {{&ModelForm::clusters_per_domain,
                "clusters_per_domain",
                "Clusters per domain",
                {0.01, 1e5},
                "For nested: the mean number of clusters in a domain."},
               "Clusters per domain",
               {0.05, 1e3}}},
      .starts = {{5, 4}, {2.5, 2}, {10, 10}},
      .wording = {.molecules = "Gaussian clusters within Gaussian domains",
                  .size = "a cluster's standard deviation along one axis",
                  .describe = Describe},
      .excess_k = ExcessK,
      .neighbours = Neighbours,
      .molecules = Molecules};
  return model;
}

}  // namespace unblink
