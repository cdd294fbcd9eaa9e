#include "stages/label/trace_summary.h"

#include <algorithm>
#include <cmath>

namespace unblink {
namespace {

// Sums over molecules, for the ratio of two totals and its error.
class Ratio {
 public:
  void Add(double numerator, double denominator) {
    const Eigen::Vector2d pair(numerator, denominator);
    totals_ += pair;
    products_ += pair * pair.transpose();
  }

  bool is_defined() const { return (totals_.array() > 0).all(); }

  // `log_error` comes on top of the spread between molecules.
  Interval Estimate(double log_error) const {
    if (!is_defined()) return Exactly(0);
    const Eigen::Vector2d slope(1 / totals_[0], -1 / totals_[1]);
    return LogInterval(
        totals_[0] / totals_[1],
        std::sqrt(std::max(slope.dot(products_ * slope), 0.0) + log_error * log_error));
  }

 private:
  Eigen::Vector2d totals_ = Eigen::Vector2d::Zero();
  Eigen::Matrix2d products_ = Eigen::Matrix2d::Zero();
};

double LengthOf(const Trace& trace) {
  double frames = 0;
  for (const LitRun& run : trace) frames += run.length();
  return frames;
}

void WriteTrace(const Recording& recording, const Molecule& molecule, Trace& trace) {
  trace.clear();
  trace.reserve(molecule.blinks);
  for (const Frame frame : molecule.frames)
    Extend(trace, {frame - recording.first_frame, frame - recording.first_frame});
}

}  // namespace

TraceSet ObservedTraces(const Recording& recording, const BlinkingFit& fit) {
  TraceSet observed;
  for (const Molecule& molecule : fit.molecules) {
    WriteTrace(recording, molecule, observed.traces.emplace_back());
    observed.localizations += static_cast<double>(molecule.members.size());
  }
  return observed;
}

TraceSet ModelTraces(const Recording& recording, const BlinkingFit& fit, Runner& runner) {
  // A judgement: so many give the model's pairs at each lag to a few percent.
  constexpr double kLocalizations = 200'000;
  TraceSet model;
  if (fit.molecules.empty()) return model;
  Random random = RandomStream(0, Stream::kModelTraces);
  while (model.localizations < kLocalizations) {
    runner.CheckCancel();
    const Frame birth = AnyOf(fit.molecules, random).first_frame - recording.first_frame;
    const TraceModel& type = AnyByShare(fit.types, random).traces;
    model.traces.push_back(type.Draw(birth, recording.frames(), random));
    model.localizations += LengthOf(model.traces.back());
  }
  return model;
}

TraceMeans MeansOfTraces(const Recording& recording, const BlinkingFit& fit) {
  Ratio blinks;
  Ratio localizations;
  Ratio burst_length;
  Ratio dark_time;
  Trace trace;
  for (const Molecule& molecule : fit.molecules) {
    WriteTrace(recording, molecule, trace);
    double bursts = 1;
    double dark = 0;
    for (std::size_t i = 1; i < trace.size(); ++i) {
      const Frame gap = trace[i].first - trace[i - 1].last;
      bursts += gap > kBurstGap ? 1 : 0;
      dark += gap > kBurstGap ? gap - 1 : 0;
    }
    const double span = trace.back().last - trace.front().first + 1;
    blinks.Add(static_cast<double>(trace.size()), 1);
    localizations.Add(LengthOf(trace), 1);
    burst_length.Add(span - dark, bursts);
    // Given its last burst, a molecule's earlier ones fall evenly over the time before it.
    dark_time.Add(dark + trace.front().first, bursts - 1);
  }
  // What linking joins or splits wrongly changes the count, and all that is per molecule with it.
  const double linking = LogError(fit.kinetics.molecules);
  return {blinks.Estimate(linking), localizations.Estimate(linking), burst_length.Estimate(0),
          dark_time.is_defined() ? std::optional(dark_time.Estimate(linking)) : std::nullopt};
}

}  // namespace unblink
