#include "linking/likelihood_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "kinetics/trace_model_fit.h"
#include "linking/consensus.h"
#include "linking/posterior.h"
#include "linking/refit/background_fit.h"
#include "linking/refit/births.h"
#include "linking/refit/depth_fit.h"
#include "linking/refit/error_fit.h"
#include "linking/refit/slow_returns.h"
#include "linking/sampler.h"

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
constexpr int kSamplesPerOdds = 8;  // The odds of the links are slow to compute.
// With so many blinks, a round refits the label only once, to save time.
constexpr std::size_t kBlinksForOneDraw = 50'000;

// More traces would add time to a round, and hardly any precision to the label.
constexpr std::size_t kMostTraces = 20'000;
// The molecules of all samples are kept up to so many in all, and those of at least a few.
constexpr double kMostDrawnMolecules = 300'000;
constexpr int kFewestDraws = 4;

// Slow returns are looked for in every so many rounds, early enough for the partitions to adapt.
constexpr int kRoundsPerReturnSearch = 2;
constexpr int kLastReturnSearch = 9;
// The candidates are listed again after these rounds, once the model has moved away from its start.
constexpr std::array kRoundsOfNewCandidates = {3, kLastReturnSearch};
// The density of depths around each blink is estimated after these. It changes little.
constexpr std::array kRoundsOfDepths = {0, 5};

// Densities are slow to estimate, so a large table has them updated in only some rounds. In the
// later rounds they and the label move only part of the way, which averages out the noise of
// single partitions.
constexpr int kFirstDampedRound = kRounds / 2;
constexpr double kDampedStep = 0.4;
// The rounds whose molecule counts are averaged to judge convergence.
constexpr int kFirstSettledRound = 2 * kRounds / 3;
constexpr int kSettledRounds = 3;

// The sums over a whole cell have little Monte Carlo error, so it takes fewer sweeps. In
// simulations as many molecules then get exactly their own rows, but not with fewer samples or
// rounds.
struct RunLength {
  int sweeps_per_round = kDrawsPerRound;
  int rounds_per_density = 2;
  int sweeps_per_sample = 2;
};
constexpr std::size_t kBlinksOfWholeCell = 100'000;
constexpr RunLength kRunOfWholeCell{2, 3, 1};

// A share of background that began at 0 would never be drawn, and so could never rise.
constexpr double kLeastStartingNoise = 0.01;
// Before any linking, one in so many blinks stands in for a molecule.
constexpr std::size_t kStartingBlinksPerMolecule = 3;
// The moment fit of a label that returns throughout counts its bursts, about ten to a molecule.
constexpr double kStartingBurstsPerMolecule = 10;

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

LabelModel StartingLabel(const Recording& recording, const Fluorophore& fluorophore,
                         const Precision& precision, const Known& known) {
  LabelModel label{.kind = known.label,
                   .errors = StartingErrors(precision, recording.median_uncertainty, known)};
  if (known.control) {
    label.traces = known.control->traces;
  } else {
    label.traces = known.rates ? TracesOf(fluorophore)
                               : StartingTraces(known, fluorophore, recording.frames());
  }
  return label;
}

// A docking strand waits for its first imager as for any other. A free profile would leave room for
// late births, which are pieces of other strands.
BirthProfile ProfileOf(const Known& known) {
  const bool is_paint = known.label == LabelKind::kPaint;
  return is_paint && known.birth_profile == BirthProfile::kObserved ? BirthProfile::kExponential
                                                                    : known.birth_profile;
}

class LikelihoodFitter {
 public:
  LikelihoodFitter(const Recording& recording, const KineticsFit& start, const Precision& precision,
                   const Known& known, std::uint64_t seed, Runner& runner)
      : recording_(recording),
        start_(start),
        known_(known),
        seed_(seed),
        runner_(runner),
        blinks_(FindBlinks(recording, start.precision_scale.value, runner)),
        length_(blinks_.blinks.size() < kBlinksOfWholeCell ? RunLength() : kRunOfWholeCell),
        sampler_(blinks_, recording.median_uncertainty, known.LinksWholeSpots(), seed, runner),
        partition_(sampler_.partition()),
        rates_({recording.frames(), recording.frames(), known.miss_probability, known.rates},
               known),
        model_{StartingLabel(recording, start.fluorophore, precision, known)},
        births_(recording, ProfileOf(known), blinks_.blinks.size()),
        field_(recording, blinks_.blinks),
        trace_counts_(recording.frames()),
        heads_(partition_.Heads(runner)),
        is_background_(blinks_.blinks.size()) {
    StartBackground(
        recording,
        known.noise_fraction.value_or(std::max(start.noise_fraction.value, kLeastStartingNoise)),
        model_);
    model_.depth = StartingDepths(blinks_.depths);
    StartBackgroundShape(field_, blinks_.blinks, model_);
    for (std::size_t i = 0; i < is_background_.size(); ++i)
      is_background_[i] = i % kStartingBlinksPerMolecule == 0 ? 0 : 1;
    UpdateDensity(1);
    std::ranges::fill(is_background_, 0);
    const double pieces =
        ReturnsThroughout(known.label) && !known.rates ? kStartingBurstsPerMolecule : 1;
    model_.birth = births_.Intensity(Chains(), start.molecules.value / pieces, runner);
    ShareErrors();
  }

  LikelihoodFit Run() {
    Candidates candidates = FindCandidates();
    std::vector<double> counts;  // Of the molecules, by round.
    for (int round = 0; round < kRounds; ++round) {
      counts.push_back(RunRound(round, candidates));
      if (std::ranges::count(kRoundsOfNewCandidates, round) > 0) candidates = FindCandidates();
    }

    const LinkWeights weights(recording_, blinks_.blinks, model_, runner_);
    const int draws = std::clamp(static_cast<int>(kMostDrawnMolecules / (counts.back() + 1)),
                                 kFewestDraws, kSamples);
    LikelihoodFit fit{.label = model_.label};
    ChainVotes votes(blinks_.blinks.size());
    sampler_.FreezeSchedules();
    for (int sample = 0; sample < kSamples; ++sample) {
      Sweep(weights, candidates, length_.sweeps_per_sample);
      // Only the odds' mean over the samples is needed, which a few of them give.
      fit.samples.push_back(TallyNow(weights, sample % kSamplesPerOdds == 0));
      fit.samples.back().gaps.by_odds *= kSamplesPerOdds;
      votes.Add(partition_, runner_);
      if (sample % (kSamples / draws) == 0) fit.draws.push_back(DrawnMolecules());
    }
    const Tally mean = Mean(fit.samples);
    fit.kinetics = Summarize(recording_.count(), rates_, fit.samples,
                             rates_.FitAndChooseStates(mean.gaps, start_.fluorophore), known_);
    fit.kinetics.converged = fit.kinetics.converged && HasSettled(counts, fit.kinetics.molecules);
    fit.shared_error =
        known_.control ? Exactly(fit.label.errors.shared) : SharedError(mean, fit.label.errors);
    fit.bleach_variation = FitsTraces() ? BleachVariation(trace_counts_, copies_, fit.label.traces)
                                        : Exactly(fit.label.traces.BleachVariation());
    fit.molecules = MoleculesOf(Consensus(votes, blinks_.blinks, candidates, weights, runner_),
                                weights, fit.kinetics.precision_scale.value);
    return fit;
  }

 private:
  bool FitsTraces() const { return !known_.rates && !known_.control; }

  // Returns the number of molecules.
  double RunRound(int round, const Candidates& candidates) {
    const bool is_large = blinks_.blinks.size() >= kBlinksForOneDraw;
    const int draws = is_large ? 1 : kDrawsPerRound;
    const double step = round < kFirstDampedRound ? 1 : kDampedStep;
    for (int draw = 0; draw < draws; ++draw) {
      const LinkWeights weights(recording_, blinks_.blinks, model_, runner_);
      Sweep(weights, candidates,
            length_.sweeps_per_round / draws + (sweeps_ == 0 ? kWarmUpSweeps : 0));
      RefitLabel(weights, step / draws);
      if (draw + 1 == draws) {
        if (!is_large || round == 0 || (round + 1) % length_.rounds_per_density == 0) {
          RefitBackgroundShape(recording_, Chains(), field_, births_.Density(), weights, step,
                               model_);
          UpdateDensity(step);
        }
        if (std::ranges::count(kRoundsOfDepths, round) > 0)
          RefitDepthShape(recording_, Chains(), TypicalError(), Pieces(), model_.depth, runner_);
        SearchSlowReturns(round);
      }
      model_.birth = births_.Intensity(Chains(), molecules_, runner_);
    }
    return molecules_;
  }

  // Tallies the present partition, and moves the label a share `step` of the way to it.
  void RefitLabel(const LinkWeights& weights, double step) {
    LabelModel& label = model_.label;
    const Tally tally = TallyNow(weights, /*with_odds=*/false);
    heads_ = partition_.Heads(runner_);
    label.errors = RefitErrors(tally, label.errors, step, recording_.median_uncertainty, known_);
    RefitSharedDepthError(Chains(), step, model_.depth);
    ShareErrors();
    molecules_ = tally.molecules;
    if (FitsTraces()) {
      CountTraces(step);
      label.traces = FitTraceModel(recording_, trace_counts_, copies_, label.kind, label.traces);
    }
    RefitBackground(recording_, partition_, heads_, weights, known_.noise_fraction, model_);
  }

  void SearchSlowReturns(int round) {
    if (round > kLastReturnSearch || (round + 1) % kRoundsPerReturnSearch != 0) return;
    if (!FitsTraces() || known_.LinksWholeSpots()) return;
    AddSlowReturns(recording_, DrawnMolecules(), model_.label.traces, runner_);
  }

  Candidates FindCandidates() const {
    return {recording_, partition_, model_,
            LinkWeights(recording_, blinks_.blinks, model_, runner_), runner_};
  }

  void Sweep(const LinkWeights& weights, const Candidates& candidates, int count) {
    const int total =
        kWarmUpSweeps + kRounds * length_.sweeps_per_round + kSamples * length_.sweeps_per_sample;
    for (int i = 0; i < count; ++i) {
      sampler_.Sweep(weights, candidates, runner_);
      runner_.Report(static_cast<double>(++sweeps_) / total);
    }
  }

  Tally TallyNow(const LinkWeights& weights, bool with_odds) {
    Draw draw =
        TallyPartition(recording_, partition_, weights,
                       {rates_.bins(), model_.label.errors, with_odds, seed_, sweeps_}, runner_);
    is_background_ = std::move(draw.is_background);
    return std::move(draw.tally);
  }

  DrawnChains Chains() const { return {partition_, heads_, is_background_}; }

  void CountTraces(double step) {
    trace_counts_.Discount(1 - step);
    copies_ = copies_ * (1 - step) + 1;
    Trace trace;
    for (std::size_t i = 0; i < heads_.size(); i += 1 + heads_.size() / kMostTraces) {
      if (is_background_[heads_[i]] != 0) continue;
      partition_.WriteTrace(heads_[i], recording_.first_frame, trace);
      trace_counts_.Add(trace);
    }
  }

  void ShareErrors() {
    const PositionErrors& errors = model_.label.errors;
    partition_.ShareErrorInBursts(std::pow(errors.shared / errors.scale, 2),
                                  model_.depth.shared_variance, runner_);
  }

  double TypicalError() const { return model_.label.errors.scale * recording_.median_uncertainty; }

  PossiblePieces Pieces() const {
    return known_.LinksWholeSpots() ? PossiblePieces::kOnSameSpot : PossiblePieces::kCloseInTime;
  }

  void UpdateDensity(double step) {
    births_.UpdateDensity(Chains(), field_, TypicalError(), Pieces(), step, runner_);
  }

  Depth DepthOf(const AxialStatistics& statistics) const {
    Depth depth = statistics.Mean();
    depth.z += blinks_.mean_depth;
    return depth;
  }

  // Of the partition that was last tallied.
  std::vector<DrawnMolecule> DrawnMolecules() const {
    const double scale = model_.label.errors.scale;
    std::vector<DrawnMolecule> molecules;
    for (const BlinkIndex head : partition_.Heads(runner_)) {
      if (is_background_[head] != 0) continue;
      const SufficientStatistics positions = partition_.StatisticsOfMolecule(head);
      const Links links = partition_.Whole(head).links;
      molecules.push_back({positions.Centre(), scale * scale / positions.weight,
                           blinks_.blinks[head].first, links.dark + 1, links.between_bursts + 1,
                           DepthOf(positions.axial)});
    }
    return molecules;
  }

  std::vector<Molecule> MoleculesOf(const std::vector<Chain>& chains, const LinkWeights& weights,
                                    double precision_scale) const {
    std::vector<Molecule> molecules;
    molecules.reserve(chains.size());
    for (const Chain& chain : chains) {
      if (!IsMolecule(chain, blinks_.blinks, weights)) continue;
      const BlinkIndex head = chain.blinks.front();
      Molecule molecule;
      molecule.first_frame = blinks_.blinks[head].first;
      SufficientStatistics statistics;
      for (const BlinkIndex index : chain.blinks) {
        const Blink& blink = blinks_.blinks[index];
        statistics += partition_.StatisticsOfBlink(index, kUsual);
        if (index == head || blink.first > molecule.last_frame + 1) ++molecule.blinks;
        if (index == head || blink.first > molecule.last_frame + kBurstGap) ++molecule.bursts;
        molecule.last_frame = blink.last;
        const auto members = blinks_.MembersOf(blink);
        molecule.members.insert(molecule.members.end(), members.begin(), members.end());
      }
      static_cast<Point&>(molecule) = statistics.Centre();
      molecule.uncertainty = precision_scale / std::sqrt(statistics.weight);
      molecule.depth = DepthOf(statistics.axial);
      molecule.confidence =
          (1 - BackgroundChance(chain, blinks_.blinks, weights)) * chain.votes() / kSamples;
      molecules.push_back(std::move(molecule));
    }
    std::ranges::sort(molecules, {}, [](const Molecule& m) { return m.members.front(); });
    return molecules;
  }

  const Recording& recording_;
  const KineticsFit& start_;
  const Known& known_;
  std::uint64_t seed_;
  Runner& runner_;
  Blinks blinks_;
  RunLength length_;
  Sampler sampler_;
  Partition& partition_;
  TraceLikelihood rates_;
  LinkModel model_;
  Births births_;
  CellMixture field_;
  TraceCounts trace_counts_;
  double copies_ = 0;     // Of each molecule in the trace counts.
  double molecules_ = 0;  // In the partition that was last tallied, as are the next two.
  Heads heads_;
  std::vector<std::uint8_t> is_background_;
  std::uint64_t sweeps_ = 0;
};

}  // namespace

LikelihoodFit FitLikelihood(const Recording& recording, const KineticsFit& start,
                            const Precision& precision, const Known& known, std::uint64_t seed,
                            Runner& runner) {
  return LikelihoodFitter(recording, start, precision, known, seed, runner).Run();
}

}  // namespace unblink
