#include "stages/model_comparison.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include "stages/envelope_tests.h"
#include "stages/field/cylinders.h"

namespace unblink {
namespace {

using enum ModelTest::Outcome;

ModelTest TestPairs(const Experiment& data, const ModelFamily& closest, const ComparedModel& other,
                    TestFor purpose) {
  const auto test =
      TestImprovement(data, closest, NullModel{other.family, other.fit.model}, purpose);
  if (!test) return {kCouldNotRun};
  return {test->IsSignificant() ? kRejected : kPassed, test->p_value};
}

// A is of neighbour counts, of which a fit uses only a little. A model of pairs alone is tested on
// g.
ModelTest TestNeighbours(const PatternStudy& study, const Experiment& data, const PointModel& model,
                         const ComparisonSettings& settings) {
  const std::array functions = {model.traits().is_pairs_only ? SummaryFunction::kPairCorrelation
                                                             : SummaryFunction::kA};
  const SummarySettings summary = SettingsForFits(study, data.observed, kEnvelopeSteps);
  try {
    const double p_value = TestEnvelope(data, data.PointsOf(model), functions, summary,
                                        settings.order, settings.simulations)
                               .p_value;
    return {p_value <= kTestLevel ? kRejected : kPassed, p_value};
  } catch (const NumericalError&) {
    return {kCouldNotRun};  // Some simulations of a few huge clusters are empty.
  }
}

std::vector<ComparedModel> ByContrast(const ContrastFitter& fitter,
                                      const std::vector<ModelFamily>& families) {
  std::vector<ComparedModel> models;
  models.reserve(families.size());
  for (const ModelFamily& family : families) {
    const ContrastFit rough = fitter.FitPairs(family);
    models.push_back({family, rough.contrast, {rough.model}});
  }
  // Weighed one by one, the annuli's shared noise would hide the differences between shapes.
  const Eigen::MatrixXd whitening =
      fitter.annuli().Whitening(std::ranges::min(models, {}, &ComparedModel::contrast).fit.model);
  for (ComparedModel& model : models)
    model.contrast = fitter.FitPairs(model.family, whitening).contrast;
  std::ranges::stable_sort(models, {}, &ComparedModel::contrast);
  return models;
}

}  // namespace

Standing ComparedModel::standing() const {
  if (pairs.outcome == kRejected || envelope.outcome == kRejected) return Standing::kRuledOut;
  return pairs.outcome != kCouldNotRun && envelope.outcome == kPassed ? Standing::kKept
                                                                      : Standing::kNotTested;
}

std::optional<ModelComparison> CompareFamilies(const PatternStudy& study,
                                               const ComparisonSettings& settings, Runner& runner) {
  const ObservedPattern& points = study.observed;
  runner.BeginStage("Comparing models");
  const ObservedRegion observed = RegionForFits(study, settings.families.front(), runner);
  const Experiment data{points.pattern, observed, study.lags, settings.seed, runner};
  const ContrastFitter fitter(points.pattern, observed, study.lags, runner);
  std::vector<ComparedModel> models = ByContrast(fitter, settings.families);
  const ModelFamily closest = models.front().family;
  if (!HasClusterFit(FindStructure(data, closest, settings.evidence))) return std::nullopt;

  runner.RunStage("Comparing models", models.size(),
                  [&](std::size_t i) { models[i].fit = fitter.Fit(models[i].family); });
  for (ComparedModel& other : std::span(models).subspan(1))
    other.pairs = TestPairs(data, closest, other, settings.purpose);
  for (ComparedModel& model : models) {
    model.is_size_at_limit = IsSizeAtLimit(model.fit.model, points.longest);
    if (settings.tests_all_envelopes || model.pairs.outcome != kRejected)
      model.envelope = TestNeighbours(study, data, model.fit.model, settings);
  }
  ModelComparison comparison{std::move(models), fitter.annuli()};
  if (!closest.traits().repels && !points.slab)
    comparison.shortcuts = EstimateShortcuts(study, fitter, comparison.models.front().fit.model);
  return comparison;
}

}  // namespace unblink
