// The elements of which reports are made.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "drawing/canvas.h"
#include "drawing/markup.h"

namespace unblink {

inline std::string Element(std::string_view tag, std::string_view text,
                           std::string_view style = "") {
  return Text("<", tag, style.empty() ? "" : Text(" class=\"", style, "\""), ">", Escaped(text),
              "</", tag, ">\n");
}

inline std::string Row(std::string_view tag, std::initializer_list<std::string_view> cells) {
  const auto cell = [&](std::string_view text) { return Element(tag, text); };
  return Text("<tr>", Joined(cells, "", cell), "</tr>\n");
}

inline std::string Image(std::string_view media_type, std::string_view bytes,
                         std::string_view title) {
  return Text(R"(<img src=")", DataUri(media_type, bytes), R"(" alt=")", Escaped(title), "\">\n");
}

inline std::string Image(const Canvas& canvas, std::string_view title) {
  return Image("image/svg+xml", SvgOf(canvas), title);
}

// `images` is markup.
inline std::string Figure(std::string_view images, std::string_view caption,
                          std::string_view style) {
  return Text("<figure class=\"", style, "\">\n", images, Element("figcaption", caption),
              "</figure>\n");
}

}  // namespace unblink
