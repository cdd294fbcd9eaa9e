// The stages' settings from the options. Each throws OptionError for what the points cannot tell.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "analysis/clustering/subject.h"
#include "stages/envelope_tests.h"
#include "stages/model_comparison.h"
#include "unblink/analysis/clustering.h"

namespace unblink {

ModelFamily FamilyOf(const Subject& subject, const ClusterModelOptions& options);

EnvelopeSettings EnvelopeOf(const PatternOptions& options, std::string_view functions,
                            int simulations);

// From names with commas between them. Two names of one model count once.
std::vector<const ClusterModel*> ModelsNamed(std::string_view names);

// With nothing fixed but the smoothness, for a model that takes one.
ComparisonSettings ComparisonOf(const Subject& subject, const PatternOptions& options,
                                std::span<const ClusterModel* const> models,
                                std::optional<double> smoothness, int simulations);

}  // namespace unblink
