#pragma once

#include <functional>
#include <vector>

#include "models/point_model.h"

namespace unblink {

// Each parent has some children, spread around it.
struct ClusterLevel {
  Eigen::ArrayXd spectrum;  // Of their density.
  CountLaw children;
};

// From the molecules outwards. The parents of the last level lie at random.
using LevelsOf =
    std::function<std::vector<ClusterLevel>(const PointModel&, const Eigen::ArrayXd& frequencies)>;

// By radial convolutions. `reach` is from an outermost centre to its molecules.
NeighbourTheory TheoryOfLevels(const PointModel& typical, const Eigen::ArrayXd& radii, double reach,
                               LevelsOf levels_of);

}  // namespace unblink
