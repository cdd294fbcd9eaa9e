#include "batch/planning/plan.h"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <map>
#include <system_error>
#include <utility>

#include "analysis/saving/run_files.h"
#include "batch/planning/own_files.h"
#include "batch/planning/sheet_runs.h"
#include "batch/planning/table_search.h"
#include "roi/split_region.h"
#include "table/text/side_files.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

// What yields none stands for itself, and so is reported.
std::vector<fs::path> TablesAt(const fs::path& given, const std::vector<fs::path>& own) {
  std::error_code ignored;
  if (!fs::is_directory(given, ignored)) return {given};
  std::vector<fs::path> tables = TablesIn(given);
  std::erase_if(tables, [&](const fs::path& table) {
    return std::ranges::count(own, Resolved(table), Resolved) > 0;
  });
  return tables.empty() ? std::vector{given} : tables;
}

std::vector<Run> NamedRuns(const BatchOptions& options) {
  const Analysis& analysis = FindAnalysis(options.analysis);
  const OptionValues shared = GivenOptions(analysis, options.options, fs::current_path());
  if (!options.sheet.empty() && !options.tables.empty())
    throw OptionError("give tables or a sheet, not both");
  std::vector<Run> runs;
  if (!options.sheet.empty()) runs = RunsOfSheet(analysis, options.sheet, shared);
  const std::vector<fs::path> own = EarlierSummary(options.out);
  for (const fs::path& given : options.tables) {
    for (const fs::path& table : TablesAt(given, own))
      runs.push_back({fs::absolute(table), shared});
  }
  if (runs.empty())
    throw OptionError("there are no tables. Name some, a folder of them, or a sheet");
  return runs;
}

// A table is one cell, unless the sheet says otherwise.
void NameApart(std::vector<Run>& runs) {
  std::set<std::string> taken(kOwnNames.begin(), kOwnNames.end());
  std::map<fs::path, std::string> cells;
  for (Run& run : runs) {
    run.name = FolderName(run.name, taken);
    if (run.cell.empty()) run.cell = cells.try_emplace(Resolved(run.table), run.name).first->second;
  }
}

void NameAfterTables(std::vector<Run>& runs) {
  std::map<std::string, std::set<fs::path>> of_stem;
  for (const Run& run : runs) of_stem[Lowercase(StemOf(run.table))].insert(run.table);
  for (Run& run : runs) {
    if (!run.name.empty()) continue;
    run.name = StemOf(run.table);
    if (of_stem[Lowercase(run.name)].size() > 1)
      run.name = Text(PathText(run.table.parent_path().filename()), "_", run.name);
  }
  NameApart(runs);
}

void FailIfUnreadable(Run& run) {
  std::error_code ignored;
  if (fs::is_directory(run.table, ignored)) {
    run.Fail(PathText(run.table) +
             " holds no tables. Folders inside it are searched only for the draft of a sheet");
    return;
  }
  for (const fs::path& file : FilesOf(run)) {
    errno = 0;
    if (std::ifstream(file).is_open()) continue;
    run.Fail(Text(PathText(file), ": ", std::generic_category().message(errno)));
    return;
  }
}

Plan SplitRegions(std::vector<Run> whole, const BatchOptions& options) {
  Runner runner;
  Plan plan;
  std::vector<std::pair<std::string, std::string>> contents;  // The suffix, and the bytes.
  for (Run& run : whole) {
    try {
      if (!run.IsWaiting()) continue;
      SplitFile split = SplitRegion(std::get<std::string>(run.options.at("roi")), runner);
      for (NamedSelection& selection : split.selections) {
        Run& part = plan.runs.emplace_back(run);
        part.name += Text("_", selection.name);
        part.is_one_region = true;
        contents.emplace_back(split.suffix, std::move(selection.text));
      }
    } catch (const DataError& error) {
      run.Fail(error.what());
    }
  }
  std::erase_if(whole, [](const Run& run) { return run.IsWaiting(); });
  plan.runs.insert(plan.runs.end(), whole.begin(), whole.end());
  NameApart(plan.runs);
  for (std::size_t i = 0; auto& [suffix, bytes] : contents) {
    Run& run = plan.runs[i++];
    const fs::path file = options.out / kRegionsFolder / PathOfText(run.name + suffix);
    plan.regions.emplace_back(file, std::move(bytes));
    run.options["roi"] = PathText(file);
    if (options.each_roi == EachRoi::kCell && !run.is_cell_given) run.cell = run.name;
  }
  return plan;
}

void SpareInputs(const std::vector<Run>& runs, const BatchOptions& options) {
  std::set<fs::path> inputs = {Resolved(options.sheet)};
  for (const Run& run : runs) {
    for (const fs::path& file : FilesOf(run)) inputs.insert(Resolved(file));
  }
  const auto spare = [&](const fs::path& file, std::string_view fate) {
    if (inputs.contains(Resolved(file)))
      throw OptionError(Text(PathText(file), fate, ". Choose another folder for the results"));
  };
  for (const std::string_view name : kOwnNames)
    spare(options.out / name, " would overwrite an input");
  for (const Run& run : runs) {
    const fs::path folder = options.out / PathOfText(run.name);
    for (const auto& file : RunFiles(folder))
      spare(folder / PathOfText(file.first), " is an input, and would be replaced");
  }
}

bool IsDeviceOfWindows(std::string_view name) {
  const std::string stem = Lowercase(name.substr(0, name.find('.')));
  if (stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")))
    return stem[3] >= '0' && stem[3] <= '9';
  return stem == "con" || stem == "prn" || stem == "aux" || stem == "nul";
}

// Lowers the capitals of ASCII, Latin-1, Greek and Cyrillic, which Windows and macOS take for their
// small letters.
std::string Folded(std::string_view name) {
  std::string folded = Lowercase(name);
  for (std::size_t i = 0; i + 1 < folded.size(); ++i) {
    const auto lead = static_cast<unsigned char>(folded[i]);
    if (lead >> 5U != 6) continue;
    unsigned code = ((lead & 0x1FU) << 6U) | (static_cast<unsigned char>(folded[i + 1]) & 0x3FU);
    if ((code >= 0xC0 && code <= 0xDE) || (code >= 0x391 && code <= 0x3A9) ||
        (code >= 0x410 && code <= 0x42F))
      code += 0x20;
    folded[i] = static_cast<char>(0xC0U | (code >> 6U));
    folded[i + 1] = static_cast<char>(0x80U | (code & 0x3FU));
  }
  return folded;
}

}  // namespace

std::string FolderName(std::string_view wanted, std::set<std::string>& taken) {
  constexpr int kMostLetters = 60;
  constexpr std::string_view kForbidden = R"(<>:"/\|?*)";
  std::string plain;
  for (int letters = 0; const char byte : ValidUtf8(wanted)) {
    const auto code = static_cast<unsigned char>(byte);
    if (code >> 6U != 2 && ++letters > kMostLetters) break;
    plain += code < ' ' || kForbidden.find(byte) != std::string_view::npos ? '_' : byte;
  }
  plain.erase(plain.find_last_not_of(" .") + 1).erase(0, plain.find_first_not_of(" ."));
  if (plain.empty()) plain += "table";
  if (IsDeviceOfWindows(plain)) plain = Text("_", plain);
  std::string name = plain;
  for (int number = 2; !taken.insert(Folded(name)).second; ++number)
    name = Text(plain, "_", number);
  return name;
}

bool NamesFile(const OptionValues::value_type& option) {
  const auto* text = std::get_if<std::string>(&option.second);
  return std::ranges::count(kFileKeys, option.first) > 0 && text != nullptr &&
         !text->starts_with('{');
}

std::vector<fs::path> FilesOf(const Run& run) {
  std::vector<fs::path> files = {run.table};
  for (const fs::path& side : SideFilesOf(run.table)) {
    std::error_code ignored;
    if (fs::is_regular_file(side, ignored)) files.push_back(side);
  }
  for (const std::string_view key : kFileKeys) {
    const auto option = run.options.find(std::string(key));
    if (option != run.options.end() && NamesFile(*option))
      files.push_back(PathOfText(std::get<std::string>(option->second)));
  }
  return files;
}

Plan PlanRuns(const BatchOptions& options) {
  Plan plan{NamedRuns(options)};
  NameAfterTables(plan.runs);
  const bool splits = options.each_roi != EachRoi::kJoined;
  for (Run& run : plan.runs) {
    if (splits && !run.options.contains("roi"))
      throw OptionError("each_roi needs a roi for every table");
    FailIfUnreadable(run);
  }
  if (splits) plan = SplitRegions(std::move(plan.runs), options);
  SpareInputs(plan.runs, options);
  return plan;
}

}  // namespace unblink
