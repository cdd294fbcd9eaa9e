#include "analysis/columnar/declarations.h"

#include "analysis/common/shared_options.h"

namespace unblink {
namespace {

using namespace shared_options;

OptionSpec ColumnAxis(const char* help) { return {"axis", "Axis", "", kPlaces, help, kBasic}; }
OptionSpec ColumnFraction(const char* help) {
  return {"column_fraction", "Share in columns", "", {0.01, 1}, help};
}

void AddMarkovField(SimulateColumnsOptions& options, BoundOptions& bound) {
  constexpr OptionRange kFactors{1e-3, 1e3};
  bound.Add(options.hard_core,
            {"hard_core", "Hard core", "nm", {0, 1e6}, "No two molecules are closer than this."});
  bound.Add(options.near_shape,
            {.key = "near_shape",
             .label = "Near region",
             .help = "Its shape. A ball has no reach, and only a cylinder can have a far region."},
            {{"cylinder", NearShape::kCylinder},
             {"ball", NearShape::kBall},
             {"cylinder-without-cones", NearShape::kCylinderWithoutCones}});
  bound.Add(options.near_factor,
            {"near_factor", "Near factor", "", kFactors,
             "Below 1, molecules avoid one another's near region; above 1, they seek it."});
  bound.Add(options.near_radius, {"near_radius", "Near radius", "nm", kLengths,
                                  "How far the near region reaches across the axis."});
  bound.Add(options.near_reach, {"near_reach", "Near reach", "nm", kLengths,
                                 "How far the near region reaches along the axis."});
  bound.Add(options.far_factor,
            {"far_factor", "Far factor", "", kFactors,
             "As the near factor, for the far region, which lies above and below the near one."});
  bound.Add(options.far_radius, {"far_radius", "Far radius", "nm", kLengths,
                                 "How far the far region reaches across the axis."});
  bound.Add(options.far_reach, {"far_reach", "Far reach", "nm", kLengths,
                                "How far the far region reaches along the axis."});
}

}  // namespace

BoundOptions Bind(TestColumnsOptions& options) {
  BoundOptions bound = BindPattern(options);
  bound.Add(options.axis, ColumnAxis("The columns' direction as x, y and z, such as 0,0,1. If "
                                     "unset, each of the three axes is tried."));
  bound.Add(options.assume_columns,
            {.key = "assume_columns",
             .label = "Assume columns",
             .help = "Fit the models of columns even if the test finds none."});
  bound.Add(options.column_fraction,
            ColumnFraction("Fix the share of the molecules that is in columns."));
  bound.Add(options.simulations,
            {"simulations",
             "Simulations",
             "",
             {19, 1e4},
             "How many simulations of each model give its test and its intervals. If unset 99, or "
             "fewer for over 2000 points."});
  bound.Add(options.skip_comparison,
            {.key = "skip_comparison",
             .label = "Skip comparison",
             .help = "Save time by not testing the models, nor fitting the spacing in columns."});
  bound.Add(options.density_scale,
            DensityScale("Allow for a density that varies over this distance or more. If unset it "
                         "is found from the table, and 0 takes the density to be even."));
  return bound;
}

BoundOptions Bind(SimulateColumnsOptions& options) {
  BoundOptions bound;
  bound.Add(options.window, Window("The field, as left, top, right and bottom."));
  bound.Add(options.z_range,
            {"z_range", "Range of z", "nm", kPlaces, "The lowest and the highest z."});
  bound.Add(options.axis, ColumnAxis("The columns' direction as x, y and z."));
  bound.Add(options.column_layout,
            {.key = "column_layout",
             .label = "Layout of the columns",
             .help = "Whether the columns lie at random, or keep apart.",
             .advanced = kBasic},
            {{"random", ColumnLayout::kRandom}, {"spaced", ColumnLayout::kSpaced}});
  bound.Add(options.column_density, {"column_density",
                                     "Column density",
                                     "1/nm^2",
                                     {1e-15, 1},
                                     "The columns per area across their axis.",
                                     kBasic});
  bound.Add(options.column_size,
            {"column_size", "Column size", "nm", kLengths,
             "The standard deviation of the molecules around a column's line.", kBasic});
  bound.Add(options.molecules_per_column, {"molecules_per_column",
                                           "Molecules per column",
                                           "",
                                           {0.01, 1e7},
                                           "Their mean number in a column that crosses the box.",
                                           kBasic});
  bound.Add(options.column_fraction,
            ColumnFraction("The share of the molecules that is in columns."));
  AddMarkovField(options, bound);
  bound.Add(options.precision,
            StatedPrecision("The localization error in x and y. If unset, there is none."));
  bound.Add(options.axial_error_ratio, {"axial_error_ratio",
                                        "Error in z over that in x",
                                        "",
                                        {0.1, 100},
                                        "The localization error in z, over that in x."});
  bound.Add(options.seed, Seed());
  return bound;
}

columnar::Vector DirectionOfAxis(const std::vector<double>& axis) {
  if (axis.size() != 3) {
    throw OptionError(Text("axis has ", Counted(axis.size(), "number"),
                           "; it must have three: x, y and z, such as 0,0,1"));
  }
  if (axis[0] == 0 && axis[1] == 0 && axis[2] == 0)
    throw OptionError("axis has no length, and so no direction. For columns along z, give 0,0,1");
  return {axis[0], axis[1], axis[2]};
}

}  // namespace unblink
