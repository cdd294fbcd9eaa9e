#include "batch/planning/sheet_runs.h"

#include <algorithm>
#include <string>
#include <utility>

#include "batch/planning/plan.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

bool IsDigits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

// A spreadsheet may write 2,5 for 2.5.
std::string WithDecimalPoint(const OptionSpec& spec, const std::string& text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string::npos) return text;
  const std::string whole = text.substr(0, comma);
  const std::string rest = text.substr(comma + 1);
  const bool is_list = spec.kind == OptionKind::kNumbers;
  if (!IsDigits(whole) || !IsDigits(rest) || (!is_list && spec.kind != OptionKind::kNumber))
    return text;
  const bool may_group_thousands = rest.size() == 3 && whole.size() <= 3 && whole.front() != '0';
  if (!is_list && !may_group_thousands) return Text(whole, ".", rest);
  throw OptionError(Text(spec.key, " is \"", text, "\", which is unclear. Write \"", whole, ".",
                         rest, "\" or \"", whole, is_list ? ", " : "", rest, "\""));
}

void RequireKnownColumns(const Analysis& analysis, const Sheet& sheet, const fs::path& path) {
  for (const std::string& key : sheet.keys) {
    // A draft has that column whatever the analysis.
    const bool is_unused_roi =
        key == "roi" &&
        std::ranges::none_of(sheet.rows, [](const auto& row) { return row.cells.contains("roi"); });
    if (is_unused_roi || std::ranges::count(kSheetLabels, key) > 0 ||
        std::ranges::count(analysis.options, key, &OptionSpec::key) > 0)
      continue;
    throw DataError(Text(PathText(path), " has the column ", Quoted(key), ". Columns must be ",
                         Joined(kSheetLabels), ", or an option of the analysis"));
  }
}

void RequireInAllOrNone(const Sheet& sheet, std::string_view key) {
  const auto has = [&](const Sheet::Row& row) { return row.cells.contains(std::string(key)); };
  const auto lacking = std::ranges::find_if_not(sheet.rows, has);
  if (lacking != sheet.rows.end() && std::ranges::any_of(sheet.rows, has))
    throw DataError(Text(lacking->place, " has no ", key, ", though other rows have"));
}

OptionValues OwnOptions(const Analysis& analysis, const Sheet::Row& row, const fs::path& folder) {
  try {
    OptionValues own;
    for (const OptionSpec& spec : analysis.options) {
      if (row.cells.contains(spec.key))
        own[spec.key] = WithDecimalPoint(spec, row.cells.at(spec.key));
    }
    return GivenOptions(analysis, own, folder);
  } catch (const OptionError& error) {
    throw OptionError(Text(row.place, ": ", error.what()));
  }
}

}  // namespace

OptionValues GivenOptions(const Analysis& analysis, const OptionValues& options,
                          const fs::path& folder) {
  analysis.check(options);
  OptionValues given;
  for (const auto& option : options) {
    const auto& [key, value] = option;
    if (value == OptionValue() || value == OptionValue(false)) continue;
    given[key] = NamesFile(option)
                     ? PathText(fs::absolute(folder / PathOfText(std::get<std::string>(value))))
                     : value;
  }
  return given;
}

std::vector<Run> RunsOfSheet(const Analysis& analysis, const fs::path& path,
                             const OptionValues& shared) {
  Sheet sheet = ReadSheet(path);
  RequireKnownColumns(analysis, sheet, path);
  for (const std::string_view factor : kFactors) RequireInAllOrNone(sheet, factor);
  RequireInAllOrNone(sheet, "day");
  std::vector<Run> runs;
  for (Sheet::Row& row : sheet.rows) {
    Run run{fs::absolute(path.parent_path() / PathOfText(row.cells["table"])),
            OwnOptions(analysis, row, path.parent_path()), row.cells["name"]};
    run.options.insert(shared.begin(), shared.end());
    for (std::size_t i = 0; i < kFactors.size(); ++i)
      run.levels[i] = row.cells[std::string(kFactors[i])];
    run.day = row.cells["day"];
    run.cell = row.cells["cell"];
    run.is_cell_given = !run.cell.empty();
    runs.push_back(std::move(run));
  }
  return runs;
}

}  // namespace unblink
