#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "models/error_levels.h"
#include "stages/background.h"
#include "stages/field/linked_sites.h"
#include "stages/observed_pattern.h"

namespace unblink {

// A judgement: a cluster model has four parameters, and fewer points leave them all open.
inline constexpr std::size_t kFewestToFit = 30;

// A judgement: with more, the tests have power to spare, and simulations take seconds.
inline constexpr std::size_t kPointsOfWholeCell = 30'000;

// A table made ready for the study of clustering.
struct PatternStudy {
  ObservedPattern observed;
  bool of_molecules = false;        // Otherwise a molecule may be among the points many times.
  LagRange lags;                    // Of the pairs that cannot be one molecule.
  std::optional<double> precision;  // Of the points, where the table tells.
  std::shared_ptr<const ErrorLevels> error_levels;  // If each point has its own.
  std::optional<KnownBackground> background;        // For points whose blinking was not fitted.
  std::vector<double> ids;  // Of the points offered to the region: their sites or rows, from 1.
  // The share of the molecules seen that is among the points. A molecule seen once often passes for
  // background.
  Interval listed_share = Exactly(1);
  // If linking found the points, they are its sites, and the ids are of those. These are then the
  // sites in the region, in each drawn partition. Rows that are molecules have one draw, if repeats
  // or edges would mislead an envelope test.
  Draws draws;
  double wide_repeats = 0;           // As in ExcessSettings.
  double usual_pieces = 0;           // As in ModelFamily.
  std::vector<Sightings> sightings;  // For each point in the region.

  std::string_view noun() const { return of_molecules ? "molecule" : "localization"; }
  bool IsWholeCell() const { return observed.pattern.points.size() > kPointsOfWholeCell; }
  bool IsSparse() const { return observed.pattern.points.size() < kFewestToFit; }
};

struct StudySettings : RegionSettings {
  bool may_be_sparse = false;  // Fewer than kFewestToFit molecules will do, as for a test.
};

// Of the sites that linking found, so that repeats on one spot count once.
PatternStudy StudyMolecules(const Quantities& table, const std::optional<Region>& requested,
                            const LinkedSites& linked, const StudySettings& settings,
                            Runner& runner);

// What is known of rows that are taken as they are.
struct RowSettings {
  bool are_molecules = false;
  std::optional<double> precision;
  std::optional<double> precision_scale;
  std::optional<double> noise_fraction;
  bool are_merged = false;  // So that several may be of one molecule.
};

PatternStudy StudyRows(const Quantities& table, const Selection& selection, const RowSettings& rows,
                       const StudySettings& settings, Runner& runner);

// The rows as sites. Merged ones are joined where they may be repeats on one spot.
Draws SitesOfRows(const PatternStudy& study, bool are_merged, Runner& runner);

// With their frames and depths, if the table has any.
Pattern PatternOfRows(const Quantities& table, const Selection& selection);

}  // namespace unblink
