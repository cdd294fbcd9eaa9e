#include "batch/planning/design.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>
#include <utility>

namespace unblink {
namespace {

std::string NameOfLevels(const Levels& levels) {
  std::vector<std::string> named(levels.begin(), levels.end());
  std::erase(named, "");
  return Joined(named, " / ");
}

bool Matches(const Levels& group, const Levels& wanted) {
  return std::ranges::equal(group, wanted, [](const std::string& own, const std::string& level) {
    return level.empty() || own == level;
  });
}

Levels With(Levels levels, std::size_t factor, std::string level) {
  levels[factor] = std::move(level);
  return levels;
}

void Add(std::optional<Comparison> comparison, bool is_primary, Design& design) {
  if (!comparison ||
      std::ranges::count(design.comparisons, comparison->weights, &Comparison::weights) > 0)
    return;
  comparison->is_primary = is_primary;
  design.comparisons.push_back(*std::move(comparison));
}

// Whether the difference by one factor depends on the level of another.
std::optional<Comparison> Interaction(const std::optional<Comparison>& here,
                                      const std::optional<Comparison>& there) {
  if (!here || !there) return std::nullopt;
  Comparison both{here->Name(), there->Name(), here->weights, /*is_primary=*/false,
                  /*is_interaction=*/true};
  std::ranges::transform(both.weights, there->weights, both.weights.begin(), std::minus());
  return both;
}

void AddWithinLevels(const Levels& subject, const Levels& reference, std::size_t other,
                     Design& design) {
  const std::vector<std::string> levels = design.LevelsOf(other);
  const auto within = [&](const std::string& level) {
    return design.Compare(With(subject, other, level), With(reference, other, level));
  };
  for (const std::string& level : levels) Add(within(level), /*is_primary=*/false, design);
  for (std::size_t i = 1; i < levels.size(); ++i)
    Add(Interaction(within(levels[i]), within(levels.front())), /*is_primary=*/false, design);
}

// Each level is compared with the first of its factor.
void AddUsualComparisons(Design& design) {
  for (std::size_t factor = 0; factor < kFactors.size(); ++factor) {
    const bool is_primary = design.comparisons.empty();
    const std::vector<std::string> levels = design.LevelsOf(factor);
    const auto only = [&](std::size_t level) { return With({}, factor, levels[level]); };
    for (std::size_t i = 1; i < levels.size(); ++i)
      Add(design.Compare(only(i), only(0)), is_primary, design);
    for (std::size_t other = factor + 1; other < kFactors.size(); ++other) {
      for (std::size_t i = 1; i < levels.size(); ++i)
        AddWithinLevels(only(i), only(0), other, design);
    }
  }
}

void RequireSeparableFactors(const Design& design) {
  for (std::size_t factor = 0; factor < kFactors.size(); ++factor) {
    const std::vector<std::string> levels = design.LevelsOf(factor);
    const auto is_comparable = [&](const Levels& group) {
      return std::ranges::any_of(levels, [&](const std::string& other) {
        return other != group[factor] &&
               std::ranges::count(design.groups, With(group, factor, other)) > 0;
      });
    };
    if (levels.size() < 2 || std::ranges::any_of(design.groups, is_comparable)) continue;
    std::vector<std::string_view> others;
    for (std::size_t other = 0; other < kFactors.size(); ++other) {
      if (other != factor && design.LevelsOf(other).size() > 1) others.push_back(kFactors[other]);
    }
    throw DataError(Text("the ", kFactors[factor], " cannot be separated from the ",
                         JoinedWithAnd(others),
                         ": no two groups differ in it alone. The groups are ",
                         Joined(design.groups, "; ", NameOfLevels),
                         ". To compare these as they are, name them all in the column condition"));
  }
}

std::set<std::size_t> DaysOf(const Design& design, const GroupWeights& weights) {
  std::set<std::size_t> days;
  for (const Design::Sample& sample : design.samples) {
    if (weights[sample.group] != 0) days.insert(sample.day);
  }
  return days;
}

void RequireSeparableDays(const Design& design, const Comparison& comparison) {
  for (const double sign : {1.0, -1.0}) {
    const std::set<std::size_t> own = DaysOf(design, comparison.Side(sign));
    if (own.size() > 1 || DaysOf(design, comparison.Side(-sign)).contains(*own.begin())) continue;
    throw DataError(Text(Quoted(comparison.Name()), " cannot be separated from the day: all of ",
                         Quoted(sign > 0 ? comparison.subject : comparison.reference),
                         " is from the day ", Quoted(design.days[*own.begin()]),
                         ", and none of the other side is. Image both on one day, or each on "
                         "several"));
  }
}

std::string Squeezed(std::string_view name) {
  std::string letters(name);
  std::erase(letters, ' ');
  return letters;
}

// Names are matched whole, since a level may itself hold a slash or a space.
Levels LevelsNamed(const Design& design, std::string_view name) {
  std::vector<Levels> sides;
  for (const Levels& group : design.groups) {
    for (unsigned kept = 1; kept < 1U << kFactors.size(); ++kept) {
      Levels some;
      for (std::size_t i = 0; i < some.size(); ++i) some[i] = (kept >> i & 1U) != 0 ? group[i] : "";
      if (some != Levels()) PlaceIn(sides, some);
    }
  }
  std::vector<Levels> named = sides;
  std::erase_if(named,
                [&](const Levels& s) { return Squeezed(NameOfLevels(s)) != Squeezed(name); });
  if (named.size() == 1) return named.front();
  constexpr std::size_t kMostListed = 12;
  throw OptionError(Text("comparisons names ", Quoted(Trim(name)), ", which ",
                         named.empty() ? "the sheet does not have" : "stands in two columns",
                         ". There are: ", Abridged(sides, kMostListed, NameOfLevels)));
}

void AddChosen(std::string_view text, Design& design) {
  constexpr std::string_view kVersus = " vs ";
  const std::size_t middle = text.find(kVersus);
  if (middle == std::string_view::npos) {
    throw OptionError(Text("comparisons holds ", Quoted(text),
                           R"(. Write each as "mutant vs control", with a semicolon between two)"));
  }
  const std::optional<Comparison> comparison =
      design.Compare(LevelsNamed(design, text.substr(0, middle)),
                     LevelsNamed(design, text.substr(middle + kVersus.size())));
  if (!comparison) {
    throw OptionError(Text("the sides of ", Quoted(text),
                           " cannot be separated. They must name different groups, by the same "
                           "columns, that are alike in the other columns"));
  }
  Add(comparison, /*is_primary=*/true, design);
}

void SortIntoSamples(const std::vector<Run>& runs, Design& design) {
  std::map<std::tuple<Levels, std::string, std::string>, std::size_t> cells;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> samples;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Run& run = runs[i];
    // Sheets often number the cells of each dish from 1.
    const std::size_t cell =
        cells.try_emplace({With(run.levels, kPlace, ""), run.day, run.cell}, cells.size())
            .first->second;
    const std::size_t group = PlaceIn(design.groups, run.levels);
    const auto [sample, is_new] = samples.try_emplace({group, cell}, samples.size());
    if (is_new) design.samples.push_back({group, cell, PlaceIn(design.days, run.day)});
    design.samples[sample->second].runs.push_back(i);
  }
}

}  // namespace

std::string Comparison::Name() const {
  return is_interaction ? Text("(", subject, ") against (", reference, ")")
                        : Text(subject, " vs ", reference);
}

GroupWeights Comparison::Side(double sign) const {
  GroupWeights side = weights;
  for (double& weight : side) weight = std::max(sign * weight, 0.0);
  return side;
}

std::string Design::NameOfGroup(std::size_t group) const { return NameOfLevels(groups[group]); }

GroupWeights Design::Only(std::size_t group) const { return MeanOver(groups[group]); }

std::vector<std::string> Design::LevelsOf(std::size_t factor) const {
  std::vector<std::string> levels;
  for (const Levels& group : groups) PlaceIn(levels, group[factor]);
  std::erase(levels, "");
  return levels;
}

GroupWeights Design::MeanOver(const Levels& levels) const {
  const auto matches = [&](const Levels& group) { return Matches(group, levels); };
  const auto count = static_cast<double>(std::ranges::count_if(groups, matches));
  GroupWeights weights;
  for (const Levels& group : groups) weights.push_back(matches(group) ? 1 / count : 0);
  return weights;
}

std::optional<Comparison> Design::Compare(const Levels& subject, const Levels& reference) const {
  const auto is_any = [](const std::string& level) { return level.empty(); };
  if (subject == reference || !std::ranges::equal(subject, reference, {}, is_any, is_any))
    return std::nullopt;
  Comparison comparison{NameOfLevels(subject), NameOfLevels(reference),
                        GroupWeights(groups.size())};
  comparison.named = subject;
  double pairs = 0;
  for (std::size_t own = 0; own < groups.size(); ++own) {
    Levels twin = reference;
    for (std::size_t i = 0; i < twin.size(); ++i) {
      if (twin[i].empty()) twin[i] = groups[own][i];
    }
    const auto other = std::ranges::find(groups, twin);
    if (!Matches(groups[own], subject) || other == groups.end()) continue;
    comparison.weights[own] = 1;
    comparison.weights[other - groups.begin()] = -1;
    ++pairs;
  }
  if (pairs == 0) return std::nullopt;
  for (double& weight : comparison.weights) weight /= pairs;
  return comparison;
}

Design DesignOf(const std::vector<Run>& runs, std::string_view chosen) {
  Design design;
  if (runs.front().levels == Levels()) {
    if (chosen.empty()) return design;
    throw OptionError("comparisons needs a sheet with the column condition");
  }
  SortIntoSamples(runs, design);
  RequireSeparableFactors(design);
  while (!Trim(chosen).empty()) {
    const std::string_view one = chosen.substr(0, chosen.find(';'));
    AddChosen(Trim(one), design);
    chosen.remove_prefix(std::min(one.size() + 1, chosen.size()));
  }
  AddUsualComparisons(design);
  for (const Comparison& comparison : design.comparisons) {
    if (comparison.is_primary) RequireSeparableDays(design, comparison);
  }
  return design;
}

std::vector<std::string> FlawsOf(const Design& design, const std::vector<Run>& runs) {
  std::vector<std::string> flaws;
  for (std::size_t group = 0; group < design.groups.size() && design.groups.size() > 1; ++group) {
    const auto cells = std::ranges::count_if(design.samples, [&](const Design::Sample& sample) {
      return sample.group == group && std::ranges::any_of(sample.runs, [&](std::size_t run) {
               return runs[run].status != Run::Status::kFailed;
             });
    });
    if (cells > 1) continue;
    flaws.push_back(Text(Quoted(design.NameOfGroup(group)), " has ", cells == 0 ? "no" : "only one",
                         " cell, so it cannot be compared. That takes at least two, and better "
                         "five or more."));
  }
  return flaws;
}

}  // namespace unblink
