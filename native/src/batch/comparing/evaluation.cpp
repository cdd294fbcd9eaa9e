#include "batch/comparing/evaluation.h"

#include <algorithm>

#include "results/reading_guide.h"

namespace unblink {
namespace {

std::string UsualPrimary(const Evaluation& evaluation) {
  // A question of its own comes before the clustering that is measured on the way.
  for (const Run& run : evaluation.runs) {
    for (const std::string& name : MainEstimates(run.findings.estimates)) {
      const Group group = run.findings.estimate(name).group;
      const bool is_own = group == Group::kColumns || group == Group::kOrientation ||
                          group == Group::kColocalization;
      if (is_own && evaluation.Find(name) != nullptr) return name;
    }
  }
  if (evaluation.Find(kStrength) != nullptr) return kStrength;
  for (const Run& run : evaluation.runs) {
    for (const std::string& name : MainEstimates(run.findings.estimates)) {
      if (evaluation.Find(name) != nullptr) return name;
    }
  }
  const std::vector<Measure>& all = evaluation.measures.compared;
  return all.empty() ? "" : all.front().kind.name;
}

void Adjust(bool of_primary, std::vector<std::vector<Evaluation::Test>>& tests) {
  std::vector<Evaluation::Test*> family;
  std::vector<double> p_values;
  for (auto& of_measure : tests) {
    for (Evaluation::Test& test : of_measure) {
      if (test.is_primary != of_primary) continue;
      family.push_back(&test);
      p_values.push_back(test.change.sum.p_value);
    }
  }
  for (std::size_t i = 0; const double adjusted : AdjustedForMany(p_values))
    family[i++]->adjusted_p_value = adjusted;
}

// That of the most clustered group, which a region must be able to tell from none.
double StrengthOfNote(const Evaluation& evaluation) {
  double strength = 0.5;  // A judgement, for where no group is clustered.
  const Measure* measure = evaluation.Find(kStrength);
  const Design& design = evaluation.design;
  for (std::size_t group = 0; measure != nullptr && group < design.groups.size(); ++group)
    strength =
        std::max(strength, EstimateOver(design, *measure, design.Only(group)).interval.value);
  return strength;
}

std::vector<Evaluation::RegionCounts> CountRegions(const Evaluation& evaluation) {
  const double strength = StrengthOfNote(evaluation);
  std::vector<Evaluation::RegionCounts> groups(evaluation.design.groups.size());
  for (const Design::Sample& sample : evaluation.design.samples) {
    Evaluation::RegionCounts& counts = groups[sample.group];
    for (const std::size_t run : sample.runs) {
      const Clustering found = ClusteringIn(evaluation.runs[run].findings, strength);
      ++counts.all;
      if (found != Clustering::kNotTested) ++counts.tested;
      if (found == Clustering::kFound) ++counts.clustered;
      if (found == Clustering::kTooSparse) ++counts.too_sparse;
    }
  }
  return groups;
}

}  // namespace

const Measure* Evaluation::Find(std::string_view name) const {
  const auto found = std::ranges::find(measures.compared, name,
                                       [](const Measure& measure) { return measure.kind.name; });
  return found == measures.compared.end() ? nullptr : &*found;
}

Evaluation Evaluate(const Design& design, const std::vector<Run>& runs, const PooledFits& pooled,
                    const std::string& primary, Runner& runner) {
  Evaluation evaluation{design, runs, pooled, primary, MeasuresOf(design, runs, pooled)};
  if (primary.empty()) evaluation.primary = UsualPrimary(evaluation);
  for (const Measure& measure : evaluation.measures.compared) {
    auto& tests = evaluation.tests.emplace_back();
    for (const Comparison& comparison : design.comparisons) {
      tests.push_back({&comparison, EstimateOver(design, measure, comparison.weights),
                       comparison.is_primary && measure.kind.name == evaluation.primary});
    }
  }
  for (const bool of_primary : {true, false}) Adjust(of_primary, evaluation.tests);
  if (const Measure* strength = evaluation.Find(kStrength))
    evaluation.curves = CurvesOf(design, runs, *strength);
  for (const Comparison& comparison : design.comparisons)
    evaluation.curve_p_values.push_back(TestCurves(design, evaluation.curves, comparison, runner));
  evaluation.regions = CountRegions(evaluation);
  return evaluation;
}

}  // namespace unblink
