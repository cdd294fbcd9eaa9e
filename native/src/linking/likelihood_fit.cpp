#include "linking/likelihood_fit.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "kinetics/moment_fit.h"
#include "linking/consensus.h"
#include "linking/posterior.h"
#include "linking/sampler.h"
#include "linking/tally.h"
#include "photophysics/activation.h"

namespace unblink {
namespace {

// All numbers in this file are judgements. docs/accuracy.md gives the accuracy that they reach
// together.

// The length of the run. More of each lowers the Monte Carlo error, and takes longer in proportion.
constexpr int kWarmUpSweeps = 6;  // To get away from the start, where every blink is alone.
constexpr int kRounds = 18;       // Of drawing partitions and refitting the model.
constexpr int kDrawsPerRound = 3;
constexpr int kSamples = 48;  // The partitions on which the estimates rest.
static_assert(kSamples <= ChainVotes::kMostSamples);
constexpr int kSweepsPerSample = 2;
constexpr int kSamplesPerOdds = 8;  // The odds of the links are slow to compute.
// With so many blinks, one partition tells the parameters as well as a round needs them.
constexpr std::size_t kBlinksForOneDraw = 50'000;

// The candidates are listed again once the model has moved away from the moment estimate.
constexpr int kRoundOfNewCandidates = kRounds / 3;
// The partitions get a few rounds to adapt to a number of dark states before it is chosen again. So
// no state is added in the last rounds, when none would be left to test it.
constexpr int kRoundsPerStateChoice = 3;
// The local density is slow to estimate, so it is not updated in every round. In the later rounds
// it moves only part of the way, which averages out the noise of single partitions.
constexpr int kRoundsPerDensity = 2;
constexpr int kFirstDampedRound = kRounds / 2;
constexpr double kDampedDensityStep = 0.4;
// The rounds whose molecule counts are averaged to judge convergence.
constexpr int kFirstSettledRound = 2 * kRounds / 3;
constexpr int kSettledRounds = 3;

// Starting values. A share that began at 0 would never be drawn, and so could never rise.
constexpr double kLeastStartingNoise = 0.01;
constexpr double kLeastStartingSingleStrays = 0.01;  // Among blinks of one frame.
constexpr double kLeastStartingLongerStrays = 0.002;
// A spot seen in one frame only is more often half lit. Such blinks start with this many times the
// overall share of strays, and longer blinks with that share divided by this.
constexpr double kStartingStrayFactor = 2;
// Before any linking, one in so many blinks stands in for a molecule.
constexpr std::size_t kStartingBlinksPerMolecule = 3;

// A prior of one blink, a tenth of it stray, keeps the share of strays above 0. The upper limit
// keeps stray and usual positions from trading places.
constexpr double kPriorStrays = 0.1;
constexpr double kPriorBlinks = 1;
constexpr double kLargestStrayShare = 0.3;
// In localizations. From exactly none, the background could never rise again.
constexpr double kPriorBackground = 0.1;
// Steps of expectation-maximisation for the background, in each round.
constexpr int kBackgroundIterations = 4;
// Neighbours within this quantile of a molecule's lifetime may be pieces of it, and are left out of
// its local density. A higher quantile leaves fewer molecules to estimate the density from.
constexpr double kLifetimeQuantile = 0.95;

using Heads = std::vector<BlinkIndex>;

// Stochastic EM never comes to rest, so it counts as converged if the molecule count has stopped
// moving: its mean over a few late rounds must already lie within the final 95% interval, and near
// the final count, since a fit that is far from its goal also has a wide interval.
bool HasSettled(std::span<const double> counts_by_round, const Interval& final_count) {
  // Both are judgements. Settled counts wander by a few percent, or by their root if they are
  // small.
  constexpr double kLargestMove = 0.1;
  constexpr double kLargestMoveInRoots = 2;
  const auto late = counts_by_round.subspan(kFirstSettledRound, kSettledRounds);
  const double count = std::accumulate(late.begin(), late.end(), 0.0) / kSettledRounds;
  const double allowed = std::max(kLargestMove * final_count.value,
                                  kLargestMoveInRoots * std::sqrt(final_count.value));
  return count >= final_count.low && count <= final_count.high &&
         std::abs(count - final_count.value) <= allowed;
}

class LikelihoodFitter {
 public:
  LikelihoodFitter(const Recording& recording, const KineticsFit& start, const Precision& precision,
                   const Known& known, std::uint64_t seed, Runner& runner)
      : recording_(recording),
        known_(known),
        seed_(seed),
        runner_(runner),
        blinks_(FindBlinks(recording, start.precision_scale.value, runner)),
        sampler_(blinks_, seed, runner),
        traces_(LimitsNear(start.fluorophore, recording, known), known),
        model_{start.fluorophore,
               start.precision_scale.value,
               {std::max(kStartingStrayFactor * precision.stray_share, kLeastStartingSingleStrays),
                std::max(precision.stray_share / kStartingStrayFactor, kLeastStartingLongerStrays)},
               BackgroundIntensity(std::max(start.noise_fraction.value, kLeastStartingNoise) *
                                   recording.count()),
               std::vector<LocalDensity>(blinks_.blinks.size())},
        density_(blinks_.blinks.size()),
        is_background_(blinks_.blinks.size()) {
    for (std::size_t i = 0; i < is_background_.size(); ++i)
      is_background_[i] = i % kStartingBlinksPerMolecule == 0 ? 0 : 1;
    const Heads heads = sampler_.partition().Heads(runner_);
    UpdateDensity(heads, 1);
    std::ranges::fill(is_background_, 0);
    UpdateBirths(heads, start.molecules.value);
  }

  LikelihoodFit Run() {
    Candidates candidates = FindCandidates();
    std::vector<double> counts;  // Of the molecules, by round.
    for (int round = 0; round < kRounds; ++round) {
      if (round == kRoundOfNewCandidates) candidates = FindCandidates();
      const LinkWeights weights(recording_, blinks_.blinks, model_, runner_);
      if (round == 0) Sweep(weights, candidates, kWarmUpSweeps);
      std::vector<Tally> tallies;
      for (int draw = 0; draw < kDrawsPerRound; ++draw) {
        Sweep(weights, candidates, 1);
        if (draw + 1 == kDrawsPerRound || blinks_.blinks.size() < kBlinksForOneDraw)
          tallies.push_back(TallyNow(weights, ChoosesStates(round)));
      }
      const Tally mean = Mean(tallies);
      counts.push_back(mean.molecules);
      Refit(mean, weights, round);
    }

    const LinkWeights weights(recording_, blinks_.blinks, model_, runner_);
    std::vector<Tally> tallies;
    ChainVotes votes(blinks_.blinks.size());
    sampler_.FreezeSchedules();
    for (int sample = 0; sample < kSamples; ++sample) {
      Sweep(weights, candidates, kSweepsPerSample);
      // Pooling needs the odds' mean over the samples, which a few of them give.
      tallies.push_back(TallyNow(weights, sample % kSamplesPerOdds == 0));
      tallies.back().gaps.by_odds *= kSamplesPerOdds;
      votes.Add(sampler_.partition(), runner_);
    }
    LikelihoodFit fit{
        Summarize(recording_.count(), traces_, tallies, model_.fluorophore, known_), {}, tallies};
    fit.kinetics.converged = fit.kinetics.converged && HasSettled(counts, fit.kinetics.molecules);
    fit.molecules = MoleculesOf(Consensus(votes, blinks_.blinks, candidates, weights, runner_),
                                weights, fit.kinetics.precision_scale.value);
    return fit;
  }

 private:
  Candidates FindCandidates() const {
    return {recording_, blinks_.blinks, model_,
            LinkWeights(recording_, blinks_.blinks, model_, runner_), runner_};
  }

  double BackgroundIntensity(double localizations) const {
    if (known_.noise_fraction) localizations = *known_.noise_fraction * recording_.count();
    return localizations / (recording_.area * recording_.frames());
  }

  void Sweep(const LinkWeights& weights, const Candidates& candidates, int count) {
    const int total = kWarmUpSweeps + kRounds * kDrawsPerRound + kSamples * kSweepsPerSample;
    for (int i = 0; i < count; ++i) {
      sampler_.Sweep(weights, candidates, runner_);
      runner_.Report(static_cast<double>(++sweeps_) / total);
    }
  }

  bool ChoosesStates(int round) const {
    return round % kRoundsPerStateChoice == kRoundsPerStateChoice - 1 && !known_.rates;
  }

  Tally TallyNow(const LinkWeights& weights, bool with_odds) {
    Draw draw = TallyPartition(recording_, blinks_.blinks, sampler_.partition(), weights,
                               traces_.bins(), with_odds, seed_, sweeps_, runner_);
    is_background_ = std::move(draw.is_background);
    return std::move(draw.tally);
  }

  void Refit(const Tally& tally, const LinkWeights& weights, int round) {
    model_.fluorophore = ChoosesStates(round)
                             ? traces_.FitAndChooseStates(tally.gaps, model_.fluorophore,
                                                          round < kRounds - kRoundsPerStateChoice)
                             : traces_.Fit(tally.gaps, model_.fluorophore);
    model_.precision_scale = PrecisionScale(tally, known_).value;
    for (int kind = 0; kind < 2; ++kind) {
      model_.stray_share[kind] =
          std::min((tally.strays[kind] + kPriorStrays) / (tally.blinks[kind] + kPriorBlinks),
                   kLargestStrayShare);
    }
    const Heads heads = sampler_.partition().Heads(runner_);
    model_.background = BackgroundIntensity(BackgroundAmongLone(heads, weights));
    if (round % kRoundsPerDensity == kRoundsPerDensity - 1)
      UpdateDensity(heads, round < kFirstDampedRound ? 1 : kDampedDensityStep);
    UpdateBirths(heads, tally.molecules);
  }

  // Sorting lone localizations into background and molecules converges slowly, so it is repeated
  // here without drawing new partitions.
  double BackgroundAmongLone(const Heads& heads, const LinkWeights& weights) const {
    const Partition& partition = sampler_.partition();
    std::vector<double> odds;
    for (const BlinkIndex head : heads) {
      if (partition.next(head) == kNoBlink && blinks_.blinks[head].size() == 1)
        odds.push_back(weights.BackgroundOddsIfAlone(head));
    }
    const double assumed = model_.background * recording_.area * recording_.frames();
    double count = assumed;
    for (int iteration = 0; iteration < kBackgroundIterations && assumed > 0; ++iteration) {
      const double change = count / assumed;
      count = kPriorBackground;
      for (const double odd : odds) count += change * odd / (1 + change * odd);
    }
    return count;
  }

  // Moves the density a share `step` of the way to its estimate from the present partition.
  void UpdateDensity(const Heads& heads, double step) {
    const Partition& partition = sampler_.partition();
    std::vector<Site> sites(heads.size());
    std::vector<std::uint32_t> site_of_head(partition.size());
    runner_.ForEachItem(heads.size(), [&](std::size_t i) {
      const BlinkIndex head = heads[i];
      site_of_head[head] = static_cast<std::uint32_t>(i);
      sites[i] = {partition.StatisticsOfMolecule(head).Centre(), blinks_.blinks[head].first,
                  is_background_[head] == 0};
    });
    const std::vector<LocalDensity> density =
        RelativeDensity(recording_, sites, model_.precision_scale * recording_.median_uncertainty,
                        model_.fluorophore.LifetimeQuantile(kLifetimeQuantile), runner_);
    runner_.ForEachItem(density_.size(), [&](std::size_t blink) {
      const LocalDensity& target =
          density[site_of_head[partition.head(static_cast<BlinkIndex>(blink))]];
      LocalDensity& own = density_[blink];
      own = {std::lerp(own.plain, target.plain, step),
             std::lerp(own.beside_molecule, target.beside_molecule, step)};
    });
  }

  void UpdateBirths(const Heads& heads, double molecules) {
    std::vector<Frame> births;
    for (const BlinkIndex head : heads) {
      if (is_background_[head] == 0) births.push_back(blinks_.blinks[head].first);
    }
    SortFrames(births);
    const ActivationProfile activation(recording_, births, known_.birth_profile);
    const double mean_density = std::max(molecules, 1.0) / recording_.area;
    runner_.ForEachItem(density_.size(), [&](std::size_t i) {
      const double mean = mean_density * activation.At(blinks_.blinks[i].first);
      model_.birth[i] = {mean * density_[i].plain, mean * density_[i].beside_molecule};
    });
  }

  std::vector<Molecule> MoleculesOf(const std::vector<Chain>& chains, const LinkWeights& weights,
                                    double precision_scale) const {
    std::vector<Molecule> molecules;
    molecules.reserve(chains.size());
    for (const Chain& chain : chains) {
      if (!IsMolecule(chain, weights)) continue;
      const BlinkIndex head = chain.blinks.front();
      Molecule molecule;
      molecule.first_frame = blinks_.blinks[head].first;
      SufficientStatistics statistics;
      for (const BlinkIndex index : chain.blinks) {
        const Blink& blink = blinks_.blinks[index];
        statistics += StatisticsOf(blink, blink.weight);
        if (index == head || blink.first > molecule.last_frame + 1) ++molecule.blinks;
        molecule.last_frame = blink.last;
        const auto members = blinks_.MembersOf(blink);
        molecule.members.insert(molecule.members.end(), members.begin(), members.end());
      }
      static_cast<Point&>(molecule) = statistics.Centre();
      molecule.uncertainty = precision_scale / std::sqrt(statistics.weight);
      molecule.confidence = (1 - BackgroundChance(chain, weights)) * chain.votes() / kSamples;
      molecules.push_back(std::move(molecule));
    }
    std::ranges::sort(molecules, {}, [](const Molecule& m) { return m.members.front(); });
    return molecules;
  }

  const Recording& recording_;
  const Known& known_;
  std::uint64_t seed_;
  Runner& runner_;
  Blinks blinks_;
  Sampler sampler_;
  TraceLikelihood traces_;
  LinkModel model_;
  std::vector<LocalDensity> density_;  // Relative to the mean, at each blink.
  std::vector<std::uint8_t> is_background_;
  int sweeps_ = 0;
};

}  // namespace

LikelihoodFit FitLikelihood(const Recording& recording, const KineticsFit& start,
                            const Precision& precision, const Known& known, std::uint64_t seed,
                            Runner& runner) {
  return LikelihoodFitter(recording, start, precision, known, seed, runner).Run();
}

}  // namespace unblink
