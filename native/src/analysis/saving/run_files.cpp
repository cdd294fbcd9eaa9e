#include "analysis/saving/run_files.h"

#include <cstddef>
#include <cstdint>
#include <fstream>
#include <string_view>

#include "analysis/loading/load_result.h"
#include "base/checksum.h"
#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kBlockBytes = 65536;  // Far more than precedes the title of a report.

bool IsFile(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

std::string NextBlock(std::istream& stream) {
  std::string block(kBlockBytes, 0);
  stream.read(block.data(), kBlockBytes);
  block.resize(static_cast<std::size_t>(stream.gcount()));
  return block;
}

// The Fiji plugin's pixels follow the PNG's header at once. Matplotlib, with which a user may have
// saved a plot under the same name, first says who made the file.
bool IsPlotOfFiji(const fs::path& path) {
  constexpr std::size_t kNameOfSecondChunk = 37;  // By the PNG specification.
  return StartOf(path).find("IDAT") == kNameOfSecondChunk;
}

void AddListedFiles(const fs::path& folder, const StoredResult& stored, Checksums& files) {
  const auto add = [&](const std::string& file) {
    files[file] = stored.checksums.contains(file) ? stored.checksums.at(file) : "";
  };
  add("result.json");
  for (const NamedTable& table : stored.result.tables) {
    add(FileOf(table));
    if (table.name == "label") add("label.json");
  }
  for (const Curve& curve : stored.result.curves) {
    add(FileOf(curve));
    const std::string plot = "curves/" + curve.name + ".png";
    if (IsPlotOfFiji(folder / PathOfText(plot))) add(plot);
  }
}

}  // namespace

std::string StartOf(const fs::path& path) {
  if (!IsFile(path)) return "";
  std::ifstream stream(path, std::ios::binary);
  return NextBlock(stream);
}

// result.json is the same from every host, so it cannot list what hosts add. Those files are known
// by their content.
Checksums RunFiles(const fs::path& folder) {
  Checksums files;
  if (StartOf(folder / "report.html").find("<title>Unblink report: ") != std::string::npos)
    files["report.html"] = "";
  if (StartOf(folder / "batch.json").starts_with(R"({"fingerprint": )")) files["batch.json"] = "";
  if (!IsFile(folder / "result.json")) return files;
  try {
    AddListedFiles(folder, LoadIndex(folder), files);
  } catch (const DataError&) {
    return files;  // A damaged folder can still be written anew.
  }
  return files;
}

bool IsAsWritten(const fs::path& file, const std::string& checksum) {
  if (!IsFile(file)) return false;
  if (checksum.empty()) return true;
  std::ifstream stream(file, std::ios::binary);
  std::uint32_t crc = 0;
  while (stream) crc = Crc32(NextBlock(stream), crc);
  return checksum == ChecksumText(crc);
}

}  // namespace unblink
