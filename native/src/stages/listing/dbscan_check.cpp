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
  std::vector<double> sizes;
  sizes.reserve(list.clusters.size());
  for (const Cluster& cluster : list.clusters) sizes.push_back(cluster.size);
  return Rounded(kSpreads *
                 std::hypot(Quantile(std::move(sizes), 0.5), study.precision.value_or(0)));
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
  const double reached = std::min(std::numbers::pi * radius * radius / observed.region.area(), 1.0);
  const int fewest = settings.fewest ? *settings.fewest : FewestFor(unclustered * reached);
  DbscanCheck check{settings, radius, fewest};
  check.labels = Dbscan(observed.pattern.points, radius, fewest, runner);
  if (list) check.agreement = AdjustedRandIndex(check.labels, list->membership.clusters);
  return check;
}

}  // namespace unblink
