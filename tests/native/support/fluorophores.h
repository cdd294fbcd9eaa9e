#pragma once

#include <vector>

#include "photophysics/acquisition.h"

namespace unblink {

inline constexpr double kFrameRate = 25;

// From rates per second.
inline Fluorophore PerSecond(double bleach_rate, std::vector<DarkState> states, double miss = 0) {
  for (DarkState& state : states) {
    state = {state.entry_rate / kFrameRate, state.return_rate / kFrameRate};
  }
  return {bleach_rate / kFrameRate, states, miss};
}

// The three of Jensen, Williamson and Hahn (2022).
inline Fluorophore ShortLived() { return PerSecond(3, {{6, 1}}); }
inline Fluorophore LongLived() { return PerSecond(3, {{12, 0.5}}); }
inline Fluorophore ThreeDark() { return PerSecond(2.5, {{4, 0.25}, {4, 1}, {4, 10}}); }

// The frames in which each molecule is seen, when they are activated evenly over `spread` frames.
inline std::vector<std::vector<Frame>> SimulateTraces(const Fluorophore& fluorophore,
                                                      std::size_t count, double spread = 1,
                                                      std::optional<Frame> last_frame = {}) {
  std::vector<Protein> proteins(count);
  for (std::size_t i = 0; i < count; ++i) {
    proteins[i].activation_time = spread * static_cast<double>(i) / static_cast<double>(count);
  }
  Runner runner;
  std::vector<std::vector<Frame>> traces(count);
  for (const auto& row :
       Acquire(proteins, {fluorophore, Region(Rectangle{0, 0, 1, 1}), last_frame, 10}, 7, runner)) {
    traces[row.protein - 1].push_back(row.frame);
  }
  std::erase_if(traces, [](const auto& trace) { return trace.empty(); });
  return traces;
}

}  // namespace unblink
