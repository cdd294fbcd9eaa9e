#include <filesystem>
#include <map>
#include <string>

#include "base/checksum.h"
#include "base/staged_files.h"
#include "results/label_json.h"
#include "results/result_json.h"
#include "table/text/write_table.h"

namespace unblink {

void WriteResult(const Result& result, const std::filesystem::path& folder,
                 const ProgressCallback& progress,
                 const std::map<std::string, std::string>& documents) {
  Runner runner(progress);
  runner.BeginStage("Writing");
  StagedFiles files(result.input ? result.input->path : std::filesystem::path());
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
  files.Commit();
}

}  // namespace unblink
