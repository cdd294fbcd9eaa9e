#include "drawing/lettering.h"

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/text.h"

namespace unblink {
namespace {

// Helvetica's, in thousandths of the size, from the space to the tilde. Arial's are the same.
constexpr std::array<std::uint16_t, 95> kWidths = {
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333,  278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667,  611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278,  556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500,  500, 334, 260, 334, 584};
constexpr double kWidthOfDigit = 556;

}  // namespace

std::u32string LettersOf(std::string_view text) {
  std::u32string letters;
  for (const char signed_byte : ValidUtf8(text)) {
    const auto byte = static_cast<unsigned char>(signed_byte);
    if (byte < 0x80) {
      letters += byte < ' ' ? U' ' : char32_t{byte};
    } else if (byte < 0xC0) {
      letters.back() = letters.back() << 6U | (byte & 0x3FU);
    } else {
      letters += static_cast<char32_t>(byte & (byte < 0xE0 ? 0x1FU : 0x0FU));
    }
  }
  return letters;
}

double WidthOf(std::string_view text, double size) {
  double width = 0;
  for (const char32_t letter : LettersOf(text))
    width += letter <= '~' ? kWidths[letter - ' '] : kWidthOfDigit;
  return width * size / 1000;
}

std::vector<std::string> LinesOf(std::string_view text, double size, double width) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(word.size() + 1, text.size()));
    if (!lines.empty() && WidthOf(Text(lines.back(), " ", word), size) <= width) {
      lines.back() += Text(" ", word);
    } else {
      lines.emplace_back(word);
    }
  }
  return lines;
}

}  // namespace unblink
