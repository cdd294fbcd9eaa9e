#include "linking/partition.h"

namespace unblink {

Partition::Partition(std::span<const Blink> blinks) : blinks_(blinks), nodes_(blinks.size()) {
  for (BlinkIndex blink = 0; blink < size(); ++blink) Refresh(blink);
}

std::vector<BlinkIndex> Partition::Heads(Runner& runner) const {
  std::vector<BlinkIndex> heads(nodes_.size());
  runner.ForEachItem(heads.size(), [&](std::size_t i) {
    heads[i] = nodes_[i].previous == kNoBlink ? static_cast<BlinkIndex>(i) : kNoBlink;
  });
  std::erase(heads, kNoBlink);
  return heads;
}

void Partition::Refresh(BlinkIndex member) {
  if (member == kNoBlink) return;
  BlinkIndex first = member;
  while (previous(first) != kNoBlink) first = previous(first);
  SufficientStatistics statistics;
  for (BlinkIndex blink = first; blink != kNoBlink; blink = next(blink)) {
    statistics += StatisticsOfBlink(blink, is_stray(blink));
    nodes_[blink].statistics_through = statistics;
    nodes_[blink].head = first;
    nodes_[first].last = blink;
  }
}

}  // namespace unblink
