#pragma once

#include <optional>

#include "columnar/column_test.h"
#include "stages/columnar/column_models.h"

namespace unblink::columnar {

struct ColumnSettings : ModelSettings {
  std::optional<Vector> axis;  // If empty, x, y and z are tried.
  CurveOrder order = CurveOrder::kExtremeRankLength;
  bool assumes_columns = false;  // Fits the models whatever the test says.
};

struct ColumnFinding {
  ColumnTest test;
  double stretch = 1;       // As in ColumnTestSettings.
  double length = 0;        // Of the volume, along the axis.
  double error_across = 0;  // The points' localization error, or 0 if it is not known.
  Cylinders cylinders;      // Of the cylindrical K in the envelope tests.
  EnvelopeTest of_random;   // As JointEnvelope gives it.
  std::optional<ColumnModels> models;

  bool has_columns() const { return test.p_value <= kTestLevel; }
};

// The study must have a slab.
ColumnFinding StudyColumns(const PatternStudy& study, const ColumnSettings& settings,
                           Runner& runner);

}  // namespace unblink::columnar
