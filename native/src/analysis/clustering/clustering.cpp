#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "analysis/clustering/cluster_presenter.h"
#include "analysis/clustering/comparison_presenter.h"
#include "analysis/clustering/declarations.h"
#include "analysis/clustering/envelope_presenter.h"
#include "analysis/clustering/methods.h"
#include "analysis/clustering/settings.h"
#include "analysis/clustering/verdicts.h"
#include "analysis/common/entry.h"
#include "models/model_list.h"

namespace unblink {
namespace {

constexpr const char* kAnyTable =
    "Localizations with x and y, best with frames and not yet merged.";

ClusterSettings ClustersOf(const PatternStudy& study, const ClusterModelOptions& options) {
  return {FamilyOf(study, options), options.bootstrap, static_cast<std::uint64_t>(options.seed)};
}

std::optional<PointModel> ModelFound(const ClusterFinding& finding) {
  return finding.fit ? std::optional(finding.fit->model) : std::nullopt;
}

bool Supports(const ExcessTest& test, const ModelFamily& family) {
  return family.traits().repels ? ShowsRegularity(test) : ShowsClusters(test);
}

// Whether there is more to the sites than repeats, for one of these families to fit.
bool MayBeStructured(const PatternStudy& study, std::span<const ModelFamily> families,
                     std::uint64_t seed, Runner& runner) {
  constexpr int kSimulations = 199;  // Enough for a decision at 5%.
  const std::optional<ExcessTest> test = TestSites(study, kSimulations, seed, runner);
  return !test || std::ranges::any_of(families, [&](const auto& f) { return Supports(*test, f); });
}

RandomnessFinding TestChosenPoints(const Subject& subject, const TestCsrOptions& options,
                                   Runner& runner) {
  const EnvelopeSettings settings = EnvelopeOf(options, options.functions, options.simulations);
  if (options.points == TestedPoints::kMolecules)
    return TestRandomness(subject.study, settings, runner);
  if (options.density_scale > 0)
    throw OptionError("density_scale is for a test on molecules, and not on localizations");
  if (!subject.blinking) {
    throw DataError(
        "a test on localizations simulates their blinking, and so needs unmerged rows with frames");
  }
  const auto& [selection, fit, activation, clock] = *subject.blinking;
  return {
      TestRandomBlinking(subject.study, selection.recording, fit, activation, settings, runner)};
}

void RunTestCsr(const Session& session, TestCsrOptions& resolved) {
  const bool of_molecules = resolved.points == TestedPoints::kMolecules;
  const Subject subject = FindSubject(session, resolved, of_molecules ? resolved.density_scale : 0);
  const RandomnessFinding test = TestChosenPoints(subject, resolved, session.runner);
  PresentRandomness(test, session.result);
  session.result.SetVerdict(RandomnessVerdict(subject, test) + FieldVerdict(subject));
}

void RunClusters(const Session& session, ClustersOptions& resolved) {
  const auto& [table, invocation, runner, result] = session;
  const Subject subject = FindSubject(session, resolved, resolved.density_scale);
  const PatternStudy& study = subject.study;
  ClusterSettings clusters = ClustersOf(study, resolved);
  clusters.may_be_clustered = MayBeStructured(study, {&clusters.family, 1}, clusters.seed, runner);
  const ClusterFinding finding = FitClusterModel(study, clusters, runner);
  PresentClusters(subject, finding, result);
  if (resolved.simulations > 0) {
    const EnvelopeSettings settings =
        EnvelopeOf(resolved, resolved.functions, resolved.simulations);
    PresentGoodnessOfFit(TestFittedModel(study, ModelFound(finding), settings, runner), result);
  }
  result.SetVerdict(ClusterVerdict(study, finding, result) + FieldVerdict(subject));
}

void RunCompare(const Session& session, CompareOptions& resolved) {
  const std::vector<const ClusterModel*> models = ModelsNamed(resolved.models);
  if (models.size() < 2) throw OptionError("models must name at least two different ones");
  if (std::ranges::none_of(models, [](const ClusterModel* m) { return m->smoothness.has_value(); }))
    RefuseOtherForms({.smoothness = resolved.smoothness}, "these models");
  const Subject subject = FindSubject(session, resolved, resolved.density_scale);
  const PatternStudy& study = subject.study;
  const ComparisonSettings settings =
      ComparisonOf(study, resolved, models, resolved.smoothness, resolved.simulations);
  std::optional<ModelComparison> comparison;
  if (MayBeStructured(study, settings.families, settings.seed, session.runner))
    comparison = CompareFamilies(study, settings, session.runner);
  if (comparison) PresentComparison(study, *comparison, session.result);
  session.result.SetVerdict(ComparisonVerdict(comparison) + FieldVerdict(subject));
}

AnalyzeFindings FindAll(const PatternStudy& study, const AnalyzeOptions& options, int simulations,
                        Runner& runner) {
  constexpr int kMostSimulationsPerModel = 99;  // As `compare` has by default.
  AnalyzeFindings found;
  found.randomness =
      TestRandomness(study, EnvelopeOf(options, options.functions, simulations), runner);
  ClusterSettings settings = ClustersOf(study, options);
  settings.may_be_clustered =
      found.randomness.excess ? Supports(*found.randomness.excess, settings.family)
                              : found.randomness.rejects() && (settings.family.traits().repels ||
                                                               !found.randomness.more_regular());
  found.clusters = FitClusterModel(study, settings, runner);
  if (found.clusters.fit) {
    found.goodness_of_fit = TestFittedModel(study, ModelFound(found.clusters),
                                            EnvelopeOf(options, "g,J", simulations), runner);
  }
  found.was_compared = !options.skip_comparison &&
                       found.clusters.structure == Structure::kClusters &&
                       !settings.family.traits().repels;
  if (!found.was_compared) return found;
  const auto models =
      ModelsNamed(Text("thomas,matern,thomas-exponential,cauchy,", settings.family.kind->name));
  ComparisonSettings comparison = ComparisonOf(study, options, models, options.smoothness,
                                               std::min(simulations, kMostSimulationsPerModel));
  comparison.tests_all_envelopes = false;
  found.comparison = CompareFamilies(study, comparison, runner);
  return found;
}

void RunAnalyze(const Session& session, AnalyzeOptions& resolved) {
  // The tests hold their level with any number of simulations, and a whole cell has power to spare.
  constexpr double kPointsOfWholeCell = 30'000;
  constexpr int kSimulations = 499;
  constexpr int kSimulationsOfWholeCell = 199;
  const auto& [table, invocation, runner, result] = session;
  const Subject subject = FindSubject(session, resolved, resolved.density_scale);
  const int simulations = resolved.simulations.value_or(
      subject.study.observed.count() > kPointsOfWholeCell ? kSimulationsOfWholeCell : kSimulations);
  resolved.simulations = simulations;
  const AnalyzeFindings found = FindAll(subject.study, resolved, simulations, runner);

  PresentRandomness(found.randomness, result);
  PresentClusters(subject, found.clusters, result);
  if (found.goodness_of_fit) PresentGoodnessOfFit(*found.goodness_of_fit, result);
  if (found.comparison) PresentComparison(subject.study, *found.comparison, result);
  // The report draws the rows, whether or not they were linked.
  if (!subject.blinking) result.Add("localizations", Table(table.table().columns()));
  result.SetVerdict(OverallVerdict(subject, found, result));
  result.SetMethods(MethodsParagraph(subject, found));
}

}  // namespace

Result TestCsr(const Table& table, const TestCsrOptions& options,
               const ProgressCallback& progress) {
  return RunAnalysis("test-csr", RunTestCsr, table, options, {progress});
}

Result FitClusters(const Table& table, const ClustersOptions& options,
                   const ProgressCallback& progress) {
  return RunAnalysis("clusters", RunClusters, table, options, {progress});
}

Result CompareModels(const Table& table, const CompareOptions& options,
                     const ProgressCallback& progress) {
  return RunAnalysis("compare", RunCompare, table, options, {progress});
}

Result Analyze(const Table& table, const AnalyzeOptions& options,
               const ProgressCallback& progress) {
  return RunAnalysis("analyze", RunAnalyze, table, options, {progress});
}

CatalogueEntry TestCsrEntry() {
  return TableEntry(
      {.name = "test-csr",
       .summary = "Test for clustering beyond blinking.",
       .table_help = kAnyTable,
       .result_help =
           R"(Returns the estimate "p_value", and each curve with its 95% global envelope.)",
       .traits = {.subject = Group::kRandomness, .fits_blinking = true}},
      RunTestCsr);
}

CatalogueEntry ClustersEntry() {
  return TableEntry(
      {.name = "clusters",
       .summary = "Fit a cluster model: size, molecules per cluster and density.",
       .table_help = kAnyTable,
       .result_help =
           "Blinking is corrected first if the table has frames. If no clustering shows, the "
           "cluster estimates have no value. For molecules, the tables \"membership\" and "
           "\"clusters\" say which is in which cluster.",
       .traits = {.subject = Group::kClusters, .fits_blinking = true}},
      RunClusters);
}

CatalogueEntry CompareEntry() {
  return TableEntry(
      {.name = "compare",
       .summary = "Compare cluster models, and the shortcuts of other papers.",
       .table_help = kAnyTable,
       .result_help =
           "Returns the tables \"models\" and \"shortcuts\", unless no model beats random "
           "molecules. The verdict says which models the data allow.",
       .traits = {.subject = Group::kGoodnessOfFit, .fits_blinking = true}},
      RunCompare);
}

CatalogueEntry AnalyzeEntry() {
  return TableEntry(
      {.name = "analyze",
       .summary = "Everything: blinking, molecules, clustering and a report.",
       .table_help = kAnyTable,
       .result_help =
           "Returns all that correct, test-csr, clusters and compare do, with one verdict and a "
           "methods paragraph. Writing the result adds report.html.",
       .traits = {.subject = Group::kRandomness, .fits_blinking = true, .has_report = true}},
      RunAnalyze);
}

}  // namespace unblink
