#include "results/result_json.h"

#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "base/json.h"
#include "results/names.h"
#include "unblink/base/version.h"

namespace unblink {
namespace {

json::value TextOf(std::string_view text) { return json::string(ValidUtf8(text)); }
json::value TextOrNull(std::string_view text) {
  return text.empty() ? json::value() : TextOf(text);
}
json::value NumberOrNull(std::optional<double> number) {
  return number ? json::value(*number) : json::value();
}

json::array TextsOf(const std::vector<std::string>& texts) {
  json::array list;
  for (const std::string& text : texts) list.push_back(TextOf(text));
  return list;
}

json::value ValueOf(const OptionValue& value) {
  if (const auto* on = std::get_if<bool>(&value)) return *on;
  if (const auto* number = std::get_if<double>(&value)) return *number;
  if (const auto* text = std::get_if<std::string>(&value)) return TextOf(*text);
  const auto* numbers = std::get_if<std::vector<double>>(&value);
  if (numbers == nullptr) return nullptr;
  return json::array(numbers->begin(), numbers->end());
}

json::value InputOf(const std::optional<InputRecord>& input) {
  if (!input) return nullptr;
  return json::object{{"name", TextOrNull(PathText(input->path.filename()))},
                      {"rows", input->rows},
                      {"checksum", TextOrNull(input->checksum)}};
}

// Programs unpack an entry into exactly these four, so all else has a member of its own.
json::object EstimatesOf(const Result& result) {
  json::object estimates;
  for (const Estimate& e : result.estimates) {
    estimates[ValidUtf8(e.name)] = json::object{{"value", NumberOrNull(e.value)},
                                                {"low", NumberOrNull(e.low)},
                                                {"high", NumberOrNull(e.high)},
                                                {"unit", TextOf(e.unit)}};
  }
  return estimates;
}

json::object MeaningsOf(const Result& result) {
  json::object meanings;
  for (const Estimate& e : result.estimates) {
    meanings[ValidUtf8(e.name)] = json::object{{"label", TextOf(e.label)},
                                               {"group", NameOf(e.group)},
                                               {"scale", NameOf(e.scale)},
                                               {"origin", NameOf(e.origin)},
                                               {"usable", e.usable}};
  }
  return meanings;
}

json::array DiagnosticsOf(const Result& result) {
  json::array diagnostics;
  for (const Diagnostic& d : result.diagnostics) {
    diagnostics.emplace_back(json::object{{"code", TextOf(d.code)},
                                          {"weight", NameOf(d.weight)},
                                          {"message", TextOf(d.message)},
                                          {"estimates", TextsOf(d.estimates)}});
  }
  return diagnostics;
}

void AddFiles(const Result& result, const Checksums& checksums, json::object& root) {
  const auto checksum = [&](const std::string& file) {
    return TextOrNull(checksums.contains(file) ? checksums.at(file) : "");
  };
  json::object tables;
  for (const NamedTable& table : result.tables) {
    tables[ValidUtf8(table.name)] =
        json::object{{"role", NameOf(table.role)}, {"checksum", checksum(FileOf(table))}};
  }
  json::object curves;
  for (const Curve& c : result.curves) {
    curves[ValidUtf8(c.name)] = json::object{{"title", TextOf(c.title)},
                                             {"x_label", TextOf(c.x_label)},
                                             {"y_label", TextOf(c.y_label)},
                                             {"log_x", c.log_x},
                                             {"log_y", c.log_y},
                                             {"group", NameOf(c.group)},
                                             {"checksum", checksum(FileOf(c))}};
    if (c.is_map()) curves[ValidUtf8(c.name)].as_object()["value_label"] = TextOf(c.value_label);
  }
  root["tables"] = std::move(tables);
  root["curves"] = std::move(curves);
}

}  // namespace

std::string FileOf(const NamedTable& table) { return table.name + ".csv"; }
std::string FileOf(const Curve& curve) { return "curves/" + curve.name + ".csv"; }

std::string ResultJson(const Result& result, const Checksums& checksums) {
  json::object options;
  for (const auto& [key, value] : result.options) options[ValidUtf8(key)] = ValueOf(value);
  json::object root{{"format", kResultFormat},
                    {"version", TextOf(result.version.empty() ? Version() : result.version)},
                    {"analysis", TextOf(result.analysis)},
                    {"input", InputOf(result.input)},
                    {"options", options},
                    {"warnings", TextsOf(result.warnings)},
                    {"estimates", EstimatesOf(result)}};
  if (!result.verdict.empty()) root["verdict"] = TextOf(result.verdict);
  if (!result.methods.empty()) root["methods"] = TextOf(result.methods);
  root["meanings"] = MeaningsOf(result);
  root["diagnostics"] = DiagnosticsOf(result);
  root["converged"] = json::object(result.converged.begin(), result.converged.end());
  AddFiles(result, checksums, root);
  return WriteJson(root);
}

}  // namespace unblink
