#pragma once

#include <cmath>
#include <string>
#include <string_view>

#include "base/text.h"

namespace unblink {

// Text that stays text in HTML and SVG. XML allows no control character but white space.
inline std::string Escaped(std::string_view text) {
  std::string escaped;
  for (const char letter : ValidUtf8(text)) {
    if (letter == '<' || letter == '>' || letter == '&' || letter == '"') {
      escaped += Text("&#", static_cast<int>(letter), ";");
    } else {
      escaped += static_cast<unsigned char>(letter) < ' ' && letter != '\n' ? ' ' : letter;
    }
  }
  return escaped;
}

// A length on a canvas, to a hundredth of a point.
inline std::string LengthText(double length) { return Text(std::round(100 * length) / 100 + 0.0); }

}  // namespace unblink
