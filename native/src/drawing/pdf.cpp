// The layout is that of ISO 32000-1. The fonts are among the 14 that every reader has.
#include <cstddef>

#include "drawing/canvas.h"
#include "drawing/lettering.h"
#include "drawing/markup.h"

namespace unblink {
namespace {

std::string Operands(std::initializer_list<double> numbers) {
  return Joined(numbers, " ", LengthText) + " ";
}

std::string ColourLevels(const Colour& colour) {
  return Joined(colour, " ", [](double level) { return Rounded(level / 255, 3); }) + " ";
}

std::string Path(const std::vector<Point>& points) {
  std::string path;
  for (const Point& point : points) {
    const char* const step = path.empty() ? "m\n" : "l\n";
    path += Operands({point.x, point.y}) + step;
  }
  return path;
}

std::string StreamObject(std::string_view entries, std::string_view bytes) {
  const std::string packed = Deflated(bytes);
  return Text("<< ", entries, " /Filter /FlateDecode /Length ", packed.size(), " >>\nstream\n",
              packed, "\nendstream");
}

// In the encoding WinAnsi, which is Latin-1 where it matters here.
std::string Shown(const Canvas::Words& words) {
  const auto font = [&](std::string_view name) {
    return Text("/", name, " ", LengthText(words.size), " Tf ");
  };
  const std::string own = font(words.is_bold ? "Bold" : "Plain");
  std::string shown = own + "(";
  for (const char32_t letter : LettersOf(words.text)) {
    if (letter == U'π') {
      shown += Text(") Tj ", font("Greek"), "(p) Tj ", own, "(");
    } else if (letter == U'−') {
      shown += '\x96';  // An en dash, which is as wide.
    } else {
      if (letter == '(' || letter == ')' || letter == '\\') shown += '\\';
      shown += letter <= 0xFF ? static_cast<char>(letter) : '?';
    }
  }
  return shown + ") Tj ";
}

class PageWriter {
 public:
  std::vector<std::string> images;

  std::string operator()(const Canvas::Line& line) const {
    if (line.points.empty()) return "";
    return Text(ColourLevels(line.colour), "RG ", Operands({line.width}), "w ",
                line.is_dashed ? "[2.5 1.5]" : "[]", " 0 d\n", Path(line.points), "S\n");
  }

  std::string operator()(const Canvas::Area& area) const {
    return area.corners.empty()
               ? ""
               : Text(ColourLevels(area.colour), "rg\n", Path(area.corners), "f\n");
  }

  // A line of no length, with round ends.
  std::string operator()(const Canvas::Dot& dot) const {
    return Text("q 1 J ",
                (*this)(Canvas::Line{{dot.centre, dot.centre}, dot.colour, 2 * dot.radius}), "Q\n");
  }

  std::string operator()(const Canvas::Words& words) const {
    const double back = WidthOf(words.text, words.size) * static_cast<int>(words.anchor) / 2;
    const auto [x, y] = words.at;
    return Text("BT ", ColourLevels(words.colour), "rg ",
                words.runs_up ? Operands({0, -1, -1, 0, x, y + back})
                              : Operands({1, 0, 0, -1, x - back, y}),
                "Tm ", Shown(words), "ET\n");
  }

  std::string operator()(const Canvas::Picture& picture) {
    const auto& [box, raster] = picture;
    images.push_back(
        StreamObject(Text("/Type /XObject /Subtype /Image /Width ", raster.width, " /Height ",
                          raster.height, " /ColorSpace /DeviceRGB /BitsPerComponent 8"),
                     raster.pixels));
    return Text("q ", Operands({box.x1 - box.x0, 0, 0, box.y0 - box.y1, box.x0, box.y1}),
                "cm /Image", images.size(), " Do Q\n");
  }

  std::string operator()(const Canvas::Clip& clip) const {
    return clip.box ? Text("Q q\n", Path(CornersOf(*clip.box)), "W n\n") : "Q q\n";
  }
};

// They are numbered from 1, and the first is the catalog.
std::string FileOf(const std::vector<std::string>& objects) {
  std::string file = "%PDF-1.4\n%\xE2\xE3\xCF\xD3\n";
  std::string index = Text("xref\n0 ", objects.size() + 1, "\n0000000000 65535 f \n");
  for (std::size_t number = 1; const std::string& object : objects) {
    const std::string offset = Text(file.size());
    index += Text(std::string(10 - offset.size(), '0'), offset, " 00000 n \n");
    file += Text(number++, " 0 obj\n", object, "\nendobj\n");
  }
  return Text(file, index, "trailer\n<< /Size ", objects.size() + 1, " /Root 1 0 R >>\nstartxref\n",
              file.size(), "\n%%EOF\n");
}

}  // namespace

std::string PdfOf(const Canvas& canvas) {
  PageWriter writer;
  std::string page = Text("1 0 0 -1 0 ", Operands({canvas.height}), "cm 1 j q\n");
  for (const auto& mark : canvas.marks) page += std::visit(writer, mark);

  constexpr std::size_t kObjectsBeforeImages = 4;
  std::string images;
  for (std::size_t i = 1; i <= writer.images.size(); ++i)
    images += Text("/Image", i, " ", kObjectsBeforeImages + i, " 0 R ");
  const auto font = [](std::string_view name, std::string_view base, std::string_view more) {
    return Text("/", name, " << /Type /Font /Subtype /Type1 /BaseFont /", base, more, " >> ");
  };
  constexpr std::string_view kLatin = " /Encoding /WinAnsiEncoding";
  std::vector<std::string> objects = {
      "<< /Type /Catalog /Pages 2 0 R >>", "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
      Text("<< /Type /Page /Parent 2 0 R /MediaBox [",
           Operands({0, 0, canvas.width, canvas.height}),
           "] /Contents 4 0 R /Resources << /Font << ", font("Plain", "Helvetica", kLatin),
           font("Bold", "Helvetica-Bold", kLatin), font("Greek", "Symbol", ""), ">> /XObject << ",
           images, ">> >> >>"),
      StreamObject("", page + "Q\n")};
  objects.insert(objects.end(), writer.images.begin(), writer.images.end());
  return FileOf(objects);
}

}  // namespace unblink
