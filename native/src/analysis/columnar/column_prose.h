#pragma once

#include <string>

#include "analysis/clustering/subject.h"
#include "stages/columnar/column_study.h"

namespace unblink {

// `result` must hold the estimates and diagnostics, and tells which figures may be stated.
std::string ColumnVerdict(const PatternStudy& study, const columnar::ColumnSettings& settings,
                          const columnar::ColumnFinding& finding, ResultBuilder& result);

std::string ColumnMethods(const Subject& subject, const columnar::ColumnSettings& settings,
                          const columnar::ColumnFinding& finding);

}  // namespace unblink
