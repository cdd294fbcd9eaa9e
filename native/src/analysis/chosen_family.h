#pragma once

#include "analysis/named_models.h"
#include "analysis/pattern_study.h"

namespace unblink {

inline const NamedModel& NamedModelOf(const ClusterModelOptions& options) {
  return kNamedModels.at(static_cast<std::size_t>(options.model));
}

// What the options ask to be fitted to these points. Throws OptionError if they cannot tell it.
ModelFamily FamilyOf(const PatternStudy& study, const ClusterModelOptions& options);

}  // namespace unblink
