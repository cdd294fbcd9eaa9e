#include "analysis/blinking/trace_curves.h"

#include <algorithm>
#include <vector>

#include "data/lag_bins.h"
#include "results/columns.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Values = std::vector<Frame>;

struct TraceValues {
  Values blinks;
  Values lit;
  Values dark;
};

TraceValues ValuesOf(const TraceSet& set) {
  TraceValues values;
  for (const Trace& trace : set.traces) {
    values.blinks.push_back(static_cast<Frame>(trace.size()));
    for (std::size_t i = 0; i < trace.size(); ++i) {
      values.lit.push_back(trace[i].length());
      if (i > 0) values.dark.push_back(trace[i].first - trace[i - 1].last - 1);
    }
  }
  for (Values* own : {&values.blinks, &values.lit, &values.dark}) SortFrames(*own);
  return values;
}

ArrayXd ShareFrom(const Values& sorted, const ArrayXd& least) {
  return least.unaryExpr([&](double value) {
    return static_cast<double>(sorted.end() - std::ranges::lower_bound(sorted, value)) /
           static_cast<double>(std::max<std::size_t>(sorted.size(), 1));
  });
}

// Of the share from each count on, given those with each count from 1.
ArrayXd ShareFrom(const ArrayXd& counts, Eigen::Index length) {
  return ArrayXd::NullaryExpr(
             length,
             [&](Eigen::Index first) {
               return first == 0 ? 1 : 1 - counts.head(std::min(first, counts.size())).sum();
             })
      .max(0.0);
}

ArrayXd SharesOf(const std::vector<double>& counts) {
  const Eigen::Map<const ArrayXd> all(counts.data(), std::ssize(counts));
  return all / all.sum();
}

}  // namespace

void PresentTraceCurves(const TraceSet& observed, const TraceSet& model, const Clock& clock,
                        ResultBuilder& result) {
  constexpr double kStepGrowth = 1.15;  // Enough points for a smooth line.
  const TraceValues seen = ValuesOf(observed);
  const TraceValues fitted = ValuesOf(model);
  const auto add = [&](CurveName name, const char* axis, Values TraceValues::* part, double unit) {
    if ((seen.*part).empty()) return;
    const LagBins steps((seen.*part).back(), kStepGrowth);
    const ArrayXd least = ArrayXd::NullaryExpr(
        steps.size(), [&](Eigen::Index step) { return static_cast<double>(steps.first(step)); });
    result.Add(MakeCurve(
        name,
        Table({ColumnOf(axis, least * unit), ColumnOf("estimate", ShareFrom(seen.*part, least)),
               ColumnOf("theory", ShareFrom(fitted.*part, least))}),
        clock));
  };
  add("blink_counts", "blinks", &TraceValues::blinks, 1);
  add("lit_times", "time", &TraceValues::lit, clock.Time(1));
  add("dark_times", "time", &TraceValues::dark, clock.Time(1));
}

void PresentSiteCurve(const SiteCount& sites, const Control& control, ResultBuilder& result) {
  if (!sites.oligomers) return;
  const ArrayXd seen = SharesOf(CountBursts(sites.draws));
  const Eigen::Index length = seen.size();
  // A logarithmic axis has no place for what is left by rounding.
  const auto column = [&](const char* name, const ArrayXd& shares) {
    const ArrayXd from = ShareFrom(shares, length);
    return ColumnOf(name, (from > 1e-9).select(from, std::numeric_limits<double>::quiet_NaN()));
  };
  result.Add(MakeCurve(
      "site_counts",
      Table({ColumnOf("bursts", ArrayXd::LinSpaced(length, 1, static_cast<double>(length))),
             column("estimate", seen), column("theory", sites.oligomers->fitted),
             column("control", SharesOf(control.burst_counts))})));
}

}  // namespace unblink
