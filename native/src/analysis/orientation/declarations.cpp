#include "analysis/orientation/declarations.h"

#include "analysis/blinking/declarations.h"
#include "analysis/common/shared_options.h"
#include "orientation/distributions.h"

namespace unblink {
namespace {

using namespace shared_options;

OptionSpec NameOfColumn(const char* key, const char* label, const char* help) {
  return {.key = key, .label = label, .help = help, .kind = OptionKind::kText};
}

OptionSpec Dimensions(const char* help) {
  return {"dimensions", "Dimensions", "", {1, 3}, help, kBasic};
}

OptionSpec DepthRange(const char* help) { return {"z_range", "Range of z", "nm", kPlaces, help}; }

void AddType(OrientationType& member, const char* help, BoundOptions& bound) {
  bound.Add(
      member,
      {.key = "orientation_type", .label = "Orientations are", .help = help, .advanced = kBasic},
      {{"auto", OrientationType::kAuto},
       {"axes", OrientationType::kAxes},
       {"directions", OrientationType::kDirections}});
}

void AddModel(OrientationModel& member, const char* help, bool advanced, BoundOptions& bound) {
  bound.Add(member,
            {.key = "orientation_model",
             .label = "Model of orientations",
             .help = help,
             .advanced = advanced},
            {{"independent", OrientationModel::kIndependent},
             {"poisson", OrientationModel::kPoisson},
             {"separable", OrientationModel::kSeparable},
             {"log-gaussian", OrientationModel::kLogGaussian},
             {"shot-noise", OrientationModel::kShotNoise}});
}

void AddPattern(PatternOptions& options, BoundOptions& bound) {
  bound.Add(
      options.rows,
      {.key = "rows",
       .label = "Rows",
       .help = "What the rows are: as the table shows, localizations whose frames are to be "
               "ignored, or molecules."},
      {{"auto", Rows::kAuto}, {"positions", Rows::kPositions}, {"molecules", Rows::kMolecules}});
  bound.Add(options.dimensions,
            Dimensions("Distances are along x alone with 1, and take in z with 3."));
  bound.Add(options.z_range, DepthRange("In 3D: the lowest and the highest z to analyse."));
  bound.Add(options.whole_field, WholeField());
  bound.Add(options.max_r, MaxR());
  bound.Add(
      options.strength_radius,
      {"strength_radius",
       "Radius of the strength",
       "nm",
       {1, 1e4},
       "The strengths of alignment and of clustering are of neighbours within this distance."});
  bound.Add(options.envelope,
            {.key = "envelope",
             .label = "Envelope",
             .help = "How global envelopes order curves: by extreme rank length, or by rank."},
            {{"erl", EnvelopeKind::kExtremeRankLength}, {"rank", EnvelopeKind::kRank}});
}

void AddReading(TestAlignmentOptions& options, BoundOptions& bound) {
  AddType(options.orientation_type,
          "Axes, such as dipoles, have two ends that are alike. Auto takes axes if all lie in one "
          "half of the circle or the sphere.",
          bound);
  bound.Add(options.azimuth_column,
            NameOfColumn("azimuth_column", "Azimuth column",
                         "The column with the angle in the plane, from x towards y."));
  bound.Add(options.tilt_column,
            NameOfColumn("tilt_column", "Tilt column",
                         "The column with the angle out of the plane, or none."));
  bound.Add(options.vector_columns,
            NameOfColumn("vector_columns", "Vector columns",
                         "In place of angles: the two or three columns of a vector, with commas "
                         "between them."));
  bound.Add(options.angle_unit,
            {.key = "angle_unit",
             .label = "Angle unit",
             .help = "That of the table's angles, if neither their headers nor their range tell."},
            {{"auto", AngleUnit::kAuto},
             {"degrees", AngleUnit::kDegrees},
             {"radians", AngleUnit::kRadians}});
  bound.Add(
      options.tilt_from,
      {.key = "tilt_from",
       .label = "Tilt is from",
       .help = "Where the tilt is 0: along the z axis, or in the plane of x and y."},
      {{"auto", TiltOrigin::kAuto}, {"z-axis", TiltOrigin::kZAxis}, {"plane", TiltOrigin::kPlane}});
  bound.Add(options.skip_null_vectors,
            {.key = "skip_null_vectors",
             .label = "Skip null vectors",
             .help = "Take a vector of no length for a missing orientation, and not an error."});
}

void AddDistribution(SimulateOrientationsOptions& options, BoundOptions& bound) {
  constexpr double kMost = kLargestConcentration;
  bound.Add(options.concentration,
            {"concentration",
             "Concentration",
             "",
             {-kMost, kMost},
             "Of independent orientations around their mean; 0 spreads them evenly."});
  bound.Add(
      options.mean_azimuth,
      {"mean_azimuth", "Mean azimuth", "degrees", {-360, 360}, "That mean, from x towards y."});
  bound.Add(
      options.mean_elevation,
      {"mean_elevation", "Mean elevation", "degrees", {-90, 90}, "Its angle out of the plane."});
  bound.Add(options.ovalness, {"ovalness",
                               "Ovalness",
                               "",
                               {0, kMost / 2},
                               "Of directions on the sphere: up to half the concentration."});
  bound.Add(options.girdle_share, {"girdle_share",
                                   "Girdle share",
                                   "",
                                   {0, 1},
                                   "The share of such directions that lies in a girdle instead."});
  bound.Add(options.girdle_concentration, {"girdle_concentration",
                                           "Girdle concentration",
                                           "",
                                           {0, kMost},
                                           "How narrow that girdle is."});
}

void AddCoxModels(SimulateOrientationsOptions& options, BoundOptions& bound) {
  constexpr OptionRange kDeviations{0, 3};
  bound.Add(options.domain_size, {"domain_size", "Domain size", "nm", kLengths,
                                  "For shot-noise: the standard deviation of a domain's places."});
  bound.Add(options.angle_spread, {"angle_spread",
                                   "Angle spread",
                                   "degrees",
                                   {1, 180},
                                   "About the standard deviation of a domain's orientations."});
  bound.Add(options.molecules_per_domain, {"molecules_per_domain",
                                           "Molecules per domain",
                                           "",
                                           {0.1, 1e5},
                                           "The mean number of others in a molecule's domain."});
  bound.Add(options.domain_variation, {"domain_variation",
                                       "Domain variation",
                                       "",
                                       {0, 2},
                                       "The coefficient of variation of the domains' weights."});
  bound.Add(options.space_deviation,
            {"space_deviation", "Deviation over places", "", kDeviations,
             "For separable and log-gaussian: the standard deviation of the field over places."});
  bound.Add(options.space_range, {"space_range", "Range in distance", "nm", kLengths,
                                  "The distance over which a correlation falls by a factor of e."});
  bound.Add(options.angle_deviation, {"angle_deviation", "Deviation over orientations", "",
                                      kDeviations, "That of the field over orientations."});
  bound.Add(options.angle_range, {"angle_range",
                                  "Range in angle",
                                  "degrees",
                                  {3, 180},
                                  "The angle over which a correlation falls by a factor of e."});
  bound.Add(options.joint_deviation,
            {"joint_deviation", "Deviation over both", "", kDeviations,
             "For log-gaussian: that of the field over both, which makes neighbours align."});
}

}  // namespace

BoundOptions Bind(TestAlignmentOptions& options) {
  BoundOptions bound = Bind(static_cast<BlinkingOptions&>(options));
  AddPattern(options, bound);
  bound.Add(options.density_scale,
            DensityScale("K and the models allow for a density that varies over this distance or "
                         "more. If unset it is found from the table, and 0 takes it to be even."));
  AddReading(options, bound);
  bound.Add(options.max_angle,
            {"max_angle",
             "Largest angle",
             "degrees",
             {1, 180},
             "The largest angle of the K function. If unset 45 for axes, and 90 for directions."});
  AddModel(options.orientation_model,
           "Independence is always tested. Any other model is fitted and tested too.", !kBasic,
           bound);
  bound.Add(options.simulations, {"simulations",
                                  "Simulations",
                                  "",
                                  {19, 1e5},
                                  "How many shuffles, or patterns of the model, each test takes."});
  return bound;
}

BoundOptions Bind(SimulateOrientationsOptions& options) {
  BoundOptions bound;
  AddModel(options.orientation_model,
           "Clusters with independent orientations, random places (poisson), Gaussian fields, or "
           "domains that each share an orientation (shot-noise).",
           kBasic, bound);
  bound.Add(options.molecules,
            {"molecules", "Molecules", "", {1, 1e7}, "How many there are on average.", kBasic});
  bound.Add(options.dimensions, Dimensions("Whether the places have x, also y, or also z."));
  bound.Add(options.window, Window("Where the molecules lie."));
  bound.Add(options.z_range,
            DepthRange("In 3D: the lowest and the highest z. If unset, -400 to 400."));
  AddType(options.orientation_type,
          "Axes, such as dipoles, have two ends that are alike. Auto gives axes.", bound);
  bound.Add(options.on_sphere, {.key = "on_sphere",
                                .label = "Out of the plane",
                                .help = "Let orientations point out of the plane of x and y.",
                                .advanced = kBasic});
  AddCoxModels(options, bound);
  AddDistribution(options, bound);
  bound.Add(options.seed, Seed());
  return bound;
}

}  // namespace unblink
