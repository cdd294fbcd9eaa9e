#pragma once

#include <cmath>
#include <numbers>

namespace unblink {

// exp(-x) times the modified Bessel function of order 0 or 1, which stays finite for any x >= 0.
inline double ScaledBessel(int order, double x) {
  // From here on, ten terms of the asymptotic series are exact to 1e-11.
  constexpr double kLarge = 25;
  if (x > kLarge) {
    double term = 1;
    double sum = 1;
    for (int k = 1; k <= 10; ++k) {
      term *= ((2 * k - 1) * (2 * k - 1) - 4 * order) / (8 * x * k);
      sum += term;
    }
    return sum / std::sqrt(2 * std::numbers::pi * x);
  }
  double term = order == 0 ? 1 : x / 2;
  double sum = term;
  for (int k = 1; term > 1e-16 * sum; ++k) {
    term *= x * x / (4 * k * (k + order));
    sum += term;
  }
  return sum * std::exp(-x);
}

}  // namespace unblink
