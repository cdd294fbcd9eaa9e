#pragma once

#include <optional>

namespace unblink {

// Turns frames into seconds if the frame rate is known.
class Clock {
 public:
  explicit Clock(std::optional<double> frame_rate) : frame_rate_(frame_rate) {}

  double Time(double frames) const { return frames / frame_rate_.value_or(1); }
  double Rate(double per_frame) const { return per_frame * frame_rate_.value_or(1); }
  const char* time_unit() const { return frame_rate_ ? "s" : "frames"; }
  const char* rate_unit() const { return frame_rate_ ? "1/s" : "1/frame"; }

 private:
  std::optional<double> frame_rate_;
};

}  // namespace unblink
