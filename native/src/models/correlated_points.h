#pragma once

#include "models/cluster_model.h"

namespace unblink {

// Each draws at least the points within `margin` of `region`. The first two have the Gaussian
// correlation exp(-r^2 / range^2).

// g = 1 - exp(-2 r^2 / range^2). It exists only while pi range^2 density is at most 1. The draw is
// exact up to about 250 points. More are drawn in independent tiles, which loses up to 3% of the
// repulsion.
void DrawDeterminantal(const Region& region, double margin, double density, double range,
                       Random& random, const MoleculeSink& sink);

// g = 1 + 2 exp(-2 r^2 / range^2): the density follows the square of a Gaussian field.
void DrawPermanental(const Region& region, double margin, double density, double range,
                     Random& random, const MoleculeSink& sink);

// The most repulsive determinantal process of this density (Lavancier and others, 2015), of whose
// points each is kept with the chance `kept`. g = 1 - (2 J1(x) / x)^2, at x = 2 r sqrt(pi density).
// It is drawn in tiles too.
void DrawMostRepulsive(const Region& region, double margin, double density, double kept,
                       Random& random, const MoleculeSink& sink);

}  // namespace unblink
