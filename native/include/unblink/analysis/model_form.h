#pragma once

#include <optional>

namespace unblink {

// The parameters that only some models have. docs/models.md explains each.
struct ModelForm {
  std::optional<double> smoothness;
  std::optional<double> halo_size;
  std::optional<double> halo_fraction;
  std::optional<double> domain_size;
  std::optional<double> clusters_per_domain;
  std::optional<double> exponent;
};

}  // namespace unblink
