#include "analysis/named_models.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

struct FormPart {
  std::string_view name;
  std::optional<double> ModelForm::* value;
  std::string_view owner;
};

constexpr std::array<FormPart, 6> kFormParts = {{
    {"smoothness", &ModelForm::smoothness, "variance-gamma"},
    {"halo_size", &ModelForm::halo_size, "gaussian-sum"},
    {"halo_fraction", &ModelForm::halo_fraction, "gaussian-sum"},
    {"domain_size", &ModelForm::domain_size, "nested"},
    {"clusters_per_domain", &ModelForm::clusters_per_domain, "nested"},
    {"exponent", &ModelForm::exponent, "power-law"},
}};

}  // namespace

void RefuseForm(const ModelForm& form, std::string_view name) {
  for (const FormPart& part : kFormParts) {
    if (form.*part.value && part.owner != name)
      throw OptionError(Text(part.name, " is for ", part.owner, " alone, and not for ", name));
  }
}

ModelFamily NamedModel::Family(const ModelForm& form) const {
  RefuseForm(form, name);
  ModelFamily family{.shape = {kind, 0, form.smoothness.value_or(kExponentialSmoothness)},
                     .arrangement = &arrangement()};
  for (std::size_t i = 0; const OwnParameter& parameter : family.traits().own)
    family.own[i++] = form.*std::ranges::find(kFormParts, parameter.name, &FormPart::name)->value;
  return family;
}

void RequireRoomToRepel(const char* option, double range, double density) {
  const double longest = 1 / std::sqrt(std::numbers::pi * density);
  if (range <= 1.005 * longest) return;
  throw OptionError(
      Text("no determinantal process has these parameters: at ", Rounded(density * 1e6, 3),
           " molecules per square micrometre, repulsion can reach ", Rounded(longest, 3),
           " nm at most, and ", option, " is ", range, " nm. Lower it, or the density"));
}

}  // namespace unblink
