#include <utility>

#include "base/checksum.h"
#include "base/read_file.h"
#include "base/text.h"
#include "table/table_limits.h"
#include "table/text/parse_table.h"
#include "table/text/side_files.h"
#include "unblink/base/error.h"
#include "unblink/table/table.h"

namespace unblink {

Table ReadTable(const std::filesystem::path& path, const ProgressCallback& progress) {
  Runner runner(progress);
  runner.BeginStage("Reading");
  const std::string file = PathText(path);
  if (IsSideFile(path)) {
    throw DataError(Text(file, ": this file holds settings. Open the table that lies beside it"));
  }
  std::string bytes = ReadFile(path, kLargestTableBytes, runner,
                               [&](std::string_view start) { RefuseOtherFiles(start, file); });
  TableSource source{std::filesystem::absolute(path), ChecksumText(Crc32(bytes, runner))};
  ReadSideFiles(source);
  return ParseTable(std::move(bytes), file, std::move(source), runner);
}

}  // namespace unblink
