#include "analysis/clustering/reused_linking.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/common/selection_presenter.h"

namespace unblink {
namespace {

// A judgement. Screening may keep a few rows in one region that it left out in another.
constexpr double kNegligibleShare = 0.005;

// Without the columns that the earlier study of clustering added.
Table MoleculesAlone(const Table& molecules) {
  std::vector<Column> columns = molecules.columns();
  columns.erase(std::ranges::find(columns, "cluster", &Column::name), columns.end());
  return Table(std::move(columns));
}

// The counts and shares of the molecules hold only for all that was linked.
void CarryOver(const Result& earlier, bool with_counts, ResultBuilder& result) {
  const auto is_carried = [&](Group group) {
    return group == Group::kTable || group == Group::kBlinking ||
           (group == Group::kMolecules && with_counts);
  };
  for (const Estimate& estimate : earlier.estimates) {
    if (is_carried(estimate.group) && estimate.name != "appearances") result.Add(estimate);
  }
  for (const Curve& curve : earlier.curves) {
    if (is_carried(curve.group)) result.Add(curve);
  }
  for (const Diagnostic& diagnostic : earlier.diagnostics) {
    if (IsOfLinking(diagnostic.code)) result.Add(diagnostic);
  }
  for (const auto& [fit, converged] : earlier.converged) {
    if (fit == "kinetics" || fit == "drift") result.RecordFit(fit, converged);
  }
  for (const TableName name :
       {TableName("dark_states"), TableName("molecules"), TableName("localizations"),
        TableName("linking"), TableName("linking_sites"), TableName("linking_draws")}) {
    const Table& table = earlier.table(name->name);
    result.Add(name, name->value == TableRole::kMolecules ? MoleculesAlone(table) : table);
  }
}

}  // namespace

std::optional<Subject> ReuseLinking(const Session& session, const Result& earlier,
                                    const PatternOptions& options, const StudySettings& settings) {
  const auto& [table, invocation, runner, result] = session;
  std::optional<Linking> linking = ReadLinking(earlier);
  if (!linking) return std::nullopt;
  const auto has_depth = [](const DrawnMolecule& site) { return site.depth.is_known(); };
  if ((settings.depth.is_3d || settings.depth.range) &&
      std::ranges::none_of(linking->sites.sites, has_depth)) {
    result.Flag("linked_again",
                "The localizations were linked again, since the earlier run did not use their z.");
    return std::nullopt;
  }
  runner.BeginStage("Selecting the molecules");
  const Selection selection = SelectRows(table, SelectionOf(options), RowUse::kPositions, runner);
  const Column::Numbers& owners = earlier.table("localizations").numbers("molecule");
  const auto linked_here = static_cast<double>(
      std::ranges::count_if(selection.recording.localizations,
                            [&](const Localization& l) { return owners.at(l.row) >= 0; }));
  const auto linked_in_all =
      static_cast<double>(std::ranges::count_if(owners, [](double owner) { return owner >= 0; }));
  const bool is_part = linked_here < (1 - kNegligibleShare) * linked_in_all;
  if (linked_here < (1 - kNegligibleShare) * selection.recording.count()) {
    result.Flag("linked_again",
                "The localizations were linked again, since the region reaches beyond the one that "
                "was linked. A result of the whole table serves every region in it.");
    return std::nullopt;
  }
  if (is_part && options.control && invocation.earlier == &earlier) {
    result.Flag("linked_again",
                "The localizations were linked again, since each region has its own shares of "
                "oligomers.");
    return std::nullopt;
  }

  PatternStudy study = StudyMolecules(table, selection.region, linking->sites, settings, runner);
  PresentSelection(table, selection, result);
  const bool has_counts = !is_part && TryFindNamed(earlier.estimates, "sites") != nullptr;
  CarryOver(earlier, has_counts, result);
  if (!has_counts) {
    const Interval here = is_part && selection.region
                              ? MoleculesIn(*selection.region, linking->sites, linking->molecules)
                              : linking->molecules;
    result.Add(MakeEstimate("molecules", here, Origin::kFitted));
    if (is_part) {
      linking->count_sentences =
          Text(" About ", std::round(here.value), " molecules were seen in this region.");
      linking->site_sentence.clear();
    }
  }
  if (invocation.earlier == &earlier) {
    result.Flag("linking_reused",
                Text("The molecules are those of the earlier result, and were not linked again.",
                     is_part ? " The blinking is that of all that was linked then." : ""));
  }
  if (invocation.was_undrifted) linking->methods += " The drift had been corrected with Unblink.";
  return Subject{std::nullopt, std::move(linking), std::move(study)};
}

}  // namespace unblink
