#include "batch/comparing/group_means.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace unblink {
namespace {

// The values of a group's cells, by day and then by cell.
struct GroupValues {
  double weight = 0;
  std::map<std::size_t, std::map<std::size_t, double>> days;
  std::size_t with_value = 0;
  std::size_t without_value = 0;
};

Replicates ReplicatesOf(const std::map<std::size_t, GroupValues>& groups, std::size_t days) {
  if (days < 2) return Replicates::kCells;
  const auto is_on_both = [](const auto& group) {
    const auto& by_day = group.second.days;
    return by_day.size() == 2 &&
           std::ranges::all_of(by_day, [](const auto& day) { return day.second.size() > 1; });
  };
  return days == 2 && std::ranges::all_of(groups, is_on_both) ? Replicates::kCellsOfTwoDays
                                                              : Replicates::kDays;
}

void AddMeans(const GroupValues& group, Replicates replicates, std::vector<WeightedMean>& means) {
  if (replicates != Replicates::kDays && !group.days.empty()) {
    for (const auto& day : group.days)
      means.push_back({group.weight / static_cast<double>(group.days.size()), day.second});
    return;
  }
  WeightedMean& of_days = means.emplace_back(WeightedMean{group.weight});
  for (const auto& [day, cells] : group.days) {
    for (const auto& cell : cells)
      of_days.values[day] += cell.second / static_cast<double>(cells.size());
  }
}

bool SharesCells(const Design& design, const GroupWeights& weights) {
  std::map<std::size_t, std::set<bool>> sides;
  for (const Design::Sample& sample : design.samples) {
    if (weights[sample.group] != 0) sides[sample.cell].insert(weights[sample.group] > 0);
  }
  return std::ranges::any_of(sides, [](const auto& cell) { return cell.second.size() > 1; });
}

Interval WithinWhatCanBe(Interval interval, const GroupWeights& weights) {
  double lowest = 0;
  double highest = 0;
  for (const double weight : weights) (weight < 0 ? lowest : highest) += weight;
  interval.low = std::max(interval.low, lowest);
  interval.high = std::min(interval.high, highest);
  return interval;
}

}  // namespace

double SharedError(const Design& design, const Measure& measure, const GroupWeights& weights) {
  std::vector<double> sums(weights.size());
  std::vector<double> counts(weights.size());
  for (std::size_t i = 0; i < measure.shared_errors.size(); ++i) {
    sums[design.samples[i].group] += measure.shared_errors[i];
    counts[design.samples[i].group] += measure.values[i] ? 1 : 0;
  }
  std::array<double, 2> sides{};
  for (std::size_t group = 0; group < weights.size(); ++group)
    sides[weights[group] > 0 ? 0 : 1] +=
        weights[group] * sums[group] / std::max(counts[group], 1.0);
  return SharesCells(design, weights) ? std::abs(sides[0] + sides[1])
                                      : std::hypot(sides[0], sides[1]);
}

GroupEstimate EstimateOver(const Design& design, const Measure& measure,
                           const GroupWeights& weights) {
  std::map<std::size_t, GroupValues> groups;
  std::set<std::size_t> days;
  std::set<std::size_t> cells;
  std::set<std::size_t> cells_with_value;
  for (std::size_t i = 0; const Design::Sample& sample : design.samples) {
    const std::optional<double>& value = measure.values[i++];
    if (weights[sample.group] == 0) continue;
    GroupValues& group = groups[sample.group];
    group.weight = weights[sample.group];
    cells.insert(sample.cell);
    ++(value ? group.with_value : group.without_value);
    if (!value) continue;
    group.days[sample.day][sample.cell] = *value;
    days.insert(sample.day);
    cells_with_value.insert(sample.cell);
  }
  GroupEstimate estimate{.replicates = ReplicatesOf(groups, days.size()),
                         .cells = cells_with_value.size(),
                         .cells_without_value = cells.size() - cells_with_value.size(),
                         .days = days.size()};
  estimate.is_selective =
      measure.kind.group == Group::kClusters && std::ranges::any_of(groups, [](const auto& group) {
        return group.second.with_value < group.second.without_value;
      });
  if (estimate.is_selective) return estimate;
  std::vector<WeightedMean> means;
  for (const auto& group : groups) AddMeans(group.second, estimate.replicates, means);
  // One more than the strength is a count of neighbours.
  estimate.sum = SumUp(means, measure.kind.name == kStrength ? std::optional(-1.0) : std::nullopt,
                       SharedError(design, measure, weights));
  const auto [value, low, high] = estimate.sum.interval;
  estimate.interval = {measure.Natural(value), measure.Natural(low), measure.Natural(high)};
  if (measure.kind.scale == Scale::kShare)
    estimate.interval = WithinWhatCanBe(estimate.interval, weights);
  return estimate;
}

}  // namespace unblink
