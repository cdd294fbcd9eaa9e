#include <algorithm>
#include <chrono>
#include <filesystem>
#include <map>
#include <string>
#include <thread>
#include <variant>

#include "analysis/saving/run_files.h"
#include "base/checksum.h"
#include "base/file_lock.h"
#include "base/staged_files.h"
#include "base/text.h"
#include "results/label_json.h"
#include "results/result_json.h"
#include "table/text/write_table.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

void StageResult(const Result& result, const fs::path& folder,
                 const std::map<std::string, std::string>& documents, StagedFiles& files,
                 Runner& runner) {
  Checksums checksums;
  const auto add = [&](const std::string& file, const Table& table) {
    files.Add(folder / file, [&](std::ostream& stream) {
      checksums[file] = ChecksumText(WriteCsv(table, stream, runner));
    });
  };
  for (const NamedTable& table : result.tables) add(FileOf(table), table.table);
  for (const NamedTable& table : result.tables) {
    if (table.name != "label") continue;
    files.Add(folder / "label.json",
              [&](std::ostream& stream) { stream << LabelJson(table.table); });
  }
  for (const Curve& curve : result.curves) add(FileOf(curve), curve.table);
  for (const auto& document : documents) {
    files.Add(folder / document.first, [&](std::ostream& stream) { stream << document.second; });
  }
  // Last, so that its presence shows the others to be in place.
  files.Add(folder / "result.json",
            [&](std::ostream& stream) { stream << ResultJson(result, checksums); });
}

// As its table, or through an option such as a control or a ROI.
bool WasReadFor(const Result& result, const fs::path& file) {
  std::error_code ignored;
  if (result.input && fs::equivalent(file, result.input->path, ignored)) return true;
  return std::ranges::any_of(result.options, [&](const auto& option) {
    const auto* text = std::get_if<std::string>(&option.second);
    return text != nullptr && fs::equivalent(file, PathOfText(ValidUtf8(*text)), ignored);
  });
}

// They would pass for this run's. One that was edited since has become the user's own, and stays.
void RemoveEarlierFiles(const Result& result, const fs::path& folder, StagedFiles& files) {
  for (const auto& [name, checksum] : RunFiles(folder)) {
    const fs::path file = folder / PathOfText(name);
    if (!files.Has(file) && !WasReadFor(result, file) && IsAsWritten(file, checksum))
      files.Remove(file);
  }
}

}  // namespace

void WriteResult(const Result& result, const fs::path& folder, const ProgressCallback& progress,
                 const std::map<std::string, std::string>& documents) {
  Runner runner(progress);
  runner.BeginStage("Writing");
  StagedFiles files(result.input ? result.input->path : fs::path());
  StageResult(result, folder, documents, files, runner);

  // The last chance to cancel. Writers then take turns, so that the folder is wholly the last
  // one's.
  runner.BeginStage("Moving the files into place");
  FileLock turn(folder / ".unblink.lock");
  while (!turn.TryTake()) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    runner.CheckCancel();
  }
  RemoveEarlierFiles(result, folder, files);
  files.Commit();
}

}  // namespace unblink
