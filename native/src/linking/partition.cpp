#include "linking/partition.h"

namespace unblink {

Partition::Partition(std::span<const Blink> blinks, double median_uncertainty)
    : blinks_(blinks), median_uncertainty_(median_uncertainty), nodes_(blinks.size()) {
  for (BlinkIndex blink = 0; blink < size(); ++blink) {
    nodes_[blink].weight = static_cast<float>(blinks[blink].weight);
    Refresh(blink);
  }
}

std::vector<BlinkIndex> Partition::Heads(Runner& runner) const {
  std::vector<BlinkIndex> heads(nodes_.size());
  runner.ForEachItem(heads.size(), [&](std::size_t i) {
    heads[i] = nodes_[i].previous == kNoBlink ? static_cast<BlinkIndex>(i) : kNoBlink;
  });
  std::erase(heads, kNoBlink);
  return heads;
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
    nodes_[blink].statistics_through = statistics;
    nodes_[blink].links_through = links;
    nodes_[blink].head = first;
    nodes_[first].last = blink;
  }
}

void Partition::ShareErrorInBursts(double variance, Runner& runner) {
  if (variance == 0 && shared_variance_ == 0) return;
  shared_variance_ = variance;
  const std::vector<BlinkIndex> heads = Heads(runner);
  runner.ForEachItem(heads.size(), [&](std::size_t i) {
    for (BlinkIndex first = heads[i]; first != kNoBlink;) {
      double total = 0;
      BlinkIndex end = first;
      for (; end != kNoBlink && Between(first, end).links.between_bursts == 0; end = next(end))
        total += blinks_[end].weight;
      for (; first != end; first = next(first))
        nodes_[first].weight = static_cast<float>(blinks_[first].weight / (1 + variance * total));
    }
    Refresh(heads[i]);
  });
}

}  // namespace unblink
