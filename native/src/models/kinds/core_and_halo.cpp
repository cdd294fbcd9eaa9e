#include "models/kinds/core_and_halo.h"

#include <cmath>
#include <string>
#include <vector>

#include "base/text.h"
#include "models/cluster_levels.h"
#include "models/gaussian_pairs.h"
#include "models/poisson_clusters.h"
#include "unblink/base/error.h"

namespace unblink {
namespace core_and_halo {
namespace {

using Eigen::ArrayXd;

double HaloSize(const PointModel& model) { return model.Own("halo_size"); }
double HaloShare(const PointModel& model) { return model.Own("halo_fraction"); }
double Reach(const PointModel& model) { return GaussianShape(model.WidestSize()).Reach(); }

ArrayXd ExcessK(const PointModel& model, const ArrayXd& radii) {
  const double halo = HaloShare(model);
  const double narrow = model.shape.size * model.shape.size;
  const double wide = HaloSize(model) * HaloSize(model);
  return ExcessOf({{narrow, (1 - halo) * (1 - halo)},
                   {(narrow + wide) / 2, 2 * halo * (1 - halo)},
                   {wide, halo * halo}},
                  radii, model.precision) *
         model.PairMass();
}

std::vector<ClusterLevel> Levels(const PointModel& model, const ArrayXd& frequencies) {
  const double halo = HaloShare(model);
  return {{(1 - halo) * model.shape.Spectrum(frequencies) +
               halo * GaussianShape(HaloSize(model)).Spectrum(frequencies),
           model.Counts()}};
}

NeighbourTheory Neighbours(const PointModel& typical, const ArrayXd& radii) {
  return TheoryOfLevels(typical, radii, Reach(typical), Levels);
}

MoleculeSource Molecules(const PointModel& model, const Region& region, double margin) {
  return AroundCentres(region, Reach(model) + margin, model.cluster_density, model.ground,
                       [model, counts = model.Counts()](const Point& centre, Random& random,
                                                        const MoleculeSink& sink) {
                         const ClusterShape halo = GaussianShape(HaloSize(model));
                         for (auto left = counts.Draw(random); left > 0; --left) {
                           const bool in_halo = Uniform(random) < HaloShare(model);
                           sink((in_halo ? halo : model.shape).DrawAround(centre, random));
                         }
                       });
}

double DiameterWithHalo(const PointModel& model) {
  return DiameterOf(
      [&](double radius) {
        return std::lerp(model.shape.ShareWithin(radius),
                         GaussianShape(HaloSize(model)).ShareWithin(radius), HaloShare(model));
      },
      model.WidestSize());
}

void Check(const PointModel& model) {
  if (HaloSize(model) <= model.shape.size)
    throw OptionError("halo_size must be larger than cluster_size, which is that of the core");
}

std::string Describe(const Figure& figure, bool /*of_molecules*/) {
  return Text("A cluster has a dense core, and ", figure("halo_fraction"),
              " of its molecules lie in a wider halo.");
}

}  // namespace
}  // namespace core_and_halo

const ClusterModel& CoreAndHalo() {
  static const ClusterModel model{
      .name = "gaussian-sum",
      .traits = {.has_count_law = true},
      // The fit's ranges are judgements: beyond them, pairs cannot tell two Gaussians from one.
      .own = {{{&ModelForm::halo_size, "halo_size", "Halo size", kLengths,
                "For gaussian-sum: the standard deviation of the wider part.", /*is_length=*/true},
               "Size of its halo",
               {1.5, 20}},
              {{&ModelForm::halo_fraction,
                "halo_fraction",
                "Halo fraction",
                {0.001, 0.999},
                "For gaussian-sum: the share of a cluster's molecules in that part."},
               "Share of a cluster in its halo",
               {0.02, 0.98},
               Scale::kShare}},
      .starts = {{3, 0.5}, {6, 0.5}},
      .wording = {"clusters of a Gaussian core and a Gaussian halo",
                  "the core's standard deviation along one axis",
                  "Size of a cluster's core, as a standard deviation", core_and_halo::Describe},
      .diameters = {{.of = core_and_halo::DiameterWithHalo}},
      .excess_k = core_and_halo::ExcessK,
      .neighbours = core_and_halo::Neighbours,
      .molecules = core_and_halo::Molecules,
      .check = core_and_halo::Check};
  return model;
}

}  // namespace unblink
