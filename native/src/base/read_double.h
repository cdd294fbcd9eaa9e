#pragma once

#include <charconv>

namespace unblink {

// Does what std::from_chars does for a double, which Apple's library has only from macOS 26 on.
std::from_chars_result ReadDoubleWithStrtod(const char* first, const char* last, double& value);

inline std::from_chars_result ReadDouble(const char* first, const char* last, double& value) {
#ifdef UNBLINK_FROM_CHARS_READS_DOUBLES
  return std::from_chars(first, last, value);
#else
  return ReadDoubleWithStrtod(first, last, value);
#endif
}

}  // namespace unblink
