#include "base/json.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

constexpr std::size_t kDeepestNesting = 100;
constexpr std::size_t kLevelsInLines = 2;

// NOLINTNEXTLINE(misc-no-recursion): it goes as deep as the values that we build.
void Append(const json::value& value, std::size_t level, std::string& text) {
  if (value.is_double()) {
    text += std::isfinite(value.get_double()) ? Text(value.get_double()) : "null";
    return;
  }
  if (value.is_primitive()) {
    text += json::serialize(value);
    return;
  }
  const bool is_object = value.is_object();
  const std::size_t size = is_object ? value.get_object().size() : value.get_array().size();
  const bool in_lines = level < kLevelsInLines && size > 0;
  const std::string line_start = in_lines ? "\n" + std::string(2 * level, ' ') : "";
  text += is_object ? '{' : '[';
  for (std::size_t i = 0; i < size; ++i) {
    if (i > 0) text += in_lines ? "," : ", ";
    if (in_lines) text += line_start + "  ";
    if (is_object) text += json::serialize(value.get_object().begin()[i].key()) + ": ";
    Append(is_object ? value.get_object().begin()[i].value() : value.get_array()[i], level + 1,
           text);
  }
  text += line_start + (is_object ? '}' : ']');
}

}  // namespace

json::value ParseJson(std::string_view text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  json::parse_options options;
  options.max_depth = kDeepestNesting;
  options.numbers = json::number_precision::precise;
  json::parser parser({}, options);
  boost::system::error_code fault;
  const std::size_t read = parser.write(text.data(), text.size(), fault);
  if (!fault) return parser.release();
  if (fault == json::error::too_deep)
    throw DataError(Text("the JSON is nested over ", kDeepestNesting, " deep"));
  throw DataError(Text("line ", 1 + std::ranges::count(text.substr(0, read), '\n'),
                       " is not valid JSON (", fault.message(), ")"));
}

std::string WriteJson(const json::object& root) {
  std::string text;
  Append(root, 0, text);
  return text + '\n';
}

}  // namespace unblink
