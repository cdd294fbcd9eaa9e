#include "linking/likelihood_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "base/parallel_sort.h"
#include "kinetics/trace_model_fit.h"
#include "linking/consensus.h"
#include "linking/posterior.h"
#include "linking/refit/background_fit.h"
#include "linking/refit/births.h"
#include "linking/refit/depth_fit.h"
#include "linking/refit/error_fit.h"
#include "linking/refit/slow_returns.h"
#include "linking/run_plan.h"
#include "linking/sampler.h"

namespace unblink {
namespace {

// All numbers in this file are judgements. docs/accuracy.md gives the accuracy that they reach
// together.

constexpr std::size_t kTallies = 48;  // Those that a plan draws must divide this.
constexpr int kTalliesPerOdds = 8;    // The odds of the links are slow to compute.

// More traces would add time to a round, and hardly any precision to the label.
constexpr std::size_t kMostTraces = 20'000;
// The molecules of all samples are kept up to so many in all, and those of at least a few.
constexpr double kMostDrawnMolecules = 300'000;
constexpr int kFewestDraws = 4;

// Slow returns are looked for in every so many rounds, early enough for the partitions to adapt.
constexpr int kRoundsPerReturnSearch = 2;
// The density of depths around each blink is estimated after these. It changes little.
constexpr std::array kRoundsOfDepths = {0, 5};

// The share of the way that a damped round moves.
constexpr double kDampedStep = 0.4;

// A share of background that began at 0 would never be drawn, and so could never rise.
constexpr double kLeastStartingNoise = 0.01;
// Before any linking, one in so many blinks stands in for a molecule.
constexpr std::size_t kStartingBlinksPerMolecule = 3;
// The moment fit of a label that returns throughout counts its bursts, about ten to a molecule.
constexpr double kStartingBurstsPerMolecule = 10;

using Heads = std::vector<BlinkIndex>;

// Stochastic EM never comes to rest, so it counts as converged if the molecule count has stopped
// moving: its mean over a few late rounds must already lie within the final 95% interval, and near
// the final count, since a fit that is far from its goal also has a wide interval. Nor may it have
// crept far in one direction through all of the second half.
bool HasSettled(std::span<const double> counts_by_round, const Interval& final_count) {
  // Both are judgements. Settled counts wander by a few percent, or by their root if they are
  // small.
  constexpr double kLargestMove = 0.1;
  constexpr double kLargestMoveInRoots = 2;
  const std::size_t rounds = counts_by_round.size();
  const auto late = counts_by_round.subspan(2 * rounds / 3, rounds / 6);
  const double count =
      std::accumulate(late.begin(), late.end(), 0.0) / static_cast<double>(late.size());
  const double allowed = std::max(kLargestMove * final_count.value,
                                  kLargestMoveInRoots * std::sqrt(final_count.value));
  const auto half = counts_by_round.subspan(rounds / 2);
  const bool creeps =
      std::abs(half.back() - half.front()) > allowed &&
      (std::ranges::is_sorted(half) || std::ranges::is_sorted(half, std::greater()));
  return count >= final_count.low && count <= final_count.high &&
         std::abs(count - final_count.value) <= allowed && !creeps;
}

LabelModel StartingLabel(const Recording& recording, const LinkingStart& start) {
  if (start.label_of_pilot != nullptr) return *start.label_of_pilot;
  const Known& known = start.known;
  const Fluorophore& fluorophore = start.kinetics.fluorophore;
  LabelModel label{.kind = known.label,
                   .errors = StartingErrors(start.precision, recording.median_uncertainty, known)};
  if (known.control) {
    label.traces = known.control->traces;
  } else {
    label.traces = known.rates ? TracesOf(fluorophore)
                               : StartingTraces(known, fluorophore, recording.frames());
  }
  return label;
}

RunPlan PlanOfRun(const LinkingStart& start, const Blinks& blinks) {
  if (start.is_pilot) return PlanOfPilot();
  return start.label_of_pilot != nullptr ? PlanAfterPilot(start.known.LinksWholeSpots())
                                         : PlanWithoutPilot(blinks.blinks.size());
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
  LikelihoodFitter(const Recording& recording, const LinkingStart& start, Runner& runner)
      : recording_(recording),
        start_(start.kinetics),
        known_(start.known),
        seed_(start.seed),
        runner_(runner),
        blinks_(FindBlinks(recording, start_.precision_scale.value, runner)),
        plan_(PlanOfRun(start, blinks_)),
        sampler_(blinks_, recording.median_uncertainty,
                 {known_.LinksWholeSpots(), plan_.spares_sure_moves}, seed_, runner),
        partition_(sampler_.partition()),
        rates_({recording.frames(), recording.frames(), known_.miss_probability, known_.rates},
               known_),
        model_{StartingLabel(recording, start)},
        births_(recording, ProfileOf(known_), blinks_.blinks.size()),
        field_(recording, blinks_.blinks),
        trace_counts_(recording.frames()),
        heads_(partition_.Heads()),
        is_background_(blinks_.blinks.size()) {
    StartBackground(
        recording,
        known_.noise_fraction.value_or(std::max(start_.noise_fraction.value, kLeastStartingNoise)),
        model_);
    model_.depth = StartingDepths(blinks_.depths);
    StartBackgroundShape(field_, blinks_.blinks, model_);
    for (std::size_t i = 0; i < is_background_.size(); ++i)
      is_background_[i] = i % kStartingBlinksPerMolecule == 0 ? 0 : 1;
    births_.UpdateDensity(Sites(), 1, runner);
    std::ranges::fill(is_background_, 0);
    const bool counts_bursts =
        ReturnsThroughout(known_.label) && !known_.rates && start.label_of_pilot == nullptr;
    const double pieces = counts_bursts ? kStartingBurstsPerMolecule : 1;
    model_.birth = births_.Intensity(Chains(), start_.molecules.value / pieces, runner);
    ShareErrors();
  }

  LikelihoodFit Run() {
    Candidates candidates = FindCandidates();
    std::vector<double> counts;  // Of the molecules, by round.
    for (int round = 0; round < plan_.rounds; ++round) {
      counts.push_back(RunRound(round, candidates));
      if (std::ranges::count(plan_.rounds_of_candidates, round) > 0) candidates = FindCandidates();
    }

    const LinkWeights weights(recording_, blinks_.blinks, model_, runner_);
    // The weights hold all that is still needed of these, and memory is at its peak.
    model_.birth = decltype(model_.birth)();
    births_.Finish();
    const int tallies = plan_.samples / plan_.samples_per_tally;
    const int draws = std::clamp(static_cast<int>(kMostDrawnMolecules / (counts.back() + 1)),
                                 kFewestDraws, tallies);
    LikelihoodFit fit{.label = model_.label};
    ChainVotes votes(blinks_.blinks.size());
    std::vector<std::vector<Tally>> strips;
    sampler_.FreezeSchedules();
    for (int tally = 0; tally < tallies; ++tally) {
      for (int sample = 0; sample < plan_.samples_per_tally; ++sample) {
        Sweep(weights, candidates, plan_.sweeps_per_sample);
        votes.Add(partition_, runner_);
      }
      // Only the odds' mean over the tallies is needed, which a few of them give.
      strips.push_back(TallyNow(weights, {.with_odds = tally % kTalliesPerOdds == 0}).strips);
      for (Tally& strip : strips.back()) strip.gaps.by_odds *= kTalliesPerOdds;
      if (tally % (tallies / draws) == 0) fit.draws.push_back(DrawnMolecules());
    }
    sampler_.Finish();
    fit.samples = Recombined(strips, kTallies / strips.size());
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
    const int draws = plan_.draws_per_round;
    const double step = round < plan_.FirstDampedRound() ? 1 : kDampedStep;
    const bool holds_label = round < plan_.rounds_of_held_label;
    for (int draw = 0; draw < draws; ++draw) {
      const LinkWeights weights(recording_, blinks_.blinks, model_, runner_);
      Sweep(weights, candidates, plan_.sweeps_per_draw + (sweeps_ == 0 ? plan_.warm_up_sweeps : 0));
      const Tally tally = TallyNow(weights, {.is_for_refit = true}).tally;
      heads_ = partition_.Heads();
      molecules_ = tally.molecules;
      if (holds_label) {
        ShareErrors();
      } else {
        RefitLabel(tally, weights, step / draws);
      }
      if (draw + 1 == draws) {
        if (plan_.rounds_of_densities.empty() ||
            std::ranges::count(plan_.rounds_of_densities, round) > 0)
          RefitDensities(weights, step);
        if (std::ranges::count(kRoundsOfDepths, round) > 0)
          RefitDepthShape(recording_, Chains(), TypicalError(), Pieces(), model_.depth, runner_);
        if (!holds_label) SearchSlowReturns(round);
      }
      model_.birth = births_.Intensity(Chains(), molecules_, runner_);
    }
    return molecules_;
  }

  // Moves the label a share `step` of the way to the present partition, and refits the background.
  void RefitLabel(const Tally& tally, const LinkWeights& weights, double step) {
    LabelModel& label = model_.label;
    label.errors = RefitErrors(tally, label.errors, step, recording_.median_uncertainty, known_);
    RefitSharedDepthError(Chains(), step, model_.depth);
    ShareErrors();
    TraceModel traces = label.traces;
    const auto refit_traces = [&] {
      if (!FitsTraces()) return;
      CountTraces(step);
      traces = FitTraceModel(recording_, trace_counts_, copies_, label.kind, traces);
    };
    const auto refit_background = [&] {
      RefitBackground(recording_, partition_, heads_, weights, known_.noise_fraction, model_);
    };
    runner_.RunTogether({refit_traces, refit_background});
    label.traces = std::move(traces);
  }

  // Of the background and of the molecules.
  void RefitDensities(const LinkWeights& weights, double step) {
    BirthSites sites;
    const auto refit_background = [&] {
      RefitBackgroundShape(recording_, Chains(), field_, births_.Density(), weights, step, model_);
    };
    runner_.RunTogether({[&] { sites = Sites(); }, refit_background});
    births_.UpdateDensity(sites, step, runner_);
  }

  void SearchSlowReturns(int round) {
    if (round > plan_.FirstDampedRound() || (round + 1) % kRoundsPerReturnSearch != 0) return;
    if (!FitsTraces() || known_.LinksWholeSpots()) return;
    AddSlowReturns(recording_, DrawnMolecules(), model_.label.traces, runner_);
  }

  Candidates FindCandidates() const {
    return {recording_,       partition_,
            model_,           LinkWeights(recording_, blinks_.blinks, model_, runner_),
            plan_.least_odds, runner_};
  }

  void Sweep(const LinkWeights& weights, const Candidates& candidates, int count) {
    for (int i = 0; i < count; ++i) {
      sampler_.Sweep(weights, candidates, runner_);
      runner_.Report(static_cast<double>(++sweeps_) / plan_.Sweeps());
    }
  }

  Draw TallyNow(const LinkWeights& weights, TallyDetail detail) {
    Draw draw =
        TallyPartition(recording_, partition_, weights,
                       {rates_.bins(), model_.label.errors, detail, seed_, sweeps_}, runner_);
    is_background_ = draw.is_background;
    return draw;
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

  BirthSites Sites() const { return {Chains(), field_, TypicalError(), Pieces()}; }

  Depth DepthOf(const AxialStatistics& statistics) const {
    Depth depth = statistics.Mean();
    depth.z += blinks_.mean_depth;
    return depth;
  }

  // Of the partition that was last tallied.
  std::vector<DrawnMolecule> DrawnMolecules() const {
    const double scale = model_.label.errors.scale;
    Heads heads = partition_.Heads();
    std::erase_if(heads, [&](BlinkIndex head) { return is_background_[head] != 0; });
    std::vector<DrawnMolecule> molecules(heads.size());
    runner_.ForEachItem(heads.size(), [&](std::size_t i) {
      const SufficientStatistics positions = partition_.StatisticsOfMolecule(heads[i]);
      const Links links = partition_.Whole(heads[i]).links;
      molecules[i] = {
          positions.Centre(), scale * scale / positions.weight, blinks_.blinks[heads[i]].first,
          links.dark + 1,     links.between_bursts + 1,         DepthOf(positions.axial)};
    });
    return molecules;
  }

  Molecule MoleculeOf(const Chain& chain, const LinkWeights& weights,
                      double precision_scale) const {
    const BlinkIndex head = chain.blinks.front();
    Molecule molecule;
    molecule.first_frame = blinks_.blinks[head].first;
    std::size_t size = 0;
    for (const BlinkIndex index : chain.blinks) size += blinks_.blinks[index].size();
    molecule.members.reserve(size);
    molecule.frames.reserve(size);
    SufficientStatistics statistics;
    for (const BlinkIndex index : chain.blinks) {
      const Blink& blink = blinks_.blinks[index];
      statistics += partition_.StatisticsOfBlink(index, kUsual);
      if (index == head || blink.first > molecule.last_frame + 1) ++molecule.blinks;
      if (index == head || blink.first > molecule.last_frame + kBurstGap) ++molecule.bursts;
      molecule.last_frame = blink.last;
      const auto members = blinks_.MembersOf(blink);
      molecule.members.insert(molecule.members.end(), members.begin(), members.end());
      for (Frame frame = blink.first; frame <= blink.last; ++frame)
        molecule.frames.push_back(frame);
    }
    static_cast<Point&>(molecule) = statistics.Centre();
    molecule.uncertainty = precision_scale / std::sqrt(statistics.weight);
    molecule.depth = DepthOf(statistics.axial);
    molecule.confidence =
        (1 - BackgroundChance(chain, blinks_.blinks, weights)) * chain.votes() / plan_.samples;
    return molecule;
  }

  std::vector<Molecule> MoleculesOf(std::vector<Chain> chains, const LinkWeights& weights,
                                    double precision_scale) const {
    std::erase_if(chains,
                  [&](const Chain& chain) { return !IsMolecule(chain, blinks_.blinks, weights); });
    std::vector<std::pair<std::uint32_t, std::size_t>> order;  // By the first localization.
    order.reserve(chains.size());
    for (const Chain& chain : chains)
      order.emplace_back(blinks_.MembersOf(blinks_.blinks[chain.blinks.front()]).front(),
                         order.size());
    ParallelSort(std::span(order), std::less(), runner_);
    std::vector<Molecule> molecules(chains.size());
    runner_.ForEachItem(chains.size(), [&](std::size_t i) {
      molecules[i] = MoleculeOf(chains[order[i].second], weights, precision_scale);
    });
    return molecules;
  }

  const Recording& recording_;
  const KineticsFit& start_;
  const Known& known_;
  std::uint64_t seed_;
  Runner& runner_;
  Blinks blinks_;
  RunPlan plan_;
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

LikelihoodFit FitLikelihood(const Recording& recording, const LinkingStart& start, Runner& runner) {
  return LikelihoodFitter(recording, start, runner).Run();
}

}  // namespace unblink
