#pragma once

#include <algorithm>
#include <cstdint>

namespace unblink {

// Judgements. They trade time against how fast the chain mixes, and do not change the distribution
// that a frozen schedule draws from.
struct VisitRule {
  float least_chance;
  float tries_remembered;
  float remembered_if_sure;  // After a try that had next to no chance of changing anything.
};
inline constexpr VisitRule kUsualVisits{1.0F / 8, 4, 4};
inline constexpr VisitRule kSparingVisits{1.0F / 24, 2, 1.3F};

// How often to try one move on one blink. Most moves have only one plausible outcome, and trying
// them in every sweep would take most of the time.
class VisitSchedule {
 public:
  // `uniform` is 16 random bits. The chance of a try rises with the square root of how often the
  // move changes something.
  bool IsDue(std::uint16_t uniform, const VisitRule& rule) const {
    const auto share = static_cast<float>(uniform) * 0x1p-16F;
    return share * share <
           std::max(kTriesPerChange * change_rate_, rule.least_chance * rule.least_chance);
  }

  // Notes the chance that a try had of changing the partition.
  void Learn(double change, const VisitRule& rule) {
    change_rate_ += (static_cast<float>(change) - change_rate_) /
                    (change < kSure ? rule.remembered_if_sure : rule.tries_remembered);
  }

 private:
  static constexpr double kSure = 1e-4;
  static constexpr float kTriesPerChange = 25;  // A move that changes this often is always due.
  static constexpr float kStartingChangeRate = 0.1F;  // High enough that every move starts as due.

  float change_rate_ = kStartingChangeRate;  // An exponential moving average.
};

}  // namespace unblink
