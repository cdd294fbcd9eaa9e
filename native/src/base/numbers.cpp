#include "base/numbers.h"

#include <algorithm>
#include <array>
#include <limits>
#include <string>

#include "base/read_double.h"
#include "base/text.h"

namespace unblink {
namespace {

bool IsDigit(char letter) { return letter >= '0' && letter <= '9'; }

std::optional<double> ParsePlain(std::string_view text) {
  double value = 0;
  const char* const first = text.data();
  const char* const last = first + text.size();
  const auto [end, error] = ReadDouble(first, last, value);
  if (error != std::errc() || end != last) return std::nullopt;
  return value;
}

bool RemovePrefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

// Moves the digits before the decimal mark to `plain`. False if their grouping is not by threes.
bool TakeWholePart(std::string_view& text, char decimal_mark, std::string& plain) {
  const std::array<std::string_view, 6> separators = {
      decimal_mark == '.' ? "," : ".", " ", "'", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"};
  const bool leading_zero = text.starts_with('0');
  for (bool first_group = true;; first_group = false) {
    const auto digits =
        static_cast<std::size_t>(std::ranges::find_if_not(text, IsDigit) - text.begin());
    plain += text.substr(0, digits);
    text.remove_prefix(digits);
    if (!first_group && digits != 3) return false;
    if (std::ranges::none_of(separators, [&](auto mark) { return RemovePrefix(text, mark); })) {
      return true;
    }
    if (leading_zero || digits == 0 || digits > 3) return false;
  }
}

bool MeansMissing(std::string_view cell) {
  constexpr std::array<std::string_view, 7> kSpellings = {"",     "na",   "n/a", "#n/a",
                                                          "null", "none", "-"};
  return std::ranges::find(kSpellings, Lowercase(cell)) != kSpellings.end();
}

}  // namespace

std::optional<double> ParseNumber(std::string_view cell, char decimal_mark) {
  if (decimal_mark == '.') {
    if (const auto value = ParsePlain(cell)) return value;
  }
  if (MeansMissing(cell)) return std::numeric_limits<double>::quiet_NaN();

  std::string plain;
  if (RemovePrefix(cell, "-") || RemovePrefix(cell, "\xE2\x88\x92")) {
    plain = "-";
  } else {
    RemovePrefix(cell, "+");
  }
  if (cell == "\xE2\x88\x9E") return ParsePlain(plain + "inf");
  if (!TakeWholePart(cell, decimal_mark, plain)) return std::nullopt;
  if (cell.starts_with(decimal_mark)) {
    plain += '.';
    cell.remove_prefix(1);
  }
  return ParsePlain(plain.append(cell));
}

bool IsCode(std::string_view cell) {
  constexpr std::size_t kExactDigits = 15;
  // A well, such as "1E3". Programs write such a number with a point or a sign.
  if (cell.size() <= 5 && cell.find('E') != std::string_view::npos) {
    return cell.find_first_of(".,+-") == std::string_view::npos;
  }
  return ((cell.size() > 1 && cell.front() == '0') || cell.size() > kExactDigits) &&
         std::ranges::all_of(cell, IsDigit) && Text(ParsePlain(cell).value_or(0)) != cell;
}

}  // namespace unblink
