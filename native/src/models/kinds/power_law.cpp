#include "models/kinds/power_law.h"

#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <boost/math/special_functions/gamma.hpp>

#include "base/text.h"
#include "models/scale_mixture.h"

namespace unblink {
namespace power_law {
namespace {

using std::numbers::pi;

// From 0.05 nm to 60 um. The masses beyond the narrow end and the heights beyond the wide one are
// geometric series, which the end parts take in.
std::vector<GaussianPairs> Parts(const PointModel& model) {
  const double half = model.Own("exponent") / 2;
  const double size = model.shape.size;
  const double factor = kLogVarianceStep * 4 * pi / boost::math::tgamma(half);
  std::vector<GaussianPairs> parts;
  for (int node = -10; node <= 37; ++node) {
    const double variance = std::exp(node * kLogVarianceStep);
    parts.push_back({variance, factor * variance * std::pow(size * size / 4 / variance, half)});
  }
  parts.front().mass /= -std::expm1(-kLogVarianceStep * (1 - half));
  parts.back().mass /= -std::expm1(-kLogVarianceStep * half);
  return parts;
}

std::string Describe(const Figure& figure, bool /*of_molecules*/) {
  return Text("Their pair correlation falls with the exponent ", figure("exponent"),
              ", and is 2 at ", figure("cluster_size"), ".");
}

}  // namespace
}  // namespace power_law

const ClusterModel& PowerLaw() {
  // Just inside 0, where the correlation is flat, and 2, where its integral at the origin diverges.
  constexpr OptionRange kExponents{0.05, 1.9};
  static const ClusterModel model{
      .name = "power-law",
      .traits = {.has_clusters = false, .is_pairs_only = true},
      .own = {{{&ModelForm::exponent, "exponent", "Exponent", kExponents,
                "For power-law: how steeply the pair correlation falls. From 2 on, no such process "
                "exists."},
               "Exponent of the power law",
               kExponents}},
      .starts = {{1}, {0.4}},
      .wording = {"a power law as pair correlation",
                  "the distance at which the pair correlation is 2", "Distance at which g is 2",
                  power_law::Describe},
      .excess_k = ExcessOfMixture<power_law::Parts>,
      .molecules = MoleculesOfMixture<power_law::Parts>};
  return model;
}

}  // namespace unblink
