#include "table/text/side_files.h"

#include <fstream>
#include <optional>
#include <string>
#include <string_view>

#include "base/text.h"
#include "table/text/stated_numbers.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kProtocolEnding = "-protocol.txt";

// Empty if there is no such file.
std::string TextOf(const fs::path& path) {
  constexpr std::streamsize kLongest = 4'000'000;  // Picasso copies in the camera's own metadata.
  std::error_code missing;
  if (!fs::is_regular_file(path, missing)) return "";
  std::string text(kLongest, '\0');
  std::ifstream stream(path, std::ios::binary);
  text.resize(static_cast<std::size_t>(stream.read(text.data(), kLongest).gcount()));
  return text;
}

void TakePixelSize(std::optional<double> size, std::string_view file, TableSource& source) {
  if (source.pixel_size || !size || *size <= 0) return;
  source.pixel_size = size;
  source.camera.stated_in = Text(file, " beside it");
}

// It is not valid JSON in version 1.3. Positions count from the corner of the selection in which
// ThunderSTORM localized.
void ReadProtocol(std::string_view text, TableSource& source) {
  TakePixelSize(NumberAfter(text, "\"pixelSize\""), "ThunderSTORM's protocol file", source);
  const std::size_t at = text.find("\"roiBounds\"");
  if (at == std::string_view::npos) return;
  const std::string_view bounds = text.substr(at, text.find('}', at) - at);
  source.camera.origin_x = NumberAfter(bounds, "\"x\"").value_or(0);
  source.camera.origin_y = NumberAfter(bounds, "\"y\"").value_or(0);
}

// Each step of processing adds a document. The last one that states the size counts.
void ReadPicassoYaml(const std::string& text, TableSource& source) {
  constexpr std::string_view kKey = "\nPixelsize:";
  const std::string lines = Text("\n", text);
  const std::size_t last = lines.rfind(kKey);
  if (last == std::string::npos) return;
  TakePixelSize(NumberAfter(lines.substr(last), kKey), "Picasso's YAML file", source);
}

}  // namespace

bool IsSideFile(const fs::path& path) {
  return path.extension() == ".yaml" || PathText(path).ends_with(kProtocolEnding);
}

std::vector<fs::path> SideFilesOf(const fs::path& table) {
  const bool is_packed = Lowercase(PathText(table.extension())) == ".gz";
  const fs::path stem = is_packed ? table.stem().stem() : table.stem();
  std::vector<fs::path> files(2, table.parent_path() / stem);
  files[0] += ".yaml";
  files[1] += kProtocolEnding;
  // The files of one run end in the same time stamp: localizations-STAMP.csv and meta-STAMP.csv.
  const std::string name = PathText(stem);
  if (name.starts_with("localizations-") || name.starts_with("tracking-"))
    files.push_back(table.parent_path() /
                    PathOfText(Text("meta", name.substr(name.find('-')), ".csv")));
  return files;
}

void ReadSideFiles(TableSource& source) {
  const std::vector<fs::path> files = SideFilesOf(source.path);
  ReadProtocol(TextOf(files[1]), source);
  ReadPicassoYaml(TextOf(files[0]), source);
  if (files.size() > 2)
    TakePixelSize(NumberBelow(TextOf(files[2]), "Pixel Size (nm)"), "PALM Tracer's meta file",
                  source);
}

}  // namespace unblink
