#include "views/scene.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "analysis/common/declarations.h"
#include "numerics/statistics.h"
#include "results/table_roles.h"
#include "table/columns/quantities.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Numbers = Column::Numbers;

constexpr std::array kLists = {&Spots::x,       &Spots::y,        &Spots::precision,
                               &Spots::frame,   &Spots::z,        &Spots::intensity,
                               &Spots::channel, &Spots::molecule, &Spots::cluster};

TableOptions ReadingOf(const Result& result) {
  TableOptions reading;
  const BoundOptions bound = Bind(reading);
  for (const OptionSpec& spec : bound.Specs()) {
    if (result.options.contains(spec.key)) bound.Assign({{spec.key, result.options.at(spec.key)}});
  }
  return reading;
}

Numbers NumbersIfAny(const Table& table, std::string_view name) {
  const Column* column = TryFindNamed(table.columns(), name);
  const auto* numbers = column == nullptr ? nullptr : std::get_if<Numbers>(&column->values);
  return numbers == nullptr ? Numbers() : *numbers;
}

// A picture can do without a column that the analysis did not need either.
Numbers ValuesIfAny(const Quantities& table, Role role) {
  try {
    return table.Find(role) ? table.Values(role) : Numbers();
  } catch (const DataError&) {
    return {};
  }
}

Spots SpotsOf(const Quantities& table) {
  return {table.Values(Role::kX),
          table.Values(Role::kY),
          ValuesIfAny(table, Role::kUncertainty),
          ValuesIfAny(table, Role::kFrame),
          ValuesIfAny(table, Role::kZ),
          ValuesIfAny(table, Role::kIntensity)};
}

template <class IsKept>
Spots Kept(const Spots& all, const IsKept& is_kept) {
  Spots kept;
  for (std::size_t row = 0; row < all.size(); ++row) {
    if (!(std::abs(all.x[row]) + std::abs(all.y[row]) <= kLargestLength) || !is_kept(row)) continue;
    for (const auto list : kLists) {
      if (!(all.*list).empty()) (kept.*list).push_back((all.*list)[row]);
    }
  }
  return kept;
}

// With its channels told apart even if the analysis pooled them.
Quantities AllChannelsOf(const Table& rows, TableOptions reading) {
  reading.channel.reset();
  if (reading.channel_column == "none") reading.channel_column.reset();
  return {rows, reading};
}

void AddRows(const Table& rows, const TableOptions& reading, bool are_linked, Scene& scene) {
  const Quantities taken(rows, reading);
  Spots all = SpotsOf(taken);
  if (are_linked) all.molecule = NumbersIfAny(rows, "molecule");
  try {
    const Quantities every = AllChannelsOf(rows, reading);
    if (const Channels& channels = every.channels(); channels.count() > 1) {
      for (const Channels::Channel& channel : channels.all())
        scene.channels.push_back(channel.name);
      for (std::size_t row = 0; row < all.size(); ++row)
        all.channel.push_back(static_cast<double>(channels.of(row)));
      scene.other_channels =
          Kept(all, [&](std::size_t row) { return every.IsTaken(row) && !taken.InChannel(row); });
    }
  } catch (const DataError&) {  // NOLINT(bugprone-empty-catch)
    // The channels were pooled because their column is unclear.
  }
  scene.localizations = Kept(all, [&](std::size_t row) { return taken.IsTaken(row); });
}

Spots MoleculesOf(const Table& table, const Table* membership, bool has_clusters) {
  Spots molecules = SpotsOf(Quantities(table, {}));
  molecules.molecule = NumbersIfAny(table, "id");
  if (membership == nullptr || membership == &table) {
    if (has_clusters) molecules.cluster = NumbersIfAny(table, "cluster");
    return molecules;
  }
  molecules.cluster.assign(molecules.size(), -1);
  const Numbers& clusters = membership->numbers("cluster");
  for (std::size_t row = 0; const double id : membership->numbers("id")) {
    if (id >= 1 && id <= static_cast<double>(molecules.size()))
      molecules.cluster[static_cast<std::size_t>(id) - 1] = clusters[row];
    ++row;
  }
  return molecules;
}

// A localization is in its molecule's cluster, and a molecule in its localizations' channel.
void ShareBetweenOwners(Spots& localizations, Spots& molecules) {
  if (localizations.molecule.empty()) return;
  if (!molecules.cluster.empty()) localizations.cluster = localizations.molecule;
  if (!localizations.channel.empty()) molecules.channel.resize(molecules.size());
  for (std::size_t row = 0; row < localizations.size(); ++row) {
    const double id = localizations.molecule[row];
    const bool is_listed = id >= 1 && id <= static_cast<double>(molecules.size());
    if (!is_listed) continue;
    const std::size_t owner = static_cast<std::size_t>(id) - 1;
    if (!molecules.cluster.empty()) localizations.cluster[row] = molecules.cluster[owner];
    if (!localizations.channel.empty()) molecules.channel[owner] = localizations.channel[row];
  }
}

Rectangle ExtentOf(const Scene& scene) {
  constexpr double kMarginShare = 0.02;
  constexpr double kLeastMargin = 50;  // In nm.
  const bool has_region = scene.region.rows() > 0;
  const Spots& spots = scene.molecules.size() > 0 ? scene.molecules : scene.localizations;
  const auto [x0, x1] = has_region ? std::pair(std::ranges::min(scene.region.numbers("x [nm]")),
                                               std::ranges::max(scene.region.numbers("x [nm]")))
                                   : RangeOf(spots.x);
  const auto [y0, y1] = has_region ? std::pair(std::ranges::min(scene.region.numbers("y [nm]")),
                                               std::ranges::max(scene.region.numbers("y [nm]")))
                                   : RangeOf(spots.y);
  const double margin = std::max(kLeastMargin, kMarginShare * std::max(x1 - x0, y1 - y0));
  return {x0 - margin, y0 - margin, x1 + margin, y1 + margin};
}

}  // namespace

bool Varies(const std::vector<double>& values) {
  const auto first = std::ranges::find_if(values, [](double v) { return std::isfinite(v); });
  return std::any_of(first, values.end(),
                     [&](double v) { return std::isfinite(v) && v != *first; });
}

std::pair<double, double> RangeOf(std::vector<double> values) {
  constexpr double kStrayShare = 0.001;
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  const double low = Quantile(values, kStrayShare);
  const double high = Quantile(values, 1 - kStrayShare);
  std::pair range(low, high);
  for (const double value : values) {
    if (value >= 2 * low - high) range.first = std::min(range.first, value);
    if (value <= 2 * high - low) range.second = std::max(range.second, value);
  }
  return range;
}

const Table* OrientationsOf(const Result& result) {
  const NamedTable* named = TryFindNamed(result.tables, "orientations");
  const Table* table = named != nullptr ? &named->table : TableInRole(result, TableRole::kProduct);
  if (table == nullptr) return nullptr;
  for (const char* column : {"is_axis", "ux", "uy", "uz", "x [nm]", "y [nm]"}) {
    if (NumbersIfAny(*table, column).empty()) return nullptr;
  }
  return table;
}

void Spots::Check() const {
  const auto fits = [&](auto list) {
    return (this->*list).empty() || (this->*list).size() == size();
  };
  if (y.size() != size() || !std::ranges::all_of(kLists, fits))
    throw DataError("the lists of the points to draw differ in length");
}

Scene SceneOf(const Result& result, const Table* input) {
  Scene scene;
  const Table* const molecules = TableInRole(result, TableRole::kMolecules);
  const Table* const membership = TableInRole(result, TableRole::kMembership);
  const Table* const rows = TableInRole(result, TableRole::kLocalizations);
  if (const Table* made = TableInRole(result, TableRole::kProduct)) {
    if (made->rows() > 0) AddRows(*made, {}, molecules != nullptr, scene);
  } else if (rows != nullptr || input != nullptr) {
    AddRows(rows != nullptr ? *rows : *input, ReadingOf(result), molecules != nullptr, scene);
  }
  const Table* listed = molecules != nullptr ? molecules : membership;
  if (listed == nullptr && scene.empty()) listed = OrientationsOf(result);
  if (listed != nullptr && listed->rows() > 0) {
    scene.molecule_table = *listed;
    scene.molecules =
        MoleculesOf(*listed, membership, TableInRole(result, TableRole::kClusters) != nullptr);
    ShareBetweenOwners(scene.localizations, scene.molecules);
  }
  scene.compares_channels =
      std::ranges::count(result.curves, Group::kColocalization, &Curve::group) > 0;
  if (const Table* region = TableInRole(result, TableRole::kRegion)) scene.region = *region;
  if (const Table* found = TableInRole(result, TableRole::kClusters)) scene.cluster_table = *found;
  if (!scene.empty()) scene.extent = ExtentOf(scene);
  return scene;
}

}  // namespace unblink
