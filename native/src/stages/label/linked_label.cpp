#include "stages/label/linked_label.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "data/part_of_field.h"
#include "linking/likelihood_fit.h"
#include "stages/label/trace_summary.h"

namespace unblink {
namespace {

// Judgements. In a table of so many localizations, a pilot run on a part saves more time than it
// takes. The part holds a few thousand proteins, or a few hundred dyes or docking strands.
constexpr std::size_t kFewestForPilot = 200'000;
constexpr std::size_t kLocalizationsOfPilot = 25'000;

struct Linked : LikelihoodFit {
  Frame distinct_lag = 0;
  SiteCount sites;
};

Frame DistinctLag(const Recording& recording, const LikelihoodFit& linked, const Known& known) {
  // Judgements. Real dark times have a longer tail than the chain of states, but most pairs must
  // remain.
  constexpr double kLifetimesApart = 3;
  constexpr double kMostOfMiddleHalf = 0.25;
  // When a dye is first seen says little of when it is lit.
  if (known.LinksWholeSpots()) return 0;
  return static_cast<Frame>(
      std::min(kLifetimesApart * linked.kinetics.fluorophore.LifetimeQuantile(0.99),
               kMostOfMiddleHalf * recording.MiddleHalf()));
}

class Linker {
 public:
  Linker(const Recording& recording, const Precision& precision, const BlinkingSettings& settings,
         BlinkingFit& fit, Runner& runner)
      : recording_(recording),
        precision_(precision),
        settings_(settings),
        fit_(fit),
        runner_(runner) {
    if (recording.localizations.size() >= kFewestForPilot)
      part_ = PartOfField(recording, kLocalizationsOfPilot);
  }

  Linked Run() {
    std::optional<LikelihoodFit> pilot = Pilot();
    if (pilot.has_value() && settings_.chooses_label && IsJudged()) {
      const Linked as_palm = WithSites(part_, pilot.value());
      if (ChangesLabel(part_, as_palm)) pilot = Pilot();
    }
    Linked linked = Whole(pilot);
    if (IsJudged() && ChangesLabel(recording_, linked)) linked = Whole(Pilot());
    return linked;
  }

 private:
  bool IsJudged() const { return fit_.known.label == LabelKind::kPalm && !fit_.known.rates; }

  bool ChangesLabel(const Recording& recording, const Linked& as_palm) {
    fit_.evidence = JudgeLabel(recording, as_palm, as_palm.sites, fit_.known.are_monomers);
    fit_.is_label_chosen = settings_.chooses_label;
    if (settings_.chooses_label) fit_.known.label = fit_.evidence->likeliest;
    return fit_.known.label != LabelKind::kPalm;
  }

  std::optional<LikelihoodFit> Pilot() {
    if (part_.localizations.empty()) return std::nullopt;
    runner_.BeginStage("Linking a part of the field");
    KineticsFit start = fit_.kinetics;
    start.molecules = start.molecules * (part_.count() / recording_.count());
    return FitLikelihood(part_, {start, precision_, fit_.known, settings_.seed, /*is_pilot=*/true},
                         runner_);
  }

  Linked Whole(const std::optional<LikelihoodFit>& pilot) {
    runner_.BeginStage("Linking molecules");
    LinkingStart start{fit_.kinetics, precision_, fit_.known, settings_.seed};
    if (pilot) {
      start.kinetics.noise_fraction = pilot->kinetics.noise_fraction;
      start.label_of_pilot = &pilot->label;
      start.kinetics.molecules = pilot->kinetics.molecules * (recording_.count() / part_.count());
    }
    return WithSites(recording_, FitLikelihood(recording_, start, runner_));
  }

  Linked WithSites(const Recording& recording, LikelihoodFit linked) {
    const Frame lag = DistinctLag(recording, linked, fit_.known);
    SiteCount sites = CountSites(linked,
                                 {linked.label.errors.scale * recording.median_uncertainty,
                                  settings_.control ? &*settings_.control : nullptr,
                                  settings_.detection_efficiency, settings_.seed, lag},
                                 runner_);
    return {std::move(linked), lag, std::move(sites)};
  }

  const Recording& recording_;
  const Precision& precision_;
  const BlinkingSettings& settings_;
  BlinkingFit& fit_;
  Runner& runner_;
  Recording part_;  // Empty if there is no pilot run.
};

}  // namespace

void LinkAndChooseLabel(const Recording& recording, const Precision& precision,
                        const BlinkingSettings& settings, BlinkingFit& fit, Runner& runner) {
  Linked linked = Linker(recording, precision, settings, fit, runner).Run();
  fit.is_linked = true;
  fit.distinct_lag = linked.distinct_lag;
  fit.sites = std::move(linked.sites);
  fit.kinetics = std::move(linked.kinetics);
  fit.kinetics.molecules = MoleculesOn(fit.sites, fit.kinetics.molecules);
  fit.label = std::move(linked.label);
  fit.shared_error = linked.shared_error;
  fit.bleach_variation = linked.bleach_variation;
  fit.molecules = std::move(linked.molecules);
  fit.samples = std::move(linked.samples);
  fit.control = settings.control;
  fit.types = fit.known.rates ? std::vector<MoleculeType>{{1, fit.label.traces}}
                              : FitMoleculeTypes(ObservedTraces(recording, fit).traces,
                                                 fit.label.traces, recording.frames(), runner);
}

}  // namespace unblink
