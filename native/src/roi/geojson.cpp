#include "roi/geojson.h"

#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <string_view>

#include "base/json.h"
#include "base/numbers.h"
#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

const json::value& MemberOf(const json::value& node, const char* key) {
  if (const json::value* member = node.get_object().if_contains(key)) return *member;
  throw DataError(Text("this is not valid GeoJSON: ", Quoted(key), " is missing"));
}

// None for anything but a list.
std::span<const json::value> ItemsOf(const json::value& node) {
  if (!node.is_array()) return {};
  return {node.get_array().data(), node.get_array().size()};
}

double CoordinateOf(std::span<const json::value> position, std::size_t axis) {
  std::optional<double> number;
  if (position.size() >= 2) {
    const json::value& given = position[axis];
    if (given.is_number()) number = given.to_number<double>();
    if (given.is_string()) number = ParseNumber(given.get_string());
    if (given.is_null()) number = std::numeric_limits<double>::quiet_NaN();
  }
  if (!number) throw DataError("a polygon's corner is not a pair of numbers");
  return *number;
}

Shape PolygonOf(const json::value& coordinates) {
  Shape shape;
  for (const json::value& ring : ItemsOf(coordinates)) {
    shape.emplace_back();
    for (const json::value& position : ItemsOf(ring))
      shape.back().push_back(
          {CoordinateOf(ItemsOf(position), 0), CoordinateOf(ItemsOf(position), 1)});
  }
  return shape;
}

std::string_view TypeOf(const json::value& node) {
  const json::value* type = node.is_object() ? node.get_object().if_contains("type") : nullptr;
  return type != nullptr && type->is_string() ? std::string_view(type->get_string()) : "";
}

}  // namespace

Drawing ParseGeoJson(const std::string& text) {
  const json::value root = ParseJson(text);
  Drawing drawing(DrawingUnit::kUsuallyNanometres);
  std::vector<const json::value*> pending{&root};
  const auto add_items = [&](const json::value& list) {
    for (auto items = ItemsOf(list); !items.empty(); items = items.first(items.size() - 1))
      pending.push_back(&items.back());
  };
  while (!pending.empty()) {
    const json::value& node = *pending.back();
    pending.pop_back();
    const std::string_view type = TypeOf(node);
    if (type == "Polygon") {
      drawing.Add(PolygonOf(MemberOf(node, "coordinates")));
    } else if (type == "MultiPolygon") {
      for (const json::value& part : ItemsOf(MemberOf(node, "coordinates")))
        drawing.Add(PolygonOf(part));
    } else if (type == "Feature") {
      pending.push_back(&MemberOf(node, "geometry"));
    } else if (type == "FeatureCollection" || type == "GeometryCollection") {
      add_items(MemberOf(node, type == "FeatureCollection" ? "features" : "geometries"));
    } else if (type.empty()) {
      add_items(node);
    } else if (type.ends_with("Point") || type.ends_with("LineString")) {
      drawing.LeaveOut();
    } else {
      throw DataError(Text("this is not valid GeoJSON: it holds a ", Quoted(type)));
    }
  }
  return drawing;
}

}  // namespace unblink
