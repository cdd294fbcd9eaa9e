// From the rows' orientations to those of molecules, and to the ones that are surely distinct.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "orientation/oriented_pattern.h"
#include "stages/orientation/orientation_columns.h"
#include "stages/pattern_study.h"

namespace unblink {

// When one molecule may be among the points again.
enum class Repeats : std::uint8_t {
  kNever,
  kSoon,  // Within the domain's shortest lag.
  kAnyTime,
};

struct PlacedMolecule {
  OrientedPoint point;  // In the window, so with no more coordinates than that has.
  Point place;
  double depth = 0;  // The mean z of its rows, if they have any.
  double id = 0;
  double error = 0;                 // Of its place, along one axis. 0 if unknown.
  std::vector<std::uint32_t> rows;  // Of the table.
};

// The molecules in a window, before they have orientations.
struct PlacedMolecules {
  SpaceWindow window;
  double longest = 0;  // The largest distance for a K function.
  Frame shortest_lag = 0;
  Repeats repeats = Repeats::kNever;
  std::vector<PlacedMolecule> molecules;
  std::shared_ptr<const DensitySmoother> smoother;  // Null if their density is even.
  // That of a typical localization, if the molecules were linked from several.
  std::optional<double> precision;
};

// The rows of each site. `owners` has the id of each row's molecule, and 0 or less for none.
using SiteRows = std::vector<std::vector<std::uint32_t>>;
SiteRows RowsOfSites(const LinkedSites& linked, std::span<const double> owners);

// With no `site_rows`, the study's points are rows.
PlacedMolecules PlaceInRegion(const PatternStudy& study, const SiteRows& site_rows, Runner& runner);

// By x alone. The window is the extent of the region, or else of the molecules.
PlacedMolecules PlaceSitesOnLine(const LinkedSites& linked, const SiteRows& site_rows,
                                 const Selection& selection, std::optional<double> max_r);
PlacedMolecules PlaceRowsOnLine(const Selection& selection, const RowSettings& rows,
                                std::optional<double> max_r);

struct OrientedStudy {
  OrientedDomain domain;
  double longest = 0;
  std::vector<PlacedMolecule> molecules;  // Those that have an orientation, by id.
  bool has_depths = false;
  std::vector<OrientedPoint> points;  // The same, in an order that does not depend on the rows'.
  // Pieces of one molecule share place and orientation, and would pass for aligned neighbours. So
  // this holds only one of any points that could be such pieces.
  std::vector<OrientedPoint> distinct;
  Repeats repeats = Repeats::kNever;
  double repeat_reach = 0;  // Within which points could be pieces. 0 if no error is known.
};

// Throws DataError if too few molecules have an orientation, or all have the same.
OrientedStudy StudyOrientations(const Quantities& table, const RowOrientations& read,
                                PlacedMolecules placed, Runner& runner);

}  // namespace unblink
