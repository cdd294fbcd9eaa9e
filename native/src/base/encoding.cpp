#include "base/encoding.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include <boost/locale/encoding_utf.hpp>

#include "base/text.h"

namespace unblink {
namespace {

using namespace std::string_view_literals;

template <class Unit>
std::string FromWide(std::string_view bytes, bool big_endian) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t place = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |= static_cast<Unit>(static_cast<unsigned char>(bytes[i]) << 8 * place);
  }
  return boost::locale::conv::utf_to_utf<char>(units);
}

std::string FromWindows1252(std::string_view bytes) {
  // Bytes 0x80 to 0x9F. All others have the same number in Unicode.
  constexpr std::u16string_view kDiffering =
      u"\u20AC\x81\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\x8D\u017D\x8F"
      u"\x90\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\x9D\u017E"
      u"\u0178";
  std::u16string units;
  units.reserve(bytes.size());
  for (const char letter : bytes) {
    const auto byte = static_cast<unsigned char>(letter);
    units += byte >= 0x80 && byte < 0xA0 ? kDiffering[byte - 0x80] : static_cast<char16_t>(byte);
  }
  return boost::locale::conv::utf_to_utf<char>(units);
}

DecodedText ToUtf8(std::string bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {FromWide<char32_t>(bytes, false), "UTF-32"};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {FromWide<char32_t>(bytes, true), "UTF-32"};
  // With no mark, UTF-16 shows by the zero half of each ASCII letter.
  const auto zeros_at = [&](std::size_t i) {
    return bytes.size() >= 4 && bytes[i] == 0 && bytes[i + 2] == 0;
  };
  if (bytes.starts_with("\xFF\xFE") || zeros_at(1))
    return {FromWide<char16_t>(bytes, false), "UTF-16"};
  if (bytes.starts_with("\xFE\xFF") || zeros_at(0))
    return {FromWide<char16_t>(bytes, true), "UTF-16"};
  unsigned char bits = 0;
  for (const char letter : bytes) bits |= static_cast<unsigned char>(letter);
  if (bits < 0x80 || ValidUtf8(bytes).size() == bytes.size()) return {std::move(bytes), "UTF-8"};
  // Western words seldom have three accented letters in a row.
  const auto is_high = [](char letter, bool) { return static_cast<unsigned char>(letter) >= 0x80; };
  const bool has_run = std::search_n(bytes.begin(), bytes.end(), 3, true, is_high) != bytes.end();
  return {FromWindows1252(bytes), "Windows-1252", has_run};
}

}  // namespace

std::optional<DecodedText> DecodeText(std::string bytes) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  DecodedText decoded = ToUtf8(std::move(bytes));
  std::string& text = decoded.text;
  std::string_view unmarked = text;
  while (unmarked.starts_with(kByteOrderMark)) unmarked.remove_prefix(kByteOrderMark.size());
  text.erase(0, text.size() - unmarked.size());
  // Some programs pad a file with zeros, or end it with Ctrl-Z.
  text.erase(text.find_last_not_of("\0\x1A"sv) + 1);
  for (std::size_t zero = 0; (zero = text.find('\0', zero)) != std::string::npos;) {
    // Elyra has one on a line of its own, above its footer.
    const auto ends_line = [&](std::size_t at) { return text[at] == '\n' || text[at] == '\r'; };
    if (zero == 0 || !ends_line(zero - 1) || !ends_line(zero + 1)) return std::nullopt;
    text[zero] = ' ';
  }
  return decoded;
}

}  // namespace unblink
