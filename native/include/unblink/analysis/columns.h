// Whether molecules stand in columns. docs/columns.md explains the test and the models.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "unblink/analysis/clustering.h"

namespace unblink {

struct TestColumnsOptions : PatternOptions {
  TestColumnsOptions() { dimensions = 3; }  // Any other value is an OptionError.

  // The columns' direction, as x, y and z. If empty, each of the three axes is tried.
  std::optional<std::vector<double>> axis;
  // The share of the molecules that is in columns. If empty, it is fitted.
  std::optional<double> column_fraction;
  bool assume_columns = false;  // Fits the models even if the test finds no columns.
  // Of each model, for its test and its intervals. If empty 99, or fewer for over 2000 points.
  std::optional<int> simulations;
  bool skip_comparison = false;  // Saves the time of the Markov fields, and of testing the models.
  std::optional<double> density_scale;  // As in ClusterModelOptions.
};

// How columns lie among each other: at random, or apart as the most repulsive determinantal
// process.
enum class ColumnLayout : std::uint8_t { kRandom, kSpaced };

// The region around a molecule in which neighbours count as near.
enum class NearShape : std::uint8_t { kCylinder, kBall, kCylinderWithoutCones };

// Lengths are in nm.
struct SimulateColumnsOptions {
  Rectangle window = {0, 0, 4000, 4000};
  std::vector<double> z_range = {-400, 400};
  std::vector<double> axis = {0, 0, 1};
  ColumnLayout column_layout = ColumnLayout::kRandom;
  double column_density = 5e-6;      // Columns per nm^2 across the axis.
  double column_size = 15;           // The standard deviation of molecules around a column's line.
  double molecules_per_column = 20;  // The mean, along the longest line in the box.
  double column_fraction = 1;        // The share of the molecules that is in columns.

  // The Markov field along the axis. No two molecules are within `hard_core`. Each pair in the near
  // region makes a pattern near_factor times as likely, and each pair in the far one far_factor
  // times. That is a longer cylinder, less the near one. A reach is half a height.
  double hard_core = 0;
  NearShape near_shape = NearShape::kCylinder;
  double near_factor = 1;
  double near_radius = 40;
  double near_reach = 20;
  double far_factor = 1;
  double far_radius = 20;
  double far_reach = 60;

  std::optional<double> precision;  // The localization error in x and y. If empty, there is none.
  double axial_error_ratio = 2.5;   // That in z, over that in x.
  int seed = 0;
};

// Tests whether the molecules stand in columns, beyond round clusters and the larger error in z.
// If so, fits and tests the models of Christoffersen, Møller and Christensen (2019).
Result TestColumns(const Table& table, const TestColumnsOptions& options = {},
                   const ProgressCallback& progress = {});

// Gives the table "table", with one row for each molecule, and the true values as estimates.
Result SimulateColumns(const SimulateColumnsOptions& options = {},
                       const ProgressCallback& progress = {});

}  // namespace unblink
