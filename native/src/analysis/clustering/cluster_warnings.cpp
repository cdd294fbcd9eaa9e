#include "analysis/clustering/cluster_warnings.h"

#include <algorithm>
#include <string>
#include <variant>
#include <vector>

#include "analysis/clustering/cluster_estimates.h"

namespace unblink {
namespace {

// What means nothing once these estimates do not.
std::vector<std::string> WithDependents(std::vector<std::string> names, const ClusterModel& model) {
  const auto has = [&](std::string_view name) { return std::ranges::count(names, name) > 0; };
  const bool has_no_size = has("cluster_size");
  const bool has_no_scale =
      has_no_size || std::ranges::any_of(model.own, [&](const OwnParameter& own) {
        return own.option.is_length && has(own.option.key);
      });
  // Beyond the first, a diameter is that of the model's own length.
  for (const Diameter& diameter : model.diameters) {
    if (has_no_size || (has_no_scale && &diameter != model.diameters.data()))
      names.emplace_back(diameter.name);
  }
  if (has_no_size) {
    names.insert(names.end(), {"molecules_per_cluster", "cluster_size_z", "cluster_aspect_ratio",
                               "cluster_volume"});
  }
  if (has("molecules_per_cluster"))
    names.insert(names.end(), {"count_variation", "cluster_density", "clustered_fraction"});
  return names;
}

class ClusterWording {
 public:
  ClusterWording(const PatternStudy& study, const ClusterFinding& finding, const PointModel& model,
                 ResultBuilder& result)
      : study_(study), finding_(finding), model_(model), result_(result) {}

  void operator()(OneScaleOnly /*found*/) const {
    result_.Flag(
        "one_scale",
        Text("The two scales cannot be told apart: points group at ",
             Rounded(model_.shape.Spread()),
             " nm only, which was taken for the localization error.",
             study_.precision ? Text(" The table states ", Rounded(*study_.precision), " nm.") : "",
             " If your error is clearly smaller, these groups are clusters. Give the option "
             "precision, or use a table with frames."));
  }

  void operator()(const ClusterLimit& found) const {
    result_.Flag(
        "cluster_limit",
        Text("The fit ended at a limit of the model for ", InWords(found.parameters),
             ", so that is no estimate. Another model, or another max_r, may suit the data."),
        WithDependents(found.parameters, *model_.kind));
  }

  void operator()(const ClusterUndetermined& found) const {
    result_.Flag("clusters_undetermined",
                 Text("These data do not determine ", InWords(found.parameters),
                      ": values many times apart fit about as well, or it lies beyond max_r. Use a "
                      "larger region if you can."),
                 WithDependents(found.parameters, *model_.kind));
  }

  void operator()(HardlyAnyClusters /*found*/) const {
    result_.Flag(
        "hardly_any_clusters",
        "The fit rests on one or two clumps, which tell nothing of a typical cluster. Look "
        "at them in the picture, and use a larger region if you can.");
  }

  void operator()(LoneScale /*found*/) const {
    result_.Flag(
        "lone_scale",
        Text("The points group at one scale only, of ", Rounded(model_.shape.Spread()),
             " nm, which was taken for that of clusters. If your localization error is that large, "
             "the groups are single molecules that blink: give the option precision, or use a "
             "table with frames. If each row is one molecule, set rows to molecules."));
  }

  void operator()(FitNotTested /*found*/) const {
    result_.Flag("fit_not_tested",
                 "The model could not be tested, since too many of its simulations could not be "
                 "fitted. More simulations or a larger region may help.");
  }

  void operator()(ClustersNotConverged /*found*/) const {
    result_.Flag(
        "clusters_not_converged",
        "The cluster fit did not converge: its figures were still moving when it ended. A simpler "
        "model may suit the data.");
  }

  void operator()(IntensityMisfit found) const {
    result_.Flag(
        "intensity_misfit",
        Text("The fitted model has ", Rounded(found.ratio),
             " times as many points as the data, so the parameters given do not suit them."));
  }

  void operator()(ShareAssumed /*found*/) const {
    result_.Flag(
        "share_assumed",
        Text("This model is a pair correlation alone, which cannot tell weaker clustering from "
             "more random points, so none were assumed. If you know their share, give ",
             study_.of_molecules ? "clustered_fraction." : "noise_fraction."));
  }

  void operator()(ScalesUnclear /*found*/) const {
    result_.Flag(
        "scales_unclear",
        "The two scales cannot be told apart: repeated appearances of single molecules, some with "
        "larger errors than others, may explain the data as well as clusters do. Use a larger "
        "region or a table with frames, or give the option precision.");
  }

  void operator()(ClustersWithinError /*found*/) const {
    result_.Flag("clusters_within_error",
                 Text("The two scales cannot be told apart well: the clusters spread by ",
                      Rounded(model_.shape.Spread()), " nm, and the localization error is ",
                      Rounded(model_.precision),
                      " nm. The cluster size and the molecules per cluster are rough."));
  }

  void operator()(ClustersTooWide /*found*/) const {
    result_.Flag("clusters_too_wide",
                 Text("The clusters are too wide for the distances looked at, which end at ",
                      study_.observed.longest,
                      " nm. The density may simply vary across the region. Choose a more even "
                      "region, or raise max_r."));
  }

  void operator()(FewClusters found) const {
    result_.Flag(
        "few_clusters",
        Text("The region holds only about ", Rounded(found.count, 1),
             " clusters, so their size and count are rough. Use a larger region if you can."));
  }

  void operator()(HeightUndetermined found) const {
    std::string message = Text(
        "These data do not determine the clusters' height: values many times apart fit about as "
        "well. The error in z is ",
        Rounded(model_.precision_z), " nm.");
    if (found.fills_slab) {
      message =
          "The clusters reach through most of the depth that was imaged, so their height cannot be "
          "measured. The command test-columns asks whether they are columns.";
    } else if (model_.precision_z == 0 && model_.precision > 0) {
      message =
          "The table states an error in x but none in z, which is usually several times larger. So "
          "the clusters' height cannot be told from that error. Use the unmerged table with "
          "frames, "
          "or one with a column uncertainty_z.";
    }
    result_.Flag("height_undetermined", message);
  }

  void operator()(HeightWithinError found) const {
    result_.Flag("height_within_error",
                 found.is_error_known
                     ? Text("Along z the clusters spread by ", Rounded(model_.SpreadZ()),
                            " nm, and the error is ", Rounded(model_.precision_z),
                            " nm. So their height depends much on that error, and is rough.")
                     : "The table states no errors, so the clusters' sizes include them. If that "
                       "in z is the larger one, round clusters look tall. A table with frames "
                       "gives their true height.");
  }

  void operator()(NoIntervals /*found*/) const {
    result_.Flag("no_intervals",
                 Text("The clusters have no intervals: at least ", kFewestRefits,
                      " bootstrap fits are needed, and there are ", finding_.refits.size(), "."));
  }

  void operator()(BootstrapFailures /*found*/) const {
    result_.Flag(
        "bootstrap_failures",
        Text("Only ", finding_.refits.size(), " of ", finding_.bootstrap,
             " bootstrap fits succeeded, so the intervals of the clusters may be too narrow."));
  }

 private:
  std::string InWords(std::vector<std::string> names) const {
    for (std::string& name : names) name = Quoted(KindUnder(*model_.kind, name).label);
    return JoinedWithAnd(names);
  }

  const PatternStudy& study_;
  const ClusterFinding& finding_;
  const PointModel& model_;
  ResultBuilder& result_;
};

}  // namespace

void PresentClusterWarnings(const PatternStudy& study, const ClusteringFindings& found,
                            ResultBuilder& result) {
  const ClusterFinding& finding = found.clusters;
  if (!finding.fit) return;
  const ClusterWording wording(study, finding, finding.fit->model, result);
  for (const ClusterDiagnostic& diagnostic : finding.diagnostics) std::visit(wording, diagnostic);
  const std::string_view name = finding.family.kind->name;
  if (found.replaced) {
    result.Flag("model_replaced",
                Text("One kind of Gaussian cluster does not describe the pattern, so the estimates "
                     "are those of the model ",
                     name,
                     ". Only cluster_size is still that of Gaussian clusters. To compare cells "
                     "under one model, choose it with the option model."));
  }
  if (found.is_ruled_out && HasClusterFit(finding.structure)) {
    result.Flag("model_ruled_out",
                Text("The model ", name,
                     " does not describe the pattern, so its estimates are only a summary, and "
                     "their intervals are too narrow. The command compare tries more models."));
  }
}

}  // namespace unblink
