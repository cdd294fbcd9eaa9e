#pragma once

#include <cstdint>

#include <Eigen/Core>

namespace unblink {

enum class CurveOrder : std::uint8_t { kExtremeRankLength, kRank };

inline constexpr double kUsualLevel = 0.05;  // Of significance, by convention.

// A global envelope: a curve leaves it somewhere only if it is among the most extreme,
// as many as the level of the test.
struct Envelope {
  Eigen::ArrayXd low;  // NaN where any curve is.
  Eigen::ArrayXd high;
  double p_value = 1;  // Ties count against rejecting, so for kRank it is the conservative one.
  // With all ties counted for rejecting. The two make the p-interval of the rank envelope.
  double lowest_p_value = 1;
};

// The two-sided tests of Myllymäki and others (2017). Each column of `curves` is a curve, or
// several joined end to end. The first is the data's, and the others are simulated.
Envelope GlobalEnvelope(const Eigen::ArrayXXd& curves, CurveOrder order,
                        double level = kUsualLevel);

}  // namespace unblink
