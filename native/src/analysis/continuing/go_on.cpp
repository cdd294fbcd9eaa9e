#include "analysis/continuing/go_on.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "analysis/blinking/declarations.h"
#include "analysis/blinking/linking_record.h"
#include "analysis/catalogue/catalogue.h"
#include "analysis/common/region_table.h"
#include "results/table_roles.h"
#include "unblink/analysis/catalogue.h"

namespace unblink {
namespace {

bool IsSet(const OptionValues& options, const std::string& key) {
  return options.contains(key) && options.at(key) != OptionValue() &&
         options.at(key) != OptionValue(false) && options.at(key) != OptionValue("auto");
}

// In nm. The file of the earlier ROI may since have moved or changed.
std::string GeoJsonOf(const Table& region) {
  const auto corner = [](const Point& point) { return Text("[", point.x, ",", point.y, "]"); };
  const auto ring = [&](const Ring& corners) {
    return Text("[", Joined(corners, ",", corner), "]");
  };
  return Text(R"({"type":"Polygon","coordinates":[)", Joined(OutlinesIn(region), ",", ring), "]}");
}

void InheritRegion(const Result& earlier, OptionValues& options) {
  if (!options.contains("roi") || IsSet(options, "roi") || IsSet(options, "window") ||
      IsSet(options, "whole_field"))
    return;
  const Table* region = TableInRole(earlier, TableRole::kRegion);
  if (region != nullptr && IsSet(earlier.options, "roi") && !IsSet(options, "roi_pixel_size")) {
    options["roi"] = GeoJsonOf(*region);
    return;
  }
  // `correct` records the box around the data as its window.
  const std::optional<Linking> linking = region == nullptr ? ReadLinking(earlier) : std::nullopt;
  const bool is_window_given = region != nullptr || (linking && linking->is_region_given);
  for (const std::string key : {"roi", "roi_pixel_size", "window", "whole_field"}) {
    if (options.contains(key) && IsSet(earlier.options, key) &&
        (key != "window" || is_window_given))
      options[key] = earlier.options.at(key);
  }
}

// A range of z is a part of the region, and the other keys tell how to read orientations.
void InheritDepthAndAngles(const Result& earlier, OptionValues& options) {
  const auto inherit = [&](const std::string& key) {
    if (options.contains(key) && !IsSet(options, key) && IsSet(earlier.options, key))
      options[key] = earlier.options.at(key);
  };
  if (!IsSet(options, "whole_field")) inherit("z_range");
  const auto columns = {"azimuth_column", "tilt_column", "vector_columns"};
  if (std::ranges::any_of(columns, [&](const char* key) { return IsSet(options, key); })) return;
  std::ranges::for_each(columns, inherit);
  for (const char* key : {"orientation_type", "angle_unit", "tilt_from", "skip_null_vectors"})
    inherit(key);
}

template <class Options>
std::vector<std::string> KeysOf() {
  Options options;
  std::vector<std::string> keys;
  for (const OptionSpec& spec : Bind(options).Specs()) keys.push_back(spec.key);
  return keys;
}

// Takes over how the table was read and linked. Returns the keys that are now given otherwise.
std::vector<std::string> InheritLinking(const Result& earlier, const Analysis& analysis,
                                        OptionValues& options) {
  std::vector<std::string> keys =
      IsSet(options, "rows") ? KeysOf<CommonOptions>() : KeysOf<BlinkingOptions>();
  keys.emplace_back("rows");
  std::vector<std::string> changed;
  for (const OptionSpec& spec : analysis.options) {
    const std::string& key = spec.key;
    if (std::ranges::count(keys, key) == 0 || key == "window" || key == "roi" ||
        key == "roi_pixel_size" || key == "threads")
      continue;
    const OptionValue before =
        earlier.options.contains(key) ? earlier.options.at(key) : spec.default_value;
    if (options.at(key) != spec.default_value) {
      if (options.at(key) != before && key != "seed") changed.push_back(key);
    } else if (key != "background_roi" ||
               options["roi_pixel_size"] == (earlier.options.contains("roi_pixel_size")
                                                 ? earlier.options.at("roi_pixel_size")
                                                 : OptionValue())) {
      options[key] = before;  // A ROI's file means the same only at the same scale.
    }
  }
  return changed;
}

void AddNote(DiagnosticCode code, const std::string& message, Result& result) {
  result.diagnostics.push_back({std::string(code->name), code->weight, message});
  result.warnings.push_back(message);
}

}  // namespace

Table RowsOf(const Result& earlier) {
  if (const Table* made = TableInRole(earlier, TableRole::kProduct)) return *made;
  const Table* rows = TableInRole(earlier, TableRole::kLocalizations);
  if (rows == nullptr) {
    throw DataError(Text("a result of ", earlier.analysis,
                         " like this one holds no localizations to go on from. Give its table"));
  }
  std::vector<Column> columns = rows->columns();
  if (TableInRole(earlier, TableRole::kMolecules) != nullptr)
    std::erase_if(columns, [](const Column& column) { return column.name == "molecule"; });
  TableSource source = RecordedCamera(earlier).value_or(TableSource());
  if (earlier.input) source.path = earlier.input->path;
  return Table(std::move(columns), std::move(source));
}

Result GoOn(const Result& earlier, std::string_view analysis, const OptionValues& options,
            const ProgressCallback& progress) {
  const Analysis& entry = FindAnalysis(analysis);
  const Table rows = RowsOf(earlier);
  if (!entry.needs_table || TableInRole(earlier, TableRole::kProduct) != nullptr)
    return entry.run(&rows, options, progress);
  OptionValues resolved = AllOptions(analysis, options);
  InheritDepthAndAngles(earlier, resolved);
  InheritRegion(earlier, resolved);
  const std::vector<std::string> changed = InheritLinking(earlier, entry, resolved);
  Invocation invocation{progress};
  invocation.was_undrifted = resolved.contains("undrift") && IsSet(earlier.options, "undrift");
  if (invocation.was_undrifted) resolved["undrift"] = false;  // The rows lie at their new places.
  const bool has_linking = RecordedCamera(earlier).has_value();
  if (has_linking && changed.empty()) invocation.earlier = &earlier;

  Result result = Invoke(analysis, &rows, resolved, invocation);
  result.input = earlier.input;
  if (invocation.was_undrifted) result.options["undrift"] = true;
  if (invocation.earlier == nullptr && resolved.contains("rows") && RecordedCamera(result)) {
    AddNote(
        "linked_again",
        Text("The localizations were linked again, since ",
             has_linking ? Text("the option ", changed.front(), " differs from the earlier run's.")
                         : "the earlier result does not hold all that is needed to go on."),
        result);
  }
  if (!has_linking && IsSet(options, "roi")) {
    AddNote("roi_placed",
            "The earlier result does not record any crop of the camera's image. If there was one, "
            "and the ROI was drawn on that image, analyse the original table.",
            result);
  }
  return result;
}

}  // namespace unblink
