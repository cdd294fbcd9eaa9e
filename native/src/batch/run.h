#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/named.h"
#include "unblink/analysis/result.h"

namespace unblink {

// The columns of a sheet that say what is compared. The last varies within a cell.
inline constexpr std::array<std::string_view, 3> kFactors = {"condition", "treatment", "place"};
inline constexpr std::size_t kCondition = 0;
inline constexpr std::size_t kPlace = 2;
using Levels = std::array<std::string, kFactors.size()>;

// One table of a batch, or one region of it.
struct Run {
  enum class Status : std::uint8_t { kWaiting, kDone, kSkipped, kFailed };

  std::filesystem::path table;
  OptionValues options;  // Without those left at their defaults. Paths are absolute.
  std::string name;      // Of its folder.
  Levels levels;
  std::string day;
  std::string cell;
  bool is_cell_given = false;
  bool is_one_region = false;        // Of those into which a table was split.
  std::set<std::string> pooled;      // The options whose values were fitted to several tables.
  std::filesystem::path label_file;  // What was learnt from its control, once for all runs.

  Status status = Status::kWaiting;
  std::string message;      // Why it failed.
  std::string fingerprint;  // This and the rest are set once it is finished.
  std::string thumbnail;    // A data URI, or empty.
  Result findings;          // With empty tables.

  bool IsWaiting() const { return status == Status::kWaiting; }
  bool IsFinished() const { return status == Status::kDone || status == Status::kSkipped; }
  void Fail(std::string reason) {
    status = Status::kFailed;
    message = std::move(reason);
  }
};

inline std::string_view NameOf(Run::Status status) {
  constexpr std::array<std::string_view, 4> kNames = {"waiting", "done", "skipped", "failed"};
  return kNames[static_cast<std::size_t>(status)];
}

// Empty if there is none, or it must not be used.
inline std::optional<double> UsableValue(const Result& findings, std::string_view name) {
  const Estimate* estimate = TryFindNamed(findings.estimates, name);
  return estimate != nullptr && estimate->usable ? estimate->value : std::nullopt;
}

// Adds the item unless it is there, and returns its place.
template <class Item>
std::size_t PlaceIn(std::vector<Item>& items, const Item& item) {
  const auto place = static_cast<std::size_t>(std::ranges::find(items, item) - items.begin());
  if (place == items.size()) items.push_back(item);
  return place;
}

}  // namespace unblink
