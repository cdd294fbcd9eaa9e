#include "batch/report/batch_figure.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "batch/report/wording.h"
#include "drawing/axes.h"
#include "drawing/lettering.h"

namespace unblink {
namespace {

constexpr Colour kPaleGrey = {205, 205, 205};

Colour ColourOf(std::size_t group) {
  constexpr std::array kColours = {kBlue, kVermilion, kGreen, kPurple, kOrange, kSkyBlue};
  return kColours[group % kColours.size()];
}

std::string ShortName(const Design& design, std::size_t group) {
  constexpr double kWidest = 80;
  std::string name = design.NameOfGroup(group);
  if (WidthOf(name, Canvas::kFontSize) <= kWidest) return name;
  while (WidthOf(name, Canvas::kFontSize) > kWidest)
    name = ValidUtf8(name.substr(0, name.size() - 1));
  return name + "...";
}

// It holds all cells. The intervals of two or three may run off it.
Axis AxisAround(std::string label, const std::vector<double>& values,
                const std::vector<double>& bounds, bool may_be_log) {
  constexpr double kLeastRangeOfLog = 5;
  constexpr double kMargin = 0.06;
  auto [low, high] = std::ranges::minmax(values);
  const bool is_log = may_be_log && high > kLeastRangeOfLog * low;
  const auto scaled = [&](double value) { return is_log ? std::log(value) : value; };
  const auto natural = [&](double value) { return is_log ? std::exp(value) : value; };
  low = scaled(low);
  high = scaled(high);
  const double reach = (high - low) / 2;
  const std::array<double, 2> limits = {low - reach, high + reach};
  for (const double bound : bounds) {
    if (std::isnan(bound)) continue;
    low = std::clamp(scaled(bound), limits[0], low);
    high = std::clamp(scaled(bound), high, limits[1]);
  }
  if (!is_log) low = std::min(low, 0.0);
  const double margin = kMargin * (high - low);
  return {std::move(label), natural(low - margin), natural(high + margin), is_log};
}

// Where each sample's dot lies: along the measure, and in its group's row. The first group is on
// top.
std::map<std::size_t, Point> DotsOf(const Design& design, const Measure& measure) {
  constexpr double kGoldenRatio = 0.618034;
  std::map<std::size_t, Point> dots;
  for (std::size_t i = 0; i < design.samples.size(); ++i) {
    const std::optional<double>& value = measure.values[i];
    if (!value) continue;
    const Design::Sample& sample = design.samples[i];
    const double spread = std::fmod(kGoldenRatio * static_cast<double>(sample.cell), 1);
    dots[i] = {FactorForReading(measure.kind) * measure.Natural(*value),
               0.3 * spread - static_cast<double>(sample.group)};
  }
  return dots;
}

void JoinPlacesOfCells(const Design& design, const std::map<std::size_t, Point>& dots, Axes& axes) {
  std::map<std::size_t, std::map<std::size_t, Point>> cells;
  for (const auto& [sample, dot] : dots)
    cells[design.samples[sample].cell][design.samples[sample].group] = dot;
  for (const auto& cell : cells) {
    std::vector<double> xs;
    std::vector<double> ys;
    for (const auto& place : cell.second) {
      xs.push_back(place.second.x);
      ys.push_back(place.second.y);
    }
    if (xs.size() > 1) axes.AddLine(xs, ys, {.colour = kPaleGrey});
  }
}

void DrawCells(Canvas& canvas, const Rectangle& box, const Design& design, const Measure& measure,
               bool names_groups) {
  const std::map<std::size_t, Point> dots = DotsOf(design, measure);
  std::vector<double> values;
  values.reserve(dots.size());
  for (const auto& dot : dots) values.push_back(dot.second.x);
  Axis rows{"", 0.45 - static_cast<double>(design.groups.size()), 0.55};
  std::vector<Interval> means;
  std::vector<double> bounds;
  for (std::size_t group = 0; group < design.groups.size(); ++group) {
    rows.ticks.emplace_back(-static_cast<double>(group),
                            names_groups ? ShortName(design, group) : "");
    means.push_back(EstimateOver(design, measure, design.Only(group)).interval *
                    FactorForReading(measure.kind));
    bounds.insert(bounds.end(), {means.back().low, means.back().high});
  }
  const bool is_strength = measure.kind.name == kStrength;
  Axes axes(canvas, box, TitleOf(measure.kind), {},
            AxisAround(is_strength ? "0 is random" : UnitForReading(measure.kind), values, bounds,
                       measure.in_logs),
            rows);
  if (is_strength)
    axes.AddLine(std::array{0.0, 0.0}, std::array{rows.low, rows.high}, {{}, kPaleGrey, 0.5, true});
  JoinPlacesOfCells(design, dots, axes);
  for (const auto& [sample, dot] : dots)
    axes.AddDots(std::array{dot.x}, std::array{dot.y}, 1.9, ColourOf(design.samples[sample].group));
  for (double level = -0.2; const auto& [mean, low, high] : means) {
    axes.AddLine(std::array{low, high}, std::array{level, level}, {.width = 0.8});
    axes.AddLine(std::array{mean, mean}, std::array{level - 0.09, level + 0.09}, {.width = 1.4});
    --level;
  }
}

void DrawCurves(Canvas& canvas, const Rectangle& box, const Design& design,
                const CellCurves& curves) {
  struct Band {
    std::vector<double> means;
    std::vector<double> lows;
    std::vector<double> highs;
  };
  std::vector<Band> bands(design.groups.size());
  std::vector<LegendEntry> legend;
  std::vector<double> values = {0};
  std::vector<double> bounds;
  for (std::size_t group = 0; group < bands.size(); ++group) {
    for (const Measure& at : curves.strengths) {
      const auto [mean, low, high] = EstimateOver(design, at, design.Only(group)).interval;
      bands[group].means.push_back(mean);
      bands[group].lows.push_back(low);
      bands[group].highs.push_back(high);
      if (!std::isnan(mean)) values.push_back(mean);
      bounds.insert(bounds.end(), {low, high});
    }
    legend.push_back({ShortName(design, group), ColourOf(group)});
  }
  const std::vector<double>& radii = curves.radii;
  Axes axes(canvas, box, "Mean curves", legend, {"Radius (nm)", radii.front(), radii.back()},
            AxisAround("Clustering strength", values, bounds, false));
  for (std::size_t group = 0; const Band& band : bands)
    axes.AddBand(radii, band.lows, band.highs, Blend(kWhite, ColourOf(group++), 0.13));
  axes.AddLine(radii, std::vector<double>(radii.size()), {{}, kPaleGrey, 0.5, true});
  for (std::size_t group = 0; const Band& band : bands) {
    // One band may cover another, so their edges are drawn over all.
    const Colour colour = ColourOf(group++);
    for (const auto* edge : {&band.lows, &band.highs})
      axes.AddLine(radii, *edge, {{}, Blend(kWhite, colour, 0.45), 0.3});
    axes.AddLine(radii, band.means, {{}, colour, 1.1});
  }
}

}  // namespace

std::optional<Canvas> FigureOf(const Evaluation& evaluation) {
  constexpr double kWidth = 180 / 25.4 * 72;
  constexpr double kRowHeight = 24;
  const Design& design = evaluation.design;
  const Measure* primary = evaluation.Find(evaluation.primary);
  if (primary == nullptr) return std::nullopt;
  const Measure* second =
      evaluation.Find(primary->kind.name == kMoleculeDensity ? kStrength : kMoleculeDensity);
  const bool has_curves = evaluation.curves.radii.size() > 1;
  Canvas canvas{kWidth, std::max(has_curves ? 165.0 : 0.0,
                                 55 + kRowHeight * static_cast<double>(design.groups.size()))};
  double left = 0;
  char letter = 'a';
  const auto panel = [&](double share) {
    canvas.Add(Canvas::Words{
        .at = {left, 9}, .text = std::string(1, letter++), .size = 9, .is_bold = true});
    const double start = std::exchange(left, left + share * kWidth);
    return Rectangle{start, 2, left, canvas.height};
  };
  DrawCells(canvas, panel(second == nullptr ? 0.6 : 0.39), design, *primary, true);
  if (second != nullptr) DrawCells(canvas, panel(0.25), design, *second, false);
  if (has_curves) DrawCurves(canvas, panel(0.36), design, evaluation.curves);
  return canvas;
}

}  // namespace unblink
