// Molecules that each have a direction or an axis. Angles in options and results are in degrees.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "unblink/analysis/clustering.h"

namespace unblink {

enum class OrientationType : std::uint8_t {
  kAuto,  // As the table says, or else axes if all lie in one half of the circle or the sphere.
  kAxes,  // Opposite ends are the same, as of a dipole.
  kDirections,
};
enum class AngleUnit : std::uint8_t { kAuto, kDegrees, kRadians };
enum class TiltOrigin : std::uint8_t { kAuto, kZAxis, kPlane };

// The models of Møller, Christensen, Cuevas-Pacheco and Christoffersen (2019).
enum class OrientationModel : std::uint8_t {
  kIndependent,  // Any places, with orientations that do not depend on them or on each other.
  kPoisson,      // The same, with the places at random.
  kSeparable,    // Log Gaussian Cox, with one field over the places and one over the orientations.
  kLogGaussian,  // The same, with a third field over both.
  kShotNoise,    // Domains, each of which has a place and an orientation.
};

// Here `dimensions` may also be 1, for x alone, and `strength_radius` is also that of the
// alignment.
struct TestAlignmentOptions : PatternOptions {
  // The angle in the plane from x towards y, and that out of it; or else the two or three
  // components of a vector, with commas between them. If empty, they are found by their headers.
  std::optional<std::string> azimuth_column;
  std::optional<std::string> tilt_column;  // With "none", only the angle in the plane is used.
  std::optional<std::string> vector_columns;
  AngleUnit angle_unit = AngleUnit::kAuto;
  TiltOrigin tilt_from = TiltOrigin::kAuto;
  OrientationType orientation_type = OrientationType::kAuto;
  bool skip_null_vectors = false;  // Otherwise a vector of no length is an error.
  // The largest angle of the K function. If empty, 45 for axes and 90 for directions.
  std::optional<double> max_angle;
  // Independence is always tested. Any other model is fitted and tested too.
  OrientationModel orientation_model = OrientationModel::kIndependent;
  int simulations = 499;                // For each test.
  std::optional<double> density_scale;  // As in ClusterModelOptions, for K and the models.
};

struct SimulateOrientationsOptions {
  // With kIndependent, the places are those of kShotNoise.
  OrientationModel orientation_model = OrientationModel::kShotNoise;
  int molecules = 2000;                   // On average.
  int dimensions = 2;                     // Of the places, from 1 to 3.
  Rectangle window = {0, 0, 4000, 4000};  // In nm. In one dimension only its x counts.
  // In three dimensions: the lowest and the highest z, in nm. By default -400 to 400.
  std::optional<std::vector<double>> z_range;
  OrientationType orientation_type = OrientationType::kAuto;  // That gives axes.
  bool on_sphere = false;                                     // Otherwise they lie in the plane.
  int seed = 0;

  // For kIndependent and kPoisson. Axes follow a Watson distribution, which on the sphere is a
  // girdle if the concentration is negative. Directions follow von Mises's or Kent's.
  double concentration = 0;
  double mean_azimuth = 0;
  double mean_elevation = 0;
  // For directions on the sphere. The oval's long axis is level, and the girdle runs along it.
  double ovalness = 0;
  double girdle_share = 0;
  double girdle_concentration = 8;

  // For kShotNoise.
  double domain_size = 50;           // The standard deviation of its places, in nm.
  double angle_spread = 20;          // About that of its orientations.
  double molecules_per_domain = 20;  // The mean number of others in a molecule's domain.
  double domain_variation = 0;       // The coefficient of variation of the domains' weights.

  // For the log Gaussian models: each field's standard deviation, and the distance and the angle
  // over which a correlation falls by a factor of e.
  double space_deviation = 0.5;
  double space_range = 200;  // In nm.
  double angle_deviation = 0.5;
  double angle_range = 30;
  double joint_deviation = 1;
};

// Tests whether neighbours point the same way more than molecules far apart, after removing
// blinking if there are frames.
Result TestAlignment(const Table& table, const TestAlignmentOptions& options = {},
                     const ProgressCallback& progress = {});

// Gives "table", with a row for each molecule. The estimates are the true values.
Result SimulateOrientations(const SimulateOrientationsOptions& options = {},
                            const ProgressCallback& progress = {});

// Gives each row of `positions` an independent orientation. The model must be kIndependent.
Result SimulateOrientations(const Table& positions, const SimulateOrientationsOptions& options,
                            const ProgressCallback& progress = {});

}  // namespace unblink
