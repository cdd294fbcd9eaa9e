// The names under which the public enums stand in result.json and reach the hosts. They are stable.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "base/named.h"
#include "unblink/analysis/meanings.h"
#include "unblink/analysis/options.h"

namespace unblink {

constexpr auto NamesOf(Group /*any*/) {
  using enum Group;
  return std::to_array<Named<Group>>({{"table", kTable},
                                      {"molecules", kMolecules},
                                      {"blinking", kBlinking},
                                      {"region", kRegion},
                                      {"randomness", kRandomness},
                                      {"clusters", kClusters},
                                      {"goodness_of_fit", kGoodnessOfFit},
                                      {"cluster_list", kClusterList},
                                      {"columns", kColumns},
                                      {"orientation", kOrientation},
                                      {"colocalization", kColocalization}});
}

constexpr auto NamesOf(Scale /*any*/) {
  using enum Scale;
  return std::to_array<Named<Scale>>(
      {{"positive", kPositive}, {"share", kShare}, {"signed", kSigned}});
}

constexpr auto NamesOf(Origin /*any*/) {
  using enum Origin;
  return std::to_array<Named<Origin>>({{"fitted", kFitted},
                                       {"measured", kMeasured},
                                       {"chosen", kChosen},
                                       {"given", kGiven},
                                       {"pooled", kPooled},
                                       {"simulated", kSimulated}});
}

constexpr auto NamesOf(TableRole /*any*/) {
  using enum TableRole;
  return std::to_array<Named<TableRole>>({{"details", kDetails},
                                          {"localizations", kLocalizations},
                                          {"molecules", kMolecules},
                                          {"region", kRegion},
                                          {"membership", kMembership},
                                          {"clusters", kClusters},
                                          {"models", kModels},
                                          {"shortcuts", kShortcuts},
                                          {"product", kProduct},
                                          {"truth", kTruth},
                                          {"density", kDensity},
                                          {"cells", kCells}});
}

constexpr auto NamesOf(Weight /*any*/) {
  using enum Weight;
  return std::to_array<Named<Weight>>(
      {{"note", kNote}, {"doubt", kDoubt}, {"no_answer", kNoAnswer}});
}

constexpr auto NamesOf(OptionKind /*any*/) {
  using enum OptionKind;
  return std::to_array<Named<OptionKind>>({{"switch", kSwitch},
                                           {"integer", kInteger},
                                           {"number", kNumber},
                                           {"numbers", kNumbers},
                                           {"choice", kChoice},
                                           {"rectangle", kRectangle},
                                           {"choices", kChoices},
                                           {"region", kRegion},
                                           {"text", kText},
                                           {"input_file", kInputFile}});
}

template <class Enum>
std::string NameOf(Enum value) {
  return NameIn(NamesOf(value), value);
}

template <class Enum>
std::optional<Enum> ValueNamed(std::string_view name) {
  constexpr auto kNames = NamesOf(Enum());
  const auto* found = TryFindNamed(kNames, name);
  return found == nullptr ? std::nullopt : std::optional(found->value);
}

}  // namespace unblink
