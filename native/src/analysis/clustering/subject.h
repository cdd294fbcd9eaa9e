#pragma once

#include <optional>

#include "analysis/blinking/blinking.h"
#include "stages/label/appearances.h"
#include "stages/pattern_study.h"
#include "unblink/analysis/clustering.h"

namespace unblink {

// What an analysis of clustering is about.
struct Subject {
  std::optional<BlinkingFindings> blinking;  // If so, the points are its molecules.
  PatternStudy study;
  // For localizations with no frames, if a control or given rates tell them.
  std::optional<Appearances> appearances;
};

// Corrects the blinking if the table allows, chooses the region, and presents both. Fills in the
// options that this settles.
Subject FindSubject(const Session& session, PatternOptions& resolved,
                    std::optional<double> density_scale);

}  // namespace unblink
