#include "stages/listing/dbscan_check.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include <boost/math/special_functions/gamma.hpp>

#include "base/text.h"
#include "summary/dbscan.h"

namespace unblink {
namespace {

double RadiusFor(const PatternStudy& study, const ClusterList& list) {
  // A judgement, in standard deviations of a cluster as it is seen. It reaches two thirds of the
  // cluster from its centre.
  constexpr double kSpreads = 1.5;
  constexpr double kSpreadsInSpace = 1.85;  // The same share.
  const auto median = [&](double Cluster::* size) {
    std::vector<double> sizes(list.clusters.size());
    std::ranges::transform(list.clusters, sizes.begin(), size);
    return Quantile(std::move(sizes), 0.5);
  };
  const double lateral = std::hypot(median(&Cluster::size), study.precision.value_or(0));
  if (!study.observed.slab) return Rounded(kSpreads * lateral);
  const std::vector<double>& errors = study.observed.pattern.depth_errors;
  const double axial =
      std::hypot(median(&Cluster::size_z), errors.empty() ? 0 : Quantile(errors, 0.5));
  return Rounded(kSpreadsInSpace * std::sqrt((2 * lateral * lateral + axial * axial) / 3));
}

// The count at which hardly any of the unclustered molecules is a core.
int FewestFor(double random_neighbours) {
  constexpr double kFalseCores = 0.02;  // A judgement.
  int others = 1;
  while (boost::math::gamma_p(others, random_neighbours) > kFalseCores) ++others;
  return others + 1;
}

}  // namespace

std::optional<DbscanCheck> CheckByDbscan(const PatternStudy& study,
                                         const std::optional<ClusterList>& list,
                                         const DbscanSettings& settings, Runner& runner) {
  const ObservedPattern& observed = study.observed;
  const double radius =
      settings.radius.value_or(list && !list->clusters.empty() ? RadiusFor(study, *list) : 0);
  if (radius == 0) return std::nullopt;
  const double unclustered =
      list ? static_cast<double>(std::ranges::count(list->membership.clusters, 0))
           : observed.count();
  const double of_depth =
      observed.slab ? std::min(4 * radius / 3 / observed.slab->EffectiveThickness(), 1.0) : 1;
  const double reached =
      std::min(std::numbers::pi * radius * radius / observed.region.area(), 1.0) * of_depth;
  const int fewest = settings.fewest ? *settings.fewest : FewestFor(unclustered * reached);
  DbscanCheck check{settings, radius, fewest};
  check.labels = Dbscan(observed.pattern, radius, fewest, runner);
  if (list) check.agreement = AdjustedRandIndex(check.labels, list->membership.clusters);
  return check;
}

}  // namespace unblink
