#pragma once

#include <optional>

#include "analysis/blinking/linking_record.h"
#include "stages/label/appearances.h"
#include "stages/pattern_study.h"
#include "unblink/analysis/clustering.h"

namespace unblink {

// What an analysis of clustering is about.
struct Subject {
  std::optional<BlinkingFindings> blinking;  // If this run fitted it, in the study's region.
  std::optional<Linking> linking;            // If so, the points are its sites.
  PatternStudy study;
  // For localizations with no frames, if a control or given rates tell them.
  std::optional<Appearances> appearances;
};

// Corrects the blinking if the table allows, chooses the region, and presents both. Fills in the
// options that this settles. `may_be_sparse` is as in StudySettings.
Subject FindSubject(const Session& session, PatternOptions& resolved,
                    std::optional<double> density_scale, bool may_be_sparse);

}  // namespace unblink
