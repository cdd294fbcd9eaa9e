#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "unblink/analysis/meanings.h"
#include "unblink/analysis/options.h"
#include "unblink/base/progress.h"
#include "unblink/table/table.h"

namespace unblink {

struct Estimate {
  std::string name;             // Stable: "bleach_rate".
  std::string label;            // For people, and free to change.
  std::optional<double> value;  // Empty if unknown; a warning or the label then says why.
  std::optional<double> low;    // With `high`, a 95% interval. Empty if the value was given.
  std::optional<double> high;
  std::string unit;
  Group group = Group::kTable;
  Scale scale = Scale::kSigned;
  Origin origin = Origin::kFitted;
  bool usable = true;  // It has a value, and no diagnostic of Weight::kNoAnswer names it.

  // A structured binding gives the first six members, however many are added.
  template <std::size_t kPlace>
  auto& get() & {
    return std::get<kPlace>(std::tie(name, label, value, low, high, unit));
  }
  template <std::size_t kPlace>
  auto&& get() && {
    return std::move(get<kPlace>());
  }
  template <std::size_t kPlace>
  const auto& get() const& {
    return std::get<kPlace>(std::tie(name, label, value, low, high, unit));
  }
};

struct NamedTable {
  std::string name;
  Table table;
  TableRole role = TableRole::kDetails;

  // A structured binding gives the name and the table.
  template <std::size_t kPlace>
  auto& get() & {
    return std::get<kPlace>(std::tie(name, table));
  }
  template <std::size_t kPlace>
  auto&& get() && {
    return std::move(get<kPlace>());
  }
  template <std::size_t kPlace>
  const auto& get() const& {
    return std::get<kPlace>(std::tie(name, table));
  }
};

// The first column is the x axis, and "estimate" follows. "theory" is what the model expects, and
// "low" and "high" bound a band. Any other column is one more line.
//
// A map is a function of two arguments. Its first two columns are those, on a full grid with the
// first changing fastest, and x_label and y_label name them. It departs significantly from
// "theory" where "estimate" lies outside "low" to "high".
struct Curve {
  std::string name;
  std::string title;
  std::string x_label;
  std::string y_label;
  bool log_x = false;
  bool log_y = false;
  Table table;
  Group group = Group::kTable;
  std::string value_label;  // What the values of a map are. Empty for any other curve.

  bool is_map() const { return !value_label.empty(); }
};

// A warning, in a form that a program can act on.
struct Diagnostic {
  std::string code;  // Stable: "drift". docs/results.md lists them.
  Weight weight = Weight::kNote;
  std::string message;                 // For people, and free to change.
  std::vector<std::string> estimates;  // The names of those that it concerns.
};

struct InputRecord {
  std::filesystem::path path;  // Empty for a table made in memory. Once loaded, just its name.
  std::size_t rows = 0;
  std::string checksum;
};

// What every analysis returns.
struct Result {
  std::string analysis;
  std::optional<InputRecord> input;
  OptionValues options;               // As resolved. Passing them again repeats the run.
  std::vector<std::string> warnings;  // The messages of the diagnostics, the weightiest first.
  std::vector<Estimate> estimates;
  std::vector<NamedTable> tables;
  std::vector<Curve> curves;
  std::string verdict;  // The answer in plain words, if the analysis answers a question.
  std::string methods;  // A paragraph for a paper, if there is one.
  std::vector<Diagnostic> diagnostics;
  std::map<std::string, bool> converged;  // For each fit: "kinetics", "clusters", "model NAME".
  std::string version;                    // Of the Unblink that computed it.

  // Each throws an Error that lists the names there are.
  const Estimate& estimate(std::string_view name) const;
  const Table& table(std::string_view name) const;
  const Curve& curve(std::string_view name) const;
};

// The value with its unit, and the interval, rounded for reading. The wording is free to change.
std::array<std::string, 2> ForReading(const Estimate& estimate);

// The same for all estimates and any comparison of models, as aligned lines of plain text.
std::string Describe(const Result& result);

// report.html for a result of Analyze: one page that opens offline. `pictures` are the bytes of
// PNGs to show in place of ours: for a curve under its name, and for the region under "field".
std::string ReportPage(const Result& result,
                       const std::map<std::string, std::string>& pictures = {});

// Writes result.json, NAME.csv for each table and curves/NAME.csv for each curve: all of them or
// none, and never over the input. `documents` are further files of the host's, by name. The files
// of an earlier run in the folder are removed, and all others stay.
void WriteResult(const Result& result, const std::filesystem::path& folder,
                 const ProgressCallback& progress = {},
                 const std::map<std::string, std::string>& documents = {});

// What WriteResult wrote, in this release or an earlier one. Throws a DataError that names the file
// and the cause if the folder is missing, damaged or from a later release.
Result LoadResult(const std::filesystem::path& folder, const ProgressCallback& progress = {});

}  // namespace unblink

template <>
struct std::tuple_size<unblink::Estimate> : std::integral_constant<std::size_t, 6> {};
template <std::size_t kPlace>
struct std::tuple_element<kPlace, unblink::Estimate>
    : std::remove_reference<decltype(std::declval<unblink::Estimate&>().get<kPlace>())> {};

template <>
struct std::tuple_size<unblink::NamedTable> : std::integral_constant<std::size_t, 2> {};
template <std::size_t kPlace>
struct std::tuple_element<kPlace, unblink::NamedTable>
    : std::remove_reference<decltype(std::declval<unblink::NamedTable&>().get<kPlace>())> {};
