// The ways in which a cluster fit can be in doubt.
#pragma once

#include <string>
#include <variant>
#include <vector>

namespace unblink {

// With no frames, the only scale that shows was taken for the localization error.
struct OneScaleOnly {};
struct ClusterLimit {
  std::vector<std::string> parameters;  // That ended on a bound, by the names of their estimates.
};
// With no frames, the only scale that shows was taken for that of clusters.
struct LoneScale {};
struct ClusterUndetermined {
  std::vector<std::string> parameters;  // By the names of their estimates.
};
// So few that no figure of a typical one means anything.
struct HardlyAnyClusters {};
struct ClustersNotConverged {};
struct IntensityMisfit {
  double ratio = 0;  // Of the model's points to the data's.
};
struct ShareAssumed {};
struct ScalesUnclear {};
struct ClustersWithinError {};
struct ClustersTooWide {};
struct FewClusters {
  double count = 0;
};
struct HeightUndetermined {
  bool fills_slab = false;  // Otherwise its interval is too wide.
};

struct HeightWithinError {
  bool is_error_known = true;
};

struct NoIntervals {};
struct BootstrapFailures {};
struct FitNotTested {};

using ClusterDiagnostic =
    std::variant<OneScaleOnly, ClusterLimit, ClustersNotConverged, IntensityMisfit, ShareAssumed,
                 ScalesUnclear, ClustersWithinError, ClustersTooWide, FewClusters, NoIntervals,
                 BootstrapFailures, LoneScale, ClusterUndetermined, HardlyAnyClusters, FitNotTested,
                 HeightUndetermined, HeightWithinError>;

}  // namespace unblink
