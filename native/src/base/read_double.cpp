#include "base/read_double.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

#include "base/text.h"

namespace unblink {
namespace {

std::string_view TakeAnyOf(std::string_view& text, std::string_view letters,
                           std::size_t most = std::string_view::npos) {
  const std::string_view taken = text.substr(0, std::min(most, text.find_first_not_of(letters)));
  text.remove_prefix(taken.size());
  return taken;
}

constexpr std::string_view kDigits = "0123456789";

// "inf", "infinity" or "nan" in any case, or nothing.
std::string TakeWord(std::string_view& text) {
  const std::string start = Lowercase(text.substr(0, 8));
  for (const std::string_view word : {"infinity", "inf", "nan"}) {
    if (!start.starts_with(word)) continue;
    text.remove_prefix(word.size());
    // Windows programs write "nan(ind)".
    if (word == "nan" && text.starts_with('(')) {
      const std::size_t end = text.find_first_not_of(
          "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", 1);
      if (end != std::string_view::npos && text[end] == ')') text.remove_prefix(end + 1);
    }
    return std::string(word);
  }
  return {};
}

std::int64_t TakeExponent(std::string_view& text) {
  std::string_view rest = text;
  if (TakeAnyOf(rest, "eE", 1).empty()) return 0;
  const bool is_negative = TakeAnyOf(rest, "+-", 1) == "-";
  const std::string_view digits = TakeAnyOf(rest, kDigits);
  if (digits.empty()) return 0;
  text = rest;
  constexpr std::int64_t kFarOutOfRange = 1'000'000'000'000;
  std::int64_t size = 0;
  for (const char digit : digits) size = std::min(10 * size + (digit - '0'), kFarOutOfRange);
  return is_negative ? -size : size;
}

}  // namespace

std::from_chars_result ReadDoubleWithStrtod(const char* first, const char* last, double& value) {
  std::string_view text(first, last);
  std::string number(TakeAnyOf(text, "-", 1));
  const std::string word = TakeWord(text);
  if (!word.empty()) {
    value = std::strtod((number + word).c_str(), nullptr);
    return {last - text.size(), std::errc()};
  }
  const std::string_view whole = TakeAnyOf(text, kDigits);
  TakeAnyOf(text, ".", 1);
  const std::string_view decimals = TakeAnyOf(text, kDigits);
  if (whole.empty() && decimals.empty()) return {first, std::errc::invalid_argument};

  // strtod expects the decimal mark of the user's language, so it gets a number without one.
  number.append(whole).append(decimals);
  const bool is_zero = number.find_first_not_of("-0") == std::string::npos;
  number += 'e';
  number += std::to_string(TakeExponent(text) - std::ssize(decimals));
  const double read = std::strtod(number.c_str(), nullptr);
  const char* const end = last - text.size();
  if (std::isinf(read) || (read == 0 && !is_zero)) return {end, std::errc::result_out_of_range};
  value = read;
  return {end, std::errc()};
}

}  // namespace unblink
