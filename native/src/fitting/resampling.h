#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "fitting/contrast_fit.h"
#include "summary/envelope.h"
#include "summary/summary_functions.h"
#include "unblink/base/error.h"

namespace unblink {

// Draws a pattern under some model. It is called from several threads at once.
using PatternSource = std::function<Pattern(Random&)>;

// A source of random places, which may be called from several threads at once. Its arguments must
// outlive it. `density` is null if that is even.
std::function<Point(Random&)> RandomPlaces(const Region& region, const DensityMap* density);

// The data, and what is needed to treat simulations as they were treated.
struct Experiment {
  const Pattern& pattern;
  const ObservedRegion& observed;
  LagRange lags;
  std::uint64_t seed = 0;
  Runner& runner;

  // The same points, with the same frames and depths, each at a random place of the observed
  // density.
  PatternSource RandomPoints() const;
  // Points from a model. If the data have frames, each gets one of theirs.
  PatternSource PointsOf(const PointModel& model) const;
};

// A simulation can by chance hold too few points to fit.
template <class Work>
auto UnlessItFails(const Pattern& pattern, const Work& work) -> std::optional<decltype(work())> {
  try {
    if (pattern.points.size() >= 2) return work();
  } catch (const NumericalError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

// One function's part of a global envelope test.
struct EnvelopeBand {
  Eigen::ArrayXd radii;
  Eigen::ArrayXd observed;
  Eigen::ArrayXd mean;  // Of the simulations.
  Eigen::ArrayXd low;
  Eigen::ArrayXd high;
};
struct EnvelopeTest {
  std::vector<EnvelopeBand> bands;
  double p_value = 1;
  double lowest_p_value = 1;  // As in Envelope.
};

// All `functions` of a pattern, joined end to end.
Eigen::ArrayXd JoinedCurves(const Pattern& pattern, const Experiment& data,
                            std::span<const SummaryFunction> functions,
                            const SummarySettings& settings);

// Ranks the first column of such curves among the others. Throws NumericalError if none can be.
EnvelopeTest RankCurves(const Eigen::ArrayXXd& curves, std::span<const SummaryFunction> functions,
                        const SummarySettings& settings, CurveOrder order);

// Tests all `functions` together. Their radii must be equally many, so that each has an equal say.
EnvelopeTest TestEnvelope(const Experiment& data, const PatternSource& source,
                          std::span<const SummaryFunction> functions,
                          const SummarySettings& settings, CurveOrder order, int simulations);

}  // namespace unblink
