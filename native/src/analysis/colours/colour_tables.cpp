#include "analysis/colours/colour_tables.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "base/numbers.h"
#include "results/columns.h"

namespace unblink {
namespace {

using colours::Both;
using colours::ColourFinding;
using Numbers = Column::Numbers;

constexpr double kOutside = -1;  // Of what was analysed.

// A molecule or a row, by its place among its own colour's.
struct Item {
  std::size_t colour = 0;
  std::size_t index = 0;
};

// ThunderSTORM imports only numbers.
Column ChannelColumn(const std::vector<Item>& items, const Both<StudiedColour>& studied) {
  const Both<std::optional<double>> numbers = {ParseNumber(studied[0].source.channel),
                                               ParseNumber(studied[1].source.channel)};
  if (numbers[0] && numbers[1])
    return ColumnOver("channel", items,
                      [&](const Item& item) { return numbers[item.colour].value_or(0); });
  Column::Texts names;
  for (const Item& item : items) names.push_back(studied[item.colour].source.channel);
  return {"channel", std::move(names)};
}

double IdOf(const ColourFinding& finding, std::size_t colour, std::size_t index) {
  return static_cast<double>(1 + index + (colour == 0 ? 0 : finding.field.kept[0].size()));
}

Table MoleculesOfBoth(const Both<StudiedColour>& studied, const ColourFinding& finding) {
  const colours::SharedField& field = finding.field;
  std::vector<Item> items;
  for (std::size_t colour = 0; colour < 2; ++colour) {
    for (std::size_t i = 0; i < field.kept[colour].size(); ++i) items.push_back({colour, i});
  }
  std::vector<Column> columns = {Ids(items), ChannelColumn(items, studied)};
  const auto add = [&](const char* name, const auto& value_of) {
    columns.push_back(ColumnOver(
        name, items, [&](const Item& item) { return value_of(item.colour, item.index); }));
  };
  add("x [nm]", [&](auto colour, auto i) { return field.pattern(colour).points[i].x; });
  add("y [nm]", [&](auto colour, auto i) { return field.pattern(colour).points[i].y; });
  if (field.colours.has_depths()) {
    add("z [nm]", [&](auto colour, auto i) {
      const Pattern& pattern = field.pattern(colour);
      return pattern.depths[i] + field.observed.LevelAt(pattern.points[i]);
    });
  }
  if (studied[0].study().precision && studied[1].study().precision)
    add("uncertainty_xy [nm]",
        [&](auto colour, auto i) { return field.pattern(colour).errors[i]; });
  add("detections", [&](auto colour, auto i) {
    return studied[colour].study().sightings[field.kept[colour][i]].localizations;
  });
  const auto likeliest = [&](std::size_t colour, std::size_t i) {
    return (colour == 0 ? finding.partners.of_first : finding.partners.of_partner)[i];
  };
  add("partner", [&](auto colour, auto i) {
    const std::optional<std::uint32_t> index = likeliest(colour, i).index;
    return index ? IdOf(finding, 1 - colour, *index) : 0;
  });
  add("partner_chance", [&](auto colour, auto i) { return likeliest(colour, i).chance; });
  add("cluster", [&](auto colour, auto i) { return finding.clusters.membership[colour][i]; });
  return Table(std::move(columns));
}

// For each row of the colour's table.
Numbers MoleculeIds(const StudiedColour& studied, std::size_t colour,
                    const ColourFinding& finding) {
  const PatternStudy& study = studied.study();
  const std::optional<Linking>& linking = studied.subject.linking;
  Numbers ids(linking ? linking->sites.sites.size() : studied.rows().rows(), kOutside);
  for (std::size_t i = 0; const std::size_t point : finding.field.kept[colour])
    ids[static_cast<std::size_t>(study.ids[study.observed.kept[point]]) - 1] =
        IdOf(finding, colour, i++);
  if (!linking) return ids;
  Numbers of_rows = studied.alone.table("localizations").numbers("molecule");
  for (double& id : of_rows) {
    if (id > 0) id = ids[linking->sites.molecules[static_cast<std::size_t>(id) - 1].site];
  }
  return of_rows;
}

// Rows of one table stay in its order.
std::vector<Item> RowsTaken(const Both<Quantities>& tables, bool are_in_one_table) {
  std::vector<Item> items;
  for (std::size_t colour = 0; colour < 2; ++colour) {
    for (std::size_t row = 0; row < tables[colour].table().rows(); ++row) {
      if (tables[colour].IsTaken(row)) items.push_back({colour, row});
    }
  }
  if (are_in_one_table) std::ranges::sort(items, {}, &Item::index);
  return items;
}

// Empty if either lacks the column, or if it holds text that the analysis did not need.
std::optional<Both<Numbers>> ValuesOfBoth(const Both<Quantities>& tables, Role role) {
  if (!tables[0].Find(role) || !tables[1].Find(role)) return std::nullopt;
  try {
    Numbers first = tables[0].Values(role);
    Numbers partner = tables[1].Values(role);
    return Both<Numbers>{std::move(first), std::move(partner)};
  } catch (const DataError&) {
    return std::nullopt;
  }
}

Table RowsOfBoth(const Both<StudiedColour>& studied, const ColourFinding& finding) {
  const Both<Quantities> tables = {Quantities(studied[0].rows(), studied[0].source.options),
                                   Quantities(studied[1].rows(), studied[1].source.options)};
  const std::vector<Item> items =
      RowsTaken(tables, studied[0].source.table == studied[1].source.table);
  std::vector<Column> columns = {Ids(items), ChannelColumn(items, studied)};
  const auto add = [&](std::string name, const Both<Numbers>& values) {
    columns.push_back(ColumnOver(
        std::move(name), items, [&](const Item& item) { return values[item.colour][item.index]; }));
  };
  const colours::ChannelMap& map = finding.registration.map;
  Both<Numbers> x = {tables[0].Values(Role::kX), tables[1].Values(Role::kX)};
  Both<Numbers> y = {tables[0].Values(Role::kY), tables[1].Values(Role::kY)};
  for (std::size_t row = 0; row < x[1].size(); ++row) {
    const Point place = map.Registered({x[1][row], y[1][row]});
    x[1][row] = place.x;
    y[1][row] = place.y;
  }
  if (const auto frames = ValuesOfBoth(tables, Role::kFrame)) add("frame", *frames);
  add("x [nm]", x);
  add("y [nm]", y);
  if (auto z = ValuesOfBoth(tables, Role::kZ)) {
    for (double& depth : (*z)[1]) depth -= map.shift_z;
    add("z [nm]", *z);
  }
  for (const Role role :
       {Role::kUncertainty, Role::kUncertaintyZ, Role::kIntensity, Role::kDetections}) {
    if (const auto values = ValuesOfBoth(tables, role))
      add(tables[0].StandardHeader(role), *values);
  }
  add("molecule", {MoleculeIds(studied[0], 0, finding), MoleculeIds(studied[1], 1, finding)});
  columns.push_back(
      ColumnOver("input_row", items, [](const Item& item) { return item.index + 1; }));
  return Table(std::move(columns));
}

Table ClustersOfBoth(const ColourFinding& finding) {
  using Row = colours::JointCluster;
  const std::vector<Row>& rows = finding.clusters.clusters;
  std::vector columns = {Ids(rows), ColumnOver("x [nm]", rows, &Row::x),
                         ColumnOver("y [nm]", rows, &Row::y)};
  const auto add = [&](const char* name, const auto& value_of) {
    columns.push_back(ColumnOver(name, rows, value_of));
  };
  if (finding.field.colours.has_depths())
    add("z [nm]", [&](const Row& row) { return row.z + finding.field.observed.LevelAt(row); });
  add("diameter [nm]", [](const Row& row) { return 2 * row.radius; });
  add("molecules", [](const Row& row) { return row.molecules[0]; });
  add("partners", [](const Row& row) { return row.molecules[1]; });
  add("molecules_by_chance", [](const Row& row) { return row.by_chance[0]; });
  add("partners_by_chance", [](const Row& row) { return row.by_chance[1]; });
  add("found_in_first", [](const Row& row) { return row.is_found_in[0]; });
  add("found_in_partner", [](const Row& row) { return row.is_found_in[1]; });
  add("shared_chance", &Row::shared_chance);
  return Table(std::move(columns));
}

}  // namespace

void PresentColourTables(const Both<StudiedColour>& studied, const ColourFinding& finding,
                         ResultBuilder& result) {
  result.Add("molecules", MoleculesOfBoth(studied, finding));
  // It is a table of its own, which no option of the input's describes.
  result.Add("localizations", RowsOfBoth(studied, finding), TableRole::kProduct);
  if (!finding.clusters.clusters.empty()) result.Add("clusters", ClustersOfBoth(finding));
}

}  // namespace unblink
