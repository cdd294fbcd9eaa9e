#pragma once

#include <algorithm>
#include <string_view>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {

template <class Items>
const auto& FindNamed(const Items& items, std::string_view kind, std::string_view name) {
  using Item = Items::value_type;
  const auto found = std::ranges::find(items, name, &Item::name);
  if (found != items.end()) return *found;
  throw Error(Text("there is no ", kind, " named ", Quoted(name),
                   ". There are: ", items.empty() ? "none" : Joined(items, ", ", &Item::name)));
}

}  // namespace unblink
