#include "base/staged_files.h"

#include <fstream>
#include <map>
#include <string>

#include <gtest/gtest.h>

#include "support/temporary_folder.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;
using Contents = std::map<std::string, std::string>;

class Staging : public testing::Test {
 protected:
  Staging() {
    for (const char* name : {"a", "c"}) std::ofstream(folder.path() / name) << "earlier";
  }

  void AddAll(StagedFiles& files) const {
    for (const char* name : {"a", "b", "c", "d"})
      files.Add(folder.path() / name, [](std::ostream& stream) { stream << "new"; });
  }

  Contents Files() const {
    Contents files;
    for (const auto& entry : fs::directory_iterator(folder.path()))
      std::ifstream(entry.path()) >> files[entry.path().filename().string()];
    return files;
  }

  // Its move then fails, as it would for a file that another program holds open.
  void LoseTemporary(const std::string& name) const {
    for (const auto& [file, content] : Files()) {
      if (file.starts_with(name + ".")) fs::remove(folder.path() / file);
    }
  }

  const TemporaryFolder folder;
};

TEST_F(Staging, ACommitReplacesAllAndLeavesNothingElse) {
  StagedFiles files({});
  AddAll(files);
  files.Commit();
  EXPECT_EQ(Files(), (Contents{{"a", "new"}, {"b", "new"}, {"c", "new"}, {"d", "new"}}));
}

TEST_F(Staging, AFileIsRemovedOnlyIfAllMovesSucceed) {
  for (const bool fails : {true, false}) {
    {
      StagedFiles files({});
      files.Add(folder.path() / "b", [](std::ostream& stream) { stream << "new"; });
      files.Remove(folder.path() / "a");
      if (fails) {
        LoseTemporary("b");
        EXPECT_THROW(files.Commit(), DataError);
      } else {
        files.Commit();
      }
    }
    EXPECT_EQ(Files(), (fails ? Contents{{"a", "earlier"}, {"c", "earlier"}}
                              : Contents{{"b", "new"}, {"c", "earlier"}}));
  }
}

TEST_F(Staging, MissingFoldersAreMadeAndRemovedAgainWithoutACommit) {
  const fs::path deep = folder.path() / "new" / "deeper";
  for (const fs::path& spelling : {deep, deep / "", deep / ".." / "deeper"}) {
    {
      StagedFiles files({});
      files.Add(spelling / "file", [](std::ostream& stream) { stream << "new"; });
      EXPECT_FALSE(fs::is_empty(deep));
      EXPECT_THROW(files.Add(folder.path() / "a" / "below" / "file", {}), DataError);
    }
    EXPECT_FALSE(fs::exists(deep.parent_path()));
  }
}

TEST_F(Staging, AMoveThatFailsUndoesThoseBeforeIt) {
  for (const char* failing : {"a", "b", "c", "d"}) {
    {
      StagedFiles files({});
      AddAll(files);
      LoseTemporary(failing);
      EXPECT_THROW(files.Commit(), DataError);
    }
    EXPECT_EQ(Files(), (Contents{{"a", "earlier"}, {"c", "earlier"}})) << failing;
  }
}

}  // namespace
}  // namespace unblink
