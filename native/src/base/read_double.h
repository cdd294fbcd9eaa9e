#pragma once

#include <charconv>

#include <boost/charconv/detail/fast_float/fast_float.hpp>

namespace unblink {

// Does what std::from_chars does for a double, which Apple's library has only from macOS 26 on.
// This is fast_float (Lemire, 2021) as Boost.Charconv ships it. Boost's own wrapper is not used,
// since it is compiled, and would have to be built for each platform.
inline std::from_chars_result ReadDouble(const char* first, const char* last, double& value) {
  const auto [end, error] = boost::charconv::detail::fast_float::from_chars(first, last, value);
  return {end, error};
}

}  // namespace unblink
