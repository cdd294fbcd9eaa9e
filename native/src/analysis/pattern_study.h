#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/blinking_study.h"
#include "summary/summary_functions.h"
#include "unblink/analysis/clustering.h"

namespace unblink {

// The points whose arrangement is studied, and where they could have been.
struct Field {
  Region region;
  bool is_outline = false;  // Found from the points.
  Pattern pattern;
  double longest = 0;             // The largest distance to look at.
  std::vector<std::size_t> kept;  // Where each point stood among those offered.

  double count() const { return static_cast<double>(pattern.points.size()); }
  double Intensity() const { return count() / region.area(); }
  // Throws OptionError for a `scale` at which the points cannot show their density.
  std::shared_ptr<const DensitySmoother> Smoother(double scale, Runner& runner) const;
  SummarySettings Settings(Eigen::Index steps, std::optional<double> bandwidth = {}) const;
};

struct FieldRequest {
  std::optional<Region> region;
  bool whole_field = false;
  std::optional<double> max_r;
  std::size_t fewest_points = 0;
  std::string noun;  // What a point is.
};

// Keeps the points in the region asked for, or else in the cells' outline. Adds the table "region"
// and the estimates "area" and "points".
Field ChooseField(const Quantities& table, const Pattern& all, const FieldRequest& request,
                  Result& result);

Pattern PatternOf(const Quantities& table, const Recording& recording);

// A table made ready for the study of clustering.
struct PatternStudy {
  Field field;
  std::optional<BlinkingStudy> blinking;  // If so, the points are its molecules.
  bool of_molecules = false;        // Otherwise a molecule may be among the points many times.
  LagRange lags;                    // Of the pairs that cannot be one molecule.
  std::optional<double> precision;  // Of the points, where the table tells.
  std::optional<Interval> noise_fraction;  // If known, for points that are not molecules.
  std::vector<double> ids;  // Of the points offered to the field: their molecules, or rows from 1.
};

// Corrects the blinking if the table allows, and adds all that gives to `result`.
PatternStudy StudyPattern(const Quantities& table, PatternOptions& options, Result& result,
                          Runner& runner);

}  // namespace unblink
