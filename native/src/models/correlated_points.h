#pragma once

#include "models/cluster_model.h"

namespace unblink {

// Two processes with the Gaussian correlation exp(-r^2 / range^2). Each draws at least the points
// within `margin` of `region`.

// g = 1 - exp(-2 r^2 / range^2). It exists only while pi range^2 density is at most 1. The draw is
// exact up to about 250 points. More are drawn in independent tiles, which loses up to 3% of the
// repulsion.
void DrawDeterminantal(const Region& region, double margin, double density, double range,
                       Random& random, const MoleculeSink& sink);

// g = 1 + 2 exp(-2 r^2 / range^2): the density follows the square of a Gaussian field.
void DrawPermanental(const Region& region, double margin, double density, double range,
                     Random& random, const MoleculeSink& sink);

}  // namespace unblink
