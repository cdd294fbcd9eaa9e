#include "base/text.h"

#include <array>
#include <charconv>
#include <cmath>

#include <boost/locale/encoding_utf.hpp>

namespace unblink {

namespace {

// Most numbers in tables have up to four decimals, and need no search for their shortest form.
bool AppendIfShort(std::string& text, double value) {
  constexpr std::uint64_t kParts = 10'000;
  const double size = std::abs(value);
  if (size >= 1e10) return false;
  const auto parts = static_cast<std::uint64_t>(std::llround(size * kParts));
  if (static_cast<double>(parts) / kParts != size) return false;
  std::array<char, 20> digits;
  char* end = digits.data();
  if (std::signbit(value)) *end++ = '-';
  char* const point = std::to_chars(end, end + 11, parts / kParts).ptr;
  // The leading 1 keeps the zeros after it, and then makes way for the point.
  end = std::to_chars(point, point + 5, kParts + parts % kParts).ptr;
  *point = '.';
  while (end[-1] == '0') --end;
  text.append(digits.data(), end == point + 1 ? point : end);
  return true;
}

}  // namespace

void AppendNumber(std::string& text, double value) {
  if (std::isnan(value)) {
    text += "NaN";
  } else if (std::isinf(value)) {
    text += value > 0 ? "Infinity" : "-Infinity";
  } else if (!AppendIfShort(text, value)) {
    std::array<char, 400> digits;  // Holds any double written out in full.
    char* const first = digits.data();
    text.append(first,
                std::to_chars(first, first + digits.size(), value, std::chars_format::fixed).ptr);
  }
}

double Rounded(double value, int digits) {
  if (!std::isfinite(value) || value == 0) return value;
  const int decimals = digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value))));
  const double power = std::pow(10.0, std::abs(decimals));
  return decimals >= 0 ? std::round(value * power) / power : std::round(value / power) * power;
}

std::string Percent(double share) { return Text(Rounded(100 * share), "%"); }

std::string Counted(std::size_t count, std::string_view noun) {
  return Text(count, " ", noun, count == 1 ? "" : "s");
}

std::string Quoted(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::string shown = ValidUtf8(text.substr(0, kLongest));
  for (char& letter : shown) {
    if (static_cast<unsigned char>(letter) < ' ') letter = ' ';
  }
  return Text("\"", shown, text.size() > kLongest ? "...\"" : "\"");
}

std::string_view Trim(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  while (!text.empty()) {
    if (text.front() == ' ' || text.front() == '\t') {
      text.remove_prefix(1);
    } else if (text.back() == ' ' || text.back() == '\t') {
      text.remove_suffix(1);
    } else if (text.starts_with(kNoBreakSpace)) {
      text.remove_prefix(kNoBreakSpace.size());
    } else if (text.ends_with(kNoBreakSpace)) {
      text.remove_suffix(kNoBreakSpace.size());
    } else {
      break;
    }
  }
  return text;
}

std::vector<std::string_view> Items(std::string_view text) {
  std::vector<std::string_view> items;
  for (std::size_t comma = 0; comma != std::string_view::npos; text.remove_prefix(comma + 1)) {
    comma = text.find(',');
    items.push_back(Trim(text.substr(0, comma)));
  }
  return items;
}

std::string Lowercase(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string ValidUtf8(std::string_view text) {
  return boost::locale::conv::utf_to_utf<char>(text.data(), text.data() + text.size());
}

std::filesystem::path PathOfText(std::string_view text) {
  return std::u8string(text.begin(), text.end());
}

std::string PathText(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return ValidUtf8(std::string(text.begin(), text.end()));
}

}  // namespace unblink
