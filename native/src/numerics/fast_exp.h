#pragma once

#include <bit>
#include <cstdint>
#include <numbers>

namespace unblink {

// exp(-x) for x from -700 to 700, to 2e-7. It is inlined, and the same on every platform.
inline double ExpOfMinus(double x) {
  // Adding this leaves the nearest whole number in the lowest bits.
  constexpr double kRounder = 0x1.8p52;
  const double shifted = kRounder - x * std::numbers::log2e;
  const double r = (kRounder - shifted) * std::numbers::ln2 - x;
  const double square = r * r;
  const double rest =
      (1 + r) + square * ((1.0 / 2 + r * (1.0 / 6)) +
                          square * (1.0 / 24 + r * (1.0 / 120) + square * (1.0 / 720)));
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(rest) +
                               (std::bit_cast<std::uint64_t>(shifted) << 52U));
}

}  // namespace unblink
