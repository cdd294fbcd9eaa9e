#include "results/result_builder.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "results/names.h"

namespace unblink {
namespace {

using Texts = std::vector<std::string>;

TEST(ResultBuilder, TheOrderOfTheDiagnosticsMakesNoDifference) {
  const std::array<DiagnosticCode, 3> codes = {"beads", "drift", "fast_blinking"};
  std::array<std::size_t, 3> order = {0, 1, 2};
  do {
    ResultBuilder builder("analyze");
    builder.Flag(codes[order[0]], std::string(codes[order[0]]->name));
    builder.SetVerdict("Yes.");
    builder.Add(MakeEstimate("dark_rate", Exactly(6), Origin::kFitted));
    builder.Add(MakeEstimate("return_rate", Exactly(1), Origin::kGiven));
    builder.Add(MakeEstimate("p_value", Exactly(0.01), Origin::kMeasured));
    for (const std::size_t i : {order[1], order[2]})
      builder.Flag(codes[i], std::string(codes[i]->name));
    const Result result = std::move(builder).Finish({});
    EXPECT_EQ(result.warnings, (Texts{"fast_blinking", "drift", "beads"}));
    EXPECT_EQ(result.verdict,
              "Take care: the sample seems to drift (see the warnings), so what follows could be "
              "an artefact. Yes.");
    EXPECT_EQ(result.diagnostics[1].estimates, (Texts{"dark_rate", "p_value"}));
    EXPECT_FALSE(result.estimate("dark_rate").usable);
    EXPECT_TRUE(result.estimate("return_rate").usable && result.estimate("p_value").usable);
  } while (std::ranges::next_permutation(order).found);
}

TEST(DiagnosticKinds, NameOnlyWhatThereIsAndQualifyTheVerdictIfTheyDoubtIt) {
  for (const DiagnosticKind& kind : kDiagnosticKinds) {
    SCOPED_TRACE(kind.name);
    for (const std::string_view name : Items(kind.concerns))
      EXPECT_TRUE(name.empty() || ValueNamed<Group>(name) ||
                  TryFindNamed(kEstimateKinds, name) != nullptr)
          << name;
    if (Concerns(kind, {.name = "any", .group = Group::kRandomness})) {
      EXPECT_FALSE(kind.caution.empty());
    }
    EXPECT_TRUE(kind.caution.empty() || kind.weight != Weight::kNote);
  }
}

}  // namespace

}  // namespace unblink
