// What programs say about their columns in the lines above the rows.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "table/text/layout.h"
#include "unblink/table/table.h"

namespace unblink {

// Empty unless the text begins with rapidSTORM's line of XML.
std::optional<Layout> RapidStormLayout(std::string_view text);

// Gives DECODE's lengths their unit. Its pixels need not be square, so they become nm here.
void ApplyDecodeUnits(std::string_view text, std::vector<Column>& columns, TableSource& source);

// That of GDSC SMLM or PALM Tracer. It comes before that of any other file.
void ReadPixelSizeOfHeader(std::string_view text, TableSource& source);

}  // namespace unblink
