#include "fitting/resampling.h"

#include <algorithm>

#include "fitting/axial_fit.h"
#include "models/slab_clusters.h"
#include "unblink/base/error.h"

namespace unblink {

std::function<Point(Random&)> RandomPlaces(const Region& region, const DensityMap* density) {
  return [&region, density, cover = RegionCover(region, 0)](Random& random) {
    for (;;) {
      const Point place = cover.DrawInside(region, random);
      if (IsKept(density, place, random)) return place;
    }
  };
}

PatternSource Experiment::RandomPoints() const {
  return [this, place = RandomPlaces(observed.region(), observed.density())](Random& random) {
    Pattern drawn = pattern;
    for (Point& point : drawn.points) point = place(random);
    return drawn;
  };
}

PatternSource Experiment::PointsOf(const PointModel& model) const {
  PatternSource places;
  if (const std::optional<DepthView>& depth = observed.depth()) {
    // A fit to the pairs alone has no height yet.
    places = [this, &slab = depth->slab(),
              full = model.size_z > 0 ? model
                                      : AxialPairs(pattern, observed, lags, model, runner).Fit()](
                 Random& random) {
      PointsInSlab drawn =
          DrawInSlab(full, observed.region(), slab, pattern.depth_errors, random, runner);
      return Pattern{.points = std::move(drawn.points),
                     .depths = std::move(drawn.depths),
                     .depth_errors = std::move(drawn.depth_errors)};
    };
  } else {
    places = [this, simulator = PointSimulator(model, observed.region())](Random& random) {
      return Pattern{simulator.Draw(random, runner)};
    };
  }
  return [this, places](Random& random) {
    Pattern drawn = places(random);
    if (pattern.frames.empty()) return drawn;
    drawn.frames.resize(drawn.points.size());
    for (Frame& frame : drawn.frames) frame = AnyOf(pattern.frames, random);
    return drawn;
  };
}

Eigen::ArrayXd JoinedCurves(const Pattern& pattern, const Experiment& data,
                            std::span<const SummaryFunction> functions,
                            const SummarySettings& settings) {
  const Eigen::Index length = settings.radii.steps + 1;
  Eigen::ArrayXd joined(length * std::ssize(functions));
  Summarizer summarizer(pattern, data.observed, settings, data.runner);
  for (Eigen::Index row = 0; const SummaryFunction function : functions) {
    joined.segment(row, length) = summarizer.Estimate(function);
    row += length;
  }
  return joined;
}

EnvelopeTest RankCurves(const Eigen::ArrayXXd& curves, std::span<const SummaryFunction> functions,
                        const SummarySettings& settings, CurveOrder order) {
  if (curves.isNaN().rowwise().any().all()) {
    throw NumericalError(
        "the test failed: some simulations hold too few points for these functions");
  }
  const Eigen::Index length = settings.radii.steps + 1;
  const Envelope envelope = GlobalEnvelope(curves, order);
  EnvelopeTest test{{}, envelope.p_value, envelope.lowest_p_value};
  for (Eigen::Index row = 0; const SummaryFunction function : functions) {
    test.bands.push_back({settings.RadiiOf(function).values(), curves.col(0).segment(row, length),
                          curves.block(row, 1, length, curves.cols() - 1).rowwise().mean(),
                          envelope.low.segment(row, length), envelope.high.segment(row, length)});
    row += length;
  }
  return test;
}

EnvelopeTest TestEnvelope(const Experiment& data, const PatternSource& source,
                          std::span<const SummaryFunction> functions,
                          const SummarySettings& settings, CurveOrder order, int simulations) {
  Eigen::ArrayXXd curves((settings.radii.steps + 1) * std::ssize(functions), simulations + 1);
  data.runner.RunStage("Simulating", curves.cols(), [&](std::size_t i) {
    Random random = RandomStream(data.seed, Stream::kEnvelope, {i});
    curves.col(static_cast<Eigen::Index>(i)) =
        JoinedCurves(i == 0 ? data.pattern : source(random), data, functions, settings);
  });
  return RankCurves(curves, functions, settings, order);
}

}  // namespace unblink
