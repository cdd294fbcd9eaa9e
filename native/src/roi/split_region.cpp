#include "roi/split_region.h"

#include <filesystem>
#include <utility>

#include "base/json.h"
#include "base/read_file.h"
#include "base/text.h"
#include "roi/zip_archive.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

const json::value* MemberOf(const json::value* value, std::string_view key) {
  return value != nullptr && value->is_object() ? value->get_object().if_contains(key) : nullptr;
}

std::string NameOf(const json::value& feature, std::size_t number) {
  const json::value* name = MemberOf(MemberOf(&feature, "properties"), "name");
  if (name != nullptr && name->is_int64() && name->get_int64() != 0) return Text(name->get_int64());
  if (name == nullptr || !name->is_string() || name->get_string().empty()) return Text(number);
  return std::string(name->get_string());
}

SplitFile Features(const std::string& text) {
  const std::size_t start = text.find_first_not_of("\xEF\xBB\xBF \t\r\n");
  if (start == std::string::npos || (text[start] != '{' && text[start] != '[')) {
    throw DataError(
        "this is not a whole .roi, RoiSet.zip, GeoJSON, file of picks or list of corners");
  }
  const json::value whole = ParseJson(text);
  const json::value* list = MemberOf(&whole, "features");
  if (list == nullptr) list = MemberOf(&whole, "geometries");
  if (list == nullptr) list = &whole;
  if (!list->is_array()) return {".geojson", {{NameOf(whole, 1), text}}};
  SplitFile split{".geojson"};
  for (const json::value& feature : list->get_array())
    split.selections.push_back(
        {NameOf(feature, split.selections.size() + 1), json::serialize(feature)});
  return split;
}

SplitFile MembersOfArchive(const std::string& archive) {
  SplitFile split{".roi"};
  for (ZipEntry& entry : Unzip(archive, ".roi")) {
    const std::string name = ValidUtf8(entry.name.substr(entry.name.rfind('/') + 1));
    // macOS adds a hidden twin for each file.
    if (!name.starts_with("._"))
      split.selections.push_back({name.substr(0, name.rfind('.')), std::move(entry.bytes)});
  }
  return split;
}

SplitFile Parts(const std::string& bytes, const std::string& name) {
  if (bytes.starts_with("PK")) return MembersOfArchive(bytes);
  if (bytes.starts_with("Iout")) return {".roi", {{name, bytes}}};
  std::optional<SplitFile> split = SplitRegionText(bytes);
  return split ? *std::move(split) : Features(bytes);
}

}  // namespace

SplitFile SplitRegion(const std::string& source, Runner& runner) {
  const bool is_text = source.starts_with('{');
  const std::filesystem::path path = is_text ? std::filesystem::path() : PathOfText(source);
  const std::string bytes = is_text ? source : ReadFile(path, kLargestRegionBytes, runner);
  try {
    SplitFile split = Parts(bytes, PathText(path.stem()));
    std::erase_if(split.selections,
                  [](const NamedSelection& selection) { return HoldsOnlyMarks(selection.text); });
    if (split.selections.empty()) throw DataError("it holds no region that encloses an area");
    return split;
  } catch (const DataError& error) {
    throw DataError(Text(is_text ? "the region" : PathText(path), ": ", error.what()));
  }
}

}  // namespace unblink
