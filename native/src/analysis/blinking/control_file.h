#pragma once

#include <optional>

#include "base/runner.h"
#include "stages/label/control.h"
#include "unblink/analysis/blinking_options.h"
#include "unblink/table/table.h"

namespace unblink {

// The table "label": a row for each number, under the name of its parameter.
Table TableOfControl(const Control& control);

// The control that the options name, if any: read from a label.json, or learnt from a table.
// Throws a DataError that names the file if it cannot serve them.
std::optional<Control> ControlOf(const BlinkingOptions& options, Runner& runner);

}  // namespace unblink
