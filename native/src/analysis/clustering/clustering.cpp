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
#include "analysis/clustering/evidence.h"
#include "analysis/clustering/methods.h"
#include "analysis/clustering/settings.h"
#include "analysis/clustering/verdicts.h"
#include "analysis/common/entry.h"
#include "models/model_list.h"
#include "stages/cluster_checks.h"
#include "stages/model_choice.h"
#include "summary/neighbour_density.h"

namespace unblink {
namespace {

constexpr const char* kModelsInSpace = "thomas,matern";
constexpr const char* kAnyTable =
    "Localizations with x and y, best with frames and not yet merged.";

ClusterSettings ClustersOf(const Subject& subject, const ClusterModelOptions& options) {
  return {.family = FamilyOf(subject, options),
          .bootstrap = options.bootstrap,
          .seed = static_cast<std::uint64_t>(options.seed),
          .expects_one_scale = options.model == ClusterModelKind::kThomas};
}

void ListMembers(const PatternStudy& study, const ClusterModelOptions& options,
                 ClusteringFindings& found, Runner& runner) {
  const DbscanSettings dbscan{options.dbscan_radius, options.dbscan_min_molecules};
  if (!study.of_molecules) {
    if (!dbscan.radius && !dbscan.fewest) return;
    throw OptionError(
        "DBSCAN is run on molecules, and these rows have no frames by which to join repeats. If "
        "they are molecules, set rows to molecules");
  }
  const ClusterFinding& clusters = found.clusters;
  if (clusters.fit && clusters.structure == Structure::kClusters &&
      !clusters.family.kind->diameters.empty()) {
    found.list = ListClusters(study, clusters.fit->model, IsDetermined(clusters),
                              static_cast<std::uint64_t>(options.seed), runner);
  }
  found.dbscan = CheckByDbscan(study, found.list, dbscan, runner);
  found.local_densities =
      NeighbourDensities(study.observed.pattern.points, study.observed.region, runner);
}

void PresentUnusedDbscan(const ClusterModelOptions& options, const ClusteringFindings& found,
                         ResultBuilder& result) {
  if (!options.dbscan_min_molecules || found.dbscan) return;
  PresentUnusedOption("dbscan_min_molecules",
                      "no clusters are listed from which to choose a radius. Give dbscan_radius",
                      result);
}

RandomnessFinding TestChosenPoints(const Subject& subject, const TestCsrOptions& options,
                                   Runner& runner) {
  const EnvelopeSettings settings = EnvelopeOf(options, options.functions, options.simulations);
  if (options.points == TestedPoints::kMolecules)
    return TestRandomness(subject.study, settings, settings.simulations, runner);
  if (options.density_scale > 0)
    throw OptionError("density_scale is for a test on molecules, and not on localizations");
  if (subject.study.observed.slab || options.z_range)
    throw OptionError("a test on localizations takes no heed of z. Set points to molecules");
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
  // The blinking is simulated from its whole fit, which no result keeps.
  Invocation invocation = session.invocation;
  if (!of_molecules) invocation.earlier = nullptr;
  const Subject subject =
      FindSubject({session.table, invocation, session.runner, session.result}, resolved,
                  of_molecules ? resolved.density_scale : 0, /*may_be_sparse=*/of_molecules);
  const RandomnessFinding test = TestChosenPoints(subject, resolved, session.runner);
  PresentRandomness(test, session.result);
  session.result.SetVerdict(RandomnessVerdict(subject, test) + FieldVerdict(subject));
}

void RunClusters(const Session& session, ClustersOptions& resolved) {
  const auto& [table, invocation, runner, result] = session;
  const Subject subject =
      FindSubject(session, resolved, resolved.density_scale, /*may_be_sparse=*/true);
  const PatternStudy& study = subject.study;
  ClusterSettings settings = ClustersOf(subject, resolved);
  if (resolved.simulations > 0)
    settings.test = EnvelopeOf(resolved, resolved.functions, resolved.simulations);
  ClusteringFindings found;
  found.randomness = DecideOnRandomness(study, resolved, runner);
  settings.evidence = EvidenceFor(settings.family, found.randomness);
  found.clusters = FitClusterModel(study, settings, runner);
  if (settings.test && !found.clusters.fit)
    found.clusters.test = TestRandomFit(study, *settings.test, runner);
  found.is_ruled_out = found.clusters.fit && IsRuledOut(found.clusters, std::nullopt);
  ListMembers(study, resolved, found, runner);

  PresentAnswerOfTest(found.randomness, result);
  PresentClusters(subject, found, result);
  PresentUnusedDbscan(resolved, found, result);
  result.SetVerdict(ClusterVerdict(subject, found, result) + FieldVerdict(subject));
}

void RunCompare(const Session& session, CompareOptions& resolved) {
  std::vector<const ClusterModel*> models = ModelsNamed(resolved.models);
  if (models.size() < 2) throw OptionError("models must name at least two different ones");
  if (std::ranges::none_of(models, [](const ClusterModel* m) { return m->smoothness.has_value(); }))
    RefuseOtherForms({.smoothness = resolved.smoothness}, "these models");
  const Subject subject =
      FindSubject(session, resolved, resolved.density_scale, /*may_be_sparse=*/false);
  const PatternStudy& study = subject.study;
  if (study.observed.slab && resolved.models == CompareOptions().models)
    models = ModelsNamed(resolved.models = kModelsInSpace);
  ComparisonSettings settings =
      ComparisonOf(subject, resolved, models, resolved.smoothness, resolved.simulations);
  const RandomnessFinding test = DecideOnRandomness(study, resolved, session.runner);
  settings.evidence = Evidence::kNone;
  for (const ModelFamily& family : settings.families)
    settings.evidence = std::max(settings.evidence, EvidenceFor(family, test));
  std::optional<ModelComparison> comparison;
  if (settings.evidence != Evidence::kNone)
    comparison = CompareFamilies(study, settings, session.runner);
  if (comparison) PresentComparison(study, *comparison, session.result);
  session.result.SetVerdict(ComparisonVerdict(comparison) + FieldVerdict(subject));
}

// A model that the user chose, or whose parameters they fixed, stays.
bool MayBeReplaced(const PatternStudy& study, const AnalyzeOptions& options) {
  return study.of_molecules && options.model == ClusterModelKind::kDoubleThomas &&
         options.contrast == Contrast::kPairsAndJ && !options.cluster_size &&
         !options.molecules_per_cluster && !options.cluster_density &&
         !options.clustered_fraction && !options.count_variation;
}

// How many simulations each part of `analyze` takes.
struct Effort {
  int of_randomness = 0;
  int of_envelopes = 0;  // Those that are only shown, or that test one of the models compared.
  int of_fit = 0;
  bool stops_when_settled = false;
};

// The tests hold their level with any number of simulations, and a whole cell has power to spare.
// Its intervals are so narrow that a tenth more or less of their width is of no matter.
Effort ChooseEffort(const PatternStudy& study, AnalyzeOptions& resolved) {
  constexpr int kSimulations = 499;
  constexpr int kSimulationsOfWholeCell = 99;  // The fewest that give strong evidence.
  constexpr int kFewestOfWholeCell = 39;       // Two of them lie beyond a 95% envelope or interval.
  const bool is_whole_cell = study.IsWholeCell();
  const int simulations =
      resolved.simulations.value_or(is_whole_cell ? kSimulationsOfWholeCell : kSimulations);
  resolved.simulations = simulations;
  if (is_whole_cell && resolved.bootstrap == AnalyzeOptions().bootstrap)
    resolved.bootstrap = kFewestOfWholeCell;
  // Each simulation of the fit is fitted again, but the rank envelope is of no use with few.
  if (resolved.envelope == EnvelopeKind::kRank) return {simulations, simulations, simulations};
  // This goes by the number, so that a run with the options of a result repeats it.
  const bool spares_envelopes = is_whole_cell && simulations == kSimulationsOfWholeCell;
  return {simulations, spares_envelopes ? kFewestOfWholeCell : simulations,
          std::min(simulations, kDecidingSimulations), is_whole_cell};
}

void CompareAndChoose(const Subject& subject, const AnalyzeOptions& options,
                      const ClusterSettings& asked, const Effort& effort, ClusteringFindings& found,
                      Runner& runner) {
  constexpr int kMostSimulationsPerModel = 99;  // As `compare` has by default.
  const bool is_3d = subject.study.observed.slab != nullptr;
  const auto models =
      ModelsNamed(Text(is_3d ? kModelsInSpace : "thomas,matern,thomas-exponential,cauchy", ",",
                       asked.family.kind->name));
  ComparisonSettings settings =
      ComparisonOf(subject, options, models, options.smoothness,
                   std::min(effort.of_envelopes, kMostSimulationsPerModel));
  settings.tests_all_envelopes = false;
  if (effort.stops_when_settled) settings.purpose = TestFor::kDecision;
  settings.evidence = Evidence::kStrong;  // The fit has already stood that test.
  found.comparison = CompareFamilies(subject.study, settings, runner);
  if (!found.comparison) return;
  RecordTestOfFit(found.clusters, *found.comparison);
  if (!IsRuledOut(found.clusters, found.comparison) || !MayBeReplaced(subject.study, options))
    return;
  ClusterModelOptions two{options};
  two.model = ClusterModelKind::kTwoPopulations;
  std::optional<ModelFamily> last_resort;
  if (!is_3d) last_resort = FamilyOf(subject, two);
  if (std::optional<ClusterFinding> other =
          FindReplacement(subject.study, asked, *found.comparison, last_resort, runner))
    found.replaced = std::exchange(found.clusters, *std::move(other));
}

ClusteringFindings FindAll(const Subject& subject, const AnalyzeOptions& options,
                           const Effort& effort, Runner& runner) {
  const PatternStudy& study = subject.study;
  ClusterSettings settings = ClustersOf(subject, options);
  ClusteringFindings found;
  found.randomness =
      TestRandomness(study, EnvelopeOf(options, options.functions, effort.of_randomness),
                     effort.of_envelopes, runner);
  settings.evidence = EvidenceFor(settings.family, found.randomness);
  settings.test = EnvelopeOf(options, "g,J", effort.of_fit);
  settings.stops_if_close = effort.stops_when_settled;
  found.clusters = FitClusterModel(study, settings, runner);
  found.was_compared = !options.skip_comparison &&
                       found.clusters.structure == Structure::kClusters &&
                       !settings.family.traits().repels;
  if (found.was_compared) CompareAndChoose(subject, options, settings, effort, found, runner);
  found.is_ruled_out = IsRuledOut(found.clusters, found.comparison);
  ListMembers(study, options, found, runner);
  return found;
}

void RunAnalyze(const Session& session, AnalyzeOptions& resolved) {
  const auto& [table, invocation, runner, result] = session;
  const Subject subject =
      FindSubject(session, resolved, resolved.density_scale, /*may_be_sparse=*/true);
  const Effort effort = ChooseEffort(subject.study, resolved);
  const ClusteringFindings found = FindAll(subject, resolved, effort, runner);

  PresentRandomness(found.randomness, result);
  PresentClusters(subject, found, result);
  PresentUnusedDbscan(resolved, found, result);
  if (found.comparison) PresentComparison(subject.study, *found.comparison, result);
  // The report draws the rows, whether or not they were linked.
  if (!subject.linking) result.Add("localizations", Table(table.table().columns()));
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
       .summary = "Fit a cluster model: diameter, molecules per cluster and density.",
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
