#pragma once

#include "analysis/option_fields.h"
#include "unblink/analysis/clustering.h"
#include "unblink/analysis/convert.h"
#include "unblink/analysis/correct.h"
#include "unblink/analysis/info.h"
#include "unblink/analysis/kinetics.h"
#include "unblink/analysis/simulate.h"
#include "unblink/analysis/summary.h"

namespace unblink {

// The one declaration of each option. Flags, keywords' help, forms and checks all come from it.
OptionFields FieldsOf(TableOptions& options);
OptionFields FieldsOf(BlinkingOptions& options);
OptionFields FieldsOf(KineticsOptions& options);
OptionFields FieldsOf(SummaryOptions& options);
OptionFields FieldsOf(ClustersOptions& options);
OptionFields FieldsOf(CompareOptions& options);
OptionFields FieldsOf(TestCsrOptions& options);
OptionFields FieldsOf(AnalyzeOptions& options);
OptionFields FieldsOf(SimulateOptions& options);
OptionFields FieldsOf(ConvertOptions& options);

}  // namespace unblink
