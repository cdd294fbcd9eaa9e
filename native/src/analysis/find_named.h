#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {

template <class Item>
const Item& FindNamed(const std::vector<Item>& items, std::string_view kind,
                      std::string_view name) {
  const auto found = std::ranges::find(items, name, &Item::name);
  if (found != items.end()) return *found;
  throw Error(Text("there is no ", kind, " named ", Quoted(name),
                   ". There are: ", items.empty() ? "none" : Joined(items, ", ", &Item::name)));
}

}  // namespace unblink
