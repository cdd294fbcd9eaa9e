#include <array>
#include <cstddef>

#include "drawing/canvas.h"
#include "drawing/markup.h"

namespace unblink {
namespace {

std::string Attribute(std::string_view name, std::string_view value) {
  return Text(" ", name, "=\"", value, "\"");
}
std::string Attribute(std::string_view name, double length) {
  return Attribute(name, LengthText(length));
}

std::string Place(const Rectangle& box) {
  return Attribute("x", box.x0) + Attribute("y", box.y0) + Attribute("width", box.x1 - box.x0) +
         Attribute("height", box.y1 - box.y0);
}

std::string Points(const std::vector<Point>& points) {
  const auto pair = [](const Point& p) { return LengthText(p.x) + "," + LengthText(p.y); };
  return Attribute("points", Joined(points, " ", pair));
}

class SvgWriter {
 public:
  std::string operator()(const Canvas::Line& line) const {
    return Text("<polyline", Points(line.points), Attribute("fill", "none"),
                Attribute("stroke", HexOf(line.colour)), Attribute("stroke-width", line.width),
                line.is_dashed ? Attribute("stroke-dasharray", "2.5 1.5") : "", "/>\n");
  }

  std::string operator()(const Canvas::Area& area) const {
    return Text("<polygon", Points(area.corners), Attribute("fill", HexOf(area.colour)), "/>\n");
  }

  std::string operator()(const Canvas::Dot& dot) const {
    return Text("<circle", Attribute("cx", dot.centre.x), Attribute("cy", dot.centre.y),
                Attribute("r", dot.radius), Attribute("fill", HexOf(dot.colour)), "/>\n");
  }

  std::string operator()(const Canvas::Words& words) const {
    constexpr std::array kAnchors = {"start", "middle", "end"};
    const std::string place =
        Text("translate(", LengthText(words.at.x), " ", LengthText(words.at.y), ")",
             words.runs_up ? " rotate(-90)" : "");
    return Text("<text", Attribute("transform", place), Attribute("font-size", words.size),
                Attribute("text-anchor", kAnchors.at(static_cast<std::size_t>(words.anchor))),
                Attribute("fill", HexOf(words.colour)),
                words.is_bold ? Attribute("font-weight", "bold") : "", ">", Escaped(words.text),
                "</text>\n");
  }

  std::string operator()(const Canvas::Picture& picture) const {
    return Text("<image", Place(picture.box), Attribute("preserveAspectRatio", "none"),
                Attribute("xlink:href", DataUri("image/png", PngOf(picture.raster))), "/>\n");
  }

  std::string operator()(const Canvas::Clip& clip) {
    if (!clip.box) return "</g>\n<g>\n";
    const std::string id = Text("clip", ++clips_);
    return Text("</g>\n<clipPath", Attribute("id", id), "><rect", Place(*clip.box),
                "/></clipPath>\n<g", Attribute("clip-path", Text("url(#", id, ")")), ">\n");
  }

 private:
  int clips_ = 0;
};

}  // namespace

std::string SvgOf(const Canvas& canvas) {
  const std::string width = LengthText(canvas.width);
  const std::string height = LengthText(canvas.height);
  std::string svg = Text("<svg", Attribute("xmlns", "http://www.w3.org/2000/svg"),
                         Attribute("xmlns:xlink", "http://www.w3.org/1999/xlink"),
                         Attribute("width", width + "pt"), Attribute("height", height + "pt"),
                         Attribute("viewBox", Text("0 0 ", width, " ", height)),
                         Attribute("font-family", "Helvetica, Arial, Liberation Sans, sans-serif"),
                         Attribute("stroke-linejoin", "round"), ">\n<rect",
                         Place({0, 0, canvas.width, canvas.height}), " fill=\"white\"/>\n<g>\n");
  SvgWriter writer;
  for (const auto& mark : canvas.marks) svg += std::visit(writer, mark);
  return svg + "</g>\n</svg>\n";
}

}  // namespace unblink
