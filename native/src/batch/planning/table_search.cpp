#include "batch/planning/table_search.h"

#include <algorithm>
#include <array>
#include <set>
#include <string_view>

#include "analysis/saving/run_files.h"
#include "base/text.h"
#include "batch/planning/own_files.h"
#include "table/text/side_files.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

constexpr auto kTableEndings = std::to_array<std::string_view>(
    {".csv", ".tsv", ".txt", ".xls", ".hdf5", ".h5", ".mat", ".smlm"});
// Such a file is often a second copy, and is then passed over.
constexpr auto kCopyEndings =
    std::to_array<std::string_view>({".csv.gz", ".tsv.gz", ".txt.gz", ".ascii", ".parquet"});

template <class Endings>
bool EndsInAny(const fs::path& file, const Endings& endings) {
  const std::string name = Lowercase(PathText(file.filename()));
  return std::ranges::any_of(endings, [&](std::string_view end) { return name.ends_with(end); });
}

std::set<fs::path> VisibleIn(const fs::path& folder) {
  std::set<fs::path> entries;
  std::error_code failure;
  for (fs::directory_iterator entry(folder, failure); !failure && entry != fs::directory_iterator();
       entry.increment(failure)) {
    if (!PathText(entry->path().filename()).starts_with('.')) entries.insert(entry->path());
  }
  if (failure) throw DataError(Text(PathText(folder), ": ", failure.message()));
  return entries;
}

bool IsSheet(const fs::path& file) {
  constexpr std::size_t kFirstHeader = 12;  // In bytes, with any quotes and byte-order mark.
  std::string start = Lowercase(StartOf(file).substr(0, kFirstHeader));
  std::erase_if(start,
                [](char byte) { return byte == '"' || static_cast<unsigned char>(byte) > 127; });
  return start.starts_with("table,") || start.starts_with("table;") || start.starts_with("table\t");
}

bool HoldsResults(const fs::path& folder) {
  std::error_code ignored;
  return fs::exists(folder / "result.json", ignored) || !EarlierSummary(folder).empty() ||
         std::ranges::count(kOwnNames, PathText(folder.filename())) > 0;
}

}  // namespace

std::string StemOf(const fs::path& table) {
  const bool is_packed = Lowercase(PathText(table.extension())) == ".gz";
  return PathText(is_packed ? table.stem().stem() : table.stem());
}

std::vector<fs::path> TablesIn(const fs::path& folder) {
  const std::set<fs::path> files = VisibleIn(folder);
  std::set<std::string> stems;
  for (const fs::path& file : files) {
    if (EndsInAny(file, kTableEndings)) stems.insert(StemOf(file));
  }
  std::vector<fs::path> tables;
  std::set<fs::path> settings;
  for (const fs::path& file : files) {
    if (!EndsInAny(file, kTableEndings) &&
        (!EndsInAny(file, kCopyEndings) || stems.contains(StemOf(file))))
      continue;
    tables.push_back(file);
    for (const fs::path& side : SideFilesOf(file)) settings.insert(side);
  }
  std::erase_if(tables, [&](const fs::path& file) {
    return settings.contains(file) || PathText(file).ends_with("-protocol.txt");
  });
  return tables;
}

std::vector<fs::path> TablesBelow(const fs::path& folder) {
  std::vector<fs::path> tables;
  std::set<fs::path> seen;  // A link may lead back up.
  for (std::vector pending = {folder}; !pending.empty();) {
    const fs::path next = pending.back();
    pending.pop_back();
    if (!seen.insert(Resolved(next)).second) continue;
    const std::vector<fs::path> summary = EarlierSummary(next);
    for (const fs::path& table : TablesIn(next)) {
      if (std::ranges::count(summary, table) == 0 && !IsSheet(table)) tables.push_back(table);
    }
    for (const fs::path& entry : VisibleIn(next)) {
      std::error_code ignored;
      if (fs::is_directory(entry, ignored) && !HoldsResults(entry)) pending.push_back(entry);
    }
  }
  std::ranges::sort(tables);
  return tables;
}

}  // namespace unblink
