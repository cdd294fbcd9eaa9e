#include "stages/summary_curves.h"

namespace unblink {

SummaryFinding EstimateSummaries(const ObservedPattern& points, const SummaryRequest& request,
                                 Runner& runner) {
  constexpr Eigen::Index kSteps = 512;  // As in spatstat.
  SummaryFinding finding{points.Settings(kSteps, request.bandwidth)};
  SummarySettings& settings = finding.settings;
  if (request.has_max_r) settings.nearest_radii = settings.radii;
  settings.weight = request.weight;
  settings.border_k = request.border_k;
  settings.discount = request.discount;
  settings.mark_lag = request.mark_lag.value_or(settings.mark_lag);
  if (request.density_scale && *request.density_scale > 0)
    settings.smoother = points.Smoother(*request.density_scale, runner);
  points.RequireFramesFor(request.functions);

  ObservedRegion observed(points.region, settings.radii.longest + settings.bandwidth,
                          points.pattern.points.size(), ObservedRegion::Effort::kOneEstimate,
                          runner);
  if (points.slab) observed.SetDepthView(DepthView(*points.slab));
  Summarizer summarizer(points.pattern, observed, settings, runner);
  for (const SummaryFunction function : request.functions) {
    runner.Report(static_cast<double>(finding.curves.size()) /
                  static_cast<double>(request.functions.size()));
    finding.curves.push_back(
        {function, summarizer.Estimate(function), summarizer.OfRandom(function)});
  }
  return finding;
}

}  // namespace unblink
