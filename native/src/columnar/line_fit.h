#pragma once

#include <array>
#include <optional>

#include "columnar/projection.h"
#include "models/point_model.h"

namespace unblink::columnar {

struct LineFit {
  PointModel section;  // As in DrawLineClusters. Its size includes the localization error.
  double contrast = 0;
  bool converged = false;
  double count_if_all =
      0;  // The points on a line, if all were on lines. Only a fitted share gives it.
};

// For lines at random, and for lines that keep apart.
using LineFits = std::array<LineFit, 2>;

// By minimum contrast on the pairs across the axis. These cannot tell fewer lines from more points
// outside them, so a `share` of the points on lines that is not given follows from Inequality.
LineFits FitLines(const Pattern& pattern, const Projection& projection, std::optional<double> share,
                  Runner& runner);

// Its mean in each annulus.
Eigen::ArrayXd PairCorrelationOf(const PointModel& section, const Eigen::ArrayXd& edges);

}  // namespace unblink::columnar
