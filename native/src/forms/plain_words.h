// What a host shows people in place of the names that programs use.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace unblink {

// "Count molecules", for "correct".
std::string TitleOfAnalysis(std::string_view name);

// Of one of an option's choices. It ends with the choice itself, which messages and tables use.
std::string LabelOfChoice(std::string_view key, std::string_view choice);

// Spells the keys of options in a message as a host does. Paths, quoted text and plain words stay.
std::string RespellKeys(std::string_view message,
                        const std::map<std::string, std::string>& spellings);

}  // namespace unblink
