#include "analysis/blinking/linking_record.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "analysis/blinking/label_presenter.h"
#include "analysis/blinking/linking_methods.h"

namespace unblink {
namespace {

using Numbers = Column::Numbers;
using ListedMolecule = LinkedSites::ListedMolecule;

// Calls visit(column's name, member) for all that the table "linking" holds.
template <class Record, class Source, class Visit>
void ForEachPart(Record& linking, Source& source, const Visit& visit) {
  visit("distinct_lag", linking.sites.distinct_lag);
  visit("wide_repeats", linking.sites.wide_repeats);
  visit("usual_pieces", linking.sites.usual_pieces);
  for (const auto& [name, interval] : {std::pair("listed_share", &linking.sites.listed_share),
                                       std::pair("molecules", &linking.molecules)}) {
    visit(name, interval->value);
    visit(Text(name, "_low"), interval->low);
    visit(Text(name, "_high"), interval->high);
  }
  visit("region_given", linking.is_region_given);
  visit("pixel_size", source.pixel_size);
  visit("origin_x", source.camera.origin_x);
  visit("origin_y", source.camera.origin_y);
  visit("aspect", source.camera.aspect);
  visit("methods", linking.methods);
  visit("count_sentences", linking.count_sentences);
  visit("site_sentence", linking.site_sentence);
}

Table SummaryOf(const Linking& linking, const TableSource& source) {
  std::vector<Column> columns;
  ForEachPart(linking, source, [&]<class Part>(std::string name, const Part& part) {
    if constexpr (std::is_same_v<Part, std::string>) {
      if (!part.empty()) columns.push_back({std::move(name), Column::Texts{Text(Trim(part))}});
    } else if constexpr (std::is_arithmetic_v<Part>) {
      columns.push_back({std::move(name), Numbers{static_cast<double>(part)}});
    } else if (part) {
      columns.push_back({std::move(name), Numbers{*part}});
    }
  });
  return Table(std::move(columns));
}

[[noreturn]] void FailForDamage() {
  throw DataError("the saved linking is damaged. Analyse the original table");
}

// It is then safe as an index, a frame or a length.
double Sound(double value, double most = kLargestLength) {
  if (!(std::abs(value) <= most)) FailForDamage();
  return value;
}

void ReadSummary(const Table& table, Linking& linking, TableSource& source) {
  if (table.rows() != 1) FailForDamage();
  ForEachPart(linking, source, [&]<class Part>(const std::string& name, Part& part) {
    const Column* column = TryFindNamed(table.columns(), name);
    if constexpr (std::is_same_v<Part, std::string>) {
      const auto* texts = column == nullptr ? nullptr : std::get_if<Column::Texts>(&column->values);
      if (texts != nullptr) part = Text(" ", texts->front());
    } else if constexpr (std::is_integral_v<Part>) {
      part = static_cast<Part>(Sound(table.numbers(name).front()));
    } else if (std::is_floating_point_v<Part> || column != nullptr) {
      part = table.numbers(name).front();
    }
  });
}

std::optional<std::pair<Linking, TableSource>> SummaryIn(const Result& result) {
  if (TryFindNamed(result.tables, "linking") == nullptr) return std::nullopt;
  std::pair<Linking, TableSource> summary;
  ReadSummary(result.table("linking"), summary.first, summary.second);
  return summary;
}

// A row for each molecule. They are not rounded, so that going on gives the very same fit.
Table SitesTable(const LinkedSites& linked) {
  std::vector<Column> columns;
  const auto add = [&](const char* name, const auto& value_of) {
    Numbers values;
    for (const ListedMolecule& m : linked.molecules) values.push_back(value_of(m));
    columns.push_back({name, std::move(values)});
  };
  add("site", [](const ListedMolecule& m) { return m.site + 1; });
  add("x [nm]", [&](const ListedMolecule& m) { return linked.sites[m.site].x; });
  add("y [nm]", [&](const ListedMolecule& m) { return linked.sites[m.site].y; });
  add("variance", [&](const ListedMolecule& m) { return linked.sites[m.site].variance; });
  add("time", [&](const ListedMolecule& m) { return linked.sites[m.site].first_frame; });
  add("localizations", [](const ListedMolecule& m) { return m.sightings.localizations; });
  add("frame_sum", [](const ListedMolecule& m) { return m.sightings.frames; });
  add("frame_square_sum", [](const ListedMolecule& m) { return m.sightings.squared_frames; });
  std::vector<Depth> depths;
  depths.reserve(linked.molecules.size());
  for (const ListedMolecule& m : linked.molecules) depths.push_back(linked.sites[m.site].depth);
  AddDepthColumns(depths, columns);
  return Table(std::move(columns));
}

// They only fill a histogram of distances, for which this is fine enough.
Table DrawsTable(const Draws& draws) {
  const auto rounded = [](double value) { return std::round(100 * value) / 100; };
  std::array<Numbers, 5> all;
  auto& [ids, xs, ys, variances, times] = all;
  std::vector<Depth> depths;
  std::size_t rows = 0;
  for (const std::vector<DrawnMolecule>& draw : draws) rows += draw.size();
  for (Numbers& column : all) column.reserve(rows);
  depths.reserve(rows);
  for (double id = 1; const std::vector<DrawnMolecule>& draw : draws) {
    ids.insert(ids.end(), draw.size(), id++);
    for (const DrawnMolecule& site : draw) {
      xs.push_back(rounded(site.x));
      ys.push_back(rounded(site.y));
      variances.push_back(std::max(rounded(site.variance), 0.01));
      times.push_back(site.first_frame);
      depths.push_back({rounded(site.depth.z), rounded(site.depth.variance)});
    }
  }
  // A list in braces would copy them.
  std::vector<Column> columns;
  for (std::size_t i = 0; const char* name : {"draw", "x [nm]", "y [nm]", "variance", "time"})
    columns.push_back({name, std::move(all.at(i++))});
  AddDepthColumns(depths, columns);
  return Table(std::move(columns));
}

void ReadSites(const Table& table, const Table& molecules, LinkedSites& linked) {
  if (table.rows() != molecules.rows()) FailForDamage();
  const std::vector<DrawnMolecule> sites = SitesIn(table);
  const Numbers& xs = molecules.numbers("x [nm]");
  const Numbers& ys = molecules.numbers("y [nm]");
  const Numbers& localizations = table.numbers("localizations");
  const Numbers& frames = table.numbers("frame_sum");
  const Numbers& squares = table.numbers("frame_square_sum");
  for (std::size_t row = 0; const double id : table.numbers("site")) {
    if (!(id >= 1)) FailForDamage();
    const auto site = static_cast<std::uint32_t>(Sound(id, static_cast<double>(table.rows())) - 1);
    linked.sites.resize(std::max<std::size_t>(linked.sites.size(), site + 1));
    linked.sites[site] = sites[row];
    linked.molecules.push_back(
        {{xs[row], ys[row]}, site, {1, localizations[row], frames[row], squares[row]}});
    ++row;
  }
}

Draws DrawsIn(const Table& table) {
  Draws draws;
  if (table.rows() == 0) return draws;
  const Numbers& ids = table.numbers("draw");
  for (std::size_t row = 0; const DrawnMolecule& site : SitesIn(table)) {
    if (row == 0 || ids[row] != ids[row - 1]) draws.emplace_back();
    draws.back().push_back(site);
    ++row;
  }
  return draws;
}

}  // namespace

std::vector<DrawnMolecule> SitesIn(const Table& table) {
  const Numbers& xs = table.numbers("x [nm]");
  const Numbers& ys = table.numbers("y [nm]");
  const Numbers& variances = table.numbers("variance");
  const Numbers& times = table.numbers("time");
  std::vector<DrawnMolecule> sites;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (!(variances[row] > 0)) FailForDamage();
    sites.push_back({{Sound(xs[row]), Sound(ys[row])},
                     Sound(variances[row]),
                     static_cast<Frame>(Sound(times[row]))});
  }
  if (TryFindNamed(table.columns(), "z [nm]") == nullptr) return sites;
  const Numbers& zs = table.numbers("z [nm]");
  const Numbers& axial_variances = table.numbers("variance_z");
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (std::isnan(zs[row])) continue;
    if (!(axial_variances[row] >= 0)) FailForDamage();
    sites[row].depth = {Sound(zs[row]), Sound(axial_variances[row])};
  }
  return sites;
}

void AddDepthColumns(const std::vector<Depth>& depths, std::vector<Column>& columns) {
  if (std::ranges::none_of(depths, &Depth::is_known)) return;
  for (const auto& [name, part] :
       {std::pair("z [nm]", &Depth::z), std::pair("variance_z", &Depth::variance)}) {
    Numbers values;
    values.reserve(depths.size());
    for (const Depth& depth : depths) values.push_back(depth.is_known() ? depth.*part : NAN);
    columns.push_back({name, std::move(values)});
  }
}

Linking RecordLinking(const Session& session, const BlinkingFindings& found) {
  Linking linking;
  linking.sites = LinkedSitesOf(found.selection.recording, found.fit);
  linking.molecules = found.fit.kinetics.molecules;
  linking.is_region_given = found.selection.region.has_value();
  linking.methods = Text(" ", Trim(LinkingMethods(found)));
  linking.count_sentences = CountSentences(found, session.result);
  linking.site_sentence = SiteSentence(found.fit);
  session.result.Add("linking", SummaryOf(linking, session.table.table().source()));
  session.result.Add("linking_sites", SitesTable(linking.sites));
  session.result.Add("linking_draws", DrawsTable(linking.sites.draws));
  return linking;
}

std::optional<Linking> ReadLinking(const Result& result) {
  auto summary = SummaryIn(result);
  if (!summary) return std::nullopt;
  Linking& linking = summary->first;
  ReadSites(result.table("linking_sites"), result.table("molecules"), linking.sites);
  linking.sites.draws = DrawsIn(result.table("linking_draws"));
  return std::move(linking);
}

std::optional<TableSource> RecordedCamera(const Result& result) {
  auto summary = SummaryIn(result);
  if (!summary) return std::nullopt;
  summary->second.camera.stated_in = "the earlier result";
  return std::move(summary->second);
}

}  // namespace unblink
