// label.json holds the table "label" of a calibration, as a list of numbers for each parameter.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "unblink/table/table.h"

namespace unblink {

using LabelParameters = std::map<std::string, std::vector<double>, std::less<>>;

Table LabelTable(const LabelParameters& parameters);
std::string LabelJson(const Table& label_table);

// Throws DataError if the text is no label.json, or is from a later release.
LabelParameters ParseLabelJson(std::string_view text);

}  // namespace unblink
