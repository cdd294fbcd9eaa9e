#include "views/map_view.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <map>
#include <utility>

#include "base/named.h"
#include "drawing/axes.h"
#include "numerics/statistics.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Numbers = Column::Numbers;

constexpr int kShadesOnEachSide = 8;
constexpr int kShadesBetweenLabels = 4;
constexpr Colour kAsExpected = {247, 247, 247};
constexpr Colour kOutlineAbove = {95, 20, 0};
constexpr Colour kOutlineBelow = {0, 25, 95};

struct Arguments {
  Numbers xs;
  Numbers ys;
};

Arguments ArgumentsOf(const Curve& map) {
  const Table& table = map.table;
  const auto fault = [&] {
    return DataError(Text("the map ", Quoted(map.name), " does not begin with two arguments that ",
                          "rise on a full grid, the first changing fastest"));
  };
  if (table.columns().size() < 2) throw fault();
  const Numbers& xs = table.numbers(table.columns()[0].name);
  const Numbers& ys = table.numbers(table.columns()[1].name);
  Arguments grid;
  for (std::size_t row = 0; row < xs.size() && ys[row] == ys[0]; ++row) grid.xs.push_back(xs[row]);
  const std::size_t across = grid.xs.size();
  if (across == 0 || xs.size() % across != 0) throw fault();
  for (std::size_t row = 0; row < xs.size(); ++row) {
    if (row % across == 0) grid.ys.push_back(ys[row]);
    if (xs[row] != grid.xs[row % across] || ys[row] != grid.ys.back()) throw fault();
  }
  for (const Numbers* values : {&grid.xs, &grid.ys}) {
    const bool rises = std::ranges::adjacent_find(*values, std::greater_equal()) == values->end();
    if (!rises || !std::isfinite(values->front() + values->back())) throw fault();
  }
  return grid;
}

// Halfway between the arguments, and as far beyond the outer ones. A distance stays at 0 or above.
Numbers EdgesAround(Numbers values, bool is_log) {
  is_log = is_log && values.front() > 0;
  if (is_log) std::ranges::transform(values, values.begin(), [](double v) { return std::log(v); });
  const std::size_t last = values.size() - 1;
  Numbers edges = {values[0] - (last == 0 ? 1 : values[1] - values[0]) / 2};
  for (std::size_t i = 0; i < last; ++i) edges.push_back((values[i] + values[i + 1]) / 2);
  edges.push_back(2 * values[last] - edges.back());
  if (is_log) std::ranges::transform(edges, edges.begin(), [](double v) { return std::exp(v); });
  if (!is_log && values[0] >= 0) edges[0] = std::max(edges[0], 0.0);
  return edges;
}

// A column that the map lacks has `otherwise` in every row.
Numbers ColumnOr(const Table& table, std::string_view name, double otherwise) {
  if (TryFindNamed(table.columns(), name) != nullptr) return table.numbers(name);
  Numbers filled(table.rows(), otherwise);
  return filled;
}

struct Values {
  Numbers estimate;
  Numbers theory;
  Numbers low;
  Numbers high;

  std::size_t size() const { return estimate.size(); }
  bool IsKnown(std::size_t i) const { return std::isfinite(estimate[i] + theory[i]); }
  bool IsAbove(std::size_t i) const { return IsKnown(i) && estimate[i] > high[i]; }
  bool IsBelow(std::size_t i) const { return IsKnown(i) && estimate[i] < low[i]; }
};

// How an estimate is set against the theory. Functions such as K grow by orders of magnitude, so
// their differences would show only in the far corner, and they are divided instead.
struct Contrast {
  bool is_ratio = false;
  double centre = 0;  // What the scale reads where the two agree.
  std::string label;

  double Of(double value, double theory) const {
    return is_ratio ? std::log(std::max(value, 0.0) / theory) : value - theory;
  }
  double Reading(double departure) const {
    return is_ratio ? std::exp(departure) : centre + departure;
  }
};

Contrast ContrastFor(const Values& values, const std::string& label) {
  Numbers theory;
  bool is_positive = true;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!values.IsKnown(i)) continue;
    theory.push_back(values.theory[i]);
    is_positive = is_positive && values.theory[i] >= 0 && values.estimate[i] >= 0 &&
                  (values.theory[i] > 0 || values.estimate[i] == 0);
  }
  if (theory.empty()) return {false, 0, label};
  // Against a theory of 1 the values are ratios already.
  if (std::ranges::min(theory) == std::ranges::max(theory))
    return {is_positive && theory.front() == 1, theory.front(), label};
  if (is_positive) return {true, 1, label + ", observed / expected"};
  return {false, 0, label + ", observed − expected"};
}

// The departure that has the fullest colour. All that is significant fits on the scale, a few
// wild cells need not, and a map of mere noise stays pale. The shares were chosen by eye.
double ReachOf(const Values& values, const Contrast& contrast) {
  Numbers all;
  Numbers significant;
  Numbers by_chance;
  const auto add = [&](Numbers& sizes, double value, std::size_t i) {
    const double size = std::abs(contrast.Of(value, values.theory[i]));
    if (std::isfinite(size)) sizes.push_back(size);
  };
  for (std::size_t i = 0; i < values.size(); ++i) {
    add(all, values.estimate[i], i);
    add(by_chance, values.high[i], i);
    if (values.IsAbove(i) || values.IsBelow(i)) add(significant, values.estimate[i], i);
  }
  const auto quantile = [](const Numbers& sizes, double share) {
    return sizes.empty() ? 0 : Quantile(sizes, share);
  };
  double reach =
      std::max({quantile(all, 0.95), quantile(significant, 1), quantile(by_chance, 0.5)});
  if (reach == 0) reach = quantile(all, 1);
  if (reach == 0) reach = 1;
  // The scale ends on a round number.
  const double end = contrast.is_ratio ? std::expm1(reach) : reach;
  const double step = RoundStep(end / 2);
  const double rounded = step * std::ceil(end / step - 1e-9);
  return contrast.is_ratio ? std::log1p(rounded) : rounded;
}

// With as many digits as tell it from the scale's middle.
std::string LabelOf(double reading, double middle) {
  constexpr double kMostDigits = 8;
  const double away = std::abs(reading - middle);
  const double more = away == 0 || reading == 0 ? 1 : std::log10(std::abs(reading) / away);
  const int digits = 2 + static_cast<int>(std::clamp(std::ceil(more), 0.0, kMostDigits));
  return TickLabel(Rounded(reading, digits));
}

void AddShades(const Values& values, const std::string& label, MapView& view) {
  const Contrast contrast = ContrastFor(values, label);
  const double reach = ReachOf(values, contrast);
  view.scale_label = contrast.label;
  for (int step = -kShadesOnEachSide; step <= kShadesOnEachSide; ++step) {
    const double share = static_cast<double>(step) / kShadesOnEachSide;
    view.scale.push_back({Blend(kAsExpected, step < 0 ? kBlue : kVermilion, std::abs(share)),
                          step % kShadesBetweenLabels == 0
                              ? LabelOf(contrast.Reading(share * reach), contrast.centre)
                              : ""});
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double share =
        values.IsKnown(i) ? contrast.Of(values.estimate[i], values.theory[i]) / reach : NAN;
    view.cells.push_back(std::isnan(share)
                             ? share
                             : std::round(kShadesOnEachSide * (1 + std::clamp(share, -1.0, 1.0))));
    // An end of the scale says if it also stands for more.
    std::string& end = (share < 0 ? view.scale.front() : view.scale.back()).label;
    const char sign = share < 0 ? '<' : '>';
    if (std::abs(share) > 1 + 0.5 / kShadesOnEachSide && !end.starts_with(sign))
      end.insert(0, 1, sign);
  }
}

// Each marked cell gives the sides that face an unmarked one, all with the cell on their left, so
// that they join head to tail.
template <class IsMarked>
void AddOutline(MapView::Outline outline, const IsMarked& is_marked, MapView& view) {
  using Corner = std::pair<std::size_t, std::size_t>;
  const std::size_t across = view.x_edges.size() - 1;
  const std::size_t up = view.y_edges.size() - 1;
  // A step down from 0 wraps round, and so lies outside too.
  const auto is_inside = [&](std::size_t x, std::size_t y) {
    return x < across && y < up && is_marked(y * across + x);
  };
  std::multimap<Corner, Corner> sides;
  for (std::size_t cell = 0; cell < across * up; ++cell) {
    const std::size_t x = cell % across;
    const std::size_t y = cell / across;
    if (!is_inside(x, y)) continue;
    const std::array<Corner, 4> corners = {{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}};
    const std::array beyond = {is_inside(x, y - 1), is_inside(x + 1, y), is_inside(x, y + 1),
                               is_inside(x - 1, y)};
    for (std::size_t i = 0; i < corners.size(); ++i) {
      if (!beyond[i]) sides.emplace(corners[i], corners[(i + 1) % corners.size()]);
    }
  }
  while (!sides.empty()) {
    for (Corner at = sides.begin()->first;;) {
      outline.xs.push_back(view.x_edges[at.first]);
      outline.ys.push_back(view.y_edges[at.second]);
      const auto side = sides.extract(at);
      if (side.empty()) break;
      at = side.mapped();
    }
    outline.xs.push_back(NAN);
    outline.ys.push_back(NAN);
  }
  if (!outline.xs.empty()) view.outlines.push_back(std::move(outline));
}

}  // namespace

MapView ViewOfMap(const Curve& map) {
  const Table& table = map.table;
  MapView view{{0, 1}, {0, 1}};
  Values values{{NAN}, {NAN}, {NAN}, {NAN}};
  if (table.rows() > 0) {
    const Arguments grid = ArgumentsOf(map);
    view = {EdgesAround(grid.xs, map.log_x), EdgesAround(grid.ys, map.log_y)};
    values = {table.numbers("estimate"), ColumnOr(table, "theory", 0), ColumnOr(table, "low", NAN),
              ColumnOr(table, "high", NAN)};
  }
  AddShades(values, map.value_label, view);
  AddOutline(
      {"significantly above", kOutlineAbove}, [&](std::size_t i) { return values.IsAbove(i); },
      view);
  AddOutline(
      {"significantly below", kOutlineBelow}, [&](std::size_t i) { return values.IsBelow(i); },
      view);
  const auto is_number = [](double value) { return !std::isnan(value); };
  std::vector<std::string_view> remarks;
  if (view.outlines.empty() && std::ranges::any_of(values.high, is_number))
    remarks.emplace_back("no part is significant");
  if (!std::ranges::all_of(view.cells, is_number)) remarks.emplace_back("grey: no value");
  view.remark = Joined(remarks, "; ");
  return view;
}

}  // namespace unblink
