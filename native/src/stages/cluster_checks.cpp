// The thresholds here are judgements of when a fit no longer means what it seems to.
#include "stages/cluster_checks.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <variant>

namespace unblink {
namespace {

using ClusterDiagnostics = std::vector<ClusterDiagnostic>;
using Names = std::vector<std::string>;

constexpr double kSpreadWithinError = 0.7;  // It is then under a third of the variance seen.

Names AtLimits(const ObservedPattern& observed, const ModelFamily& family,
               const PointModel& model) {
  Names names;
  if (!family.cluster_size && IsSizeAtLimit(model, observed.longest))
    names.emplace_back("cluster_size");
  for (std::size_t i = 0; i < model.own.size(); ++i) {
    const OwnParameter& own = model.kind->own[i];
    const double value = model.own[i] / model.UnitOfOwn(i);
    // A length is bounded relative to the size, so a given one that meets its bound holds that
    // back.
    if ((own.option.is_length || !family.GivenOwn(i)) &&
        (value < (1 + kNearBound) * own.fitted.lowest ||
         value > (1 - kNearBound) * own.fitted.highest))
      names.emplace_back(own.option.key);
  }
  return names;
}

Names Undetermined(const ObservedPattern& observed, const ClusterFinding& finding,
                   const PointModel& model) {
  // In longest distances. A wider one follows from the shape alone, and not from the pairs seen.
  constexpr double kWidestDiameter = 1.6;
  Names names;
  const auto check = [&](std::string_view name, double factor, const ModelQuantity& quantity) {
    const Interval interval = SpreadOf(quantity, model, finding.refits).interval;
    if (interval.high > factor * interval.low) names.emplace_back(name);
  };
  check("cluster_size", kWidestLengthFactor, [](const PointModel& m) { return m.shape.size; });
  for (const Diameter& diameter : model.kind->diameters) {
    if (diameter.of(model) > kWidestDiameter * observed.longest) {
      names.emplace_back(diameter.name);
    } else {
      check(diameter.name, kWidestLengthFactor, diameter.of);
    }
  }
  if (model.traits().has_clusters) {
    // Of Poisson clusters with a lower mean, most are empty.
    const bool are_empty = !model.kind->diameters.empty() && model.molecules_per_cluster < 1 &&
                           !finding.family.molecules_per_cluster;
    if (are_empty) {
      names.emplace_back("molecules_per_cluster");
    } else {
      check("molecules_per_cluster", kWidestCountFactor, [&](const PointModel& m) {
        return finding.family.AsReported(m).molecules_per_cluster;
      });
    }
  }
  for (std::size_t i = 0; i < model.own.size(); ++i) {
    const OwnParameter& own = model.kind->own[i];
    if (own.scale != Scale::kPositive) continue;
    check(own.option.key, own.option.is_length ? kWidestLengthFactor : kWidestCountFactor,
          [i](const PointModel& m) { return m.own[i]; });
  }
  return names;
}

void CheckBootstrap(const ClusterFinding& finding, ClusterDiagnostics& found) {
  constexpr double kLeastSuccess = 0.9;
  if (finding.bootstrap == 0) return;
  if (!finding.has_intervals()) {
    found.emplace_back(NoIntervals{});
  } else if (static_cast<double>(finding.refits.size()) < kLeastSuccess * finding.bootstrap) {
    found.emplace_back(BootstrapFailures{});
  }
}

void CheckClusters(const ObservedPattern& observed, Structure structure, const PointModel& model,
                   ClusterDiagnostics& found) {
  constexpr double kSpreadsToShow = 3;  // They hold 89% of a Gaussian cluster's pairs.
  constexpr double kFewClusters = 10;
  constexpr double kHardlyAnyClusters = 3;
  const double spread = model.shape.Spread();
  if (structure == Structure::kUnclear) {
    found.emplace_back(ScalesUnclear{});
  } else if (spread < kSpreadWithinError * model.precision) {
    found.emplace_back(ClustersWithinError{});
  }
  if (spread > observed.longest / kSpreadsToShow) found.emplace_back(ClustersTooWide{});
  const double clusters = model.InWholeSlab().cluster_density * observed.region.area();
  if (clusters < kHardlyAnyClusters) {
    found.emplace_back(HardlyAnyClusters{});
  } else if (clusters < kFewClusters) {
    found.emplace_back(FewClusters{clusters});
  }
}

void CheckHeight(const Slab& slab, const ClusterFinding& finding, const PointModel& model,
                 ClusterDiagnostics& found) {
  // Of the effective thickness. Such a cluster spreads two thirds as far as all points do.
  constexpr double kTallestSpread = 0.19;
  const Interval size =
      SpreadOf([](const PointModel& m) { return m.size_z; }, model, finding.refits).interval;
  if (model.SpreadZ() > kTallestSpread * slab.EffectiveThickness()) {
    found.emplace_back(HeightUndetermined{/*fills_slab=*/true});
  } else if (size.high > kWidestLengthFactor * size.low ||
             (model.precision_z == 0 && model.precision > 0)) {
    found.emplace_back(HeightUndetermined{});
  } else if (model.precision_z == 0 || model.SpreadZ() < kSpreadWithinError * model.precision_z) {
    found.emplace_back(HeightWithinError{model.precision_z > 0});
  }
}

}  // namespace

ClusterDiagnostics CheckClusterFit(const ObservedPattern& observed, const ClusterFinding& finding,
                                   const ModelFit& fit) {
  constexpr double kLargestLogMisfit = 0.25;
  const ModelFamily& family = finding.family;
  const PointModel& model = fit.model;
  ClusterDiagnostics found;
  if (!fit.converged) found.emplace_back(ClustersNotConverged{});
  CheckBootstrap(finding, found);
  if (finding.structure == Structure::kOneScale) {
    if (!family.precision) found.emplace_back(OneScaleOnly{});
    return found;
  }
  if (finding.structure == Structure::kLoneScale) found.emplace_back(LoneScale{});
  if (Names names = AtLimits(observed, family, model); !names.empty())
    found.emplace_back(ClusterLimit{std::move(names)});
  if (Names names = Undetermined(observed, finding, model); !names.empty())
    found.emplace_back(ClusterUndetermined{std::move(names)});
  if (const double ratio = model.InWholeSlab().Intensity() / observed.Intensity();
      std::abs(std::log(ratio)) > kLargestLogMisfit)
    found.emplace_back(IntensityMisfit{ratio});
  if (!family.GivesShare()) found.emplace_back(ShareAssumed{});
  if (family.traits().has_clusters)
    CheckClusters(observed, finding.structure, family.AsReported(model), found);
  if (observed.slab) CheckHeight(*observed.slab, finding, model, found);
  return found;
}

bool IsDetermined(const ClusterFinding& finding) {
  return finding.fit && std::ranges::none_of(finding.diagnostics, [](const ClusterDiagnostic& d) {
           return std::holds_alternative<ClusterLimit>(d) ||
                  std::holds_alternative<ClusterUndetermined>(d) ||
                  std::holds_alternative<HardlyAnyClusters>(d);
         });
}

}  // namespace unblink
