#pragma once

#include <span>

#include "numerics/quadrature.h"

namespace unblink {

// The errors that the points have, each its own, as a few levels with the share of each. A level is
// a multiple of their root mean square.
struct ErrorLevels {
  Quadrature of_points;
  Quadrature of_pairs;  // The root mean square of the errors of two points.

  // With no errors, or equal ones, there is one level.
  static ErrorLevels Of(std::span<const double> errors);
  // Of the localizations of a real label, for a table that states none.
  static const ErrorLevels& Usual();
};

}  // namespace unblink
