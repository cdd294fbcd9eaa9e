#include "models/kinds/nested.h"

#include <cmath>
#include <string>
#include <vector>

#include "base/text.h"
#include "models/cluster_levels.h"
#include "models/gaussian_pairs.h"
#include "models/poisson_clusters.h"

namespace unblink {
namespace nested {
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
  return ExcessOf(
      {{narrow, model.PairMass()}, {wide, ClustersPerDomain(model) / model.cluster_density}}, radii,
      model.precision);
}

std::vector<ClusterLevel> Levels(const PointModel& model, const ArrayXd& frequencies) {
  return {
      {model.shape.Spectrum(frequencies), model.Counts()},
      {GaussianShape(DomainSize(model)).Spectrum(frequencies), CountLaw(ClustersPerDomain(model))}};
}

NeighbourTheory Neighbours(const PointModel& typical, const ArrayXd& radii) {
  return TheoryOfLevels(typical, radii, Reach(typical), Levels);
}

MoleculeSource Molecules(const PointModel& model, const Region& region, double margin) {
  return AroundCentres(region, Reach(model) + margin,
                       model.cluster_density / ClustersPerDomain(model), model.ground,
                       [model, counts = model.Counts()](const Point& domain, Random& random,
                                                        const MoleculeSink& sink) {
                         const MoleculeSink fill_cluster = [&](const Point& centre) {
                           Scatter(centre, model.shape, counts, random, sink);
                         };
                         Scatter(domain, GaussianShape(DomainSize(model)),
                                 CountLaw(ClustersPerDomain(model)), random, fill_cluster);
                       });
}

std::string Describe(const Figure& figure, bool /*of_molecules*/) {
  return Text("The clusters gather in domains of ", figure("clusters_per_domain"),
              ", around whose centre they lie with a standard deviation of ", figure("domain_size"),
              ".");
}

}  // namespace
}  // namespace nested

const ClusterModel& Nested() {
  static const ClusterModel model{
      .name = "nested",
      .traits = {.has_count_law = true},
      // The fit's ranges are judgements: beyond them, pairs cannot tell two levels from one.
      .own = {{{&ModelForm::domain_size, "domain_size", "Domain size", kLengths,
                "For nested: the standard deviation of clusters around their domain's centre.",
                /*is_length=*/true},
               "Domain size, as a standard deviation",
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
                  .describe = nested::Describe},
      .diameters = {{.of = DiameterOfShape}},
      .excess_k = nested::ExcessK,
      .neighbours = nested::Neighbours,
      .molecules = nested::Molecules};
  return model;
}

}  // namespace unblink
