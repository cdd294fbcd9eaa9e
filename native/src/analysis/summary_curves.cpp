#include "analysis/summary_curves.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {

using enum SummaryFunction;

std::vector<SummaryFunction> ParseFunctions(std::string_view names, const Pattern& pattern) {
  std::vector<SummaryFunction> functions;
  for (const std::string_view name : Items(names)) {
    const auto function = static_cast<SummaryFunction>(std::ranges::find(kSummaryNames, name) -
                                                       kSummaryNames.begin());
    if (function == kMark && pattern.frames.empty()) {
      throw DataError("the mark correlation is of frame times, and these points have no frames");
    }
    if (std::ranges::count(functions, function) == 0) functions.push_back(function);
  }
  return functions;
}

Curve CurveFor(SummaryFunction function) {
  constexpr std::array<std::array<const char*, 3>, kSummaryNames.size()> kTexts = {{
      {"K", "Ripley's K", "K(r) (nm²)"},
      {"L", "L function", "L(r) (nm)"},
      {"g", "Pair correlation", "g(r)"},
      {"F", "Empty space", "F(r)"},
      // On Windows and macOS, G.csv would be the same file as g.csv.
      {"G_nearest", "Nearest neighbours", "G(r)"},
      {"J", "J function", "J(r)"},
      {"mark", "Mark correlation of times", "Close in time, relative to chance"},
      {"A", "A function", "A(r)"},
  }};
  const auto& [name, title, y_label] = kTexts[static_cast<std::size_t>(function)];
  return {name, title, "Distance r (nm)", y_label};
}

EnvelopeOutcome AddEnvelopes(const Field& field, LagRange lags,
                             const std::function<PatternSource(const Experiment&)>& make_source,
                             const EnvelopeRequest& request, int seed, Result& result,
                             Runner& runner) {
  constexpr int kFewestSimulations = 19;
  if (request.simulations < kFewestSimulations) {
    throw OptionError(Text("simulations is ", request.simulations,
                           "; a 95% envelope needs at least ", kFewestSimulations));
  }
  const std::vector<SummaryFunction> functions = ParseFunctions(request.functions, field.pattern);
  SummarySettings settings = field.Settings(50);
  settings.lags = lags;
  settings.smoother = request.smoother;
  const ObservedRegion observed(field.region, field.longest + settings.bandwidth,
                                field.pattern.points.size(), ObservedRegion::Effort::kManyEstimates,
                                runner);
  const Experiment data{field.pattern, observed, lags, static_cast<std::uint64_t>(seed), runner};
  const CurveOrder order =
      request.kind == EnvelopeKind::kRank ? CurveOrder::kRank : CurveOrder::kExtremeRankLength;
  const EnvelopeTest test =
      TestEnvelope(data, make_source(data), functions, settings, order, request.simulations);

  EnvelopeOutcome outcome{test.p_value};
  for (std::size_t i = 0; i < functions.size(); ++i) {
    const EnvelopeBand& band = test.bands[i];
    const bool above = (band.observed > band.high).any();
    const bool below = (band.observed < band.low).any();
    const bool falls_with_clustering =
        functions[i] == kF || functions[i] == kJ || functions[i] == kA;
    outcome.more_clustered = outcome.more_clustered || (falls_with_clustering ? below : above);
    outcome.more_regular = outcome.more_regular || (falls_with_clustering ? above : below);

    Curve curve = CurveFor(functions[i]);
    curve.name.insert(0, request.prefix);
    curve.title += " against " + request.null_name;
    // K and L rise so steeply that their bands would not show.
    Eigen::ArrayXd trend = Eigen::ArrayXd::Zero(band.radii.size());
    if (functions[i] == kK || functions[i] == kL) {
      trend = functions[i] == kK ? (std::numbers::pi * band.radii.square()).eval() : band.radii;
      curve.y_label = functions[i] == kK ? "K(r) − πr² (nm²)" : "L(r) − r (nm)";
    }
    curve.table = Table({ColumnOf("r", band.radii), ColumnOf("estimate", band.observed - trend),
                         ColumnOf("theory", band.mean - trend), ColumnOf("low", band.low - trend),
                         ColumnOf("high", band.high - trend)});
    result.curves.push_back(std::move(curve));
  }
  if (order == CurveOrder::kRank && request.simulations < 1999) {
    result.warnings.emplace_back(
        "With fewer than about 2000 simulations, the rank envelope has many ties and seldom "
        "rejects. Use more, or the envelope erl.");
  }
  return outcome;
}

}  // namespace unblink
