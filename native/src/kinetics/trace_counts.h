#pragma once

#include <map>
#include <utility>
#include <vector>

#include <Eigen/Core>

#include "data/lag_bins.h"
#include "photophysics/trace_model.h"

namespace unblink {

// What a TraceModel needs from any number of traces. Similar dark times are pooled.
class TraceCounts {
 public:
  // Dark times that began at about the same time, and lasted about as long.
  struct Waits {
    double count = 0;
    double total_start = 0;  // A wait starts in the first frame in which a return could be seen.
    double total_length = 0;

    double start() const { return total_start / count; }
    double length() const { return total_length / count; }
  };
  // By a molecule's number of runs, and the bin of the time that was left after the last.
  using LastWaits = std::map<std::pair<int, Eigen::Index>, Waits>;

  explicit TraceCounts(double frames);

  void Add(const Trace& trace);
  // Lets what has been added so far count for less than what comes next.
  void Discount(double factor);

  double frames() const { return frames_; }
  // After a run's first frame, and after later ones: the frames watched, and those that were lit.
  const Eigen::Array2d& watched() const { return watched_; }
  const Eigen::Array2d& stayed_lit() const { return stayed_lit_; }
  // The waits that ended in a return. Some of the entries are empty.
  const std::vector<Waits>& returns() const { return returns_; }
  // The waits from a molecule's last run to the end of the recording.
  const LastWaits& last_waits() const { return last_waits_; }

 private:
  double frames_;
  LagBins bins_;
  Eigen::Array2d watched_ = Eigen::Array2d::Zero();
  Eigen::Array2d stayed_lit_ = Eigen::Array2d::Zero();
  std::vector<Waits> returns_;
  LastWaits last_waits_;
};

}  // namespace unblink
