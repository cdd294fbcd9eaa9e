#include "analysis/cluster_study.h"

#include <cmath>

#include "analysis/cluster_estimates.h"
#include "base/text.h"
#include "fitting/resampling.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

ModelFamily FamilyOf(const PatternStudy& study, const ClusterModelOptions& options) {
  ModelFamily family{options.model == ClusterModelKind::kDoubleThomas
                         ? ClusterShape::Kind::kGaussian
                         : ClusterShape::Kind::kExponential,
                     !study.of_molecules,
                     options.cluster_density,
                     options.molecules_per_cluster,
                     options.cluster_size,
                     options.appearances};
  if (study.of_molecules) {
    if (options.appearances) {
      throw OptionError(
          "appearances can be fixed only for localizations with no frames. Here the frames give "
          "it, or the rows are molecules");
    }
    if (family.molecules_per_cluster) *family.molecules_per_cluster *= ListedShare(study).value;
    family.precision = study.precision.value_or(0);
    family.clustered_share = options.clustered_fraction;
    return family;
  }
  if (options.clustered_fraction) {
    throw OptionError(
        "clustered_fraction needs frames, without which unclustered molecules look like "
        "background. Give noise_fraction");
  }
  // A stated uncertainty is often far off, so it is taken only if the user vouches for its scale.
  if (options.precision || options.precision_scale) family.precision = study.precision;
  if (study.noise_fraction) family.clustered_share = 1 - study.noise_fraction->value;
  return family;
}

// Random molecules with Poisson appearances, which is a Thomas process.
ModelFamily BlinkingAlone(const ModelFamily& full) {
  return {.molecules_per_cluster = full.appearances,
          .cluster_size = full.precision,
          .precision = 0,
          .clustered_share = full.clustered_share};
}

Structure FindStructure(const Experiment& data, const ModelFamily& family) {
  if (family.cluster_density || family.molecules_per_cluster || family.cluster_size)
    return Structure::kClusters;
  constexpr double kSure = 0.01;
  constexpr double kWorthShowing = 0.2;
  const ModelFamily one_scale =
      family.has_appearances ? BlinkingAlone({})
                             : ModelFamily{.shape = family.shape, .precision = family.precision};
  if (ChanceOfImprovement(data, one_scale, std::nullopt) > kSure) return Structure::kRandom;
  if (!family.has_appearances) return Structure::kClusters;
  const double chance = ChanceOfImprovement(data, family, BlinkingAlone(family));
  if (chance > kWorthShowing) return Structure::kOneScale;
  return chance > kSure ? Structure::kUnclear : Structure::kClusters;
}

void AddCurves(const PatternStudy& study, const ContrastFitter& fitter,
               const ClusterFinding& finding, Result& result) {
  const PairRings& rings = fitter.rings();
  const auto in_rings = [&](const ArrayXd& excess) -> ArrayXd {
    return PairRings::Steps(excess) / rings.areas;
  };
  const ArrayXd observed = rings.increments / rings.areas;
  ArrayXd repeats = ArrayXd::Zero(observed.size());
  ArrayXd clusters = repeats;
  if (finding.model) {
    const bool one_scale = finding.structure == Structure::kOneScale;
    (one_scale ? repeats : clusters) = in_rings(finding.model->ClusterExcess(rings.edges));
    repeats += in_rings(finding.model->RepeatExcess(rings.edges));
  }
  const auto add = [&](const char* name, const char* title, const char* y_label,
                       const ArrayXd& radii, const ArrayXd& estimate, const ArrayXd& theory) {
    result.curves.push_back({name, title, "Distance r (nm)", y_label, false, false,
                             Table({ColumnOf("r", radii), ColumnOf("estimate", estimate),
                                    ColumnOf("theory", theory)})});
  };
  double diluted = 1;
  if (!study.of_molecules) {
    add("localization_pairs", "Pair correlation of the localizations", "g(r)", rings.Centres(),
        observed, 1 + repeats + clusters);
    if (finding.model) diluted = std::pow(finding.model->clustered_share, 2);
  }
  add("molecule_pairs", "Pair correlation of the molecules", "g(r), with blinking removed",
      rings.Centres(), 1 + (observed - 1 - repeats) / diluted, 1 + clusters / diluted);

  const ContrastFitter::MeasuredJ j = fitter.MeasureJ();
  if (finding.model && j.radii.size() > 0) {
    add("fitted_J", "J function, which gives the unclustered share", "J(r)", j.radii, j.values,
        JFunction(*finding.model, j.radii).Of(*finding.model));
  }
}

void AddWarnings(const PatternStudy& study, const ModelFamily& family,
                 const ClusterFinding& finding, Result& result) {
  if (!finding.model) return;
  const ClusterModel& model = *finding.model;
  const double spread = model.shape.Spread();
  if (finding.structure == Structure::kOneScale) {
    if (family.precision) return;
    result.warnings.push_back(
        Text("The two scales cannot be told apart: points group at ", Rounded(spread),
             " nm only, which was taken for the localization error.",
             study.precision ? Text(" The table states ", Rounded(*study.precision), " nm.") : "",
             " If your error is clearly smaller, these groups are clusters. Give the option "
             "precision, or use a table with frames."));
    return;
  }
  if (finding.structure == Structure::kUnclear) {
    result.warnings.emplace_back(
        "The two scales cannot be told apart: repeated appearances of single molecules explain the "
        "data nearly as well as clusters do. Use a larger region or a table with frames, or give "
        "the option precision.");
  } else if (spread < (family.has_appearances && !family.precision ? 1.5 : 0.7) * model.precision) {
    result.warnings.push_back(
        Text("The two scales cannot be told apart well: the clusters spread by ", Rounded(spread),
             " nm, and the localization error is ", Rounded(model.precision),
             " nm. The cluster size and the molecules per cluster are rough."));
  }
  if (spread > study.field.longest / 3) {
    result.warnings.push_back(Text(
        "The clusters are too wide for the distances looked at, which end at ", study.field.longest,
        " nm. The density may simply vary across the region. Choose a more even region, or raise "
        "max_r."));
  }
  const double clusters = model.cluster_density * study.field.region.area();
  if (clusters < 10) {
    result.warnings.push_back(
        Text("The region holds only about ", Rounded(clusters, 1),
             " clusters, so their size and count are rough. Use a larger region if you can."));
  }
}

}  // namespace

ClusterFinding StudyClusters(const PatternStudy& study, const ClusterModelOptions& options,
                             bool may_be_clustered, Result& result, Runner& runner) {
  const Field& field = study.field;
  const ModelFamily full = FamilyOf(study, options);
  runner.BeginStage("Fitting clusters");
  const ObservedRegion observed(field.region, field.longest, field.pattern.points.size(),
                                ObservedRegion::Effort::kManyEstimates, runner);
  const Experiment data{field.pattern, observed, study.lags,
                        static_cast<std::uint64_t>(options.seed), runner};
  ContrastFitter fitter(field.pattern, observed, study.lags, runner);
  ClusterFinding finding{may_be_clustered ? FindStructure(data, full) : Structure::kRandom};

  if (HasClusterFit(finding.structure)) finding.model = fitter.Fit(full);
  // The comparison can be won by a slight unevenness of the field, which the full fit sees through.
  if (finding.model && full.has_appearances && !full.molecules_per_cluster &&
      finding.model->molecules_per_cluster < 0.2) {
    finding.structure = Structure::kOneScale;
  }
  const ModelFamily family = finding.structure == Structure::kOneScale ? BlinkingAlone(full) : full;
  if (finding.structure == Structure::kOneScale) finding.model = fitter.Fit(family);
  const std::vector<ClusterModel> refits =
      finding.model ? Bootstrap(data, family, *finding.model, options.bootstrap)
                    : std::vector<ClusterModel>();
  AddClusterEstimates(study, finding, refits, options.bootstrap, result);
  AddCurves(study, fitter, finding, result);
  AddWarnings(study, full, finding, result);
  return finding;
}

}  // namespace unblink
