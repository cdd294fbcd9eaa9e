#include "photophysics/laser_power.h"

#include <algorithm>
#include <utility>

namespace unblink {

LaserPower::LaserPower(double step_length, std::vector<double> steps)
    : step_length_(step_length), steps_(std::move(steps)) {
  double dose = 0;
  for (const double power : steps_) {
    doses_.push_back(dose);
    dose += power * step_length_;
  }
}

std::size_t LaserPower::StepOf(double time) const {
  return static_cast<std::size_t>(
      std::clamp(time / step_length_, 0.0, static_cast<double>(steps_.size() - 1)));
}

double LaserPower::DoseUntil(double time) const {
  const std::size_t step = StepOf(time);
  return doses_[step] + steps_[step] * (time - static_cast<double>(step) * step_length_);
}

double LaserPower::TimeOfDose(double dose) const {
  const auto step = std::upper_bound(doses_.begin() + 1, doses_.end(), dose) - doses_.begin() - 1;
  return static_cast<double>(step) * step_length_ + (dose - doses_[step]) / steps_[step];
}

}  // namespace unblink
