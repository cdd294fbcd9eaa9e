#include "results/label_json.h"

#include "base/json.h"
#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

constexpr std::string_view kFormatKey = "unblink_label_format";
constexpr std::int64_t kFormat = 1;

}  // namespace

Table LabelTable(const LabelParameters& parameters) {
  Column::Texts names;
  Column::Numbers values;
  for (const auto& [name, numbers] : parameters) {
    names.insert(names.end(), numbers.size(), name);
    values.insert(values.end(), numbers.begin(), numbers.end());
  }
  return Table({{"parameter", names}, {"value", values}});
}

std::string LabelJson(const Table& label_table) {
  const Column::Numbers& values = label_table.numbers("value");
  const auto* names = std::get_if<Column::Texts>(&label_table.columns().front().values);
  if (names == nullptr) throw DataError("the table \"label\" has no names in its first column");
  json::object parameters;
  for (std::size_t row = 0; row < values.size(); ++row)
    parameters.emplace((*names)[row], json::array())
        .first->value()
        .as_array()
        .push_back(values[row]);
  json::object root;
  root[kFormatKey] = kFormat;
  root["parameters"] = std::move(parameters);
  return WriteJson(root);
}

LabelParameters ParseLabelJson(std::string_view text) {
  const json::value root = ParseJson(text);
  const json::object* members = root.if_object();
  const json::value* format = members != nullptr ? members->if_contains(kFormatKey) : nullptr;
  if (format == nullptr)
    throw DataError("it is not a label.json. That file lies beside the result.json of calibrate");
  if (*format != kFormat)
    throw DataError("it is from a later release of Unblink. Update, or run calibrate again");
  const json::value* lists = members->if_contains("parameters");
  if (lists == nullptr || !lists->is_object())
    throw DataError("it is damaged: it has no parameters");
  LabelParameters parameters;
  for (const auto& member : lists->get_object()) {
    const auto fail = [&] {
      throw DataError(Text("it is damaged: ", Quoted(member.key()), " is not a list of numbers"));
    };
    if (!member.value().is_array()) fail();
    for (const json::value& number : member.value().get_array()) {
      if (!number.is_number()) fail();
      parameters[member.key()].push_back(number.to_number<double>());
    }
  }
  return parameters;
}

}  // namespace unblink
