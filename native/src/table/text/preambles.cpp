#include "table/text/preambles.h"

#include <algorithm>
#include <cmath>

#include "base/numbers.h"
#include "base/text.h"
#include "table/columns/column_names.h"
#include "table/text/stated_numbers.h"

namespace unblink {
namespace {

// The text after the first `before`, up to the next `after`. Empty if there is none.
std::string_view Between(std::string_view text, std::string_view before, char after) {
  const std::size_t begin = text.find(before);
  if (begin == std::string_view::npos) return {};
  text.remove_prefix(begin + before.size());
  return text.substr(0, text.find(after));
}

}  // namespace

std::optional<Layout> RapidStormLayout(std::string_view text) {
  constexpr std::string_view kList = "<localizations";
  const std::size_t start = text.find_first_not_of("# \t\r\n");
  if (start == std::string_view::npos || !text.substr(start).starts_with(kList))
    return std::nullopt;
  std::string_view fields = text.substr(start + kList.size());
  fields = fields.substr(0, fields.find_first_of("\r\n"));
  const std::size_t nested = fields.find(kList);
  fields = fields.substr(0, nested);

  Layout layout{{}, RecordReader(text, ' ')};
  layout.rows.Next();
  layout.header_line = layout.rows.line();
  for (std::size_t at = 0; (at = fields.find("<field", at)) != std::string_view::npos;) {
    const std::string_view field = Between(fields.substr(at), "<field", '<');
    const std::string_view unit = Between(field, "unit=\"", '"');
    layout.header.push_back(
        Header(Between(field, "identifier=\"", '"'), unit == "frame" ? "" : unit));
    ++at;
  }
  if (layout.header.empty()) return std::nullopt;
  // A track is its summary, a count, and then that many localizations.
  if (nested != std::string_view::npos) {
    layout.header.emplace_back("detections");
    layout.has_surplus = true;
    layout.warnings.emplace_back(
        "This is a file of rapidSTORM's tracks. Each was read as one merged row, without its "
        "single localizations.");
  }
  return layout;
}

void ApplyDecodeUnits(std::string_view text, std::vector<Column>& columns, TableSource& source) {
  const std::string_view comments = text.substr(0, 2000);
  if (!comments.starts_with("# DECODE")) return;
  const std::string_view unit = Between(comments, R"("xy_unit": ")", '"');
  if (unit != "px" && unit != "nm") return;
  std::vector<double> pixel;
  for (const std::string_view item : Items(Between(comments, R"("px_size": [)", ']'))) {
    const double size = ParseNumber(item).value_or(0);
    if (std::isfinite(size) && size > 0) pixel.push_back(size);
  }
  if (pixel.size() == 2) {
    source.pixel_size = pixel[0];
    source.camera = {.stated_in = "its header", .aspect = pixel[1] / pixel[0]};
  }
  const bool converts = unit == "px" && pixel.size() == 2;
  for (Column& column : columns) {
    const bool is_x = column.name == "x" || column.name == "x_sig";
    auto* values = std::get_if<Column::Numbers>(&column.values);
    if ((!is_x && column.name != "y" && column.name != "y_sig") || values == nullptr) continue;
    column.name += Text(" (", converts ? "nm" : unit, ")");
    if (!converts) continue;
    for (double& value : *values) value *= pixel[is_x ? 0 : 1];
  }
}

void ReadPixelSizeOfHeader(std::string_view text, TableSource& source) {
  constexpr std::size_t kLongestHeader = 100'000;
  const std::string_view start = text.substr(0, kLongestHeader);
  std::optional<double> size;
  if (const auto micrometres = NumberBelow(start, "Pixel_Size(um)")) {
    size = Rounded(1000 * *micrometres, 12);
  } else if (const std::size_t at = start.find("#Calibration"); at != std::string_view::npos) {
    size = NumberAfter(start.substr(at), "nmPerPixel");
  }
  if (!size || !std::isfinite(*size) || *size <= 0) return;
  source.pixel_size = size;
  source.camera = {.stated_in = "its header"};
}

}  // namespace unblink
