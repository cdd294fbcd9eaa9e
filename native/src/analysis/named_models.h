#pragma once

#include <array>
#include <string_view>

#include "fitting/model_family.h"
#include "unblink/analysis/model_form.h"

namespace unblink {

// A model as users choose it, to fit or to simulate.
struct NamedModel {
  std::string_view name;
  std::string_view molecules;  // These two complete sentences of the methods paragraph.
  std::string_view size;
  ClusterShape::Kind kind = ClusterShape::Kind::kGaussian;
  const Arrangement& (*arrangement)() = Clusters;
  bool takes_smoothness = false;

  // Throws OptionError for a part of `form` that this model does not have.
  ModelFamily Family(const ModelForm& form) const;
};

// In the order of ClusterModelKind, with which ProteinLayout ends too.
inline constexpr std::array<NamedModel, 11> kNamedModels = {{
    {"double-thomas", "Gaussian clusters", "the standard deviation along one axis"},
    {"thomas-exponential", "an exponential pair correlation",
     "the decay length of the pair correlation", ClusterShape::Kind::kVarianceGamma},
    {"thomas", "Gaussian clusters", "the standard deviation along one axis"},
    {"matern", "evenly filled discs", "their radius", ClusterShape::Kind::kDisc},
    {"cauchy", "Cauchy clusters", "the scale of their density", ClusterShape::Kind::kCauchy},
    {"variance-gamma", "variance-gamma clusters", "the scale of their density",
     ClusterShape::Kind::kVarianceGamma, Clusters, true},
    {.name = "gaussian-sum",
     .molecules = "clusters of a Gaussian core and a Gaussian halo",
     .size = "the core's standard deviation along one axis",
     .arrangement = CoreAndHalo},
    {.name = "nested",
     .molecules = "Gaussian clusters within Gaussian domains",
     .size = "a cluster's standard deviation along one axis",
     .arrangement = Domains},
    {.name = "ising",
     .molecules = "the pair correlation of the Ising model near its critical point",
     .size = "the correlation length",
     .arrangement = Ising},
    {.name = "power-law",
     .molecules = "a power law as pair correlation",
     .size = "the distance at which the pair correlation is 2",
     .arrangement = PowerLaw},
    {.name = "determinantal",
     .molecules = "a Gaussian determinantal process of molecules",
     .size = "the range of their repulsion",
     .arrangement = Determinantal},
}};

// Throws OptionError if any part of `form` is given. `name` is of what has none.
void RefuseForm(const ModelForm& form, std::string_view name);

// Throws OptionError if `density` is more than repulsion of this `range`, an option, allows.
void RequireRoomToRepel(const char* option, double range, double density);

}  // namespace unblink
