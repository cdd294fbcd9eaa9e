#pragma once

#include <algorithm>
#include <string_view>

namespace unblink {

// Calls visit(line, number) for each line without its ending, counting from 1.
template <class Visit>
void ForEachLine(std::string_view text, const Visit& visit) {
  const char ending = text.find('\n') == std::string_view::npos ? '\r' : '\n';
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = text.substr(0, text.find(ending));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    while (line.ends_with('\r')) line.remove_suffix(1);
    visit(line, number);
  }
}

}  // namespace unblink
