#include "linking/tally.h"

#include <algorithm>

#include "base/random.h"

namespace unblink {
namespace {

// The odds of the link after `blink`, against a molecule ending there and another beginning.
double OddsOfLink(const Partition& partition, const LinkWeights& weights, BlinkIndex blink) {
  const BlinkIndex head = partition.head(blink);
  const BlinkIndex next = partition.next(blink);
  const SufficientStatistics before = partition.StatisticsThrough(blink);
  return weights.Link(blink, next) *
         weights.MarginalLikelihoodRatio(before, partition.StatisticsOfMolecule(head) - before) /
         (weights.Link(blink, kNoBlink) * weights.Link(kNoBlink, next) *
          weights.AloneFactor(head, blink) * weights.AloneFactor(next, partition.last(head)));
}

void AddMolecule(const Recording& recording, std::span<const Blink> blinks,
                 const Partition& partition, const LinkWeights& weights, const LagBins& bins,
                 bool with_odds, BlinkIndex head, Tally& tally) {
  const Point centre = partition.StatisticsOfMolecule(head).Centre();
  History history = kFirstSighting;
  for (BlinkIndex index = head; index != kNoBlink; index = partition.next(index)) {
    const Blink& blink = blinks[index];
    bool is_whole_run = history != kAfterGap1;
    if (blink.size() > 1) {
      tally.gaps.ended(0, history) += 1;
      tally.gaps.ended(0, kAfterGap1) += blink.size() - 2;
      history = kAfterGap1;
    }
    std::optional<Frame> gap;
    if (partition.next(index) != kNoBlink) gap = blinks[partition.next(index)].first - blink.last;
    tally.gaps.Add(bins, history, gap, recording.last_frame - blink.last);
    if (gap) history = HistoryAfterGap(*gap);
    if (gap == 1) is_whole_run = false;
    if (with_odds && gap && *gap > 1)
      tally.gaps.AddOdds(bins, *gap, OddsOfLink(partition, weights, index));

    const bool stray = partition.is_stray(index);
    tally.scatter += blink.scatter + partition.StatisticsOfBlink(index, stray).weight *
                                         SquaredDistance(blink, centre);
    tally.repeats += blink.size();

    // Runs are cut where their position jumps, so the pieces would show strays even with none.
    if (partition.last(head) != head && is_whole_run) {
      tally.blinks[KindOf(blink)] += 1;
      tally.strays[KindOf(blink)] += stray ? 1 : 0;
    }
  }
  tally.repeats -= 1;
  tally.molecules += 1;
}

}  // namespace

Tally& Tally::operator+=(const Tally& other) {
  gaps += other.gaps;
  molecules += other.molecules;
  background += other.background;
  scatter += other.scatter;
  repeats += other.repeats;
  blinks += other.blinks;
  strays += other.strays;
  return *this;
}

Tally Mean(const std::vector<Tally>& tallies) {
  Tally mean = tallies.front();
  for (std::size_t i = 1; i < tallies.size(); ++i) mean += tallies[i];
  const auto count = static_cast<double>(tallies.size());
  mean.gaps /= count;
  mean.molecules /= count;
  mean.background /= count;
  mean.scatter /= count;
  mean.repeats /= count;
  mean.blinks /= count;
  mean.strays /= count;
  return mean;
}

Draw TallyPartition(const Recording& recording, std::span<const Blink> blinks,
                    const Partition& partition, const LinkWeights& weights, const LagBins& bins,
                    bool with_odds, std::uint64_t seed, std::uint64_t sweep, Runner& runner) {
  // Each chunk has its own random stream, so its size must not depend on the number of threads.
  constexpr std::size_t kChunk = 4096;
  Draw draw{Tally(bins), std::vector<std::uint8_t>(blinks.size())};
  std::vector<Tally> parts((blinks.size() + kChunk - 1) / kChunk, Tally(bins));
  runner.ForEach(parts.size(), [&](std::size_t part) {
    Random random = RandomStream(seed, Stream::kBackgroundDraw, {sweep, part});
    const auto end = static_cast<BlinkIndex>(std::min(blinks.size(), (part + 1) * kChunk));
    for (auto head = static_cast<BlinkIndex>(part * kChunk); head < end; ++head) {
      if (partition.previous(head) != kNoBlink) continue;
      if (partition.last(head) == head && Uniform(random) < weights.BackgroundChanceIfAlone(head)) {
        draw.is_background[head] = 1;
        parts[part].background += 1;
      } else {
        AddMolecule(recording, blinks, partition, weights, bins, with_odds, head, parts[part]);
      }
    }
  });
  for (const Tally& part : parts) draw.tally += part;
  return draw;
}

}  // namespace unblink
