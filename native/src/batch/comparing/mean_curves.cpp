#include "batch/comparing/mean_curves.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "base/numbers.h"
#include "base/random.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

const Table* CurveIn(const Run& run) {
  const Curve* curve = TryFindNamed(run.findings.curves, "strength");
  return curve != nullptr && UsableValue(run.findings, kStrength) ? &curve->table : nullptr;
}

std::optional<double> MeanAt(double radius, const Design::Sample& sample,
                             const std::vector<Run>& runs) {
  double sum = 0;
  double count = 0;
  for (const std::size_t run : sample.runs) {
    const Table* curve = CurveIn(runs[run]);
    if (curve == nullptr) continue;
    const Column::Numbers& radii = curve->numbers("r");
    const auto place = std::ranges::find(radii, radius);
    if (place == radii.end()) continue;
    sum += curve->numbers("estimate")[place - radii.begin()];
    ++count;
  }
  return count > 0 ? std::optional(sum / count) : std::nullopt;
}

struct CurveSum {
  ArrayXd sum;
  double count = 0;

  void Add(const ArrayXd& curve) { sum = count++ == 0 ? curve : ArrayXd(sum + curve); }
  ArrayXd Mean() const { return sum / count; }
};

// A cell or a day, with its curve on the subject's side, the reference's, or both.
struct Unit {
  std::array<ArrayXd, 2> sides;

  bool IsPaired() const { return sides[0].size() > 0 && sides[1].size() > 0; }
  std::size_t OnlySide() const { return sides[0].size() > 0 ? 0 : 1; }
};
using Strata = std::vector<std::vector<Unit>>;  // Units change sides only within one.

bool SharesDays(const Design& design, const GroupWeights& weights) {
  std::array<std::set<std::size_t>, 2> days;
  for (const Design::Sample& sample : design.samples) {
    if (weights[sample.group] != 0) days[weights[sample.group] > 0 ? 0 : 1].insert(sample.day);
  }
  return std::ranges::any_of(days[0], [&](std::size_t day) { return days[1].contains(day); });
}

// What the other factors and the day add to both sides is taken off the curves.
Strata StrataOf(const Design& design, const CellCurves& curves, const Comparison& comparison) {
  using Setting = std::pair<Levels, std::size_t>;
  const bool within_days = SharesDays(design, comparison.weights);
  std::vector<std::tuple<const Design::Sample*, Setting, ArrayXd>> samples;
  std::map<Setting, CurveSum> levels;
  for (std::size_t i = 0; i < design.samples.size(); ++i) {
    const Design::Sample& sample = design.samples[i];
    if (comparison.weights[sample.group] == 0 || !curves.strengths.front().values[i]) continue;
    Setting setting = {design.groups[sample.group], within_days ? sample.day : 0};
    for (std::size_t factor = 0; factor < kFactors.size(); ++factor) {
      if (!comparison.named[factor].empty()) setting.first[factor].clear();
    }
    ArrayXd curve(curves.radii.size());
    std::ranges::transform(curves.strengths, curve.begin(),
                           [&](const Measure& at) { return at.values[i].value_or(0); });
    levels[setting].Add(curve);
    samples.emplace_back(&sample, std::move(setting), std::move(curve));
  }
  std::map<Setting, std::map<std::size_t, std::array<CurveSum, 2>>> sorted;
  for (auto [sample, setting, curve] : samples) {
    curve -= levels[setting].Mean();
    setting.first[kPlace].clear();
    if (!within_days) setting = {};
    const std::size_t side = comparison.weights[sample->group] > 0 ? 0 : 1;
    sorted[setting][within_days ? sample->cell : sample->day][side].Add(curve);
  }
  Strata strata;
  for (const auto& stratum : sorted) {
    std::vector<Unit>& units = strata.emplace_back();
    for (const auto& unit : stratum.second)
      units.push_back({{unit.second[0].Mean(), unit.second[1].Mean()}});
  }
  return strata;
}

std::array<CurveSum, 2> SumsOfSides(const Strata& strata) {
  std::array<CurveSum, 2> sums;
  for (const std::vector<Unit>& units : strata) {
    for (const Unit& unit : units) {
      for (const std::size_t side : {0, 1}) {
        if (unit.sides[side].size() > 0) sums[side].Add(unit.sides[side]);
      }
    }
  }
  return sums;
}

// Moves the subject's curves towards the reference's, by up to `most` at each radius.
void Narrow(const ArrayXd& most, Strata& strata) {
  const std::array<CurveSum, 2> sums = SumsOfSides(strata);
  const ArrayXd shift = (sums[0].Mean() - sums[1].Mean()).min(most).max(-most);
  for (std::vector<Unit>& units : strata) {
    for (Unit& unit : units) {
      if (unit.sides[0].size() > 0) unit.sides[0] -= shift;
    }
  }
}

// The sum over the radii of the squared t-statistic.
double Discrepancy(const Strata& strata) {
  const std::array<CurveSum, 2> sums = SumsOfSides(strata);
  const auto for_each_unit = [&](const auto& visit) {
    for (const std::vector<Unit>& units : strata) std::ranges::for_each(units, visit);
  };
  if (sums[0].count < 2 || sums[1].count < 2) return kNan;
  ArrayXd variance = 0 * sums[0].sum;
  for_each_unit([&](const Unit& unit) {
    ArrayXd influence = 0 * variance;
    for (const std::size_t side : {0, 1}) {
      const double count = sums[side].count;
      if (unit.sides[side].size() == 0) continue;
      influence += (side == 0 ? 1 : -1) * (unit.sides[side] - sums[side].Mean()) /
                   std::sqrt(count * (count - 1));
    }
    variance += influence.square();
  });
  return (variance > 0).select((sums[0].Mean() - sums[1].Mean()).square() / variance, 0).sum();
}

void Shuffle(std::vector<Unit>& units, Random& random) {
  std::vector<ArrayXd*> lone;
  for (Unit& unit : units) {
    if (!unit.IsPaired()) {
      lone.push_back(&unit.sides[unit.OnlySide()]);
    } else if (Uniform(random) < 0.5) {
      unit.sides[0].swap(unit.sides[1]);
    }
  }
  // std::shuffle differs between systems.
  for (std::size_t left = lone.size(); left > 1; --left)
    lone[left - 1]->swap(*lone[random() % left]);
}

}  // namespace

CellCurves CurvesOf(const Design& design, const std::vector<Run>& runs, const Measure& strength) {
  CellCurves curves;
  const auto first = std::ranges::find_if(runs, CurveIn);
  if (design.empty() || first == runs.end()) return curves;
  const auto has_curve = [&](const Design::Sample& sample) {
    return std::ranges::any_of(sample.runs, [&](std::size_t run) { return CurveIn(runs[run]); });
  };
  for (const double radius : CurveIn(*first)->numbers("r")) {
    Measure at{.kind = strength.kind, .shared_errors = strength.shared_errors};
    // The repeats stay as many, while chance grows with the area.
    const double asked = std::get<double>(first->findings.options.at("strength_radius"));
    for (double& error : at.shared_errors) error *= std::pow(asked / radius, 2);
    bool is_in_all = true;
    for (const Design::Sample& sample : design.samples) {
      at.values.push_back(MeanAt(radius, sample, runs));
      is_in_all = is_in_all && (at.values.back() || !has_curve(sample));
    }
    if (!is_in_all) continue;
    curves.radii.push_back(radius);
    curves.strengths.push_back(std::move(at));
  }
  return curves;
}

double TestCurves(const Design& design, const CellCurves& curves, const Comparison& comparison,
                  Runner& runner) {
  constexpr int kPermutations = 1999;
  constexpr double kRounding = 1e-9;  // The same sides in another order must count as a tie.
  if (curves.radii.empty() || comparison.is_interaction) return kNan;
  Strata strata = StrataOf(design, curves, comparison);
  if (std::isnan(Discrepancy(strata))) return kNan;
  ArrayXd errors(curves.radii.size());
  std::ranges::transform(curves.strengths, errors.begin(), [&](const Measure& at) {
    return SharedError(design, at, comparison.weights);
  });
  Narrow(errors, strata);
  const double observed = Discrepancy(strata);
  Random random = RandomStream(0, Stream::kPermutation);
  double as_large = 1;
  for (int i = 0; i < kPermutations; ++i) {
    runner.CheckCancel();
    for (std::vector<Unit>& units : strata) Shuffle(units, random);
    if (Discrepancy(strata) >= observed * (1 - kRounding)) ++as_large;
  }
  return as_large / (kPermutations + 1);
}

}  // namespace unblink
