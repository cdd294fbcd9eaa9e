#include "stages/columnar/column_study.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace unblink::columnar {
namespace {

// Of the points, along z. Empty if it is not known.
std::optional<double> AxialError(const Pattern& pattern) {
  std::vector<double> known = pattern.depth_errors;
  std::erase_if(known, [](double error) { return !std::isfinite(error); });
  if (known.empty()) return std::nullopt;
  return std::sqrt(Eigen::Map<Eigen::ArrayXd>(known.data(), std::ssize(known)).square().mean());
}

double Stretch(const PatternStudy& study) {
  // Judgements. Astigmatism makes the error in z two to three times that in x. Where it is known to
  // be more, its estimate or the scale of z may still be off by a fifth.
  constexpr double kUsualStretch = 3;
  constexpr double kMargin = 1.2;
  const std::optional<double> axial = AxialError(study.observed.pattern);
  if (!axial || !study.precision) return kUsualStretch;
  return std::max(kUsualStretch, kMargin * *axial / *study.precision);
}

// The root mean square over the two directions across the axis.
double ErrorAcross(const PatternStudy& study, const Basis& basis) {
  const double lateral = study.precision.value_or(0);
  const double axial = AxialError(study.observed.pattern).value_or(lateral);
  return std::sqrt(
      std::lerp(lateral * lateral, axial * axial, basis.second.z * basis.second.z / 2));
}

EnvelopeTest TestRandom(const Pattern& data, const Volume& volume, const JointEnvelope& envelope,
                        const ColumnSettings& settings, Runner& runner) {
  std::vector<Eigen::ArrayXd> curves(settings.simulations);
  runner.RunStage("Simulating", curves.size(), [&](std::size_t i) {
    Random random = RandomStream(settings.seed, Stream::kColumnTest, {2, i});
    Pattern pattern = volume.DrawRandom(data.points.size(), random);
    pattern.frames = data.frames;
    curves[i] = envelope.CurvesOf(pattern);
  });
  return envelope.Test(curves);
}

}  // namespace

ColumnFinding StudyColumns(const PatternStudy& study, const ColumnSettings& settings,
                           Runner& runner) {
  constexpr std::size_t kCovariances = 4096;  // As many as serve other estimates.
  // A judgement: sparse points are followed this many mean spacings across, where there is room.
  constexpr double kFewestSpacings = 2;
  const ObservedPattern& observed = study.observed;
  const Volume volume(observed.region, *observed.slab, observed.density.get());
  const std::vector<Basis> axes =
      settings.axis ? std::vector{Basis::Along(*settings.axis)}
                    : std::vector{Basis(), Basis::Along({1, 0, 0}), Basis::Along({0, 1, 0})};
  const double of_sparse = kFewestSpacings * MeanSpacing(study, volume);
  const ColumnTestSettings of_test{Stretch(study), std::max(observed.longest_in_space, of_sparse),
                                   study.lags, settings.seed};
  double longest = 0;
  for (const Basis& basis : axes) longest = std::max(longest, LongestReach(volume, basis, of_test));
  SetCovariance covariance(observed.region);
  covariance.Tabulate(1.5 * longest, kCovariances, runner);

  ColumnFinding finding{TestForColumns(observed.pattern, volume, covariance, axes, of_test, runner),
                        of_test.stretch};
  const Basis& basis = finding.test.basis;
  finding.length = volume.Length(basis.axis);
  finding.error_across = ErrorAcross(study, basis);
  const double reach = LongestReach(volume, basis, of_test);
  // The paper goes to a quarter of the shorter side.
  const double room = std::min(volume.Room(basis.first), volume.Room(basis.second)) / 4;
  const double across = std::max(observed.longest_in_space, std::min(of_sparse, room));
  finding.cylinders = {
      basis, {std::min(across, reach / 2), JointEnvelope::kSteps}, {reach, JointEnvelope::kSteps}};
  const JointEnvelope envelope(study, volume, covariance, finding.cylinders, settings.order,
                               runner);
  finding.of_random = TestRandom(observed.pattern, volume, envelope, settings, runner);
  if (finding.has_columns() || settings.assumes_columns)
    finding.models = FitColumnModels(study, volume, basis, across, envelope, settings, runner);
  return finding;
}

}  // namespace unblink::columnar
