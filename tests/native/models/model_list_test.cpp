#include "models/model_list.h"

#include <algorithm>
#include <optional>
#include <string>

#include <gtest/gtest.h>

#include "models/point_model.h"

namespace unblink {
namespace {

TEST(ModelList, EveryRecordIsWhole) {
  for (const ListedModel& listed : ModelList()) {
    const ClusterModel& model = listed.model;
    SCOPED_TRACE(model.name);
    EXPECT_EQ(ModelOf(listed.kind).name, model.name);
    EXPECT_EQ(std::ranges::count(ModelList(), listed.layout, &ListedModel::layout), 1);
    EXPECT_TRUE(model.excess_k != nullptr && model.molecules != nullptr);
    EXPECT_EQ(model.neighbours == nullptr, model.traits.is_pairs_only);
    for (const OwnValues& start : model.starts) ASSERT_EQ(start.size(), model.own.size());
    PointModel fit{{.size = 37}, 1e-5, 8, std::nullopt, 0, 1, &model, model.starts.front()};
    for (std::size_t i = 0; i < fit.own.size(); ++i) fit.own[i] *= fit.UnitOfOwn(i);
    ASSERT_TRUE(model.wording.describe != nullptr || !model.diameters.empty());
    for (const Diameter& diameter : model.diameters) EXPECT_GT(diameter.of(fit), 37);
    if (model.wording.describe != nullptr) {
      const std::string words =
          model.wording.describe([](std::string_view) { return "37 nm"; }, true);
      EXPECT_NE(words.find("37 nm"), std::string::npos);
    }
    EXPECT_FALSE(model.wording.molecules.empty() || model.wording.size.empty());
  }
}

}  // namespace

}  // namespace unblink
