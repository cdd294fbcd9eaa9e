#include "drawing/axes.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "base/text.h"
#include "drawing/lettering.h"

namespace unblink {
namespace {

using Anchor = Canvas::Anchor;
using Ticks = std::vector<std::pair<double, std::string>>;

constexpr double kLineHeight = 8.5;
constexpr double kTick = 2;

std::pair<double, std::string> TickAt(double value) { return {value, TickLabel(value)}; }

Ticks RoundTicks(const Axis& axis) {
  constexpr double kFewestSteps = 2.6;
  constexpr double kMostPowers = 6;
  Ticks ticks;
  if (axis.is_log && axis.high >= 10 * axis.low) {
    const double decades = std::log10(axis.high / axis.low);
    const int step = static_cast<int>(std::ceil(decades / kMostPowers));
    const std::vector<double> multiples =
        decades < 2 ? std::vector<double>{1, 2, 5} : std::vector<double>{1};
    for (int power = static_cast<int>(std::floor(std::log10(axis.low)));
         std::pow(10, power) <= axis.high; power += step) {
      for (const double multiple : multiples) {
        const double value = multiple * std::pow(10, power);
        if (value >= axis.low && value <= axis.high) ticks.push_back(TickAt(value));
      }
    }
    return ticks;
  }
  const double step =
      std::max(RoundStep((axis.high - axis.low) / kFewestSteps), axis.is_whole ? 1.0 : 0.0);
  const double first = std::ceil(axis.low / step - 1e-9);
  for (int i = 0; i < 10 && (first + i) * step <= axis.high + 1e-9 * step; ++i)
    ticks.push_back(TickAt((first + i) * step));
  return ticks;
}

Axis Completed(Axis axis) {
  if (axis.is_log && !(axis.low > 0)) axis.is_log = false;
  if (!std::isfinite(axis.low + axis.high)) axis.low = axis.high = axis.is_log ? 1 : 0;
  if (!(axis.high > axis.low)) axis.high = axis.low + std::max(std::abs(axis.low), 1.0);
  if (axis.ticks.empty()) axis.ticks = RoundTicks(axis);
  return axis;
}

// From 0 at the axis's low end to 1 at its high end.
double ShareAlong(const Axis& axis, double value) {
  constexpr double kFarOutside = 50;
  const double share =
      axis.is_log ? std::log(std::max(value, 0.0) / axis.low) / std::log(axis.high / axis.low)
                  : (value - axis.low) / (axis.high - axis.low);
  return std::clamp(share, -kFarOutside, kFarOutside);
}

// Calls visit(first, end) for each run of places that all have values.
template <class HasValue, class Visit>
void ForEachRun(std::size_t count, const HasValue& has_value, const Visit& visit) {
  for (std::size_t first = 0; first < count;) {
    std::size_t end = first;
    while (end < count && has_value(end)) ++end;
    if (end > first) visit(first, end);
    first = end + 1;
  }
}

}  // namespace

std::string TickLabel(double value) {
  const double shown = Rounded(value, 10) + 0.0;
  const double size = std::abs(shown);
  std::string text = Text(size);
  if (size != 0 && (size >= 1e6 || size < 1e-3)) {
    const double power = std::floor(std::log10(size) + 1e-9);
    text = Text(Rounded(size / std::pow(10, power), 4), "e", power);
  }
  return (shown < 0 ? "−" : "") + text;
}

double RoundStep(double most) {
  const double power = std::pow(10, std::floor(std::log10(most)));
  if (most >= 5 * power) return 5 * power;
  return most >= 2 * power ? 2 * power : power;
}

double DrawLegend(Canvas& canvas, const Point& corner, double width,
                  std::span<const LegendEntry> entries) {
  constexpr double kSample = 8;
  constexpr double kGap = 2.5;
  Point at = corner;
  for (const LegendEntry& entry : entries) {
    const double indent = entry.has_sample ? kSample + kGap : 0;
    const double needed = indent + WidthOf(entry.label, kSmallFont);
    if (at.x > corner.x && at.x + needed > corner.x + width) at = {corner.x, at.y + kLineHeight};
    const double middle = at.y + kLineHeight / 2;
    if (entry.has_sample) {
      canvas.Add(Canvas::Line{{{at.x, middle}, {at.x + kSample, middle}},
                              entry.colour,
                              entry.is_area ? 4.5 : 1,
                              entry.is_dashed});
    }
    canvas.Add(
        Canvas::Words{.at = {at.x + indent, middle + 2}, .text = entry.label, .size = kSmallFont});
    at.x += needed + 2 * kGap;
  }
  return entries.empty() ? 0 : at.y - corner.y + kLineHeight;
}

double DrawTitle(Canvas& canvas, const Rectangle& box, std::string_view title) {
  double height = 0;
  for (std::string& line : LinesOf(title, Canvas::kFontSize, box.x1 - box.x0)) {
    height += kLineHeight;
    canvas.Add(Canvas::Words{{box.x0, box.y0 + height - 2}, std::move(line)});
  }
  return height;
}

Axes::Axes(Canvas& canvas, const Rectangle& box, std::string_view title,
           std::span<const LegendEntry> legend, Axis x, Axis y, double beside)
    : canvas_(canvas), x_(Completed(std::move(x))), y_(Completed(std::move(y))) {
  constexpr double kIndent = 11;  // Leaves room for the letter of a panel.
  double top = box.y0 + DrawTitle(canvas, {box.x0 + kIndent, box.y0, box.x1, box.y1}, title);
  top += DrawLegend(canvas, {box.x0 + kIndent, top}, box.x1 - box.x0 - kIndent, legend) + 4;
  const double bottom = box.y1 - kTick - 2 * kLineHeight - 1;
  double left = box.x0 - 2;
  for (std::string& line : LinesOf(y_.label, Canvas::kFontSize, bottom - top + kLineHeight)) {
    left += kLineHeight;
    canvas.Add(Canvas::Words{.at = {left, (top + bottom) / 2},
                             .text = std::move(line),
                             .anchor = Anchor::kMiddle,
                             .runs_up = true});
  }
  double widest = 0;
  for (const auto& tick : y_.ticks) widest = std::max(widest, WidthOf(tick.second, kSmallFont));
  frame_ = {left + widest + kTick + 6, top, box.x1 - std::max(kIndent, beside), bottom};
  DrawFrame();
}

void Axes::DrawFrame() {
  const auto [left, top, right, bottom] = frame_;
  canvas_.Add(Canvas::Line{{{left, top}, {left, bottom}, {right, bottom}}});
  for (const auto& [value, text] : x_.ticks) {
    const double x = At(value, y_.low).x;
    canvas_.Add(Canvas::Line{{{x, bottom}, {x, bottom + kTick}}});
    canvas_.Add(Canvas::Words{{x, bottom + kTick + 6}, text, Anchor::kMiddle, kBlack, kSmallFont});
  }
  for (const auto& [value, text] : y_.ticks) {
    const double y = At(x_.low, value).y;
    canvas_.Add(Canvas::Line{{{left - kTick, y}, {left, y}}});
    canvas_.Add(Canvas::Words{{left - kTick - 1.5, y + 2}, text, Anchor::kEnd, kBlack, kSmallFont});
  }
  canvas_.Add(Canvas::Words{
      {(left + right) / 2, bottom + kTick + 2 * kLineHeight - 2}, x_.label, Anchor::kMiddle});
}

Point Axes::At(double x, double y) const {
  return {std::lerp(frame_.x0, frame_.x1, ShareAlong(x_, x)),
          std::lerp(frame_.y1, frame_.y0, ShareAlong(y_, y))};
}

void Axes::AddLine(std::span<const double> xs, std::span<const double> ys,
                   const Canvas::Line& style) {
  canvas_.Add(Canvas::Clip{frame_});
  ForEachRun(
      xs.size(), [&](std::size_t i) { return std::isfinite(xs[i] + ys[i]); },
      [&](std::size_t first, std::size_t end) {
        Canvas::Line line = style;
        for (std::size_t i = first; i < end; ++i) line.points.push_back(At(xs[i], ys[i]));
        canvas_.Add(std::move(line));
      });
  canvas_.Add(Canvas::Clip{});
}

void Axes::AddBand(std::span<const double> xs, std::span<const double> lows,
                   std::span<const double> highs, const Colour& colour) {
  canvas_.Add(Canvas::Clip{frame_});
  ForEachRun(
      xs.size(), [&](std::size_t i) { return std::isfinite(xs[i] + lows[i] + highs[i]); },
      [&](std::size_t first, std::size_t end) {
        Canvas::Area band{.colour = colour};
        for (std::size_t i = first; i < end; ++i) band.corners.push_back(At(xs[i], lows[i]));
        for (std::size_t i = end; i-- > first;) band.corners.push_back(At(xs[i], highs[i]));
        canvas_.Add(std::move(band));
      });
  canvas_.Add(Canvas::Clip{});
}

void Axes::AddDots(std::span<const double> xs, std::span<const double> ys, double radius,
                   const Colour& colour) {
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const Point at = At(xs[i], ys[i]);
    if (frame_.Contains(at.x, at.y)) canvas_.Add(Canvas::Dot{at, radius, colour});
  }
}

}  // namespace unblink
