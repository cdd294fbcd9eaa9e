#pragma once

#include <algorithm>
#include <cstdint>

namespace unblink {

// How often to try one move on one blink. Most moves have only one plausible outcome, and trying
// them in every sweep would take most of the time.
class VisitSchedule {
 public:
  // `uniform` is uniform. The chance rises with the root of how often the move changes something,
  // from an eighth for a settled blink to 1 at one change in 25.
  bool IsDue(std::uint16_t uniform) const {
    const auto share = static_cast<float>(uniform) * 0x1p-16F;
    return share * share < std::max(25 * change_rate_, 1.0F / 64);
  }

  // Notes the chance that a try had of changing the partition.
  void Learn(double change) { change_rate_ += (static_cast<float>(change) - change_rate_) / 4; }

 private:
  float change_rate_ = 0.1F;
};

}  // namespace unblink
