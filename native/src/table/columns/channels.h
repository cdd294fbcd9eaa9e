#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "unblink/table/table.h"

namespace unblink {

// The distinct values of a column, in ascending order, and which of them each row has.
class Channels {
 public:
  struct Channel {
    std::string name;
    std::size_t rows = 0;
  };

  Channels() = default;
  explicit Channels(const Column& column);

  std::size_t count() const { return all_.size(); }
  const std::vector<Channel>& all() const { return all_; }
  std::size_t of(std::size_t row) const { return of_row_[row]; }

  // By name, or failing that in any letter case or as a number.
  std::optional<std::size_t> Find(std::string_view name) const;

  // With their row counts, for a message.
  std::string List() const;

 private:
  std::vector<Channel> all_;
  std::vector<std::uint32_t> of_row_;
};

}  // namespace unblink
