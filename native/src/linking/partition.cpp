#include "linking/partition.h"

#include <utility>

#include "base/large_memory.h"
#include "base/warm_cache.h"

namespace unblink {

Partition::Partition(const Blinks& blinks, double median_uncertainty)
    : blinks_(blinks.blinks),
      depths_(blinks.depths),
      median_uncertainty_(median_uncertainty),
      heads_(blinks_.size()),
      axial_(depths_.size()) {
  ReserveLarge(nodes_, blinks_.size());
  nodes_.resize(blinks_.size());
  for (BlinkIndex blink = 0; blink < size(); ++blink) {
    nodes_[blink].weight = static_cast<float>(blinks_[blink].weight);
    if (!axial_.empty()) axial_[blink].own = AxialStatistics::Of(depths_[blink]);
    Refresh(blink);
  }
}

std::vector<BlinkIndex> Partition::Heads() const {
  std::vector<BlinkIndex> heads(heads_.size());
  std::size_t count = 0;
  for (BlinkIndex blink = 0; blink < size(); ++blink) {
    heads[count] = blink;
    count += heads_[blink] == blink ? 1 : 0;
  }
  heads.resize(count);
  return heads;
}

void Partition::Warm(const GridSquare& square) const {
  WarmCache(blinks_, square.begin, square.end);
  WarmCache(nodes_, square.begin, square.end);
}

void Partition::WriteTrace(BlinkIndex head, Frame origin, Trace& trace) const {
  trace.clear();
  for (BlinkIndex blink = head; blink != kNoBlink; blink = next(blink)) {
    Extend(trace, {blinks_[blink].first - origin, blinks_[blink].last - origin});
  }
}

void Partition::Refresh(BlinkIndex member) {
  if (member == kNoBlink) return;
  BlinkIndex first = member;
  while (previous(first) != kNoBlink) first = previous(first);
  SufficientStatistics statistics;
  Links links;
  for (BlinkIndex blink = first; blink != kNoBlink; blink = next(blink)) {
    statistics += StatisticsOfBlink(blink);
    links = links + LinkBetween(blinks_, previous(blink), blink);
    nodes_[blink].lateral_through = {statistics.weight, statistics.x, statistics.y};
    if (!axial_.empty()) axial_[blink].through = statistics.axial;
    nodes_[blink].links_through = links;
    heads_[blink] = first;
    nodes_[first].last = blink;
  }
}

void Partition::ShareErrorInBursts(double variance, double axial_variance, Runner& runner) {
  const bool was_shared = std::exchange(is_error_shared_, variance + axial_variance > 0);
  if (!was_shared && !is_error_shared_) return;
  const std::vector<BlinkIndex> heads = Heads();
  runner.ForEachItem(heads.size(), [&](std::size_t i) {
    for (BlinkIndex first = heads[i]; first != kNoBlink;) {
      double total = 0;
      double axial_total = 0;
      BlinkIndex end = first;
      for (; end != kNoBlink && Between(first, end).links.between_bursts == 0; end = next(end)) {
        total += blinks_[end].weight;
        if (!axial_.empty()) axial_total += 1 / depths_[end].variance;
      }
      for (; first != end; first = next(first)) {
        nodes_[first].weight = static_cast<float>(blinks_[first].weight / (1 + variance * total));
        if (axial_.empty()) continue;
        axial_[first].own =
            AxialStatistics::Of(depths_[first]) * (1 / (1 + axial_variance * axial_total));
      }
    }
    Refresh(heads[i]);
  });
}

}  // namespace unblink
