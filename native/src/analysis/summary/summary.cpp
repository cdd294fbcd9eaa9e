#include <algorithm>
#include <cstddef>
#include <optional>

#include "analysis/common/entry.h"
#include "analysis/common/selection_presenter.h"
#include "analysis/summary/declarations.h"
#include "analysis/summary/depth_presenter.h"
#include "analysis/summary/functions.h"
#include "analysis/summary/region_presenter.h"
#include "data/table_rows.h"
#include "results/columns.h"
#include "stages/pattern_study.h"
#include "stages/summary_curves.h"

namespace unblink {
namespace {

SummaryRequest RequestOf(const SummaryOptions& options, const Clock& clock) {
  SummaryRequest request{.functions = ParseFunctions(options.functions),
                         .has_max_r = options.max_r.has_value(),
                         .weight = options.correction == EdgeCorrection::kIsotropic
                                       ? PairWeight::kIsotropic
                                       : PairWeight::kTranslation,
                         .border_k = options.correction == EdgeCorrection::kBorder,
                         .bandwidth = options.bandwidth,
                         .discount = options.discount,
                         .density_scale = options.density_scale};
  if (options.time_lag) {
    request.mark_lag = static_cast<Frame>(
        std::min<double>(*options.time_lag / clock.Time(1) + 1e-6, kLargestFrame - 1));
  }
  return request;
}

void RunSummary(const Session& session, SummaryOptions& resolved) {
  constexpr std::size_t kFewestRows = 10;  // A judgement: curves of fewer are only steps.
  const auto& [table, invocation, runner, result] = session;
  const Clock clock(resolved.frame_rate);
  const DepthRequest depth =
      DepthRequestOf(table, resolved.dimensions, resolved.z_range, resolved.density_scale);
  if (depth.is_3d && resolved.correction != EdgeCorrection::kTranslation)
    throw OptionError("correction must be translation in 3D. F, G, J and A always take border");
  runner.BeginStage("Summarizing");
  const Selection selection = SelectRows(table, SelectionOf(resolved), RowUse::kPositions, runner);
  const ObservedPattern observed = ObservePattern(
      table, PatternOfRows(table, selection), selection.region,
      {resolved.whole_field, resolved.max_r, 0, depth}, {kFewestRows, "row"}, runner);
  const auto background =
      FindBackground(table, selection, std::nullopt, observed.region.area(), observed.count());
  const SummaryFinding found = EstimateSummaries(observed, RequestOf(resolved, clock), runner);

  if (!observed.slab) resolved.dimensions = 2;
  PresentSelection(table, selection, result);
  PresentRegion(observed, "row", result);
  if (background)
    result.Add(MakeEstimate("noise_fraction", background->fraction, background->origin));
  for (const SummaryCurve& curve : found.curves) {
    const Eigen::ArrayXd radii = found.settings.RadiiOf(curve.function).values();
    result.Add(CurveOfSummary(curve.function, resolved,
                              CurveOverDistance(radii, curve.estimate, curve.of_random)));
  }
  if (!observed.pattern.frames.empty() && !FirstMergedRow(table)) {
    result.Flag(
        "raw_rows",
        "These curves are of the rows as they are, so blinking shows in them as clustering. To ask "
        "about the molecules, use analyze, or summarize the table of molecules.");
  }
  resolved.bandwidth = found.settings.bandwidth;
  resolved.time_lag = clock.Time(found.settings.mark_lag);
}

}  // namespace

Result Summarize(const Table& table, const SummaryOptions& options,
                 const ProgressCallback& progress) {
  return RunAnalysis("summary", RunSummary, table, options, {progress});
}

CatalogueEntry SummaryEntry() {
  return TableEntry(
      {.name = "summary",
       .summary = "Estimate K, L, g, F, G, J, A or the mark correlation.",
       .table_help = "Points with x and y.",
       .result_help =
           R"(Returns a curve for each, of the rows as they are. That of G is named "G_nearest".)",
       .traits = {.subject = Group::kRandomness}},
      RunSummary);
}

}  // namespace unblink
