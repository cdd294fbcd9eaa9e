#include "table/text/stated_numbers.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "base/numbers.h"
#include "table/text/records.h"

namespace unblink {
namespace {

std::optional<double> Finite(std::optional<double> number) {
  return number && std::isfinite(*number) ? number : std::nullopt;
}

}  // namespace

std::optional<double> NumberAfter(std::string_view text, std::string_view key) {
  const std::size_t at = text.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  text.remove_prefix(at + key.size());
  text.remove_prefix(std::min(text.find_first_not_of("\"':> \t"), text.size()));
  return Finite(ParseNumber(text.substr(0, text.find_first_not_of("0123456789.+-eE"))));
}

std::optional<double> NumberBelow(std::string_view text, std::string_view name) {
  for (const char delimiter : {'\t', ',', ';'}) {
    RecordReader reader(text, delimiter);
    if (!reader.Next()) break;
    const auto place =
        static_cast<std::size_t>(std::ranges::find(reader.cells(), name) - reader.cells().begin());
    if (place == reader.cells().size() || !reader.Next() || place >= reader.cells().size())
      continue;
    // No such number has thousands, so a comma marks its decimals.
    std::string cell(reader.cells()[place]);
    std::ranges::replace(cell, ',', '.');
    return Finite(ParseNumber(cell));
  }
  return std::nullopt;
}

}  // namespace unblink
