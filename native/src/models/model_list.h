#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "models/cluster_model.h"

namespace unblink {

// A model, and the values of the public enums that choose it.
struct ListedModel {
  ClusterModelKind kind;
  ProteinLayout layout;
  const ClusterModel& model;
};

// In the order in which hosts offer them.
std::span<const ListedModel> ModelList();

// Each throws an Error if there is none.
const ClusterModel& ModelOf(ClusterModelKind kind);
const ClusterModel& ModelNamed(std::string_view name);

// The options that only this model takes.
std::vector<FormOption> FormOptionsOf(const ClusterModel& model);

// Throws OptionError unless the variation of the counts can be set, at this mean if one is given.
void RequireCountLaw(const ClusterModel& model, std::optional<double> mean);

// Throws OptionError for a part of `form` that is given, unless it is of the model with this name.
void RefuseOtherForms(const ModelForm& form, std::string_view name);

}  // namespace unblink
