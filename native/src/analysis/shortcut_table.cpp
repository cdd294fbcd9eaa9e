#include "analysis/shortcut_table.h"

#include <cmath>
#include <limits>
#include <numbers>

#include "analysis/cluster_estimates.h"
#include "analysis/find_named.h"
#include "analysis/named_models.h"
#include "fitting/shortcuts.h"

namespace unblink {
namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
constexpr std::array<std::string_view, 5> kShapes = {"thomas", "matern", "thomas-exponential",
                                                     "cauchy", "ising"};

}  // namespace

Table ShortcutTable(const PatternStudy& study, const ContrastFitter& fitter,
                    const PointModel& fitted) {
  const PairRings& rings = fitter.rings();
  const Region& region = study.field.region;
  const auto excess_of = [&](const Eigen::ArrayXd& radii, const Eigen::ArrayXd& k) -> ExcessCurve {
    return {radii, k - std::numbers::pi * radii.square() - fitted.RepeatExcess(radii)};
  };
  const MeasuredCurve k = fitter.MeasureK();
  const ExcessCurve fine = excess_of(k.radii, k.values);
  Eigen::ArrayXd at_edges(rings.edges.size());
  at_edges << 0, RunningSum(rings.increments);

  const auto l_peak = PeakOfL(fine);
  const auto k_peak = PeakOfNormalisedK(fine, rings.points, region.area(), region.perimeter());
  const auto exponential = FitExponential(excess_of(rings.edges, at_edges));
  const double molecules =
      rings.intensity / fitted.appearances.value_or(1) / ListedShare(study).value;

  std::vector<Column> columns = {
      {"shortcut", Column::Texts{"Peak of L(r) - r (nm)", "Peak of normalised K (nm)",
                                 "PC-PALM length (nm)", "PC-PALM molecules"}}};
  const auto add = [&](std::string_view name, const Eigen::Array4d& values) {
    columns.push_back(ColumnOver(std::string(name), values));
  };
  add("measured", {l_peak ? l_peak->radius : kNan, k_peak ? k_peak->radius : kNan,
                   exponential ? exponential->length : kNan,
                   exponential ? molecules * exponential->Mass() : kNan});
  Eigen::Array4d lowest = Eigen::Array4d::Constant(kNan);
  Eigen::Array4d highest = lowest;
  for (const std::string_view name : kShapes) {
    const ModelFamily family = FindNamed(kNamedModels, "model", name).Family({});
    const PointModel shape{
        .shape = family.shape, .precision = fitted.precision, .arrangement = family.arrangement};
    const auto size_from = [&](const std::optional<Peak>& peak) {
      return peak ? SizeFromPeak(shape, *peak).value_or(kNan) : kNan;
    };
    const SizeAndMass implied =
        (exponential ? FromExponential(shape, rings.edges, *exponential) : std::nullopt)
            .value_or(SizeAndMass{kNan, kNan});
    const Eigen::Array4d values(size_from(l_peak), size_from(k_peak), implied.size,
                                molecules * implied.mass);
    add(name, values);
    lowest = lowest.binaryExpr(values, [](double a, double b) { return std::fmin(a, b); });
    highest = highest.binaryExpr(values, [](double a, double b) { return std::fmax(a, b); });
  }
  add("lowest", lowest);
  add("highest", highest);
  return Table(std::move(columns));
}

}  // namespace unblink
