#include "analysis/chosen_family.h"

#include <algorithm>

#include "analysis/cluster_estimates.h"
#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

void FixForMolecules(const PatternStudy& study, const ClusterModelOptions& options,
                     ModelFamily& family) {
  if (options.appearances) {
    throw OptionError(
        "appearances can be fixed only for localizations with no frames. Here the frames give "
        "it, or the rows are molecules");
  }
  if (family.molecules_per_cluster) *family.molecules_per_cluster *= ListedShare(study).value;
  family.precision = study.precision.value_or(0);
  family.clustered_share = options.clustered_fraction;
}

void FixForLocalizations(const PatternStudy& study, const ClusterModelOptions& options,
                         ModelFamily& family) {
  if (options.clustered_fraction) {
    throw OptionError(
        "clustered_fraction needs frames, without which unclustered molecules look like "
        "background. Give noise_fraction");
  }
  family.has_appearances = true;
  family.appearances = options.appearances;
  // A stated uncertainty is often far off, so it is taken only if the user vouches for its scale.
  if (options.precision || options.precision_scale) family.precision = study.precision;
  if (study.noise_fraction) family.clustered_share = 1 - study.noise_fraction->value;
}

void RequireIdentifiable(const ModelFamily& family, std::string_view name) {
  using enum Criterion;
  const Arrangement::Traits& traits = family.traits();
  if (!traits.has_clusters && (family.cluster_density || family.molecules_per_cluster)) {
    throw OptionError(Text(family.cluster_density ? "cluster_density" : "molecules_per_cluster",
                           " cannot be fixed for ", name, ", which has no clusters to count"));
  }
  if (family.criterion == kA && traits.is_pairs_only) {
    throw OptionError(Text(name,
                           " is a pair correlation and nothing more, so it has no A function "
                           "to fit. Leave contrast at its default"));
  }
  if (family.criterion == kLikelihood &&
      (family.arrangement != &Clusters() || family.shape.kind != ClusterShape::Kind::kGaussian)) {
    throw OptionError(Text("the likelihood is that of Gaussian clusters, and not of ", name,
                           ". Set model to thomas, or leave contrast at its default"));
  }
  if (family.criterion == kLikelihood && family.has_appearances) {
    throw OptionError(
        "the likelihood takes each point for one molecule, and these rows have no frames by which "
        "to join repeats. If they are molecules, set rows to molecules");
  }
  if ((family.criterion == kPairs || family.criterion == kK) && !family.PairsSettleShare() &&
      !traits.is_pairs_only) {
    throw OptionError(Text(family.criterion == kK ? "K" : "g",
                           " alone cannot tell fewer clusters from more unclustered points. Give ",
                           family.has_appearances ? "noise_fraction (0" : "clustered_fraction (1",
                           " if all are in clusters), or leave contrast at its default"));
  }
}

}  // namespace

ModelFamily FamilyOf(const PatternStudy& study, const ClusterModelOptions& options) {
  ModelFamily family = NamedModelOf(options).Family(options);
  family.cluster_density = options.cluster_density;
  family.molecules_per_cluster = options.molecules_per_cluster;
  family.cluster_size = options.cluster_size;
  family.criterion = static_cast<Criterion>(options.contrast);
  (study.of_molecules ? FixForMolecules : FixForLocalizations)(study, options, family);
  RequireIdentifiable(family, NamedModelOf(options).name);
  const double widest = std::max({options.cluster_size.value_or(0), options.halo_size.value_or(0),
                                  options.domain_size.value_or(0)});
  if (widest > kWidestScale * study.field.longest) {
    throw OptionError(Text("a size of ", widest,
                           " nm is given, which cannot show in distances up to ",
                           study.field.longest, " nm. Lower it, or raise max_r"));
  }
  return family;
}

}  // namespace unblink
