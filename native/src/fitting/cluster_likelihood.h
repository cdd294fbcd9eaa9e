#pragma once

#include "fitting/model_family.h"
#include "numerics/statistics.h"
#include "summary/observed_region.h"

namespace unblink {

// The likelihood of a shot-noise Cox process is its Janossy density: a sum over all partitions of
// the points into clusters and background, or equally a mean over the clusters' centres. These are
// for Gaussian clusters of molecules.

// How many other clusters a typical one overlaps. Past 1, sampling the centres is slow, and tells
// little.
double OverlapOf(const PointModel& model);

// The logarithm of the density, relative to that of as many random points, with
// the 95% interval of its Monte Carlo error. It takes `sweeps` at each of 21 steps between the two.
Interval LogJanossyRatio(const Pattern& pattern, const Region& region, const PointModel& model,
                         int sweeps, Runner& runner);

// Maximum likelihood by stochastic EM. Throws NumericalError if the clusters overlap too much.
ModelFit FitByLikelihood(const Pattern& pattern, const Region& region, const ModelFamily& family,
                         const PointModel& start, Runner& runner);

}  // namespace unblink
