#pragma once

#include <cstddef>
#include <optional>

#include "photophysics/activation.h"
#include "photophysics/fluorophore.h"
#include "photophysics/label_model.h"

namespace unblink {

// What is known beforehand. All else is estimated.
struct Known {
  std::optional<std::size_t> dark_states;
  std::optional<double> miss_probability;
  std::optional<double> precision_scale;
  std::optional<double> noise_fraction;
  BirthProfile birth_profile = BirthProfile::kObserved;
  std::optional<Fluorophore> rates;  // Its miss probability is not used.
  LabelKind label = LabelKind::kPalm;
  std::optional<LabelModel> control;  // The scale of its errors is not used.
  bool are_monomers = false;          // No spot holds more than one molecule.

  // Whether all that lies on one spot is taken for one molecule, however far apart in time.
  bool LinksWholeSpots() const { return are_monomers || ReturnsThroughout(label); }
};

}  // namespace unblink
