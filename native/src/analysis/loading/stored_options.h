#pragma once

#include <string>
#include <variant>

#include "unblink/analysis/result.h"

namespace unblink {

// Whether the option was given or resolved, and is not "auto".
inline bool HasOption(const Result& result, const std::string& key) {
  return result.options.contains(key) &&
         !std::holds_alternative<std::monostate>(result.options.at(key));
}

// Empty if it is not text.
inline std::string TextOption(const Result& result, const std::string& key) {
  const auto* text =
      HasOption(result, key) ? std::get_if<std::string>(&result.options.at(key)) : nullptr;
  return text == nullptr ? "" : *text;
}

}  // namespace unblink
