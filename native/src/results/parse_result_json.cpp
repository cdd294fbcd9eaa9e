#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/json.h"
#include "results/names.h"
#include "results/result_json.h"
#include "unblink/base/version.h"

namespace unblink {
namespace {

// A value that knows where it stands, so that a fault can be named.
class Node {
 public:
  Node(const json::value& value, std::string place) : value_(value), place_(std::move(place)) {}

  bool is_null() const { return value_.is_null(); }
  bool Has(const char* key) const { return Object().contains(key); }

  Node operator[](std::string_view key) const {
    const std::string place = place_.empty() ? std::string(key) : Text(place_, ".", key);
    const json::value* member = Object().if_contains(key);
    if (member == nullptr) throw DataError(Text(Quoted(place), " is missing"));
    return {*member, place};
  }

  std::vector<std::string> Keys() const {
    std::vector<std::string> keys;
    for (const auto& member : Object()) keys.emplace_back(member.key());
    return keys;
  }

  std::vector<Node> Items() const {
    Require(value_.is_array(), "a list");
    std::vector<Node> items;
    for (const json::value& item : value_.get_array())
      items.emplace_back(item, Text(place_, ".", items.size() + 1));
    return items;
  }

  bool Switch() const {
    Require(value_.is_bool(), "true or false");
    return value_.get_bool();
  }

  double Number() const {
    Require(value_.is_number(), "a number");
    return value_.to_number<double>();
  }
  std::optional<double> NumberOrNone() const {
    return is_null() ? std::nullopt : std::optional(Number());
  }

  std::size_t Count() const {
    Require(value_.is_int64() && value_.get_int64() >= 0, "a whole number");
    return static_cast<std::size_t>(value_.get_int64());
  }

  std::string Words() const {
    Require(value_.is_string(), "text");
    return std::string(value_.get_string());
  }
  std::string WordsOrNone() const { return is_null() ? "" : Words(); }

  std::vector<std::string> Texts() const {
    std::vector<std::string> texts;
    for (const Node& item : Items()) texts.push_back(item.Words());
    return texts;
  }

  template <class Enum>
  Enum Choice() const {
    if (const auto choice = ValueNamed<Enum>(Words())) return *choice;
    throw DataError(Text(Quoted(place_), " is ", Quoted(Words()), ", which Unblink ", Version(),
                         " does not know. If a later one wrote it, update Unblink"));
  }

  OptionValue Option() const {
    if (is_null()) return {};
    if (value_.is_bool()) return Switch();
    if (value_.is_number()) return Number();
    if (value_.is_string()) return Words();
    std::vector<double> numbers;
    for (const Node& item : Items()) numbers.push_back(item.Number());
    return numbers;
  }

 private:
  void Require(bool holds, std::string_view kind) const {
    if (!holds)
      throw DataError(Text(place_.empty() ? "its content" : Quoted(place_), " must be ", kind));
  }

  const json::object& Object() const {
    Require(value_.is_object(), "a JSON object");
    return value_.get_object();
  }

  const json::value& value_;
  std::string place_;
};

void RequireKnownFormat(const Node& root) {
  if (!root.Has("format"))
    throw DataError("it has no \"format\", so it is not a result of Unblink");
  const std::size_t format = root["format"].Count();
  if (format == 0) throw DataError("\"format\" is 0, which no release has written");
  if (format <= kResultFormat) return;
  throw DataError(Text("it has the newer format ", format, ", and Unblink ", Version(),
                       " reads up to format ", kResultFormat, ". Update Unblink"));
}

// Such a name becomes that of a file, which must lie in the result's folder.
std::string FileName(std::string name) {
  if (name.empty() || name.find_first_of(std::string_view("/\\:\0", 4)) != std::string::npos)
    throw DataError(Text(Quoted(name), " cannot be the name of a table or curve"));
  return name;
}

Estimate EstimateOf(const std::string& name, const Node& node) {
  Estimate estimate;
  estimate.name = name;
  estimate.value = node["value"].NumberOrNone();
  estimate.low = node["low"].NumberOrNone();
  estimate.high = node["high"].NumberOrNone();
  estimate.unit = node["unit"].Words();
  return estimate;
}

void ReadMeaning(const Node& node, Estimate& estimate) {
  estimate.label = node["label"].Words();
  estimate.group = node["group"].Choice<Group>();
  estimate.scale = node["scale"].Choice<Scale>();
  estimate.origin = node["origin"].Choice<Origin>();
  estimate.usable = node["usable"].Switch();
}

void ReadDiagnostics(const Node& root, Result& result) {
  for (const Node& node : root["diagnostics"].Items()) {
    Diagnostic& diagnostic = result.diagnostics.emplace_back();
    diagnostic.code = node["code"].Words();
    diagnostic.weight = node["weight"].Choice<Weight>();
    diagnostic.message = node["message"].Words();
    diagnostic.estimates = node["estimates"].Texts();
  }
  for (const std::string& fit : root["converged"].Keys())
    result.converged[fit] = root["converged"][fit].Switch();
}

void ReadFiles(const Node& root, StoredResult& stored) {
  for (const std::string& name : root["tables"].Keys()) {
    const Node node = root["tables"][name];
    NamedTable& table = stored.result.tables.emplace_back();
    table.name = FileName(name);
    table.role = node["role"].Choice<TableRole>();
    stored.checksums[FileOf(table)] = node["checksum"].WordsOrNone();
  }
  for (const std::string& name : root["curves"].Keys()) {
    const Node node = root["curves"][name];
    Curve& curve = stored.result.curves.emplace_back();
    curve.name = FileName(name);
    curve.title = node["title"].Words();
    curve.x_label = node["x_label"].Words();
    curve.y_label = node["y_label"].Words();
    curve.log_x = node["log_x"].Switch();
    curve.log_y = node["log_y"].Switch();
    curve.group = node["group"].Choice<Group>();
    if (node.Has("value_label")) curve.value_label = node["value_label"].Words();
    stored.checksums[FileOf(curve)] = node["checksum"].WordsOrNone();
  }
}

}  // namespace

StoredResult ParseResultJson(std::string_view text) {
  const json::value content = ParseJson(text);
  const Node root(content, "");
  RequireKnownFormat(root);
  StoredResult stored;
  Result& result = stored.result;
  result.version = root["version"].Words();
  result.analysis = root["analysis"].Words();
  stored.is_of_first_release = !root.Has("meanings") && !root.Has("tables");
  if (const Node input = root["input"]; !input.is_null()) {
    const std::string name = input["name"].WordsOrNone();
    InputRecord record{PathOfText(name)};
    record.rows = input["rows"].Count();
    record.checksum = input["checksum"].WordsOrNone();
    result.input = std::move(record);
  }
  for (const std::string& key : root["options"].Keys())
    result.options[key] = root["options"][key].Option();
  result.warnings = root["warnings"].Texts();
  for (const std::string& name : root["estimates"].Keys())
    result.estimates.push_back(EstimateOf(name, root["estimates"][name]));
  if (root.Has("verdict")) result.verdict = root["verdict"].Words();
  if (root.Has("methods")) result.methods = root["methods"].Words();
  if (stored.is_of_first_release) return stored;
  for (Estimate& estimate : result.estimates)
    ReadMeaning(root["meanings"][estimate.name], estimate);
  ReadDiagnostics(root, result);
  ReadFiles(root, stored);
  return stored;
}

}  // namespace unblink
