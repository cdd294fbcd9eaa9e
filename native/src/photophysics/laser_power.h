#pragma once

#include <vector>

namespace unblink {

// The power of the laser that brings dark molecules back, in steps of equal length. Times are in
// frames since the recording began. The last step lasts for ever.
class LaserPower {
 public:
  LaserPower() : LaserPower(1, {1}) {}
  // There must be at least one step, and all must be above 0.
  LaserPower(double step_length, std::vector<double> steps);

  double step_length() const { return step_length_; }
  const std::vector<double>& steps() const { return steps_; }
  bool IsConstant() const { return steps_.size() == 1 && steps_[0] == 1; }

  double At(double time) const { return steps_[StepOf(time)]; }
  // The integral of the power from time 0, and its inverse.
  double DoseUntil(double time) const;
  double TimeOfDose(double dose) const;

 private:
  std::size_t StepOf(double time) const;

  double step_length_;
  std::vector<double> steps_;
  std::vector<double> doses_;  // At the start of each step.
};

}  // namespace unblink
