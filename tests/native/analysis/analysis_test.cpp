// The public interface, as a C++ program or a host sees it.
#include <cmath>
#include <limits>

#include <gtest/gtest.h>

#include "unblink/unblink.h"

namespace unblink {
namespace {

template <class Call>
std::string OptionMessage(const Call& call) {
  try {
    call();
  } catch (const OptionError& error) {
    return error.what();
  }
  return "no error";
}

TEST(Analysis, TypedAndNamedCallsAgree) {
  const Table table = Simulate({.molecules = 150}).table("table");
  CorrectOptions options;
  options.frame_rate = 25;
  options.window = {0, 0, 3000, 4000};
  const Result typed = Correct(table, options);
  const Result named =
      FindAnalysis("correct").run(&table, {{"frame_rate", "25"}, {"window", "0, 0,3000,4e3"}}, {});
  EXPECT_EQ(typed.options, named.options);
  EXPECT_EQ(Describe(typed), Describe(named));
  EXPECT_EQ(typed.table("molecules").numbers("x [nm]"), named.table("molecules").numbers("x [nm]"));
}

TEST(Analysis, TypedOptionsAreCheckedToo) {
  EXPECT_EQ(OptionMessage([] { Simulate({.frame_rate = -25}); }),
            "frame_rate is -25; it must be a number from 0.001 to 1000000 Hz");
  EXPECT_EQ(
      OptionMessage([] { Simulate({.precision = std::numeric_limits<double>::quiet_NaN()}); }),
      "precision is NaN; it must be a number from 0.01 to 1000000 nm");
}

TEST(Analysis, AnUnknownKeyIsAnError) {
  EXPECT_EQ(OptionMessage([] {
              FindAnalysis("convert").run(nullptr, {{"pixelsize", 100.0}}, {});
            }).substr(0, 67),
            "there is no option \"pixelsize\". The options are channel, pixel_size");
}

TEST(Analysis, AMissingTableOrNameIsAnError) {
  EXPECT_THROW(FindAnalysis("correct").run(nullptr, {}, {}), DataError);
  EXPECT_THROW(FindAnalysis("corect"), Error);
  EXPECT_THROW(Simulate().estimate("bleach"), Error);
}

TEST(Analysis, EveryOptionIsDescribed) {
  for (const Analysis& analysis : Catalogue()) {
    for (const OptionSpec& spec : analysis.options) {
      EXPECT_FALSE(spec.label.empty()) << spec.key;
      EXPECT_TRUE(spec.help.ends_with('.')) << spec.key;
      EXPECT_EQ(spec.kind == OptionKind::kChoice || spec.kind == OptionKind::kChoices,
                !spec.choices.empty())
          << spec.key;
    }
  }
}

}  // namespace
}  // namespace unblink
