#include "analysis/blinking/molecule_tables.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>

#include "base/numbers.h"
#include "results/columns.h"

namespace unblink {
namespace {

// One of a molecule's localizations for each row of the table.
std::vector<std::uint32_t> OnePerRow(const Molecule& molecule, const Recording& recording) {
  std::vector<std::uint32_t> members = molecule.members;
  const auto repeated = std::ranges::unique(
      members, {}, [&](std::uint32_t i) { return recording.localizations[i].row; });
  members.erase(repeated.begin(), repeated.end());
  return members;
}

// For a z that linking did not use, as it is the same in nearly all rows.
double FirstValue(const Molecule& molecule, const Recording& recording,
                  const Column::Numbers& values) {
  return values[recording.localizations[molecule.members.front()].row];
}

Table MoleculeTable(const Quantities& table, const CarriedColumns& carried,
                    const Recording& recording, const std::vector<Molecule>& molecules) {
  std::vector<Column> columns;
  const auto add = [&](std::string name, const auto& value_of) {
    Column::Numbers values;
    values.reserve(molecules.size());
    for (const Molecule& molecule : molecules) {
      values.push_back(ForTable(static_cast<double>(std::invoke(value_of, molecule))));
    }
    columns.push_back({std::move(name), std::move(values)});
  };
  add("id", [&](const Molecule& m) { return &m - molecules.data() + 1; });
  add("frame", [&](const Molecule& m) { return recording.TableFrame(m.first_frame); });
  add("x [nm]", &Molecule::x);
  add("y [nm]", &Molecule::y);
  add(table.StandardHeader(Role::kUncertainty), &Molecule::uncertainty);
  add("detections", [](const Molecule& m) { return m.members.size(); });
  if (!recording.depths.empty()) {
    add("z [nm]", [](const Molecule& m) { return m.depth.is_known() ? m.depth.z : kNan; });
    add("uncertainty_z [nm]",
        [](const Molecule& m) { return m.depth.is_known() ? std::sqrt(m.depth.variance) : kNan; });
  } else if (carried.z) {
    add("z [nm]", [&](const Molecule& m) { return FirstValue(m, recording, *carried.z); });
    if (carried.uncertainty_z) add("uncertainty_z [nm]", [](const Molecule&) { return kNan; });
  }
  if (carried.intensity) {
    const auto& intensity = std::get<Column::Numbers>(carried.intensity->values);
    add(carried.intensity->name, [&](const Molecule& m) {
      double sum = 0;
      for (const std::uint32_t i : OnePerRow(m, recording))
        sum += intensity[recording.localizations[i].row];
      return sum;
    });
  }
  add("blinks", &Molecule::blinks);
  add("last_frame", [&](const Molecule& m) { return recording.TableFrame(m.last_frame); });
  add("confidence", &Molecule::confidence);
  return Table(std::move(columns));
}

Table LabelledTable(const Table& input, const Recording& recording,
                    const std::vector<Molecule>& molecules, ResultBuilder& result) {
  Column::Numbers labels(input.rows(), kNotAnalysed);
  for (const Localization& l : recording.localizations) labels[l.row] = 0;
  for (double id = 1; const Molecule& molecule : molecules) {
    for (const std::uint32_t i : molecule.members) labels[recording.localizations[i].row] = id;
    ++id;
  }
  std::vector<Column> columns = input.columns();
  for (Column& column : columns) {
    if (column.name != "molecule") continue;
    std::string name = "input_molecule";
    while (std::ranges::count(columns, name, &Column::name) > 0) name.insert(0, "input_");
    result.Flag("column_renamed",
                Text("The table already has a column \"molecule\". It is kept as ", Quoted(name),
                     ", and played no part in the analysis."));
    column.name = name;
  }
  columns.push_back({"molecule", std::move(labels)});
  return Table(std::move(columns));
}

}  // namespace

CarriedColumns::CarriedColumns(const Quantities& table, ResultBuilder& result) {
  const auto read = [&](Role role) -> std::optional<Column::Numbers> {
    try {
      if (table.Find(role)) return table.Values(role);
    } catch (const DataError& error) {
      result.Flag("column_not_carried",
                  Text("A column was not carried into the molecules: ", error.what(), "."));
    }
    return std::nullopt;
  };
  z = read(Role::kZ);
  uncertainty_z = read(Role::kUncertaintyZ);
  if (auto values = read(Role::kIntensity))
    intensity = {table.StandardHeader(Role::kIntensity), *std::move(values)};
}

void PresentMolecules(const Quantities& table, const CarriedColumns& carried,
                      const Recording& recording, const std::vector<Molecule>& molecules,
                      ResultBuilder& result) {
  result.Add("molecules", MoleculeTable(table, carried, recording, molecules));
  result.Add("localizations", LabelledTable(table.table(), recording, molecules, result));
}

}  // namespace unblink
