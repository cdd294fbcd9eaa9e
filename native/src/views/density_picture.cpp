#include "views/density_picture.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.h"

namespace unblink {
namespace {

// In pixels.
constexpr double kPictureSide = 400;
constexpr double kKeySquare = 24;
constexpr double kKeyWidth = 110;

// From blue at a quarter of the mean, through a light grey, to vermilion at four times. These are
// Okabe and Ito's colours.
std::string ColourOf(double relative) {
  constexpr std::array<double, 3> kLow = {0, 114, 178};
  constexpr std::array<double, 3> kHigh = {213, 94, 0};
  constexpr double kMiddle = 240;
  const double share = std::min(std::abs(std::log2(relative)) / 2, 1.0);
  const auto level = [&](double end) { return Text(std::round(std::lerp(kMiddle, end, share))); };
  return Text("rgb(", Joined(relative < 1 ? kLow : kHigh, ",", level), ")");
}

std::string Square(double left, double top, double side, double relative) {
  const auto pixels = [](double length) { return std::round(10 * length) / 10; };
  return Text(R"(<rect x=")", pixels(left), R"(" y=")", pixels(top), R"(" width=")", pixels(side),
              R"(" height=")", pixels(side), R"(" fill=")", ColourOf(relative), "\"/>\n");
}

}  // namespace

std::string DensityPicture(const Table& density) {
  if (density.rows() == 0) return "";
  const Column::Numbers& xs = density.numbers("x [nm]");
  const Column::Numbers& ys = density.numbers("y [nm]");
  const auto [left, right] = std::ranges::minmax(xs);
  const auto [top, bottom] = std::ranges::minmax(ys);
  const double side = density.numbers("side [nm]").front();
  const double zoom = kPictureSide / (std::max(right - left, bottom - top) + side);
  std::string svg =
      Text(R"(<svg role="img" aria-label="The density" shape-rendering="crispEdges" )",
           R"(width=")", kPictureSide + kKeyWidth, R"(" height=")", kPictureSide, "\">\n");
  // The squares overlap a little, so that no line shows between them.
  for (std::size_t row = 0; const double relative : density.numbers("relative_density")) {
    svg += Square((xs[row] - left) * zoom, (ys[row] - top) * zoom, side * zoom + 1, relative);
    ++row;
  }
  for (double y = 0; const double relative : {4.0, 2.0, 1.5, 1.0, 0.7, 0.5, 0.25}) {
    svg += Text(Square(kPictureSide + kKeySquare, y, kKeySquare, relative), R"(<text x=")",
                kPictureSide + 2.25 * kKeySquare, R"(" y=")", y + 0.75 * kKeySquare, "\">",
                relative, "</text>\n");
    y += kKeySquare;
  }
  return svg + "</svg>\n";
}

}  // namespace unblink
