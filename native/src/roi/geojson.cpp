#include "roi/geojson.h"

#include <sstream>

#define BOOST_BIND_GLOBAL_PLACEHOLDERS  // Quiets a notice from older releases of the parser.
#include <boost/property_tree/json_parser.hpp>

#include "base/numbers.h"
#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Node = boost::property_tree::ptree;

// The parser recurses, and would overflow the stack.
void RefuseDeepNesting(std::string_view text) {
  int depth = 0;
  bool in_text = false;
  for (std::size_t i = 0; i < text.size(); i += in_text && text[i] == '\\' ? 2 : 1) {
    if (text[i] == '"') in_text = !in_text;
    if (in_text) continue;
    if (text[i] == '[' || text[i] == '{') ++depth;
    if (text[i] == ']' || text[i] == '}') --depth;
    if (depth > 100) throw DataError("the JSON is nested over 100 deep");
  }
}

Shape PolygonOf(const Node& coordinates) {
  Shape shape;
  for (const auto& ring : coordinates) {
    shape.emplace_back();
    for (const auto& [unnamed, position] : ring.second) {
      const auto x =
          position.size() < 2 ? std::nullopt : ParseNumber(position.front().second.data());
      const auto y = x ? ParseNumber(std::next(position.begin())->second.data()) : std::nullopt;
      if (!x || !y) throw DataError("a polygon's corner is not a pair of numbers");
      shape.back().push_back({*x, *y});
    }
  }
  return shape;
}

std::vector<Shape> ShapesOf(const Node& root) {
  std::vector<Shape> shapes;
  std::vector<const Node*> pending{&root};
  const auto add_children = [&](const Node& list) {
    for (const auto& [key, child] : list) {
      if (key.empty()) pending.push_back(&child);
    }
  };
  while (!pending.empty()) {
    const Node& node = *pending.back();
    pending.pop_back();
    const auto type = node.get<std::string>("type", "");
    if (type == "Polygon") {
      shapes.push_back(PolygonOf(node.get_child("coordinates")));
    } else if (type == "MultiPolygon") {
      for (const auto& part : node.get_child("coordinates"))
        shapes.push_back(PolygonOf(part.second));
    } else if (type == "Feature") {
      pending.push_back(&node.get_child("geometry"));
    } else if (type == "FeatureCollection" || type == "GeometryCollection") {
      add_children(node.get_child(type == "FeatureCollection" ? "features" : "geometries"));
    } else if (type.empty()) {
      add_children(node);
    } else {
      throw DataError(Text("it holds a ", Quoted(type), ", which encloses no area. Use polygons"));
    }
  }
  return shapes;
}

}  // namespace

std::vector<Shape> ParseGeoJson(const std::string& text) {
  RefuseDeepNesting(text);
  try {
    Node root;
    std::istringstream stream(text);
    boost::property_tree::read_json(stream, root);
    return ShapesOf(root);
  } catch (const boost::property_tree::json_parser_error& error) {
    throw DataError(Text("line ", error.line(), " is not valid JSON (", error.message(), ")"));
  } catch (const boost::property_tree::ptree_error& error) {
    throw DataError(Text("this is not valid GeoJSON: ", error.what()));
  }
}

}  // namespace unblink
