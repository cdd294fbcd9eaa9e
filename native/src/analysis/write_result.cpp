#include <cmath>

#include "base/runner.h"
#include "base/staged_files.h"
#include "base/text.h"
#include "table/text/write_table.h"
#include "unblink/analysis/result.h"
#include "unblink/base/version.h"

namespace unblink {
namespace {

constexpr int kFormat = 1;

std::string JsonText(std::string_view text) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string json = "\"";
  for (const char letter : ValidUtf8(text)) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < ' ') {
      json += {'\\', 'u', '0', '0', kHex[byte / 16], kHex[byte % 16]};
    } else {
      if (letter == '"' || letter == '\\') json += '\\';
      json += letter;
    }
  }
  return json + '"';
}

std::string JsonNumber(std::optional<double> number) {
  return number && std::isfinite(*number) ? Text(*number) : "null";
}

std::string JsonValue(const OptionValue& value) {
  if (const auto* on = std::get_if<bool>(&value)) return *on ? "true" : "false";
  if (const auto* number = std::get_if<double>(&value)) return JsonNumber(*number);
  if (const auto* text = std::get_if<std::string>(&value)) return JsonText(*text);
  const auto* numbers = std::get_if<std::vector<double>>(&value);
  return numbers != nullptr ? Text("[", Joined(*numbers, ", ", JsonNumber), "]") : "null";
}

std::string JsonInput(const std::optional<InputRecord>& input) {
  if (!input) return "null";
  const auto or_null = [](const std::string& text) {
    return text.empty() ? "null" : JsonText(text);
  };
  return Text(R"({"name": )", or_null(PathText(input->path.filename())), R"(, "rows": )",
              input->rows, R"(, "checksum": )", or_null(input->checksum), "}");
}

template <class Range, class Line>
std::string JsonLines(const Range& items, const Line& line) {
  return items.empty() ? "" : Text("\n    ", Joined(items, ",\n    ", line), "\n  ");
}

std::string Json(const Result& result) {
  const auto option = [](const OptionValues::value_type& entry) {
    return Text(JsonText(entry.first), ": ", JsonValue(entry.second));
  };
  const auto estimate = [](const Estimate& e) {
    return Text(JsonText(e.name), R"(: {"value": )", JsonNumber(e.value), R"(, "low": )",
                JsonNumber(e.low), R"(, "high": )", JsonNumber(e.high), R"(, "unit": )",
                JsonText(e.unit), "}");
  };
  std::vector<std::string> members = {
      Text(R"("format": )", kFormat),
      Text(R"("version": )", JsonText(Version())),
      Text(R"("analysis": )", JsonText(result.analysis)),
      Text(R"("input": )", JsonInput(result.input)),
      Text(R"("options": {)", JsonLines(result.options, option), "}"),
      Text(R"("warnings": [)", JsonLines(result.warnings, JsonText), "]"),
      Text(R"("estimates": {)", JsonLines(result.estimates, estimate), "}")};
  if (!result.verdict.empty()) members.push_back(Text(R"("verdict": )", JsonText(result.verdict)));
  if (!result.methods.empty()) members.push_back(Text(R"("methods": )", JsonText(result.methods)));
  return Text("{\n  ", Joined(members, ",\n  "), "\n}\n");
}

}  // namespace

void WriteResult(const Result& result, const std::filesystem::path& folder,
                 const ProgressCallback& progress,
                 const std::map<std::string, std::string>& documents) {
  Runner runner(progress);
  runner.BeginStage("Writing");
  StagedFiles files(result.input ? result.input->path : std::filesystem::path());
  const auto add = [&](const std::filesystem::path& path, const Table& table) {
    files.Add(path, [&](std::ostream& stream) { WriteCsv(table, stream, runner); });
  };
  for (const auto& [name, table] : result.tables) add(folder / (name + ".csv"), table);
  for (const Curve& curve : result.curves)
    add(folder / "curves" / (curve.name + ".csv"), curve.table);
  for (const auto& document : documents) {
    files.Add(folder / document.first, [&](std::ostream& stream) { stream << document.second; });
  }
  // Last, so that its presence shows the others to be in place.
  files.Add(folder / "result.json", [&](std::ostream& stream) { stream << Json(result); });
  files.Commit();
}

}  // namespace unblink
