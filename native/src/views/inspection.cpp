#include "views/inspection.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <utility>

#include "base/named.h"
#include "results/readable_tables.h"

namespace unblink {
namespace {

struct InspectedMeasure {
  std::string_view column;
  std::string_view label;
  std::string_view unit;
  double factor = 1;
};

// One row of a table, of which a column may be missing.
class ListedRow {
 public:
  ListedRow(const Table& table, double id, std::string_view noun) : table_(table) {
    if (table.rows() > 0)
      row_ = std::ranges::find(table.numbers("id"), id) - table.numbers("id").begin();
    if (row_ == table.rows()) throw DataError(Text("there is no ", noun, " ", id));
  }

  double operator[](std::string_view column) const {
    return TryFindNamed(table_.columns(), column) == nullptr ? NAN : table_.numbers(column)[row_];
  }

  std::string Sentences(std::initializer_list<InspectedMeasure> measures) const {
    return Joined(measures, "", [&](const InspectedMeasure& measure) {
      const double value = (*this)[measure.column] * measure.factor;
      return std::isfinite(value) ? Text(" ", measure.label, ": ", Digits(value), measure.unit, ".")
                                  : "";
    });
  }

  std::string Place() const {
    return Text(", at x = ", std::round((*this)["x [nm]"]),
                " nm and y = ", std::round((*this)["y [nm]"]), " nm");
  }

 private:
  const Table& table_;
  std::size_t row_ = 0;
};

Inspection Of(const Scene& scene, std::vector<double> Spots::* ids, double id, const ListedRow& row,
              std::string description) {
  constexpr double kLeastHalfSide = 80;  // In nm.
  constexpr double kMargin = 1.4;
  const Spots& spots = (scene.localizations.*ids).empty() ? scene.molecules : scene.localizations;
  spots.Check();
  const Point centre = {row["x [nm]"], row["y [nm]"]};
  double half = kLeastHalfSide;
  std::vector<std::size_t> members;
  for (std::size_t i = 0; i < (spots.*ids).size(); ++i) {
    if ((spots.*ids)[i] != id) continue;
    members.push_back(i);
    half = std::max(half, kMargin * std::sqrt(SquaredDistance(spots[i], centre)));
  }
  std::vector<Column> columns;
  for (const auto& [name, values] :
       {std::pair("x [nm]", &spots.x), std::pair("y [nm]", &spots.y), std::pair("z [nm]", &spots.z),
        std::pair("molecule", &spots.molecule), std::pair("frame", &spots.frame),
        std::pair("intensity", &spots.intensity)}) {
    if (values->empty()) continue;
    Column::Numbers own;
    for (const std::size_t i : members) own.push_back((*values)[i]);
    columns.push_back({name, std::move(own)});
  }
  return {std::move(description),
          Table(std::move(columns)),
          {centre.x - half, centre.y - half, centre.x + half, centre.y + half}};
}

}  // namespace

Inspection InspectMolecule(const Scene& scene, double id) {
  const ListedRow row(scene.molecule_table, id, "molecule");
  const bool is_linked = std::isfinite(row["last_frame"]);
  return Of(
      scene, &Spots::molecule, id, row,
      Text("Molecule ", id, row.Place(),
           is_linked ? Text(", in frames ", row["frame"], " to ", row["last_frame"]) : "", ".",
           row.Sentences({{"detections", "Localizations"},
                          {"blinks", "Blinks"},
                          {"uncertainty [nm]", "Precision", " nm"},
                          {"uncertainty_xy [nm]", "Precision", " nm"},
                          {"z [nm]", "z", " nm"},
                          {"uncertainty_z [nm]", "Precision in z", " nm"},
                          {"confidence", "Confidence", "%", 100}}),
           row["partner"] > 0 ? Text(" Its likeliest partner is molecule ", row["partner"],
                                     ", with a chance of ", Percent(row["partner_chance"]), ".")
                              : "",
           row["cluster"] > 0 ? Text(" It is in cluster ", row["cluster"], ".") : ""));
}

Inspection InspectCluster(const Scene& scene, double id) {
  const ListedRow row(scene.cluster_table, id, "cluster");
  return Of(
      scene, &Spots::cluster, id, row,
      Text("Cluster ", id, row.Place(), ".",
           row.Sentences({{"z [nm]", "z", " nm"},
                          {"molecules", std::isnan(row["partners"]) ? "Molecules" : "First colour"},
                          {"partners", "Partners"},
                          {"shared_chance", "Chance that it is shared", "%", 100},
                          {"localizations", "Localizations"},
                          {"diameter [nm]", "Diameter", " nm"},
                          {"height [nm]", "Height", " nm"},
                          {"volume [nm^3]", "Volume", " µm³", 1e-9},
                          {"elongation", "Length over width"},
                          {"nearest_cluster [nm]", "Nearest cluster", " nm"},
                          {"confidence", "Confidence", "%", 100}}),
           row["at_edge"] > 0 ? " It lies at the region's edge, and may be cut off." : ""));
}

}  // namespace unblink
