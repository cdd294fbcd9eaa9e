#include "unblink/analysis/clustering.h"

#include <algorithm>

#include "analysis/blinking_null.h"
#include "analysis/chosen_family.h"
#include "analysis/find_named.h"
#include "analysis/model_comparison.h"
#include "analysis/run_analysis.h"
#include "analysis/verdicts.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

// What these analyses share. `finish` adds each one's own part.
template <class Options, class Finish>
Result Run(const char* name, const Table& table, const Options& options,
           const ProgressCallback& progress, const Finish& finish) {
  return RunAnalysis(
      name, table, options, progress,
      [&](const Quantities& quantities, Options& resolved, Result& result, Runner& runner) {
        const PatternStudy study = StudyPattern(quantities, resolved, result, runner);
        finish(study, resolved, result, runner);
        if (study.blinking && study.blinking->is_doubtful) {
          result.verdict.insert(0,
                                "Take care: the blinking model may not suit this table (see the "
                                "warnings), so what follows could be an artefact. ");
        }
        resolved.max_r = study.field.longest;
      });
}

template <class Options>
EnvelopeOutcome TestRandomness(const PatternStudy& study, const Options& options, int simulations,
                               TestedPoints points, std::optional<double> density_scale,
                               Result& result, Runner& runner) {
  EnvelopeRequest request{"csr_", "random molecules", options.functions, options.envelope,
                          simulations};
  EnvelopeOutcome outcome;
  if (density_scale) {
    if (points != TestedPoints::kMolecules)
      throw OptionError("density_scale is for a test on molecules, and not on localizations");
    request.smoother = study.field.Smoother(*density_scale, runner);
    request.null_name = "random molecules of the local density";
    outcome = AddEnvelopes(
        study.field, study.lags,
        [&](const Experiment& data) { return data.UnevenPoints(*request.smoother); }, request,
        options.seed, result, runner);
  } else if (points == TestedPoints::kMolecules) {
    outcome = AddEnvelopes(study.field, study.lags, &Experiment::RandomPoints, request,
                           options.seed, result, runner);
  } else if (study.blinking) {
    const Field localizations = LocalizationsIn(study.field, study.blinking->recording);
    const PatternSource source = RandomBlinking(localizations, *study.blinking, runner);
    outcome = AddEnvelopes(
        localizations, {}, [&](const Experiment&) { return PatternSource(source); }, request,
        options.seed, result, runner);
  } else {
    throw DataError(
        "a test on localizations simulates their blinking, and so needs unmerged rows with frames");
  }
  result.estimates.push_back(
      MakeEstimate("p_value", "p-value of randomness", Exactly(outcome.p_value)));
  return outcome;
}

// With no clusters found, the fitted model is random points.
EnvelopeOutcome TestFit(const PatternStudy& study, const ClusterFinding& finding,
                        const PatternOptions& options, const std::string& functions,
                        int simulations, Result& result, Runner& runner) {
  const auto source = [&](const Experiment& data) {
    return finding.model ? data.PointsOf(*finding.model) : data.RandomPoints();
  };
  const EnvelopeOutcome outcome =
      AddEnvelopes(study.field, study.lags, source,
                   {"fit_", "the fitted model", functions, options.envelope, simulations},
                   options.seed, result, runner);
  result.estimates.push_back(
      MakeEstimate("fit_p_value", "p-value of the fitted model", Exactly(outcome.p_value)));
  return outcome;
}

// Each with nothing fixed. Two names of one model count once.
std::vector<ClusterModelOptions> Candidates(const PatternOptions& options, std::string_view names,
                                            std::optional<double> smoothness) {
  std::vector<ClusterModelOptions> candidates;
  for (const std::string_view name : Items(names)) {
    const NamedModel& model =
        FindNamed(kNamedModels, "model", name == "double-thomas" ? "thomas" : name);
    ClusterModelOptions candidate{options};
    candidate.model = static_cast<ClusterModelKind>(&model - kNamedModels.data());
    if (model.takes_smoothness) candidate.smoothness = smoothness;
    if (std::ranges::count(candidates, candidate.model, &ClusterModelOptions::model) == 0)
      candidates.push_back(candidate);
  }
  return candidates;
}

std::vector<ClusterModelOptions> UsualCandidates(const AnalyzeOptions& options) {
  return Candidates(options,
                    Text("thomas,matern,thomas-exponential,cauchy,", NamedModelOf(options).name),
                    options.smoothness);
}

}  // namespace

Result CompareModels(const Table& table, const CompareOptions& options,
                     const ProgressCallback& progress) {
  const auto candidates = Candidates(options, Validated(options).models, options.smoothness);
  if (candidates.size() < 2) throw OptionError("models must name at least two different ones");
  if (options.smoothness && options.models.find("variance-gamma") == std::string::npos)
    RefuseForm({.smoothness = options.smoothness}, "these models");
  return Run(
      "compare", table, options, progress,
      [&](const PatternStudy& study, const auto& /*resolved*/, Result& result, Runner& runner) {
        result.verdict =
            CompareFits(study, candidates, options.simulations, EnvelopesFor::kAll, result, runner);
      });
}

Result FitClusters(const Table& table, const ClustersOptions& options,
                   const ProgressCallback& progress) {
  return Run(
      "clusters", table, options, progress,
      [&](const PatternStudy& study, const auto& /*resolved*/, Result& result, Runner& runner) {
        const ClusterFinding finding = StudyClusters(study, options, true, result, runner);
        if (options.simulations > 0)
          TestFit(study, finding, options, options.functions, options.simulations, result, runner);
        result.verdict = ClusterVerdict(study, finding, result);
      });
}

Result TestCsr(const Table& table, const TestCsrOptions& options,
               const ProgressCallback& progress) {
  return Run(
      "test-csr", table, options, progress,
      [&](const PatternStudy& study, const auto& /*resolved*/, Result& result, Runner& runner) {
        result.verdict = RandomnessVerdict(
            study, TestRandomness(study, options, options.simulations, options.points,
                                  options.density_scale, result, runner));
        if (options.density_scale) {
          result.verdict += Text(" This allows for a density that varies over ",
                                 *options.density_scale, " nm or more.");
        }
      });
}

Result Analyze(const Table& table, const AnalyzeOptions& options,
               const ProgressCallback& progress) {
  return Run(
      "analyze", table, options, progress,
      [&](const PatternStudy& study, AnalyzeOptions& resolved, Result& result, Runner& runner) {
        // The tests hold their level with any number, and a whole cell has power to spare.
        const int simulations =
            options.simulations.value_or(study.field.count() > 30'000 ? 199 : 499);
        resolved.simulations = simulations;
        const EnvelopeOutcome test = TestRandomness(
            study, options, simulations, TestedPoints::kMolecules, std::nullopt, result, runner);
        const ClusterFinding finding =
            StudyClusters(study, options, test.p_value <= 0.05, result, runner);
        std::optional<EnvelopeOutcome> fit_test;
        if (finding.model)
          fit_test = TestFit(study, finding, options, "g,J", simulations, result, runner);
        const bool compares = !options.skip_comparison &&
                              finding.structure == Structure::kClusters &&
                              !finding.family.traits().repels;
        const std::string comparison =
            compares ? CompareFits(study, UsualCandidates(options), std::min(simulations, 99),
                                   EnvelopesFor::kThoseThatFitPairs, result, runner)
                     : "";
        if (!study.blinking) result.tables.push_back({"localizations", Table(table.columns())});
        result.verdict = OverallVerdict(study, test, finding, fit_test, comparison, result);
        result.methods = MethodsParagraph(study, resolved, finding.structure, result);
      });
}

}  // namespace unblink
