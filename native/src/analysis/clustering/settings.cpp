#include "analysis/clustering/settings.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "analysis/summary/functions.h"
#include "models/model_list.h"
#include "models/slab_clusters.h"

namespace unblink {
namespace {

Criterion CriterionOf(Contrast contrast) {
  switch (contrast) {
    case Contrast::kG:
      return Criterion::kPairs;
    case Contrast::kK:
      return Criterion::kK;
    case Contrast::kA:
      return Criterion::kA;
    case Contrast::kLikelihood:
      return Criterion::kLikelihood;
    case Contrast::kRootOfG:
      return Criterion::kRootOfG;
    case Contrast::kPairsAndJ:
      break;
  }
  return Criterion::kPairsAndJ;
}

CurveOrder OrderOf(EnvelopeKind kind) {
  return kind == EnvelopeKind::kRank ? CurveOrder::kRank : CurveOrder::kExtremeRankLength;
}

void FixForMolecules(const Subject& subject, const ClusterModelOptions& options,
                     ModelFamily& family) {
  const PatternStudy& study = subject.study;
  if (options.appearances) {
    throw OptionError(
        "appearances can be fixed only for localizations with no frames. Here the frames give "
        "it, or the rows are molecules");
  }
  if (options.no_prior)
    throw OptionError("no_prior is for localizations with no frames. This fit has no such prior");
  if (family.molecules_per_cluster) *family.molecules_per_cluster *= study.listed_share.value;
  for (const OwnParameter& own : family.kind->own) {
    std::optional<double>& given = family.form.*own.option.member;
    if (own.is_count && given) *given *= study.listed_share.value;
  }
  // The other contrasts are those of their papers, and a count that is given so low must be
  // Poisson.
  family.fits_count_variation =
      family.traits().has_count_law && !family.count_variation &&
      family.criterion == Criterion::kPairsAndJ &&
      family.molecules_per_cluster.value_or(kFewestInCluster) >= kFewestInCluster;
  family.precision = study.precision.value_or(0);
  family.usual_pieces = study.usual_pieces;
  family.clustered_share = options.clustered_fraction;
}

void FixForLocalizations(const Subject& subject, const ClusterModelOptions& options,
                         ModelFamily& family) {
  const PatternStudy& study = subject.study;
  if (options.clustered_fraction) {
    throw OptionError(
        "clustered_fraction needs frames, without which unclustered molecules look like "
        "background. Give noise_fraction");
  }
  family.has_appearances = true;
  family.has_prior = !options.no_prior;
  family.appearances = options.appearances;
  if (subject.appearances) {
    if (options.appearances)
      throw OptionError("appearances follows from the control or the rates, so leave it out");
    family.appearances = subject.appearances->mean;
    family.appearance_variation = subject.appearances->variation;
    if (family.error_levels == nullptr) family.error_levels = &ErrorLevels::Usual();
  }
  // A stated uncertainty is often far off, so it is taken only if the user vouches for its scale.
  if (options.precision || options.precision_scale) family.precision = study.precision;
  if (study.background) family.clustered_share = 1 - study.background->fraction.value;
}

void RequireIdentifiable(const ModelFamily& family) {
  const std::string_view name = family.kind->name;
  using enum Criterion;
  const ModelTraits& traits = family.traits();
  if (!traits.has_clusters && (family.cluster_density || family.molecules_per_cluster)) {
    throw OptionError(Text(family.cluster_density ? "cluster_density" : "molecules_per_cluster",
                           " cannot be fixed for ", name, ", which has no clusters to count"));
  }
  if (family.count_variation) {
    RequireCountLaw(*family.kind, family.molecules_per_cluster);
    if (family.criterion == kLikelihood || family.criterion == kRootOfG) {
      throw OptionError(
          "this contrast is for Poisson counts. Leave out count_variation, or leave contrast at "
          "its default");
    }
  }
  if (family.criterion == kA && traits.is_pairs_only) {
    throw OptionError(Text(name,
                           " is a pair correlation and nothing more, so it has no A function "
                           "to fit. Leave contrast at its default"));
  }
  if (family.criterion == kLikelihood && !traits.has_likelihood) {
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

void RequireFitInSpace(const ClusterModelOptions& options) {
  if (options.cluster_density)
    throw OptionError(
        "cluster_density cannot be fixed in 3D. Leave it out, or set dimensions to 2");
  if (options.contrast != Contrast::kPairsAndJ && options.contrast != Contrast::kG) {
    throw OptionError(
        "this contrast is for 2D alone. Leave contrast at its default, or set dimensions to 2");
  }
}

void RequireWithinReach(const ModelFamily& family, double longest) {
  double widest = family.cluster_size.value_or(0);
  for (std::size_t i = 0; i < family.kind->own.size(); ++i) {
    if (family.kind->own[i].option.is_length)
      widest = std::max(widest, family.GivenOwn(i).value_or(0));
  }
  if (widest <= kWidestScale * longest) return;
  throw OptionError(Text("a size of ", widest,
                         " nm is given, which cannot show in distances up to ", longest,
                         " nm. Lower it, or raise max_r"));
}

ModelFamily FamilyOf(const Subject& subject, const ClusterModel& model,
                     const ClusterModelOptions& options) {
  const PatternStudy& study = subject.study;
  if (study.observed.slab) RequireFitInSpace(options);
  ModelFamily family =
      ModelFamily::Of(study.observed.slab ? InThreeDimensions(model) : model, options);
  family.cluster_density = options.cluster_density;
  family.molecules_per_cluster = options.molecules_per_cluster;
  family.cluster_size = options.cluster_size;
  family.error_levels = study.error_levels.get();
  family.count_variation = options.count_variation;
  family.criterion = CriterionOf(options.contrast);
  if (!family.traits().repels) family.ground = study.observed.density.get();
  (study.of_molecules ? FixForMolecules : FixForLocalizations)(subject, options, family);
  RequireIdentifiable(family);
  RequireWithinReach(family, study.observed.longest);
  return family;
}

}  // namespace

ModelFamily FamilyOf(const Subject& subject, const ClusterModelOptions& options) {
  return FamilyOf(subject, ModelOf(options.model), options);
}

EnvelopeSettings EnvelopeOf(const PatternOptions& options, std::string_view functions,
                            int simulations) {
  return {ParseFunctions(functions), OrderOf(options.envelope), simulations,
          static_cast<std::uint64_t>(options.seed)};
}

std::vector<const ClusterModel*> ModelsNamed(std::string_view names) {
  std::vector<const ClusterModel*> models;
  for (std::string_view name : Items(names)) {
    if (const std::string_view synonym = ModelNamed(name).synonym_of; !synonym.empty())
      name = synonym;
    if (std::ranges::count(models, name, &ClusterModel::name) == 0)
      models.push_back(&ModelNamed(name));
  }
  return models;
}

ComparisonSettings ComparisonOf(const Subject& subject, const PatternOptions& options,
                                std::span<const ClusterModel* const> models,
                                std::optional<double> smoothness, int simulations) {
  ComparisonSettings settings{
      {}, OrderOf(options.envelope), simulations, static_cast<std::uint64_t>(options.seed)};
  for (const ClusterModel* model : models) {
    ClusterModelOptions unfixed{options};
    if (model->smoothness) unfixed.smoothness = smoothness;
    settings.families.push_back(FamilyOf(subject, *model, unfixed));
  }
  return settings;
}

}  // namespace unblink
