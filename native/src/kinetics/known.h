#pragma once

#include <cstddef>
#include <optional>

#include "photophysics/activation.h"
#include "photophysics/fluorophore.h"

namespace unblink {

// What is known beforehand. All else is estimated.
struct Known {
  std::optional<std::size_t> dark_states;
  std::optional<double> miss_probability;
  std::optional<double> precision_scale;
  std::optional<double> noise_fraction;
  BirthProfile birth_profile = BirthProfile::kObserved;
  std::optional<Fluorophore> rates;  // Its miss probability is not used.
};

}  // namespace unblink
