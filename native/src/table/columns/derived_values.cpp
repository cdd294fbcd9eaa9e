#include "table/columns/derived_values.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

namespace unblink {
namespace {

using Numbers = Column::Numbers;
using Trace = std::vector<std::size_t>;  // Its rows, in the order of their times.

constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

// In the order in which they began.
std::vector<Trace> TracesOf(const Numbers& times, const Numbers& numbers) {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < times.size(); ++row) {
    if (std::isfinite(times[row] + numbers[row])) rows.push_back(row);
  }
  std::ranges::stable_sort(rows, {}, [&](auto row) { return std::pair(numbers[row], times[row]); });
  std::vector<Trace> traces;
  for (const std::size_t row : rows) {
    if (traces.empty() || numbers[traces.back().front()] != numbers[row]) traces.emplace_back();
    traces.back().push_back(row);
  }
  std::ranges::stable_sort(traces, {}, [&](const Trace& trace) { return times[trace.front()]; });
  return traces;
}

double StepOf(const std::vector<Trace>& traces, const Numbers& times) {
  Numbers steps;
  for (const Trace& trace : traces) {
    for (std::size_t i = 1; i < trace.size(); ++i) {
      const double step = times[trace[i]] - times[trace[i - 1]];
      if (step > 0 && std::isfinite(step)) steps.push_back(step);
    }
  }
  if (steps.empty()) return 1;
  const auto middle = steps.begin() + std::ssize(steps) / 2;
  std::ranges::nth_element(steps, middle);
  return *middle;
}

// Each trace fills consecutive frames, so it is one burst. The microscope follows one emitter at a
// time, so a trace that would run into the next one delays it.
Numbers FramesOfTraces(const Numbers& times, const Numbers& numbers) {
  const std::vector<Trace> traces = TracesOf(times, numbers);
  const double step = StepOf(traces, times);
  Numbers frames(times.size(), kMissing);
  double next = 1;
  for (const Trace& trace : traces) {
    next = std::max(next, 1 + std::round((times[trace.front()] - times[traces[0][0]]) / step));
    for (const std::size_t row : trace) frames[row] = next++;
  }
  return frames;
}

}  // namespace

Numbers Derive(Derivation derivation, const Numbers& first, const Numbers& second) {
  if (derivation == Derivation::kFramesOfTraces) return FramesOfTraces(first, second);
  Numbers values(first.size());
  std::ranges::transform(first, second, values.begin(), [&](double a, double b) {
    if (derivation == Derivation::kFramesSpanned) return a - b + 1;
    if (a <= 0 || b <= 0) return kMissing;
    return std::sqrt(derivation == Derivation::kRootMeanSquare ? (a * a + b * b) / 2 : (a + b) / 2);
  });
  return values;
}

double StepOfTraces(const Numbers& times, const Numbers& traces) {
  return StepOf(TracesOf(times, traces), times);
}

}  // namespace unblink
