#include "analysis/cluster_study.h"

#include <cmath>
#include <numbers>

#include "analysis/chosen_family.h"
#include "analysis/cluster_estimates.h"
#include "analysis/cluster_tables.h"
#include "base/text.h"
#include "fitting/cluster_likelihood.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

// Random molecules with Poisson appearances, which is a Thomas process.
ModelFamily BlinkingAlone(const ModelFamily& full) {
  return {.molecules_per_cluster = full.appearances,
          .cluster_size = full.precision,
          .precision = 0,
          .clustered_share = full.clustered_share};
}

// Real errors differ from row to row, and the larger ones pass for a second scale.
bool MayBeUnevenErrors(const PatternStudy& study, const PointModel& model) {
  if (!model.appearances || !model.traits().has_clusters) return false;
  return model.shape.Spread() < std::max(1.5 * model.precision, 1.3 * study.precision.value_or(0));
}

void WarnOfLimits(const Field& field, const ModelFamily& family, const PointModel& model,
                  Result& result) {
  std::vector<std::string> stuck;
  if (!family.cluster_size && IsSizeAtLimit(model, field.longest))
    stuck.emplace_back("cluster_size");
  for (std::size_t i = 0; i < model.traits().own.size(); ++i) {
    const OwnParameter& own = model.traits().own[i];
    const double value = model.own[i] / (own.is_length ? model.shape.size : 1);
    if ((own.is_length || !family.own[i]) &&
        (value < 1.01 * own.lowest || value > 0.99 * own.highest))
      stuck.emplace_back(own.name);
  }
  if (!stuck.empty()) {
    result.warnings.push_back(
        Text("The fit ended at a limit of the model for ", Joined(stuck, " and "),
             ", so that is no estimate. Another model, or another max_r, may suit the data."));
  }
  if (std::abs(std::log(model.Intensity() / field.Intensity())) > 0.25) {
    result.warnings.push_back(
        Text("The fitted model has ", Rounded(model.Intensity() / field.Intensity()),
             " times as many points as the data, so the parameters given do not suit them."));
  }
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

  if (!finding.model) return;
  const PointModel& model = *finding.model;
  if (finding.family.criterion == Criterion::kK) {
    const MeasuredCurve k = fitter.MeasureK();
    add("fitted_K", "Ripley's K", "K(r) − πr² (nm²)", k.radii,
        k.values - std::numbers::pi * k.radii.square(), model.ExcessK(k.radii));
  }
  if (model.traits().is_pairs_only) return;
  if (const MeasuredCurve j = fitter.MeasureJ(); j.radii.size() > 0) {
    add("fitted_J", "J function, which gives the unclustered share", "J(r)", j.radii, j.values,
        NeighbourCurves(model, j.radii).J(model));
  }
  if (const MeasuredCurve alone = fitter.MeasureA(0); alone.radii.size() > 0) {
    add("fitted_G", "Nearest neighbours", "G(r)", alone.radii, 1 - alone.values,
        NeighbourCurves(model, alone.radii).G(model));
  }
  if (finding.family.criterion == Criterion::kA && HasClusterFit(finding.structure)) {
    const MeasuredCurve a = fitter.MeasureA(0.5);
    add("fitted_A", "A function", "A(r), at a discount of 0.5", a.radii, a.values,
        NeighbourCurves(model, a.radii).A(model, 0.5));
  }
}

void AddWarnings(const PatternStudy& study, const ClusterFinding& finding, Result& result) {
  if (!finding.model) return;
  const ModelFamily& family = finding.family;
  const PointModel& model = *finding.model;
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
  WarnOfLimits(study.field, family, model, result);
  if (!GivesShare(family)) {
    result.warnings.push_back(
        Text("This model is a pair correlation alone, which cannot tell weaker clustering from "
             "more random points, so none were assumed. If you know their share, give ",
             study.of_molecules ? "clustered_fraction." : "noise_fraction."));
  }
  if (!family.traits().has_clusters) return;
  if (finding.structure == Structure::kUnclear) {
    result.warnings.emplace_back(
        "The two scales cannot be told apart: repeated appearances of single molecules, some with "
        "larger errors than others, may explain the data as well as clusters do. Use a larger "
        "region or a table with frames, or give "
        "the option precision.");
  } else if (spread < 0.7 * model.precision) {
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

Structure FindStructure(const Experiment& data, const ModelFamily& family) {
  constexpr double kSure = 0.01;
  constexpr double kWorthShowing = 0.2;
  ModelFamily one_scale{.shape = family.shape, .precision = family.precision};
  if (!family.traits().has_clusters) one_scale.arrangement = family.arrangement;
  if (family.has_appearances) one_scale = BlinkingAlone({});
  if (ChanceOfImprovement(data, one_scale, std::nullopt) > kSure) return Structure::kRandom;
  if (!family.has_appearances) return Structure::kClusters;
  const ModelFamily repeats = BlinkingAlone(family);
  const ContrastFitter fitter(data.pattern, data.observed, data.lags, data.runner);
  const double chance =
      ChanceOfImprovement(data, family, NullModel{repeats, fitter.FitPairs(repeats).model});
  if (chance > kWorthShowing) return Structure::kOneScale;
  return chance > kSure ? Structure::kUnclear : Structure::kClusters;
}

ClusterFinding StudyClusters(const PatternStudy& study, const ClusterModelOptions& options,
                             bool may_be_clustered, Result& result, Runner& runner) {
  const Field& field = study.field;
  const ModelFamily full = FamilyOf(study, options);
  runner.BeginStage("Fitting clusters");
  const ObservedRegion observed(field.region, field.longest, field.pattern.points.size(),
                                ObservedRegion::Effort::kManyEstimates, runner);
  const Experiment data{field.pattern, observed, study.lags,
                        static_cast<std::uint64_t>(options.seed), runner};
  const ContrastFitter fitter(field.pattern, observed, study.lags, runner);
  ModelFamily unfixed = full;
  unfixed.cluster_density = unfixed.molecules_per_cluster = unfixed.cluster_size = std::nullopt;
  ClusterFinding finding{full,
                         may_be_clustered ? FindStructure(data, unfixed) : Structure::kRandom};
  const bool must_fit = full.criterion != Criterion::kPairsAndJ || full.traits().repels ||
                        full.cluster_density || full.molecules_per_cluster || full.cluster_size;
  if (must_fit && !HasClusterFit(finding.structure)) finding.structure = Structure::kWeak;

  if (HasClusterFit(finding.structure)) finding.model = fitter.Fit(full);
  if (finding.model && full.traits().repels && full.cluster_size) {
    // The fit would sooner lose molecules than pass the limit, so they are counted from the points.
    RequireRoomToRepel(
        "cluster_size", *full.cluster_size,
        field.Intensity() * finding.model->MoleculeDensity() / finding.model->Intensity());
  }
  // The comparison can be won by a slight unevenness of the field, which the full fit sees through.
  if (finding.model && !must_fit && full.has_appearances &&
      finding.model->molecules_per_cluster < 0.2) {
    finding.structure = Structure::kOneScale;
  }
  if (finding.model && finding.structure == Structure::kClusters &&
      MayBeUnevenErrors(study, *finding.model))
    finding.structure = Structure::kUnclear;
  const ModelFamily family = finding.structure == Structure::kOneScale ? BlinkingAlone(full) : full;
  if (finding.structure == Structure::kOneScale) finding.model = fitter.Fit(family);
  const std::vector<PointModel> refits =
      finding.model ? Bootstrap(data, family, *finding.model, options.bootstrap)
                    : std::vector<PointModel>();
  AddClusterEstimates(study, finding, refits, options.bootstrap, result);
  AddCurves(study, fitter, finding, result);
  AddWarnings(study, finding, result);
  if (finding.model && full.criterion == Criterion::kLikelihood) {
    runner.BeginStage("Computing the likelihood");
    result.estimates.push_back(
        MakeEstimate("log_likelihood_ratio", "Log likelihood, over random points",
                     LogJanossyRatio(field.pattern, field.region, *finding.model, 200, runner)));
  }
  if (finding.model && finding.structure == Structure::kClusters)
    AddClusterTables(study, *finding.model, options.seed, result, runner);
  return finding;
}

}  // namespace unblink
