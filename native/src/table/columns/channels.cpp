#include "table/columns/channels.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/numbers.h"
#include "base/text.h"

namespace unblink {
namespace {

constexpr std::string_view kBlank = "(blank)";

// NaN has no place in an order.
std::optional<double> KeyOf(double value) {
  return std::isnan(value) ? std::nullopt : std::optional(value);
}
std::string_view KeyOf(const std::string& text) { return Trim(text); }

std::string NameOf(std::optional<double> key) { return key ? Text(*key) : Text(kBlank); }
std::string NameOf(std::string_view key) { return Text(key.empty() ? kBlank : key); }

}  // namespace

Channels::Channels(const Column& column) {
  const auto index = [this](const auto& cells) {
    std::map<decltype(KeyOf(cells.front())), std::uint32_t> places;
    for (const auto& cell : cells) places.try_emplace(KeyOf(cell));
    for (auto& [key, place] : places) {
      place = static_cast<std::uint32_t>(all_.size());
      all_.push_back({NameOf(key)});
    }
    of_row_.reserve(cells.size());
    for (const auto& cell : cells) ++all_[of_row_.emplace_back(places.at(KeyOf(cell)))].rows;
  };
  std::visit(index, column.values);
}

std::optional<std::size_t> Channels::Find(std::string_view name) const {
  name = Trim(name);
  auto found = std::ranges::find(all_, name, &Channel::name);
  if (found == all_.end()) {
    found = std::ranges::find_if(all_, [&](const Channel& channel) {
      const auto number = ParseNumber(name);
      return Lowercase(channel.name) == Lowercase(name) ||
             (number && number == ParseNumber(channel.name));
    });
  }
  if (found == all_.end()) return std::nullopt;
  return found - all_.begin();
}

std::string Channels::List() const {
  return Abridged(all_, 12, [](const Channel& channel) {
    return Text(Quoted(channel.name), " (", Counted(channel.rows, "row"), ")");
  });
}

}  // namespace unblink
