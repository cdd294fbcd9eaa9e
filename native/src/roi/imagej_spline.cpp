// The constants are those of ImageJ's PolygonRoi and SplineFitter, so that its outline is ours.
#include "roi/imagej_spline.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include <Eigen/Core>

namespace unblink {
namespace {

struct Knot {
  Eigen::Vector2d place;
  double gap = 0;  // Of the curve's parameter, to the next knot.
  Eigen::Vector2d curvature = Eigen::Vector2d::Zero();  // The second derivative.
};

// Solves the tridiagonal equations of a natural cubic spline.
void SetCurvatures(std::vector<Knot>& knots) {
  const auto slope_after = [&](std::size_t i) -> Eigen::Vector2d {
    return (knots[i + 1].place - knots[i].place) / knots[i].gap;
  };
  std::vector<double> share_of_next(knots.size());
  for (std::size_t i = 1; i + 1 < knots.size(); ++i) {
    const Knot& before = knots[i - 1];
    const double pivot = 2 * (before.gap + knots[i].gap) - before.gap * share_of_next[i - 1];
    share_of_next[i] = knots[i].gap / pivot;
    knots[i].curvature =
        (6 * (slope_after(i) - slope_after(i - 1)) - before.gap * before.curvature) / pivot;
  }
  for (std::size_t i = knots.size() - 2; i > 0; --i)
    knots[i].curvature -= share_of_next[i] * knots[i + 1].curvature;
}

Point Between(const Knot& from, const Knot& to, double share) {
  const auto term = [&](const Knot& knot, double weight) -> Eigen::Vector2d {
    return weight * (knot.place + (weight * weight - 1) * from.gap * from.gap / 6 * knot.curvature);
  };
  const Eigen::Vector2d place = term(from, 1 - share) + term(to, share);
  return {place.x(), place.y()};
}

}  // namespace

Ring SplineThrough(const Ring& knots) {
  // The curve is closed by running on for so many knots at each end.
  constexpr std::size_t kLongestRunOn = 7;
  // The parameter grows by the root of each chord's length, and by at least this.
  constexpr double kLeastGap = 0.001;
  constexpr double kPixelsPerStep = 2;
  constexpr double kFewestCorners = 100;
  // This one is ours. No image is wide enough to need more.
  constexpr double kMostCorners = 100'000;

  const std::size_t count = knots.size();
  if (count < 3) return knots;
  const auto chord_after = [&](std::size_t i) {
    return std::sqrt(SquaredDistance(knots[i % count], knots[(i + 1) % count]));
  };
  const std::size_t run_on = std::min(kLongestRunOn, count);
  std::vector<Knot> course;
  for (std::size_t i = count - run_on; i <= 2 * count + run_on; ++i) {
    course.push_back(
        {{knots[i % count].x, knots[i % count].y}, std::max(std::sqrt(chord_after(i)), kLeastGap)});
  }
  double length = 0;
  double whole_turn = 0;
  for (std::size_t i = 0; i < count; ++i) {
    length += chord_after(i);
    whole_turn += course[run_on + i].gap;
  }
  if (!std::isfinite(length)) return knots;  // It is refused with all other such corners.
  SetCurvatures(course);

  // ImageJ's last corner is its first again.
  const int steps =
      static_cast<int>(std::clamp(length / kPixelsPerStep, kFewestCorners, kMostCorners)) - 1;
  Ring outline;
  std::size_t knot = run_on;
  double passed = 0;
  for (int step = 0; step < steps; ++step) {
    const double parameter = whole_turn * step / steps;
    while (knot + 1 < run_on + count && passed + course[knot].gap < parameter)
      passed += course[knot++].gap;
    outline.push_back(
        Between(course[knot], course[knot + 1], (parameter - passed) / course[knot].gap));
  }
  return outline;
}

}  // namespace unblink
