#include "stages/orientation/common_orientation.h"

#include <algorithm>
#include <cstddef>

#include "stages/orientation/resampling.h"

namespace unblink {
namespace {

// If no orientation is preferred, a tile's sum of harmonics is about as likely as its opposite.
bool IsUneven(const std::vector<Harmonics>& of_tiles, std::uint64_t seed) {
  // A test at the level of 1%, since a common orientation that is stated will be believed.
  constexpr int kFlips = 1999;
  constexpr int kMostAsLarge = 19;
  Harmonics total = Harmonics::Zero();
  for (const Harmonics& tile : of_tiles) total += tile;
  Random random = RandomStream(seed, Stream::kOrientationTest, {2});
  int as_large = 0;
  for (int flip = 0; flip < kFlips; ++flip) {
    Harmonics sum = Harmonics::Zero();
    for (const Harmonics& tile : of_tiles) sum += (Uniform(random) < 0.5 ? -1.0 : 1.0) * tile;
    if (sum.squaredNorm() >= total.squaredNorm()) ++as_large;
  }
  return as_large <= kMostAsLarge;
}

double WithinTurn(double angle, double turn) { return angle - turn * std::floor(angle / turn); }

void CountAzimuths(const OrientedStudy& study, CommonOrientation& found) {
  constexpr Eigen::Index kSteps = 18;
  const double turn = 2 * study.domain.space.LargestAngle();
  const double step = turn / kSteps;
  found.azimuths = Eigen::ArrayXd::LinSpaced(kSteps, step / 2, turn - step / 2);
  found.densities = Eigen::ArrayXd::Zero(kSteps);
  for (const OrientedPoint& point : study.points) {
    const double azimuth = WithinTurn(AzimuthOf(point.orientation), turn);
    found.densities[std::min(static_cast<Eigen::Index>(azimuth / step), kSteps - 1)] +=
        kSteps / static_cast<double>(study.points.size());
  }
}

std::optional<double> TiltOfPlane(const OrientationMoments& moments) {
  const Eigen::Matrix3d axes = moments.PrincipalAxes();
  const auto scatter = [&](Eigen::Index axis) { return moments.ScatterAlong(axes.col(axis)); };
  if (scatter(1) - scatter(0) <= scatter(2) - scatter(1)) return std::nullopt;
  return std::acos(std::min(std::abs(axes(2, 0)), 1.0));
}

}  // namespace

CommonOrientation FindCommonOrientation(const OrientedStudy& study, std::uint64_t seed) {
  const OrientationSpace& space = study.domain.space;
  const Tiles tiles(study.points, study.domain.window.dimensions());
  std::vector<OrientationMoments> moments(tiles.count);
  std::vector<Harmonics> harmonics(tiles.count, Harmonics::Zero());
  OrientationMoments all;
  for (std::size_t i = 0; const OrientedPoint& point : study.points) {
    all.Add(point.orientation);
    moments[tiles.of_point[i]].Add(point.orientation);
    harmonics[tiles.of_point[i++]] += space.HarmonicsOf(point.orientation);
  }
  const MeanOrientation mean = MeanOf(all, space);

  std::vector<double> orders;
  std::vector<double> angles;  // These three are departures from the mean.
  std::vector<double> azimuths;
  std::vector<double> elevations;
  for (std::uint64_t resample = 0; resample < Tiles::kResamples; ++resample) {
    OrientationMoments drawn;
    for (std::size_t tile = 0; const double times : tiles.Resample(seed, resample)) {
      for (auto left = static_cast<int>(times); left > 0; --left) drawn += moments[tile];
      ++tile;
    }
    auto [u, order] = MeanOf(drawn, space);
    if (space.of_axes && u.dot(mean.orientation) < 0) u = -u;
    orders.push_back(order);
    angles.push_back(std::acos(std::clamp(u.dot(mean.orientation), -1.0, 1.0)));
    azimuths.push_back(
        std::abs(std::remainder(AzimuthOf(u) - AzimuthOf(mean.orientation), 2 * kHalfTurn)));
    elevations.push_back(std::abs(ElevationOf(u) - ElevationOf(mean.orientation)));
  }
  const auto around = [&](double value, const std::vector<double>& departures) {
    const double margin = std::min(tiles.Widening() * Quantile(departures, 0.95), kHalfTurn);
    return Interval{value, value - margin, value + margin};
  };

  CommonOrientation found{IsUneven(harmonics, seed),
                          ShareInterval(mean.order, tiles.Widening() * StandardDeviation(orders))};
  CountAzimuths(study, found);
  if (!found.is_uneven) {
    found.order.low = 0;
  } else if (around(0, angles).high < space.LargestAngle() / 3) {  // A judgement.
    found.azimuth = around(WithinTurn(AzimuthOf(mean.orientation), 2 * kHalfTurn), azimuths);
    if (space.on_sphere) found.elevation = around(ElevationOf(mean.orientation), elevations);
  } else if (space.on_sphere && space.of_axes) {
    found.plane_tilt = TiltOfPlane(all);
  }
  return found;
}

}  // namespace unblink
