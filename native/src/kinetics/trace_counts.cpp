#include "kinetics/trace_counts.h"

#include <algorithm>

namespace unblink {
namespace {

// Judgements. Within a bin, an exponential of about its own length is nearly straight, and the
// starts are told apart more finely than the laser's steps.
constexpr double kTraceBinGrowth = 1.35;
constexpr Eigen::Index kStartBins = 20;
constexpr double kNegligibleCount =
    0.002;  // Of one trace. Dropping such entries keeps the fit quick.

void AddWait(double start, double length, TraceCounts::Waits& waits) {
  waits.count += 1;
  waits.total_start += start;
  waits.total_length += length;
}

void Scale(double factor, TraceCounts::Waits& waits) {
  waits = {factor * waits.count, factor * waits.total_start, factor * waits.total_length};
}

}  // namespace

TraceCounts::TraceCounts(double frames)
    : frames_(frames),
      bins_(static_cast<Frame>(frames), kTraceBinGrowth),
      returns_(bins_.size() * kStartBins) {}

void TraceCounts::Add(const Trace& trace) {
  for (std::size_t i = 0; i < trace.size(); ++i) {
    const LitRun& run = trace[i];
    const int kind = run.length() > 1 ? 1 : 0;
    const Eigen::Array2d stayed(kind, std::max(run.length() - 2, 0));
    stayed_lit_ += stayed;
    watched_ += stayed;
    if (run.last + 1 < frames_) watched_[kind] += 1;

    const Frame start = run.last + 2;
    if (i + 1 < trace.size()) {
      const Frame length = trace[i + 1].first - start;
      const auto start_bin = static_cast<Eigen::Index>(start / frames_ * kStartBins);
      AddWait(start, length, returns_[bins_.Of(length + 1) * kStartBins + start_bin]);
    } else {
      const Frame length = std::max(static_cast<Frame>(frames_) - start, 0);
      AddWait(start, length, last_waits_[{static_cast<int>(trace.size()), bins_.Of(length + 1)}]);
    }
  }
}

void TraceCounts::Discount(double factor) {
  watched_ *= factor;
  stayed_lit_ *= factor;
  for (Waits& waits : returns_) Scale(factor, waits);
  for (auto& [key, waits] : last_waits_) Scale(factor, waits);
  std::erase_if(last_waits_,
                [](const auto& entry) { return entry.second.count < kNegligibleCount; });
}

}  // namespace unblink
