#include "stages/columnar/column_models.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "columnar/line_clusters.h"

namespace unblink::columnar {
namespace {

// A judgement: these take most of the time, and so many give a standard error to about 10%.
constexpr std::size_t kMostFieldRefits = 39;

struct Work {
  const PatternStudy& study;
  const Volume& volume;
  const Basis& basis;
  const JointEnvelope& envelope;
  const ModelSettings& settings;
  Runner& runner;

  const Pattern& data() const { return study.observed.pattern; }
  std::size_t simulations() const { return static_cast<std::size_t>(settings.simulations); }
};

// A few lines can by chance all miss the volume.
Pattern DrawEnough(const Work& work, const PointModel& section, Random& random) {
  constexpr int kMostDraws = 100;
  for (int draw = 0; draw < kMostDraws; ++draw) {
    Pattern pattern = DrawLineClusters(section, work.basis, work.volume, random, work.runner);
    if (2 * pattern.points.size() < kFewestToFit) continue;
    if (!work.data().frames.empty()) pattern.frames.resize(pattern.points.size());
    for (Frame& frame : pattern.frames) frame = AnyOf(work.data().frames, random);
    return pattern;
  }
  throw NumericalError("the fitted columns are so few that their simulations are nearly empty");
}

// Gives the simulations, which serve for the intervals and for the test alike.
std::vector<Pattern> SimulateLines(const Work& work, const Projection& projection,
                                   const LineFits& fits, std::size_t kind, LineModel& model) {
  const auto lead_of_other = [&](const LineFits& both) {
    return both[kind].contrast - both[1 - kind].contrast;
  };
  std::vector<Pattern> patterns(work.simulations());
  std::vector<LineFits> refits(patterns.size());
  std::vector<Eigen::ArrayXd> curves(patterns.size());
  work.runner.RunStage("Simulating columns", patterns.size(), [&](std::size_t i) {
    Random random = RandomStream(work.settings.seed, Stream::kColumnBootstrap, {kind, i});
    patterns[i] = DrawEnough(work, fits[kind].section, random);
    refits[i] = FitLines(patterns[i], projection, work.settings.share, work.runner);
    if (!work.settings.only_lines) curves[i] = work.envelope.CurvesOf(patterns[i]);
  });
  model.fit = fits[kind];
  double as_large = 1;
  for (const LineFits& both : refits) {
    model.refits.push_back(both[kind].section);
    if (lead_of_other(both) >= lead_of_other(fits)) ++as_large;
  }
  if (lead_of_other(fits) > 0)
    model.pairs_p_value = as_large / static_cast<double>(refits.size() + 1);
  if (!work.settings.only_lines) model.test = work.envelope.Test(curves);
  return patterns;
}

std::vector<FieldModel> FitFields(const Work& work, const PointModel& section,
                                  const std::vector<Pattern>& of_lines) {
  // Judgements. In the paper's samples the regions reach 0.6 mean spacings or 3.7 sizes across,
  // and one spacing along the axis.
  constexpr double kWidestInSizes = 6;
  constexpr double kLongestInSpacings = 1.5;
  const double spacing = MeanSpacing(work.study, work.volume);
  const double radius = std::min(spacing, kWidestInSizes * section.shape.size);
  const double reach =
      std::min(kLongestInSpacings * spacing, work.volume.Room(work.basis.axis) / 4);
  const auto likelihood_of = [&](const Pattern& pattern) {
    return PseudoLikelihood(pattern, work.volume, work.basis, radius, reach, work.runner);
  };
  const PseudoLikelihood of_data = likelihood_of(work.data());
  std::vector<FieldModel> models(static_cast<std::size_t>(FieldShape::kTwoCylinders) + 1);
  work.runner.RunStage("Fitting the spacing in columns", models.size(), [&](std::size_t shape) {
    models[shape].fit = of_data.Fit(static_cast<FieldShape>(shape), work.runner);
  });
  models.back().refits.resize(std::min(of_lines.size(), kMostFieldRefits));
  for (FieldModel& model : models) {
    const MarkovField& field = model.fit.field;
    std::vector<Eigen::ArrayXd> curves(of_lines.size());
    work.runner.RunStage("Testing the spacing in columns", curves.size(), [&](std::size_t i) {
      Random random = RandomStream(work.settings.seed, Stream::kColumnModelTest,
                                   {static_cast<std::uint64_t>(field.shape), i});
      Pattern pattern = of_lines[i];
      Arrange(field, work.basis, work.volume, pattern, random, work.runner);
      curves[i] = work.envelope.CurvesOf(pattern);
      if (i < model.refits.size())
        model.refits[i] = likelihood_of(pattern).Fit(field.shape, work.runner).field;
    });
    model.test = work.envelope.Test(curves);
  }
  return models;
}

}  // namespace

ColumnModels FitColumnModels(const PatternStudy& study, const Volume& volume, const Basis& basis,
                             double longest, const JointEnvelope& envelope,
                             const ModelSettings& settings, Runner& runner) {
  const Work work{study, volume, basis, envelope, settings, runner};
  runner.BeginStage("Fitting columns");
  const Projection projection(volume, basis, longest, study.lags, runner);
  const LineFits fits = FitLines(work.data(), projection, settings.share, runner);
  ColumnModels models{projection.Pairs(work.data(), runner)};
  std::array<std::vector<Pattern>, 2> patterns;
  for (std::size_t kind = 0; kind < fits.size(); ++kind)
    patterns[kind] = SimulateLines(work, projection, fits, kind, models.lines[kind]);
  if (settings.only_lines) return models;
  const LineModel& closer = models.closer();
  models.fields = FitFields(work, closer.fit.section, patterns[&closer - models.lines.data()]);
  return models;
}

}  // namespace unblink::columnar
