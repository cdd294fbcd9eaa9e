#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {

// A value under the name by which users and files know it.
template <class Value>
struct Named {
  std::string_view name;
  Value value;
};

// The item whose member `name` is this, or null.
template <class Items>
constexpr const Items::value_type* TryFindNamed(const Items& items, std::string_view name) {
  const auto found = std::ranges::find(items, name, &Items::value_type::name);
  return found == items.end() ? nullptr : &*found;
}

// Throws an Error that lists the names there are. `kind` says what an item is.
template <class Items>
const auto& FindNamed(const Items& items, std::string_view kind, std::string_view name) {
  if (const auto* found = TryFindNamed(items, name)) return *found;
  throw Error(Text("there is no ", kind, " named ", Quoted(name), ". There are: ",
                   items.empty() ? "none" : Joined(items, ", ", &Items::value_type::name)));
}

// The name of a value in a list of Named ones, or else its number.
template <class Items, class Enum>
std::string NameIn(const Items& items, Enum value) {
  const auto found = std::ranges::find(items, value, &Items::value_type::value);
  return found == items.end() ? Text(static_cast<int>(value)) : std::string(found->name);
}

// An entry of the constant list kItems, written as its name. A name that is not in the list does
// not compile.
// NOLINTBEGIN(readability-redundant-parentheses): the check sees some around a reference argument.
template <const auto& kItems>
class Listed {
 public:
  // NOLINTNEXTLINE(misc-explicit-constructor): a name is written where an entry is meant.
  consteval Listed(const char* name) : item_(*TryFindNamed(kItems, name)) {}

  const auto& operator*() const { return item_; }
  const auto* operator->() const { return &item_; }

 private:
  std::remove_cvref_t<decltype(kItems)>::value_type item_;
};
// NOLINTEND(readability-redundant-parentheses)

}  // namespace unblink
