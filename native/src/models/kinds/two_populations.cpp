// A typical point belongs to each population by its share, and sees the other as any place does:
// Theorem 1 of Beraha, Camerlenghi and Ghilotti (2026).
#include "models/kinds/two_populations.h"

#include <string>

#include "base/text.h"
#include "models/poisson_clusters.h"
#include "unblink/base/error.h"

namespace unblink {
namespace two_populations {
namespace {

using Eigen::ArrayXd;

double LargeShare(const PointModel& model) { return model.Own("large_cluster_fraction"); }

// Each is a Thomas process by itself, with no background.
PointModel Small(PointModel model) {
  model.kind = &Thomas();
  model.own.clear();
  model.clustered_share = 1;
  return model;
}

PointModel Large(const PointModel& model) {
  PointModel large = Small(model);
  large.shape.size = model.Own("large_cluster_size");
  large.molecules_per_cluster = model.Own("large_cluster_molecules");
  large.cluster_density = LargeShare(model) * model.MoleculeDensity() / large.molecules_per_cluster;
  return large;
}

ArrayXd ExcessK(const PointModel& model, const ArrayXd& radii) {
  const double share = LargeShare(model);
  return (1 - share) * (1 - share) * Thomas().excess_k(Small(model), radii) +
         share * share * Thomas().excess_k(Large(model), radii);
}

NeighbourTheory Neighbours(const PointModel& typical, const ArrayXd& radii) {
  return [of_small = Thomas().neighbours(Small(typical), radii),
          of_large = Thomas().neighbours(Large(typical), radii)](const PointModel& model,
                                                                 const ArrayXd& discounts) {
    const Neighbourhoods narrow = of_small(Small(model), discounts);
    const Neighbourhoods wide = of_large(Large(model), discounts);
    const double share = LargeShare(model);
    return Neighbourhoods{narrow.log_of_place + wide.log_of_place,
                          (1 - share) * narrow.point_over_place + share * wide.point_over_place};
  };
}

MoleculeSource Molecules(const PointModel& model, const Region& region, double margin) {
  return [of_small = Thomas().molecules(Small(model), region, margin),
          of_large = Thomas().molecules(Large(model), region, margin)](Random& random,
                                                                       const MoleculeSink& sink) {
    of_small(random, sink);
    of_large(random, sink);
  };
}

void Check(const PointModel& model) {
  if (model.Own("large_cluster_size") <= model.shape.size) {
    throw OptionError(
        "large_cluster_size must be larger than cluster_size, which is that of the small clusters");
  }
}

std::string Describe(const Figure& figure, bool /*of_molecules*/) {
  return Text("Beside such clusters there are large ones, with a diameter of ",
              figure("large_cluster_diameter"), " and a mean count of ",
              figure("large_cluster_molecules"), ". These hold ", figure("large_cluster_fraction"),
              " of the clustered molecules.");
}

}  // namespace
}  // namespace two_populations

const ClusterModel& TwoPopulations() {
  static const ClusterModel model{
      .name = "two-populations",
      // The fit's ranges are judgements: beyond them, pairs cannot tell two populations from one.
      .own = {{{&ModelForm::large_cluster_size, "large_cluster_size", "Large cluster size",
                kLengths, "For two-populations: the standard deviation of the large clusters.",
                /*is_length=*/true},
               "Size of the large clusters, as a standard deviation",
               {1.5, 40}},
              {{&ModelForm::large_cluster_molecules,
                "large_cluster_molecules",
                "Large cluster count",
                {0.01, 1e7},
                "For two-populations: the mean number of molecules in a large cluster."},
               "Molecules per large cluster",
               {0.2, 1e3},
               Scale::kPositive,
               /*is_count=*/true},
              {{&ModelForm::large_cluster_fraction,
                "large_cluster_fraction",
                "Large cluster fraction",
                {0.001, 0.999},
                "For two-populations: the share of the clustered molecules that is in large ones."},
               "Share of the clustered molecules in large clusters",
               {0.02, 0.98},
               Scale::kShare}},
      .starts = {{4, 6, 0.5}, {8, 12, 0.5}},
      .wording = {"two independent populations of Gaussian clusters",
                  "the small clusters' standard deviation along one axis",
                  "Size of the small clusters, as a standard deviation", two_populations::Describe},
      .diameters = {{.label = "Diameter of the small clusters, holding 95% of one",
                     .of = DiameterOfShape},
                    {"large_cluster_diameter", "Diameter of the large clusters, holding 95% of one",
                     [](const PointModel& both) {
                       return two_populations::Large(both).shape.Diameter();
                     }}},
      .excess_k = two_populations::ExcessK,
      .neighbours = two_populations::Neighbours,
      .molecules = two_populations::Molecules,
      .main_share = [](const PointModel& both) { return 1 - two_populations::LargeShare(both); },
      .check = two_populations::Check};
  return model;
}

}  // namespace unblink
