#include <cstdint>
#include <utility>

#include "analysis/clustering/settings.h"
#include "analysis/colours/colour_estimates.h"
#include "analysis/colours/colour_prose.h"
#include "analysis/colours/colour_tables.h"
#include "analysis/colours/declarations.h"
#include "analysis/colours/entries.h"
#include "analysis/common/read_within_run.h"
#include "analysis/summary/depth_presenter.h"
#include "analysis/summary/region_presenter.h"

namespace unblink {
namespace {

Table ReadPartner(const std::string& path, Runner& runner) {
  runner.BeginStage("Reading the partner");
  return ReadWithinRun(PathOfText(path), runner);
}

// What the two colours' rows tell together. The rows themselves are not kept.
struct ComparedRows {
  colours::RowFinding finding;
  colours::Both<double> counts;
  std::optional<Region> requested;
};

ComparedRows CompareSources(const colours::Both<ColourSource>& sources,
                            std::optional<double> largest_offset, Runner& runner) {
  const Selection first = SelectColour(sources[0], runner);
  const Selection partner = SelectColour(sources[1], runner);
  colours::RowFinding finding = colours::CompareRows(first, partner, largest_offset, runner);
  return {std::move(finding), {first.recording.count(), partner.recording.count()}, first.region};
}

Result RunColocalize(const Table* table, const ColocalizeOptions& options,
                     const Invocation& invocation) {
  ColocalizeOptions resolved = Validated(options);
  Runner runner(invocation.progress, options.threads.value_or(0));
  std::optional<Table> read;
  if (options.partner && invocation.partner == nullptr)
    read = ReadPartner(*options.partner, runner);
  const colours::Both<ColourSource> sources =
      SourcesOf(*table, read ? &*read : invocation.partner, resolved);
  const ComparedRows rows = CompareSources(sources, options.largest_offset, runner);
  StudiedColour first = StudyColour(sources[0], rows.finding.bleed_through.in_first, runner);
  StudiedColour partner = StudyColour(sources[1], rows.finding.bleed_through.in_partner, runner);
  const colours::Both<StudiedColour> studied = {std::move(first), std::move(partner)};

  const Quantities quantities(*table, sources[0].options);
  const colours::ColourSettings settings{
      rows.requested,
      {options.whole_field, options.max_r, std::nullopt,
       DepthRequestOf(quantities, options.dimensions, options.z_range, std::nullopt)},
      options.largest_offset.has_value(),
      options.simulations,
      EnvelopeOf(options, "K", 0).order,
      options.strength_radius,
      static_cast<std::uint64_t>(options.seed)};
  const colours::ColourFinding finding =
      StudyColours(quantities, {&studied[0].study(), &studied[1].study()},
                   {studied[0].clusters, studied[1].clusters}, rows.finding, settings, runner);

  ResultBuilder result("colocalize");
  result.SetInput(*table);
  PresentColocalization(studied, finding, result);
  PresentChannels(rows.finding, rows.counts, finding, result);
  PresentColour(studied[0], "", result);
  PresentColour(studied[1], "partner_", result);
  PresentColourCurves(finding, result);
  PresentColourTables(studied, finding, result);
  PresentRegion(finding.field.observed, studied[0].study().noun(), result);
  result.SetVerdict(ColourVerdict(studied, finding, options.strength_radius, result));
  result.SetMethods(ColourMethods(studied, rows.finding, finding, settings));
  if (options.filter)
    result.Append("", Text("Only localizations with ", *options.filter, " were analysed."));
  resolved.simulations = finding.simulations;
  if (const auto size = quantities.pixel_size_used()) resolved.pixel_size = size;
  return std::move(result).Finish(Bind(resolved).Values());
}

}  // namespace

Result Colocalize(const Table& table, const ColocalizeOptions& options,
                  const ProgressCallback& progress) {
  return RunColocalize(&table, options, {progress});
}

Result Colocalize(const Table& table, const Table& partner, const ColocalizeOptions& options,
                  const ProgressCallback& progress) {
  if (options.partner)
    throw OptionError("partner names a file, and a partner's table was given too. Give only one");
  return RunColocalize(&table, options, {.progress = progress, .partner = &partner});
}

CatalogueEntry ColocalizeEntry() {
  return MakeEntry<ColocalizeOptions>(
      {.name = "colocalize",
       .summary = "Do two colours go together? Test that, and measure their pairs and shared "
                  "clusters.",
       .table_help = "Localizations of both colours with a column of channels, or of the first "
                     "colour alone.",
       .result_help =
           "Returns the estimates \"p_value\", \"paired_fraction\" and \"channel_offset\". The "
           "tables \"molecules\", \"localizations\" and \"clusters\" hold both colours, in "
           "register. Writing the result adds report.html.",
       .traits = {.subject = Group::kColocalization, .fits_blinking = true, .has_report = true}},
      RunColocalize);
}

}  // namespace unblink
