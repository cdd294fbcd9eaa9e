#pragma once

#include <string>

#include "views/scene.h"

namespace unblink {

// What a user sees on clicking a molecule or a cluster.
struct Inspection {
  std::string description;
  // Its localizations: "x [nm]", "y [nm]", "molecule", and any "frame" and "intensity". If the rows
  // were not linked, these are its molecules.
  Table rows;
  Rectangle view;  // A square around it.
};

// Both throw DataError for an id that the scene does not have.
Inspection InspectMolecule(const Scene& scene, double id);
Inspection InspectCluster(const Scene& scene, double id);

}  // namespace unblink
