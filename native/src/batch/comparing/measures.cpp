#include "batch/comparing/measures.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

#include "base/named.h"
#include "batch/comparing/weighted_means.h"
#include "models/model_list.h"
#include "options/bound_options.h"
#include "results/vocabulary.h"

namespace unblink {
namespace {

// Of these groups the others are p-values, directions in the microscope's frame, which cannot be
// averaged over cells, or parameters of models that differ between runs.
constexpr auto kOfOwnQuestions =
    std::to_array<Named<Group>>({{"column_density", Group::kColumns},
                                 {"column_diameter", Group::kColumns},
                                 {"molecules_per_column", Group::kColumns},
                                 {"column_fraction", Group::kColumns},
                                 {"alignment_strength", Group::kOrientation},
                                 {"alignment_range", Group::kOrientation},
                                 {"order_parameter", Group::kOrientation},
                                 {"colocalization_strength", Group::kColocalization},
                                 {"paired_fraction", Group::kColocalization},
                                 {"partner_paired_fraction", Group::kColocalization},
                                 {"pair_distance", Group::kColocalization},
                                 {"shared_cluster_fraction", Group::kColocalization},
                                 {"partner_shared_cluster_fraction", Group::kColocalization},
                                 {"molecules_per_shared_cluster", Group::kColocalization},
                                 {"partners_per_shared_cluster", Group::kColocalization},
                                 {"partner_share_in_clusters", Group::kColocalization}});

// The others describe the analysis.
bool DescribesCell(std::string_view name, Group group) {
  using enum Group;
  return name == kStrength || name == kMoleculeDensity || group == kTable || group == kMolecules ||
         group == kBlinking || group == kClusters || TryFindNamed(kOfOwnQuestions, name) != nullptr;
}

// One estimate over all runs.
struct Across {
  std::string name;
  Estimate kind;
  std::set<std::string> units;  // Where it has a value.
  bool is_from_data = true;
};

// A strength within another radius is of another unit.
std::string UnitOf(const Estimate& estimate, const Result& findings) {
  const auto radius = findings.options.find("strength_radius");
  const bool is_strength = estimate.name == kStrength || estimate.name == "colocalization_strength";
  return is_strength && radius != findings.options.end() ? OptionText(radius->second)
                                                         : estimate.unit;
}

void AddEstimates(const Result& findings, std::vector<Across>& all) {
  for (const Estimate& estimate : findings.estimates) {
    if (estimate.origin == Origin::kChosen || !DescribesCell(estimate.name, estimate.group))
      continue;
    auto across = std::ranges::find(all, estimate.name, &Across::name);
    if (across == all.end()) across = all.insert(all.end(), {estimate.name});
    if (across->units.empty()) across->kind = estimate;
    if (estimate.value) across->units.insert(UnitOf(estimate, findings));
    if (estimate.origin == Origin::kGiven || estimate.origin == Origin::kPooled)
      across->is_from_data = false;
  }
}

std::vector<Across> AcrossRuns(const std::vector<Run>& runs, const PooledFits& pooled) {
  std::vector<Across> all;
  for (const Run& run : runs) AddEstimates(run.findings, all);
  for (const Run& fit : pooled.of_samples) AddEstimates(fit.findings, all);
  std::erase_if(all, [](const Across& across) { return across.units.empty(); });
  return all;
}

// Where a test with power found no clusters, none of the molecules count as clustered. Leaving such
// a region out would give the share of the most clustered ones alone.
std::optional<double> ValueIn(const Result& findings, const std::string& name) {
  constexpr double kWeakStrength = 0.25;  // A judgement.
  const std::optional<double> value = UsableValue(findings, name);
  const bool is_none = !value && name == "clustered_fraction" &&
                       ClusteringIn(findings, kWeakStrength) == Clustering::kNotFound;
  return is_none ? 0 : value;
}

double RepeatErrorOf(const Design::Sample& sample, const std::vector<Run>& runs) {
  double sum = 0;
  double count = 0;
  for (const std::size_t run : sample.runs) {
    sum += UsableValue(runs[run].findings, "strength_repeat_error").value_or(0);
    count += UsableValue(runs[run].findings, kStrength) ? 1 : 0;
  }
  return sum / std::max(count, 1.0);
}

// Of the sample's regions, or of its pooled fit.
std::vector<double> ValuesOf(const Estimate& kind, const Design::Sample& sample,
                             const std::vector<Run>& runs, const Run& fit) {
  std::vector<double> values;
  const auto add = [&](const Run& run) {
    if (const auto value = ValueIn(run.findings, kind.name)) values.push_back(*value);
  };
  if (kind.group == Group::kClusters && fit.IsFinished()) {
    add(fit);
  } else {
    for (const std::size_t run : sample.runs) add(runs[run]);
  }
  return values;
}

std::optional<Measure> MeasureOf(const Estimate& kind, const Design& design,
                                 const std::vector<Run>& runs, const PooledFits& pooled) {
  std::vector<std::vector<double>> by_sample;
  std::vector<double> all;
  for (const Design::Sample& sample : design.samples) {
    const Run& fit = pooled.of_samples[by_sample.size()];
    const std::vector<double>& values = by_sample.emplace_back(ValuesOf(kind, sample, runs, fit));
    all.insert(all.end(), values.begin(), values.end());
  }
  if (all.empty() || (all.size() > 1 && std::ranges::min(all) == std::ranges::max(all)))
    return std::nullopt;
  Measure measure{kind, {}, kind.scale == Scale::kPositive && std::ranges::min(all) > 0};
  for (const std::vector<double>& values : by_sample) {
    double sum = 0;
    for (const double value : values) sum += measure.in_logs ? std::log(value) : value;
    measure.values.push_back(
        values.empty() ? std::nullopt : std::optional(sum / static_cast<double>(values.size())));
  }
  if (kind.name == kStrength) {
    for (const Design::Sample& sample : design.samples)
      measure.shared_errors.push_back(RepeatErrorOf(sample, runs));
  }
  return measure;
}

}  // namespace

double Measure::Natural(double value) const { return in_logs ? std::exp(value) : value; }

Measures MeasuresOf(const Design& design, const std::vector<Run>& runs, const PooledFits& pooled) {
  Measures measures;
  if (design.empty()) return measures;
  for (const Across& across : AcrossRuns(runs, pooled)) {
    if (!across.is_from_data) {
      measures.not_from_data.push_back(across.name);
    } else if (across.units.size() > 1) {
      measures.of_mixed_units.push_back(across.name);
    } else if (std::optional<Measure> measure = MeasureOf(across.kind, design, runs, pooled)) {
      measures.compared.push_back(*std::move(measure));
    }
  }
  return measures;
}

void RequireComparable(const std::string& name, const Analysis& analysis) {
  const auto has = [&](std::string_view key) {
    return std::ranges::count(analysis.options, key, &OptionSpec::key) > 0;
  };
  std::vector<std::string_view> names;
  const bool is_of_two_colours = analysis.traits.subject == Group::kColocalization;
  if (has("strength_radius") && !is_of_two_colours) names = {kStrength, kMoleculeDensity};
  for (const auto& [own, group] : kOfOwnQuestions) {
    if (group == analysis.traits.subject) names.push_back(own);
  }
  const bool fits_clusters = has("bootstrap") && has("strength_radius");
  for (const EstimateKind& kind : kEstimateKinds) {
    bool is_given =
        kind.group == Group::kClusters ? fits_clusters : has("label") && !is_of_two_colours;
    if (kind.group == Group::kTable) is_given = analysis.traits.subject == Group::kTable;
    if (is_given && DescribesCell("", kind.group)) names.push_back(kind.name);
  }
  for (const ListedModel& listed : ModelList()) {
    if (!fits_clusters) break;
    for (const OwnParameter& own : listed.model.own)
      PlaceIn<std::string_view>(names, own.option.key);
    for (const Diameter& diameter : listed.model.diameters)
      PlaceIn<std::string_view>(names, diameter.name);
  }
  if (std::ranges::count(names, name) > 0) return;
  throw OptionError(Text("primary is ", Quoted(name), ", which is no estimate of ", analysis.name,
                         " that describes a cell. ",
                         names.empty() ? "It has none" : "There are: " + Joined(names)));
}

Clustering ClusteringIn(const Result& findings, double strength_of_note) {
  constexpr double kMostMissedShare = 0.5;  // A judgement.
  const std::optional<double> p_value = UsableValue(findings, "p_value");
  const Estimate* strength = TryFindNamed(findings.estimates, kStrength);
  if (!p_value || strength == nullptr || !strength->usable) return Clustering::kNotTested;
  // The test also rejects molecules that keep apart.
  if (*p_value <= kLevelOfTests)
    return strength->value > 0 ? Clustering::kFound : Clustering::kNotFound;
  const bool could_hide = UsableValue(findings, "clustered_fraction_limit") > kMostMissedShare ||
                          strength->high > strength_of_note;
  return could_hide ? Clustering::kTooSparse : Clustering::kNotFound;
}

}  // namespace unblink
