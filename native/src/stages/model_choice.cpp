#include "stages/model_choice.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "fitting/bootstrap.h"
#include "stages/cluster_checks.h"

namespace unblink {
namespace {

// Two names may be of one model.
std::string_view OwnName(const ClusterModel& model) {
  return model.synonym_of.empty() ? model.name : model.synonym_of;
}

// With few simulations, even the worst fit cannot reach the level that rules a model out.
bool StandsItsTest(const ClusterFinding& finding) {
  if (!finding.test) return false;
  const double next_to_worst = 1.5 / (finding.test->settings.simulations + 1);
  return FitsClosely(finding) ||
         finding.test->test.p_value > std::max(kRuledOutLevel, next_to_worst);
}

}  // namespace

bool FitsClosely(const ClusterFinding& finding) {
  return finding.test && FollowsClosely(finding.test->settings.functions, finding.test->test);
}

bool IsRuledOut(const ClusterFinding& finding, const std::optional<ModelComparison>& comparison) {
  if (FitsClosely(finding)) return false;
  if (finding.test && finding.test->test.p_value <= kRuledOutLevel) return true;
  return comparison && std::ranges::any_of(comparison->models, [&](const ComparedModel& model) {
           return OwnName(*model.family.kind) == OwnName(*finding.family.kind) &&
                  model.standing() == Standing::kRuledOut;
         });
}

void RecordTestOfFit(const ClusterFinding& finding, ModelComparison& comparison) {
  if (!finding.test || !IsRuledOut(finding, std::nullopt)) return;
  for (ComparedModel& model : comparison.models) {
    if (OwnName(*model.family.kind) == OwnName(*finding.family.kind))
      model.envelope = {ModelTest::Outcome::kRejected, finding.test->test.p_value};
  }
}

std::optional<ClusterFinding> FindReplacement(const PatternStudy& study,
                                              const ClusterSettings& settings,
                                              ModelComparison& comparison,
                                              const std::optional<ModelFamily>& last_resort,
                                              Runner& runner) {
  std::vector<ModelFamily> candidates;
  for (const ComparedModel& model : comparison.models) {
    // A heavy tail has a diameter that no region determines.
    if (model.standing() == Standing::kKept && !model.family.shape.has_heavy_tail() &&
        OwnName(*model.family.kind) != OwnName(*settings.family.kind)) {
      candidates.push_back(model.family);
      break;
    }
  }
  if (last_resort) candidates.push_back(*last_resort);
  for (const ModelFamily& family : candidates) {
    // The fit alone is quick, and often shows that simulating it would be in vain.
    ClusterSettings other{.family = family, .seed = settings.seed, .evidence = Evidence::kStrong};
    if (!IsDetermined(FitClusterModel(study, other, runner))) continue;
    other.bootstrap = settings.bootstrap;
    other.test = settings.test;
    other.stops_if_close = settings.stops_if_close;
    ClusterFinding finding = FitClusterModel(study, other, runner);
    RecordTestOfFit(finding, comparison);
    if (IsDetermined(finding) && StandsItsTest(finding)) return finding;
  }
  return std::nullopt;
}

}  // namespace unblink
