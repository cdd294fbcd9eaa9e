#include "photophysics/sighting_model.h"

#include "numerics/linear_algebra.h"

namespace unblink {
namespace {

using Matrix = Eigen::Matrix4d;
using State = Eigen::RowVector4d;

Matrix Compose(const Matrix& vectors, const Eigen::Array4d& values) {
  return vectors * values.matrix().asDiagonal() * vectors.transpose();
}

// start * M^(k - 1) * end, for the symmetric M with these eigenvectors and eigenvalues.
GeometricSum Powers(const State& start, const Matrix& vectors, const Eigen::Array4d& values,
                    const Eigen::Vector4d& end) {
  return {(start * vectors).transpose().array() * (vectors.transpose() * end).array(), values};
}

}  // namespace

// Everything is in the basis of Fluorophore::SymmetricGenerator, where each matrix is symmetric.
SightingModel::SightingModel(const Fluorophore& fluorophore) {
  const double miss = fluorophore.miss_probability;
  const Matrix generator = fluorophore.SymmetricGenerator();
  const Modes modes = ModesOfSymmetric(generator);
  const Eigen::Array4d rates = modes.values;
  const Matrix any_frame = Compose(modes.vectors, rates.exp());             // P
  const Matrix any_frames = Compose(modes.vectors, -1 / rates.expm1());     // (I - P)^-1
  const Matrix part_frame = Compose(modes.vectors, rates.expm1() / rates);  // Activation.

  Eigen::Array4d stays_dark = generator.diagonal().array().exp();
  stays_dark[0] = 0;
  const Matrix seen = (1 - miss) * (any_frame - Matrix(stays_dark.matrix().asDiagonal()));  // S
  const Matrix unseen = any_frame - seen;                                                   // U
  const Eigen::Vector4d sighting =
      (1 - miss) * (1 - stays_dark) * fluorophore.SymmetricOnes().array();  // l
  const Modes unseen_modes = ModesOfSymmetric(unseen);
  const Eigen::Array4d unseen_ratios = unseen_modes.values.max(0.0);
  const Matrix unseen_frames = Compose(unseen_modes.vectors, 1 / (1 - unseen_ratios));

  const State activated = part_frame.row(0);  // a
  const State overlooked = miss * activated * unseen_frames;
  seen_probability = 1 - miss + overlooked.dot(sighting);
  const State first = ((1 - miss) * activated + overlooked * seen) / seen_probability;
  const State all = first + first * any_frames * seen;  // v

  mean_sightings = 1 + (first * any_frames).dot(sighting);
  mean_blinks = mean_sightings - all.dot(sighting);
  mean_delay = (first * any_frames * any_frames).dot(sighting) / mean_sightings;
  unbroken_triples = (all * seen).dot(sighting) / (all * any_frame).dot(sighting);
  pairs = Powers(all, modes.vectors, rates.exp(), sighting);

  const auto gap_from = [&](const State& state) {
    return Powers(state, unseen_modes.vectors, unseen_ratios, sighting);
  };
  const auto gap_after = [&](const State& waiting) {
    return gap_from(waiting * seen / waiting.dot(sighting));
  };
  gap = {gap_from(first), gap_after(all), gap_after(all * unseen),
         gap_after(all * unseen * unseen * unseen_frames)};
  gap_after_blink_start = gap_from((all - all * seen) / mean_blinks);
}

}  // namespace unblink
