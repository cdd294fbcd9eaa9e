#pragma once

#include <optional>
#include <string>

#include "stages/orientation/alignment.h"
#include "stages/orientation/common_orientation.h"
#include "stages/orientation/space_sphere_tests.h"

namespace unblink {

// What `test-alignment` finds out.
struct OrientationFindings {
  OrientedStudy study;
  std::optional<std::string> linking_methods;  // If the rows were linked into molecules.
  MonteCarloSettings settings;
  SpaceSphereGrid grid;
  AlignmentFinding alignment;
  IndependenceFinding independence;
  CommonOrientation common;
  std::optional<OrientedModelFinding> model;
};

}  // namespace unblink
