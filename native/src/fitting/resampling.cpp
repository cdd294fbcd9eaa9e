#include "fitting/resampling.h"

#include <algorithm>

#include "unblink/base/error.h"

namespace unblink {
namespace {

enum Stream : std::uint8_t { kComparison = 101, kBootstrap, kEnvelope };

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

}  // namespace

PatternSource Experiment::RandomPoints() const {
  return [this, cover = RegionCover(observed.region(), 0)](Random& random) {
    Pattern drawn = pattern;
    for (Point& point : drawn.points) point = cover.DrawInside(observed.region(), random);
    return drawn;
  };
}

PatternSource Experiment::UnevenPoints(const DensitySmoother& smoother) const {
  const Eigen::ArrayXXd map = smoother.Map(pattern.points);
  double densest = 0;
  for (const Point& point : pattern.points)
    densest = std::max(densest, 1.2 * smoother.At(map, point));
  return
      [this, &smoother, map, densest, cover = RegionCover(observed.region(), 0)](Random& random) {
        Pattern drawn = pattern;
        for (Point& point : drawn.points) {
          do {
            point = cover.DrawInside(observed.region(), random);
          } while (densest * Uniform(random) > smoother.At(map, point));
        }
        return drawn;
      };
}

PatternSource Experiment::PointsOf(const PointModel& model) const {
  return [this, simulator = PointSimulator(model, observed.region())](Random& random) {
    Pattern drawn{simulator.Draw(random, runner)};
    if (pattern.frames.empty()) return drawn;
    drawn.frames.resize(drawn.points.size());
    for (Frame& frame : drawn.frames) frame = pattern.frames[random() % pattern.frames.size()];
    return drawn;
  };
}

double ChanceOfImprovement(const Experiment& data, const ModelFamily& rival,
                           const std::optional<NullModel>& null) {
  constexpr std::size_t kFirstBatch = 19;
  constexpr std::size_t kSimulations = 99;
  const ContrastFitter plain(data.pattern, data.observed, data.lags, data.runner);
  const PatternSource source = null ? data.PointsOf(null->model) : data.RandomPoints();
  const Eigen::MatrixXd whitening = null ? plain.rings().Whitening(null->model) : Eigen::MatrixXd();
  const auto gain = [&](const ContrastFitter& fitter) {
    return (null ? fitter.FitPairs(null->family, whitening).contrast : fitter.ContrastOfRandom()) -
           fitter.FitPairs(rival, whitening).contrast;
  };
  const double observed = gain(plain);
  // Among gains of next to nothing, the order is an accident of the optimiser.
  if (observed < 1) return 1;

  std::vector<double> gains(kSimulations);
  const auto chance_after = [&](std::size_t begin, std::size_t end) {
    data.runner.RunStage("Looking for clusters", end - begin, [&](std::size_t i) {
      Random random = RandomStream({data.seed, kComparison, begin + i});
      const Pattern drawn = source(random);
      gains[begin + i] = UnlessItFails(drawn, [&] {
                           return gain({drawn, data.observed, data.lags, data.runner});
                         }).value_or(0);
    });
    const auto as_large =
        std::ranges::count_if(std::span(gains).first(end), [&](double g) { return g >= observed; });
    return static_cast<double>(1 + as_large) / static_cast<double>(1 + end);
  };
  // Most cases are plain after a few simulations.
  const double early = chance_after(0, kFirstBatch);
  if (early > 0.5) return early;
  if (observed > std::max(4 * std::ranges::max(gains), 40.0)) return 0.01;
  return chance_after(kFirstBatch, kSimulations);
}

std::vector<PointModel> Bootstrap(const Experiment& data, const ModelFamily& family,
                                  const PointModel& model, int count) {
  const PatternSource source = data.PointsOf(model);
  std::vector<std::optional<PointModel>> attempts(count);
  data.runner.RunStage("Bootstrap", attempts.size(), [&](std::size_t i) {
    Random random = RandomStream({data.seed, kBootstrap, i});
    const Pattern drawn = source(random);
    attempts[i] = UnlessItFails(drawn, [&] {
      return ContrastFitter(drawn, data.observed, data.lags, data.runner).Fit(family);
    });
  });
  std::vector<PointModel> refits;
  for (const auto& attempt : attempts) {
    if (attempt) refits.push_back(*attempt);
  }
  return refits;
}

EnvelopeTest TestEnvelope(const Experiment& data, const PatternSource& source,
                          std::span<const SummaryFunction> functions,
                          const SummarySettings& settings, CurveOrder order, int simulations) {
  const Eigen::Index length = settings.radii.steps + 1;
  Eigen::ArrayXXd curves(length * std::ssize(functions), simulations + 1);
  data.runner.RunStage("Simulating", curves.cols(), [&](std::size_t i) {
    Random random = RandomStream({data.seed, kEnvelope, i});
    const Pattern pattern = i == 0 ? data.pattern : source(random);
    Summarizer summarizer(pattern, data.observed, settings, data.runner);
    for (Eigen::Index row = 0; const SummaryFunction function : functions) {
      curves.col(static_cast<Eigen::Index>(i)).segment(row, length) = summarizer.Estimate(function);
      row += length;
    }
  });
  if (curves.isNaN().rowwise().any().all()) {
    throw NumericalError(
        "the test failed: some simulations hold too few points for these functions");
  }

  const Envelope envelope = GlobalEnvelope(curves, order);
  EnvelopeTest test{{}, envelope.p_value};
  for (Eigen::Index row = 0; const SummaryFunction function : functions) {
    test.bands.push_back({settings.RadiiOf(function).values(), curves.col(0).segment(row, length),
                          curves.block(row, 1, length, simulations).rowwise().mean(),
                          envelope.low.segment(row, length), envelope.high.segment(row, length)});
    row += length;
  }
  return test;
}

}  // namespace unblink
