#include "analysis/loading/load_result.h"

#include <algorithm>
#include <cstdint>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>

#include "analysis/loading/first_release.h"
#include "base/checksum.h"
#include "base/read_file.h"
#include "base/text.h"
#include "results/result_json.h"
#include "table/table_limits.h"
#include "table/text/read_own_csv.h"
#include "table/text/write_table.h"
#include "unblink/analysis/catalogue.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

constexpr const char* kIndex = "result.json";
constexpr std::uint64_t kLargestIndex = 1'000'000'000;  // A ROI given as text is its largest part.

fs::path PathOf(const fs::path& folder, const std::string& file) {
  return (folder / PathOfText(file)).make_preferred();
}

// result.json itself may stand for its folder.
fs::path FolderOf(const fs::path& given) {
  std::error_code ignored;
  const fs::path folder =
      given.filename() == kIndex && !fs::is_directory(given, ignored) ? given.parent_path() : given;
  if (fs::exists(folder / kIndex, ignored)) return folder;
  std::string_view cause = "there is no such folder";
  if (fs::is_directory(folder, ignored)) {
    cause =
        fs::exists(folder / "runs.csv", ignored)
            ? "this is the folder of a batch. Load one of its runs, which are the folders inside it"
            : "the folder has no such file, so it holds no result of Unblink";
  } else if (fs::exists(folder, ignored)) {
    cause = "that is a file, and a folder of results is needed";
  }
  throw DataError(Text("cannot read ", PathText(folder / kIndex), ": ", cause));
}

// Puts the file's name in front of what is wrong with it.
template <class Parse>
auto Parsed(const fs::path& path, const Parse& parse) {
  try {
    return parse();
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    throw DataError(Text(PathText(path), ": ", error.what()));
  }
}

// Hosts look the analysis up, and convert its whole numbers.
void RequireKnownAnalysis(const Result& result) {
  const Analysis& analysis = FindAnalysis(result.analysis);
  for (const OptionSpec& spec : analysis.options) {
    if (spec.kind == OptionKind::kInteger && result.options.contains(spec.key))
      analysis.check({{spec.key, result.options.at(spec.key)}});
  }
}

StoredResult ReadIndex(const fs::path& folder, Runner& runner) {
  const std::string text = ReadFile(folder / kIndex, kLargestIndex, runner);
  return Parsed(folder / kIndex, [&] {
    StoredResult stored = ParseResultJson(text);
    RequireKnownAnalysis(stored.result);
    if (!stored.is_of_first_release) return stored;
    DescribeFirstRelease(stored.result);
    ListFilesOfFirstRelease(stored.result, [&](const std::string& file) {
      std::error_code ignored;
      return fs::exists(PathOf(folder, file), ignored);
    });
    return stored;
  });
}

// Other line ends change the bytes, but not the table.
bool Matches(const std::string& checksum, std::string_view csv, const Table& table,
             Runner& runner) {
  if (checksum.empty() || checksum == ChecksumText(Crc32(csv, runner))) return true;
  std::ostringstream rewritten;
  return checksum == ChecksumText(WriteCsv(table, rewritten, runner));
}

Table ReadPart(const fs::path& path, const std::string& checksum, Runner& runner) {
  const std::string csv = ReadFile(path, kLargestTableBytes, runner);
  return Parsed(path, [&] {
    Table table = ReadOwnCsv(csv, runner);
    if (Matches(checksum, csv, table, runner)) return table;
    throw DataError(Text("it is not the file that was written with ", kIndex,
                         ". It has been changed or cut short, or it is of another run"));
  });
}

template <class IsWanted>
Result Load(const fs::path& folder, const IsWanted& is_wanted, Runner& runner) {
  const fs::path home = FolderOf(folder);
  StoredResult stored = ReadIndex(home, runner);
  const auto read = [&](auto& part) {
    if (!is_wanted(part.name)) return;
    part.table = ReadPart(PathOf(home, FileOf(part)), stored.checksums[FileOf(part)], runner);
  };
  std::ranges::for_each(stored.result.tables, read);
  std::ranges::for_each(stored.result.curves, read);
  return std::move(stored.result);
}

}  // namespace

StoredResult LoadIndex(const fs::path& folder) {
  Runner runner;
  return ReadIndex(FolderOf(folder), runner);
}

Result LoadSome(const fs::path& folder, const std::set<std::string>& names) {
  Runner runner;
  return Load(folder, [&](const std::string& name) { return names.contains(name); }, runner);
}

Result LoadResult(const fs::path& folder, const ProgressCallback& progress) {
  Runner runner(progress);
  runner.BeginStage("Reading");
  return Load(folder, [](const std::string&) { return true; }, runner);
}

}  // namespace unblink
