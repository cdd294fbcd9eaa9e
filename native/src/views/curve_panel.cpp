#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>

#include "base/named.h"
#include "drawing/axes.h"
#include "views/panels.h"

namespace unblink {
namespace {

using Numbers = Column::Numbers;

constexpr Colour kBand = {217, 217, 217};
constexpr std::array<Colour, 3> kOthers = {Colour{102, 102, 102}, kGreen, kPurple};

struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  Range& Cover(const Numbers& values, bool is_log) {
    for (const double value : values) {
      if (!std::isfinite(value) || (is_log && value <= 0)) continue;
      low = std::min(low, value);
      high = std::max(high, value);
    }
    return *this;
  }
};

struct Lines {
  const Numbers* xs = nullptr;
  const Numbers* estimate = nullptr;
  const Numbers* theory = nullptr;
  const Numbers* low = nullptr;
  const Numbers* high = nullptr;
  std::vector<const Column*> others;
};

Lines LinesIn(const Table& table) {
  const auto find = [&](std::string_view name) {
    return TryFindNamed(table.columns(), name) == nullptr ? nullptr : &table.numbers(name);
  };
  Lines lines{nullptr, &table.numbers("estimate"), find("theory"), find("low"), find("high")};
  lines.xs = &table.numbers(table.columns().front().name);
  if (lines.low == nullptr) lines.low = lines.estimate;
  for (const Column& column : table.columns()) {
    const std::array known = {lines.xs, lines.estimate, lines.theory, lines.low, lines.high};
    if (std::ranges::count(known, &table.numbers(column.name)) == 0)
      lines.others.push_back(&column);
  }
  return lines;
}

Axis VerticalAxisOf(const Curve& curve, const Lines& lines) {
  const double least = Range().Cover(*lines.estimate, true).low;
  const bool is_log = curve.log_y && std::isfinite(least);
  Range drawn = Range().Cover(*lines.estimate, is_log);
  if (lines.theory != nullptr) drawn.Cover(*lines.theory, is_log);
  for (const Column* other : lines.others) drawn.Cover(std::get<Numbers>(other->values), is_log);
  Range all = drawn;
  all.Cover(*lines.low, is_log).Cover(lines.high == nullptr ? *lines.low : *lines.high, is_log);
  if (is_log) return {curve.y_label, least / 3, 2 * all.high, true};
  const double bottom = std::min(all.low, 0.0);
  // A band that is very wide where there are few data must not flatten the curve.
  const double top = bottom == 0 ? std::min(all.high, 1.6 * drawn.high) : all.high;
  return {curve.y_label, 1.05 * bottom, top + 0.05 * (top - bottom)};
}

void DrawHistogram(Canvas& canvas, const Rectangle& box, const Curve& curve, const Lines& lines) {
  const Numbers& xs = *lines.xs;
  const double half = xs.size() > 1 ? (xs[1] - xs[0]) / 2 : 0.5;
  const Axes axes(canvas, box, curve.title, {},
                  {curve.x_label, xs.front() - half, xs.back() + half},
                  {curve.y_label, 0, 1.05 * std::ranges::max(*lines.estimate), false, true});
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const Point from = axes.At(xs[i] - 0.92 * half, 0);
    const Point to = axes.At(xs[i] + 0.92 * half, (*lines.estimate)[i]);
    canvas.Add(Canvas::Area{CornersOf({from.x, from.y, to.x, to.y}), kBlue});
  }
}

}  // namespace

std::string_view LabelOfTheory(Group group) {
  if (group == Group::kRandomness) return "random";
  if (group == Group::kColocalization) return "expected";
  // These are tested against shuffles and against models alike.
  return group == Group::kColumns || group == Group::kOrientation ? "expected" : "model";
}

void DrawCurve(Canvas& canvas, const Rectangle& box, const Curve& curve) {
  constexpr std::size_t kMostDots = 100;
  if (curve.is_map()) {
    DrawMap(canvas, box, curve);
    return;
  }
  const Lines lines = LinesIn(curve.table);
  const Numbers& xs = *lines.xs;
  if (curve.group == Group::kClusterList && !xs.empty()) {
    DrawHistogram(canvas, box, curve, lines);
    return;
  }
  std::vector<LegendEntry> legend;
  legend.reserve(curve.table.columns().size());
  legend.push_back({"observed", kBlue});
  if (lines.theory != nullptr)
    legend.push_back({std::string(LabelOfTheory(curve.group)), kVermilion});
  if (lines.high != nullptr) legend.push_back({"95% band", kBand, true});
  const std::size_t first_other = legend.size();
  for (std::size_t i = 0; const Column* other : lines.others) {
    legend.push_back({other->name, kOthers[i++ % kOthers.size()], false, true});
    std::ranges::replace(legend.back().label, '_', ' ');
  }
  const Range across = Range().Cover(xs, curve.log_x);
  Axes axes(canvas, box, curve.title, legend, {curve.x_label, across.low, across.high, curve.log_x},
            VerticalAxisOf(curve, lines));
  if (lines.high != nullptr) axes.AddBand(xs, *lines.low, *lines.high, kBand);
  for (std::size_t i = first_other; const Column* other : lines.others)
    axes.AddLine(xs, std::get<Numbers>(other->values), {{}, legend[i++].colour, 0.6, true});
  if (lines.theory != nullptr) axes.AddLine(xs, *lines.theory, {{}, kVermilion, 1});
  axes.AddLine(xs, *lines.estimate, {{}, kBlue, 0.7});
  if (xs.size() <= kMostDots) axes.AddDots(xs, *lines.estimate, 0.9, kBlue);
}

}  // namespace unblink
