#include <cmath>
#include <fstream>
#include <utility>

#include "base/checksum.h"
#include "base/numbers.h"
#include "base/read_file.h"
#include "base/text.h"
#include "table/table_limits.h"
#include "table/text/parse_table.h"
#include "unblink/base/error.h"
#include "unblink/table/table.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kProtocolEnding = "-protocol.txt";

// ThunderSTORM exports a.csv with a-protocol.txt, which is not valid JSON in version 1.3.
std::optional<double> ProtocolPixelSize(const fs::path& table) {
  fs::path protocol = table.parent_path() / table.stem();
  protocol += kProtocolEnding;
  std::ifstream stream(protocol);
  for (std::string word; stream >> word;) {
    if (word != "\"pixelSize\":" || !(stream >> word)) continue;
    const auto size = ParseNumber(word.substr(0, word.find(',')));
    if (size && std::isfinite(*size) && *size > 0) return size;
  }
  return std::nullopt;
}

}  // namespace

Table ReadTable(const fs::path& path, const ProgressCallback& progress) {
  Runner runner(progress);
  runner.BeginStage("Reading");
  const std::string file = PathText(path);
  if (path.extension() == ".yaml" || file.ends_with(kProtocolEnding)) {
    throw DataError(Text(file, ": this file holds settings. Open the table that lies beside it"));
  }
  std::string bytes = ReadFile(path, kLargestTableBytes, runner,
                               [&](std::string_view start) { RefuseOtherFiles(start, file); });
  TableSource source{fs::absolute(path), ChecksumText(Crc32(bytes, runner))};
  source.pixel_size = ProtocolPixelSize(path);
  return ParseTable(std::move(bytes), file, std::move(source), runner);
}

}  // namespace unblink
