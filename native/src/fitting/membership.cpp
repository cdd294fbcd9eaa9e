#include "fitting/membership.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fitting/patches.h"

namespace unblink {
namespace {

using Labels = std::vector<std::uint32_t>;

// Each point's patch, from 1, or 0 for the background. It is drawn by inversion: each centre takes
// its part of the intensity off a uniform draw, and the first to bring that below 0 gets the point.
Labels DrawLabels(const CentreSampler& sampler, const Labels& patches, Random& random) {
  Labels labels(sampler.points());
  std::vector<double> remainders(labels.size());
  for (std::size_t i = 0; i < remainders.size(); ++i)
    remainders[i] = Uniform(random) * sampler.IntensityAt(i);
  for (auto patch = patches.begin(); const Centre& centre : sampler.centres()) {
    sampler.ForEachInReach(centre, [&](std::uint32_t i, double kernel, auto...) {
      remainders[i] -= sampler.process().per_cluster * kernel;
      if (remainders[i] < 0 && labels[i] == 0) labels[i] = *patch;
    });
    ++patch;
  }
  return labels;
}

// The most frequent label, and how often it comes.
std::pair<std::uint32_t, std::size_t> Commonest(Labels& labels) {
  std::ranges::sort(labels);
  std::pair<std::uint32_t, std::size_t> best;
  for (std::size_t begin = 0, end = 0; begin < labels.size(); begin = end) {
    while (end < labels.size() && labels[end] == labels[begin]) ++end;
    if (end - begin > best.second) best = {labels[begin], end - begin};
  }
  return best;
}

// Each point that has no cluster yet becomes a pivot, and gathers the free points that share its
// cluster in most samples. The points most surely clustered go first, as they lie near the centres.
Labels FirstConsensus(const Pattern& pattern, const Region& region, double spread,
                      const std::vector<Labels>& samples, const std::vector<double>& unclustered,
                      Runner& runner) {
  // In standard deviations of a cluster. Of its pairs, 1 - exp(-4^2 / 4), or 98%, are closer.
  constexpr double kPairReach = 4;
  // A pivot must be at least as likely to be clustered as not.
  constexpr double kMostUnclustered = 0.5;
  // In mean spacings. A patch that is denser than the whole has no wider gaps.
  constexpr double kWidestGap = 1.5;
  const double reach =
      std::max(kPairReach * spread,
               kWidestGap * std::sqrt(region.area() / static_cast<double>(pattern.points.size())));
  const NeighborSearch search(pattern.points, reach);
  Labels order(unclustered.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) order[i] = i;
  std::ranges::stable_sort(order, {}, [&](std::uint32_t i) { return unclustered[i]; });
  Labels labels(order.size());
  Labels asked_by(order.size());
  for (const std::uint32_t pivot : order) {
    if (labels[pivot] != 0 || unclustered[pivot] > kMostUnclustered) continue;
    runner.CheckCancel();
    // The search spreads from member to member, since a patch may have any extent.
    for (Labels members = {pivot}; !members.empty();) {
      const Point from = pattern.points[members.back()];
      members.pop_back();
      search.ForEachWithin(from, reach, [&](std::uint32_t i, double /*squared*/) {
        if (labels[i] != 0 || std::exchange(asked_by[i], pivot + 1) == pivot + 1) return;
        const auto together = [&](const Labels& s) { return s[i] != 0 && s[i] == s[pivot]; };
        if (2 * std::ranges::count_if(samples, together) <= std::ssize(samples)) return;
        labels[i] = pivot + 1;
        members.push_back(i);
      });
    }
  }
  return labels;
}

// Renames each cluster of a sample after the consensus cluster that most of its points are in.
Labels Matched(const Labels& sample, const Labels& consensus) {
  std::vector<Labels> members(std::ranges::max(sample) + 1);
  for (std::size_t i = 0; i < sample.size(); ++i) {
    if (sample[i] != 0 && consensus[i] != 0) members[sample[i]].push_back(consensus[i]);
  }
  Labels names(members.size());
  std::ranges::transform(members, names.begin(), [](Labels& m) { return Commonest(m).first; });
  Labels matched(sample.size());
  std::ranges::transform(sample, matched.begin(),
                         [&](std::uint32_t label) { return names[label]; });
  return matched;
}

void DissolveLoneAndRenumber(Labels& labels) {
  Labels counts(labels.size() + 1);
  for (const std::uint32_t label : labels) ++counts[label];
  Labels names(counts.size());
  std::uint32_t clusters = 0;
  for (std::uint32_t& label : labels) {
    if (label != 0 && counts[label] > 1 && names[label] == 0) names[label] = ++clusters;
    label = names[label];
  }
}

}  // namespace

ShotNoise PatchesAlone(const PointModel& model, const Region& region, double longest) {
  // Judgements of a vague prior: 95% of the patches have a size within this share of `longest` and
  // half of it, and from 1.4 to 165 molecules.
  constexpr double kSmallestPatch = 0.02;
  constexpr LogNormal kPatchCounts{15, 1.2};
  const double smallest = std::max(model.precision, kSmallestPatch * longest);
  const double largest = std::max(longest / 2, 2 * smallest);
  ShotNoise process = ShotNoise::Of(model);
  process.background = model.Intensity();
  process.kinds = {
      {1 / (process.cluster_density * region.area()),
       {std::sqrt(smallest * largest) / process.size, std::log(largest / smallest) / 4},
       {kPatchCounts.median / process.per_cluster, kPatchCounts.spread}}};
  return process;
}

ShotNoise ClustersAndPatches(const PointModel& model, const Region& region, double longest) {
  constexpr double kPatchProposals = 0.3;  // A judgement.
  ClusterKind patches = PatchesAlone(model, region, longest).kinds.front();
  patches.proposal_share = kPatchProposals;
  // A Poisson count about a mean that varies, for what varies more than a Poisson count does.
  const double log_variance = std::log(std::max(model.PairMass() * model.cluster_density, 1.0));
  ShotNoise process = ShotNoise::Of(model);
  process.kinds = {
      {1, {}, {std::exp(-log_variance / 2), std::sqrt(log_variance)}, 1 - kPatchProposals},
      patches};
  return process;
}

Membership FindMembership(const Pattern& pattern, const Region& region, const ShotNoise& process,
                          double precision, const MembershipRun& run, std::uint64_t seed,
                          Runner& runner) {
  // Judgements that trade time against Monte Carlo error.
  constexpr int kChains = 2;
  constexpr int kSweepsOfBurnIn = 90;  // The burn-in,
  constexpr int kSweepsToFill = 30;    // of which so many come before any refit.
  constexpr int kVotingRounds = 3;     // Of matching the samples to the consensus and voting anew.
  const int samples = run.samples;
  const double fewest_centres = process.has_patches() ? run.fewest_centres_per_point : 0;
  const std::size_t count = pattern.points.size();
  std::vector<Labels> drawn(samples);
  std::vector<std::vector<double>> unclustered(kChains, std::vector<double>(count));
  runner.RunStage("Assigning molecules to clusters", kChains, [&](std::size_t chain) {
    Random random = RandomStream(seed, Stream::kMembership, {chain});
    CentreSampler sampler(pattern, region, process, precision, random());
    for (int sweep = 0; sweep < kSweepsOfBurnIn; ++sweep) {
      if (sweep >= kSweepsToFill && process.has_patches()) sampler.RefitRates();
      sampler.Sweep(runner, fewest_centres);
    }
    for (std::size_t sample = chain; sample < drawn.size(); sample += kChains) {
      for (int sweep = 0; sweep < run.sweeps_per_sample; ++sweep)
        sampler.Sweep(runner, fewest_centres);
      drawn[sample] = DrawLabels(
          sampler, JoinIntoPatches(sampler, precision, static_cast<double>(count) / region.area()),
          random);
      for (std::size_t i = 0; i < count; ++i)
        unclustered[chain][i] += sampler.BackgroundAt(i) / sampler.IntensityAt(i) / samples;
    }
  });
  Membership membership{.unclustered = std::vector<double>(count),
                        .confidence = std::vector<double>(count)};
  for (const std::vector<double>& of_chain : unclustered) {
    for (std::size_t i = 0; i < count; ++i) membership.unclustered[i] += of_chain[i];
  }

  Labels& consensus = membership.clusters;
  consensus = FirstConsensus(pattern, region, std::hypot(process.size, precision), drawn,
                             membership.unclustered, runner);
  std::vector<Labels> matched(drawn.size());
  const auto votes_of = [&](std::size_t i) {
    Labels votes(matched.size());
    std::ranges::transform(matched, votes.begin(), [i](const Labels& s) { return s[i]; });
    return votes;
  };
  for (int rounds = kVotingRounds;; --rounds) {
    DissolveLoneAndRenumber(consensus);
    runner.ForEach(drawn.size(), [&](std::size_t s) { matched[s] = Matched(drawn[s], consensus); });
    if (rounds == 0) break;
    runner.ForEachItem(count, [&](std::size_t i) {
      Labels votes = votes_of(i);
      consensus[i] = Commonest(votes).first;
    });
  }
  runner.ForEachItem(count, [&](std::size_t i) {
    membership.confidence[i] =
        static_cast<double>(std::ranges::count(votes_of(i), consensus[i])) / samples;
  });
  return membership;
}

}  // namespace unblink
