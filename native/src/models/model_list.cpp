#include "models/model_list.h"

#include <array>

#include "base/text.h"
#include "models/kinds/core_and_halo.h"
#include "models/kinds/determinantal.h"
#include "models/kinds/ising.h"
#include "models/kinds/nested.h"
#include "models/kinds/one_shape.h"
#include "models/kinds/power_law.h"
#include "models/kinds/spaced_clusters.h"
#include "models/kinds/two_populations.h"
#include "unblink/base/error.h"

namespace unblink {

std::span<const ListedModel> ModelList() {
  using Kind = ClusterModelKind;
  using Layout = ProteinLayout;
  static const auto list = std::to_array<ListedModel>({
      {Kind::kDoubleThomas, Layout::kDoubleThomas, DoubleThomas()},
      {Kind::kThomasExponential, Layout::kThomasExponential, ThomasExponential()},
      {Kind::kThomas, Layout::kThomas, Thomas()},
      {Kind::kMatern, Layout::kMatern, Matern()},
      {Kind::kCauchy, Layout::kCauchy, Cauchy()},
      {Kind::kVarianceGamma, Layout::kVarianceGamma, VarianceGamma()},
      {Kind::kGaussianSum, Layout::kGaussianSum, CoreAndHalo()},
      {Kind::kNested, Layout::kNested, Nested()},
      {Kind::kIsing, Layout::kIsing, Ising()},
      {Kind::kPowerLaw, Layout::kPowerLaw, PowerLaw()},
      {Kind::kDeterminantal, Layout::kDeterminantal, Determinantal()},
      {Kind::kTwoPopulations, Layout::kTwoPopulations, TwoPopulations()},
      {Kind::kSpacedClusters, Layout::kSpacedClusters, SpacedClusters()},
  });
  return list;
}

const ClusterModel& ModelOf(ClusterModelKind kind) {
  for (const ListedModel& listed : ModelList()) {
    if (listed.kind == kind) return listed.model;
  }
  throw Error(Text("there is no model with the number ", static_cast<int>(kind)));
}

const ClusterModel& ModelNamed(std::string_view name) {
  for (const ListedModel& listed : ModelList()) {
    if (listed.model.name == name) return listed.model;
  }
  throw Error(Text("there is no model named ", Quoted(name)));
}

std::vector<FormOption> FormOptionsOf(const ClusterModel& model) {
  std::vector<FormOption> options;
  if (model.smoothness) options.push_back(*model.smoothness);
  for (const OwnParameter& parameter : model.own) options.push_back(parameter.option);
  return options;
}

void RequireCountLaw(const ClusterModel& model, std::optional<double> mean) {
  if (!model.traits.has_count_law)
    throw OptionError(Text("count_variation cannot be set for ", model.name));
  if (mean && *mean <= 1) {
    throw OptionError(
        "with a count_variation no cluster is empty, so molecules_per_cluster must be above 1");
  }
}

void RefuseOtherForms(const ModelForm& form, std::string_view name) {
  for (const ListedModel& owner : ModelList()) {
    for (const FormOption& option : FormOptionsOf(owner.model)) {
      if (!(form.*option.member) || owner.model.name == name) continue;
      throw OptionError(
          Text(option.key, " is for ", owner.model.name, " alone, and not for ", name));
    }
  }
}

}  // namespace unblink
