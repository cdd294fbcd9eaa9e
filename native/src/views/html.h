// The elements of which reports are made.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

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

// The first row holds the headers.
inline std::string Grid(const std::vector<std::vector<std::string>>& rows) {
  const auto line = [&](const std::vector<std::string>& cells) {
    const auto cell = [&](std::string_view text) {
      return Element(&cells == rows.data() ? "th" : "td", text);
    };
    return Text("<tr>", Joined(cells, "", cell), "</tr>\n");
  };
  return Text("<table class=\"wide\">\n", Joined(rows, "", line), "</table>\n");
}

// One for each line that is not empty.
inline std::string Paragraphs(std::string_view text, std::string_view first_style,
                              std::string_view later_style) {
  std::string html;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    if (!line.empty()) html += Element("p", line, html.empty() ? first_style : later_style);
    text.remove_prefix(std::min(text.size(), line.size() + 1));
  }
  return html;
}

inline std::string Image(std::string_view media_type, std::string_view bytes,
                         std::string_view title) {
  return Text(R"(<img src=")", DataUri(media_type, bytes), R"(" alt=")", Escaped(title), "\">\n");
}

inline std::string Image(const Canvas& canvas, std::string_view title) {
  return Image("image/svg+xml", SvgOf(canvas), title);
}

// `images` is markup.
inline std::string FigureElement(std::string_view images, std::string_view caption,
                                 std::string_view style) {
  return Text("<figure class=\"", style, "\">\n", images, Element("figcaption", caption),
              "</figure>\n");
}

}  // namespace unblink
