#include "unblink/analysis/summary.h"

#include <algorithm>

#include "analysis/run_analysis.h"
#include "analysis/summary_curves.h"
#include "base/text.h"

namespace unblink {
namespace {

using enum SummaryFunction;

const char* CorrectionName(SummaryFunction function, const SummarySettings& settings) {
  const bool of_pairs = &settings.RadiiOf(function) == &settings.radii;
  if (!of_pairs || (settings.border_k && (function == kK || function == kL))) return "border";
  return settings.weight == PairWeight::kIsotropic ? "isotropic" : "translation";
}

void AddSummaries(const Quantities& quantities, SummaryOptions& options, Result& result,
                  Runner& runner) {
  runner.BeginStage("Summarizing");
  const Selection selection =
      SelectRows(quantities, options, RowUse::kPositions, result.warnings, runner);
  const Field field =
      ChooseField(quantities, PatternOf(quantities, selection.recording),
                  {selection.region, options.whole_field, options.max_r, 10, "row"}, result);
  if (const auto noise = selection.NoiseFraction(quantities, field.region.area(), field.count())) {
    result.estimates.push_back(MakeEstimate("noise_fraction", "Share that is background", noise));
  }

  SummarySettings settings = field.Settings(512, options.bandwidth);
  if (options.max_r) settings.nearest_radii = settings.radii;
  if (options.correction == EdgeCorrection::kIsotropic) settings.weight = PairWeight::kIsotropic;
  settings.border_k = options.correction == EdgeCorrection::kBorder;
  settings.discount = options.discount;
  if (options.density_scale) settings.smoother = field.Smoother(*options.density_scale, runner);
  const Clock clock(options.frame_rate);
  if (options.time_lag)
    settings.mark_lag = static_cast<Frame>(
        std::min<double>(*options.time_lag / clock.Time(1) + 1e-6, kLargestFrame - 1));
  const ObservedRegion observed(field.region, field.longest + settings.bandwidth,
                                field.pattern.points.size(), ObservedRegion::Effort::kOneEstimate,
                                runner);
  Summarizer summarizer(field.pattern, observed, settings, runner);
  const std::vector<SummaryFunction> functions = ParseFunctions(options.functions, field.pattern);
  for (const SummaryFunction function : functions) {
    runner.Report(static_cast<double>(result.curves.size()) /
                  static_cast<double>(functions.size()));
    const Eigen::ArrayXd radii = settings.RadiiOf(function).values();
    Curve curve = CurveFor(function);
    curve.title += Text(settings.smoother ? " (inhomogeneous, " : " (",
                        CorrectionName(function, settings), " correction)");
    curve.table = Table({ColumnOf("r", radii), ColumnOf("estimate", summarizer.Estimate(function)),
                         ColumnOf("theory", summarizer.OfRandom(function))});
    result.curves.push_back(std::move(curve));
  }
  if (!field.pattern.frames.empty() && !FirstMergedRow(quantities)) {
    result.warnings.emplace_back(
        "These curves are of the rows as they are, so blinking shows in them as clustering. To ask "
        "about the molecules, use analyze, or summarize the table of molecules.");
  }

  options.bandwidth = settings.bandwidth;
  options.time_lag = clock.Time(settings.mark_lag);
}

}  // namespace

Result Summarize(const Table& table, const SummaryOptions& options,
                 const ProgressCallback& progress) {
  return RunAnalysis("summary", table, options, progress, AddSummaries);
}

}  // namespace unblink
