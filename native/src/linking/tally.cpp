#include "linking/tally.h"

#include <algorithm>

#include "base/random.h"

namespace unblink {
namespace {

// The odds of the link after `blink`, against a molecule ending there and another beginning.
double OddsOfLink(const Partition& partition, const LinkWeights& weights, BlinkIndex blink) {
  const BlinkIndex head = partition.head(blink);
  const Stretch tail = partition.Between(partition.next(blink), partition.last(head));
  const SufficientStatistics before = partition.StatisticsThrough(blink);
  return weights.Continuation(partition.Between(head, blink), tail) / weights.Ends(tail) *
         weights.MarginalLikelihoodRatio(before, partition.StatisticsOfMolecule(head) - before);
}

void AddGaps(const Recording& recording, const Partition& partition, const LinkWeights& weights,
             const TallySettings& settings, BlinkIndex head, Tally& tally) {
  const std::span<const Blink> blinks = partition.blinks();
  History history = kFirstSighting;
  for (BlinkIndex index = head; index != kNoBlink; index = partition.next(index)) {
    const Blink& blink = blinks[index];
    const bool begins_run = history != kAfterGap1;
    if (blink.size() > 1) {
      tally.gaps.ended(0, history) += 1;
      tally.gaps.ended(0, kAfterGap1) += blink.size() - 2;
      history = kAfterGap1;
    }
    std::optional<Frame> gap;
    if (partition.next(index) != kNoBlink) gap = blinks[partition.next(index)].first - blink.last;
    tally.gaps.Add(settings.bins, history, gap, recording.last_frame - blink.last);
    if (gap) history = HistoryAfterGap(*gap);
    if (settings.detail.with_odds && gap && *gap > 1)
      tally.gaps.AddOdds(settings.bins, *gap, OddsOfLink(partition, weights, index));

    // Runs are cut where their position jumps, so the pieces would show strays even with none.
    if (partition.last(head) != head && begins_run && gap != 1)
      tally.whole_runs(KindOf(blink), partition.error_kind(index)) += 1;
  }
}

// The restricted likelihood of a variance that is added to that of each burst's centre. With P the
// matrix of the weights less its projection on their mean, the information is the trace of P^2.
void AddSharedError(std::span<const SufficientStatistics> bursts, const PositionErrors& errors,
                    Tally& tally) {
  const double scale2 = errors.scale * errors.scale;
  const auto weight_of = [&](const SufficientStatistics& burst) {
    return 1 / (1 / burst.weight + errors.shared * errors.shared / scale2);
  };
  SufficientStatistics all;
  for (const SufficientStatistics& burst : bursts)
    all += StatisticsOf(burst.Centre(), weight_of(burst));
  double squares = 0;
  double cubes = 0;
  for (const SufficientStatistics& burst : bursts) {
    const double weight = weight_of(burst);
    squares += weight * weight;
    cubes += weight * weight * weight;
    tally.shared_score +=
        weight * weight * SquaredDistance(burst.Centre(), all.Centre()) / (2 * scale2);
  }
  tally.shared_score -= all.weight - squares / all.weight;
  tally.shared_information += squares - 2 * cubes / all.weight + std::pow(squares / all.weight, 2);
}

// `bursts` is room to work in.
void AddScatter(const Partition& partition, const PositionErrors& errors, BlinkIndex head,
                std::vector<SufficientStatistics>& bursts, Tally& tally) {
  const std::span<const Blink> blinks = partition.blinks();
  bursts.clear();
  for (BlinkIndex index = head; index != kNoBlink; index = partition.next(index)) {
    const Blink& blink = blinks[index];
    const SufficientStatistics own = StatisticsOf(blink, partition.OwnWeight(index));
    tally.scatter += blink.scatter;
    tally.repeats += blink.size() - 1;
    if (index == head || blink.first - blinks[partition.previous(index)].last > kBurstGap) {
      bursts.push_back(own);
    } else {
      tally.scatter += SquaredMahalanobisDistance(bursts.back(), own);
      tally.repeats += 1;
      bursts.back() += own;
    }
  }
  if (bursts.size() > 1) AddSharedError(bursts, errors, tally);
}

// `chance` is that of a chain's being background.
void AddDoubt(double chance, Tally& tally) {
  if (chance <= 0) return;
  tally.background_doubt +=
      Eigen::Array3d(chance * chance, chance * (1 - chance), (1 - chance) * (1 - chance));
}

}  // namespace

void Tally::Add(const Tally& other, double factor) {
  gaps.Add(other.gaps, factor);
  molecules += factor * other.molecules;
  background += factor * other.background;
  background_doubt += factor * other.background_doubt;
  scatter += factor * other.scatter;
  repeats += factor * other.repeats;
  shared_score += factor * other.shared_score;
  shared_information += factor * other.shared_information;
  whole_runs += factor * other.whole_runs;
}

Tally Mean(const std::vector<Tally>& tallies) {
  Tally mean = tallies.front();
  mean.Add(tallies.front(), -1);
  for (const Tally& tally : tallies) mean.Add(tally, 1 / static_cast<double>(tallies.size()));
  return mean;
}

std::vector<Tally> Recombined(const std::vector<std::vector<Tally>>& strips, std::size_t copies) {
  std::vector<Tally> tallies;
  for (std::size_t copy = 0; copy < copies; ++copy) {
    for (std::size_t draw = 0; draw < strips.size(); ++draw) {
      Tally& tally = tallies.emplace_back(strips[draw].front());
      for (std::size_t strip = 1; strip < strips[draw].size(); ++strip)
        tally.Add(strips[(draw + copy * strip) % strips.size()][strip]);
    }
  }
  return tallies;
}

Draw TallyPartition(const Recording& recording, const Partition& partition,
                    const LinkWeights& weights, const TallySettings& settings, Runner& runner) {
  // Each chunk has its own random stream, so its size must not depend on the number of threads.
  constexpr std::size_t kChunk = 4096;
  constexpr std::size_t kMostChunksOfRefit = 32;  // A judgement: they give the errors to 0.3%.
  const std::span<const Blink> blinks = partition.blinks();
  constexpr std::size_t kStrips = 8;
  const Tally empty(settings.bins);
  Draw draw{empty, std::vector<Tally>(kStrips, empty), std::vector<std::uint8_t>(blinks.size())};
  std::vector<Tally> parts((blinks.size() + kChunk - 1) / kChunk, empty);
  runner.ForEach(parts.size(), [&](std::size_t part) {
    Random random = RandomStream(settings.seed, Stream::kBackgroundDraw, {settings.sweep, part});
    Tally& tally = parts[part];
    std::vector<SufficientStatistics> bursts;
    const auto end = static_cast<BlinkIndex>(std::min(blinks.size(), (part + 1) * kChunk));
    const bool is_in_detail =
        !settings.detail.is_for_refit || part % (1 + parts.size() / kMostChunksOfRefit) == 0;
    partition.Warm({.begin = static_cast<BlinkIndex>(part * kChunk), .end = end});
    for (auto head = static_cast<BlinkIndex>(part * kChunk); head < end; ++head) {
      if (partition.head(head) != head) continue;
      if (is_in_detail) AddScatter(partition, settings.errors, head, bursts, tally);
      const double chance = weights.OddsOfBackground(partition.Whole(head)).Chance();
      AddDoubt(chance, tally);
      if (chance > 0 && Uniform(random) < chance) {
        draw.is_background[head] = 1;
        for (BlinkIndex blink = head; blink != kNoBlink; blink = partition.next(blink))
          tally.background += blinks[blink].size();
      } else {
        tally.molecules += 1;
        if (is_in_detail) AddGaps(recording, partition, weights, settings, head, tally);
      }
    }
  });
  for (std::size_t i = 0; i < parts.size(); ++i)
    draw.strips[i * kStrips / parts.size()].Add(parts[i]);
  for (const Tally& strip : draw.strips) draw.tally.Add(strip);
  return draw;
}

}  // namespace unblink
