#include <filesystem>

#include <gtest/gtest.h>

#include "support/temporary_folder.h"
#include "unblink/unblink.h"

namespace unblink {
namespace {

TEST(LoadResult, GivesBackWhatWasWrittenInAnyFolder) {
  const TemporaryFolder temporary;
  const std::filesystem::path folder = temporary.path() / u8"细胞";
  const Result written = Correct(Simulate({.molecules = 60}).table("table"));
  WriteResult(written, folder);
  const Result loaded = LoadResult(folder);
  EXPECT_EQ(Describe(loaded), Describe(written));
  EXPECT_EQ(loaded.options, written.options);
  EXPECT_EQ(loaded.estimate("molecules").high, written.estimate("molecules").high);
  EXPECT_EQ(loaded.table("molecules").numbers("x [nm]"),
            written.table("molecules").numbers("x [nm]"));
  EXPECT_EQ(loaded.curve("activation").y_label, written.curve("activation").y_label);
  EXPECT_EQ(loaded.diagnostics.at(0).code, "few_molecules");

  std::filesystem::resize_file(folder / "molecules.csv", 200);
  EXPECT_THROW(LoadResult(folder), DataError);
  EXPECT_THROW(LoadResult(temporary.path()), DataError);
}

TEST(Result, ItsPartsStillUnpackIntoTheReleasedMembers) {
  Result result = Simulate({.molecules = 10});
  auto [name, table] = result.tables.front();
  EXPECT_EQ(table.rows(), result.table(name).rows());
  auto& [key, label, value, low, high, unit] = result.estimates.front();
  value = 3;
  EXPECT_EQ(result.estimate(key).value, 3);
}

}  // namespace

}  // namespace unblink
