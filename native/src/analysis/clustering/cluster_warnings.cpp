#include "analysis/clustering/cluster_warnings.h"

#include <variant>

namespace unblink {
namespace {

class Wording {
 public:
  Wording(const PatternStudy& study, const ClusterFinding& finding, const PointModel& model,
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
        Text("The fit ended at a limit of the model for ", Joined(found.parameters, " and "),
             ", so that is no estimate. Another model, or another max_r, may suit the data."),
        found.parameters);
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

  void operator()(ClustersOverlap /*found*/) const {
    result_.Flag(
        "clusters_overlap",
        "The clusters overlap too much to say which molecule is in which, so they are not listed.");
  }

 private:
  const PatternStudy& study_;
  const ClusterFinding& finding_;
  const PointModel& model_;
  ResultBuilder& result_;
};

}  // namespace

void PresentClusterWarnings(const PatternStudy& study, const ClusterFinding& finding,
                            ResultBuilder& result) {
  if (!finding.fit) return;
  const Wording wording(study, finding, finding.fit->model, result);
  for (const ClusterDiagnostic& diagnostic : finding.diagnostics) std::visit(wording, diagnostic);
}

}  // namespace unblink
