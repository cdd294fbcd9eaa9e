#include "analysis/colours/colour.h"

#include <algorithm>
#include <array>
#include <utility>

#include "analysis/clustering/evidence.h"
#include "analysis/clustering/settings.h"
#include "analysis/colours/declarations.h"
#include "analysis/common/drift_presenter.h"
#include "analysis/common/selection_presenter.h"
#include "stages/cluster_checks.h"

namespace unblink {
namespace {

// What is known of one label says nothing of another.
PatternOptions OptionsOfPartner(const ColocalizeOptions& options) {
  PatternOptions partner = options;
  static_cast<BlinkingOptions&>(partner) = {static_cast<const CommonOptions&>(options)};
  partner.channel = options.partner_channel;
  partner.label = LabelOfPartner(options.partner_label, options.label);
  partner.control = options.partner_control;
  partner.detection_efficiency = options.partner_detection_efficiency;
  partner.precision = options.precision;
  if (options.partner_frame_rate) partner.frame_rate = options.partner_frame_rate;
  return partner;
}

void ChooseChannels(const Table& table, ColocalizeOptions& resolved) {
  TableOptions reading = resolved;
  reading.channel.reset();
  const Quantities all(table, reading);
  const Channels& channels = all.channels();
  if (channels.count() < 2) {
    all.Fail(
        "it holds only one channel, and two colours are needed. Give the other colour's table as "
        "the option partner, or name the column that tells them apart as channel_column");
  }
  // Quantities knows a channel by other names too, and says which there are if it has none such.
  const auto find = [&](const std::string& name) {
    reading.channel = name;
    const Quantities one(table, reading);
    std::size_t row = 0;
    while (!one.InChannel(row)) ++row;
    return channels.of(row);
  };
  if (channels.count() > 2 && !(resolved.channel && resolved.partner_channel)) {
    all.Fail(Text("it holds ", channels.count(), " channels: ", channels.List(),
                  ". Choose two of them, with the option channel and partner_channel"));
  }
  std::size_t first = 0;
  if (resolved.channel) {
    first = find(*resolved.channel);
  } else if (resolved.partner_channel) {
    first = 1 - find(*resolved.partner_channel);
  }
  const std::size_t partner =
      resolved.partner_channel ? find(*resolved.partner_channel) : 1 - first;
  if (first == partner) {
    throw OptionError(Text("partner_channel is ", Quoted(channels.all()[first].name),
                           ", which is the first colour's channel too. Choose another"));
  }
  resolved.channel = channels.all()[first].name;
  resolved.partner_channel = channels.all()[partner].name;
}

ColourSource SourceOf(const Table& table, PatternOptions options, std::string role, bool is_alone) {
  std::vector<std::string> origin;
  if (options.channel) origin.push_back(Text("channel ", Quoted(*options.channel)));
  if (is_alone && !table.source().path.empty())
    origin.push_back(Quoted(PathText(table.source().path.filename())));
  const double efficiency = options.detection_efficiency.value_or(1);
  // Linking has a use for it only with a control.
  if (!options.control) options.detection_efficiency.reset();
  return {&table, std::move(options), std::move(role), Joined(origin, " of "), "", efficiency};
}

template <class Work>
auto NamingColour(const ColourSource& source, const Work& work) {
  const auto named = [&](const Error& error) {
    return Text("in ", source.InWords(), ": ", error.what());
  };
  try {
    return work();
  } catch (const DataError& error) {
    throw DataError(named(error));
  } catch (const NumericalError& error) {
    throw NumericalError(named(error));
  }
}

colours::OwnClusters FindOwnClusters(const Subject& subject, const PatternOptions& options,
                                     Runner& runner) {
  const PatternStudy& study = subject.study;
  // Repeats cluster, whatever their molecules do.
  if (!study.of_molecules) return {.is_clustered = true};
  const auto seed = static_cast<std::uint64_t>(options.seed);
  ClusterSettings settings{.family = FamilyOf(subject, {options}), .seed = seed};
  settings.evidence = EvidenceFor(settings.family, DecideOnRandomness(study, options, runner));
  if (settings.evidence == Evidence::kNone) return {};
  const ClusterFinding found = FitClusterModel(study, settings, runner);
  if (!found.fit || found.structure != Structure::kClusters) return {.is_clustered = true};
  return {true, found.fit->model.shape.size,
          ListClusters(study, found.fit->model, IsDetermined(found), seed, runner).clusters};
}

// The others are of the blinking's rates, of one colour's clustering, or of the region, which is
// presented once for both.
bool BearsOnTwoColours(const Diagnostic& diagnostic, const std::vector<Estimate>& kept) {
  constexpr auto kOfRegion = std::to_array<std::string_view>(
      {"cell_outline", "region_overhangs", "empty_region", "no_strength", "z_levelled"});
  const DiagnosticKind& kind = *FindDiagnosticKind(diagnostic.code);
  if (std::ranges::count(kOfRegion, kind.name) > 0) return false;
  return kind.concerns.empty() || Concerns(kind, {.group = Group::kColocalization}) ||
         std::ranges::any_of(kept, [&](const Estimate& one) { return Concerns(kind, one); });
}

}  // namespace

std::string ColourSource::InWords() const {
  return Text("the ", role, origin.empty() ? "" : Text(" (", origin, ")"));
}

colours::Both<ColourSource> SourcesOf(const Table& table, const Table* partner,
                                      ColocalizeOptions& resolved) {
  const bool are_apart = partner != nullptr;
  if (!are_apart) ChooseChannels(table, resolved);
  if (are_apart && !table.source().checksum.empty() &&
      table.source().checksum == partner->source().checksum &&
      resolved.channel == resolved.partner_channel) {
    throw DataError(
        "the partner's table is the same as the first colour's. If it holds both channels, leave "
        "out the option partner");
  }
  colours::Both<ColourSource> sources = {
      SourceOf(table, resolved, "first colour", are_apart),
      SourceOf(are_apart ? *partner : table, OptionsOfPartner(resolved), "partner", are_apart)};
  sources[0].channel = are_apart ? "1" : resolved.channel.value_or("");
  sources[1].channel = are_apart ? "2" : resolved.partner_channel.value_or("");
  return sources;
}

Selection SelectColour(const ColourSource& source, Runner& runner) {
  return NamingColour(source, [&] {
    return SelectRows(Quantities(*source.table, source.options), SelectionOf(source.options),
                      RowUse::kPositions, runner);
  });
}

StudiedColour StudyColour(ColourSource source, const std::vector<std::uint32_t>& left_out,
                          Runner& runner) {
  return NamingColour(source, [&] {
    PatternOptions& options = source.options;
    ResultBuilder found("correct");
    const Quantities input(*source.table, options);
    PresentTable(input, options, found);
    PresentUnusedOptions(input, options, found);
    std::unique_ptr<Table> undrifted;
    if (options.undrift) {
      DriftCorrection correction = CorrectDrift(input, runner);
      PresentDrift(correction, found);
      found.SetMethods(DriftMethods(correction));
      undrifted = std::make_unique<Table>(std::move(correction.table));
    }
    Quantities rows(undrifted ? *undrifted : *source.table, options);
    rows.LeaveOut(left_out);
    const Invocation invocation;
    Subject subject = FindSubject({rows, invocation, runner, found}, options, std::nullopt,
                                  /*may_be_sparse=*/false);
    subject.blinking.reset();  // It is large, and has been presented.
    colours::OwnClusters clusters = FindOwnClusters(subject, options, runner);
    return StudiedColour{source, std::move(undrifted), std::move(subject), std::move(clusters),
                         std::move(found).Finish({})};
  });
}

void PresentColour(const StudiedColour& colour, std::string_view prefix, ResultBuilder& result) {
  std::string role = colour.source.role;
  role.front() = static_cast<char>(role.front() - 'a' + 'A');
  std::vector<Estimate> kept;
  for (const char* name : {"molecules", "noise_fraction", "precision", "drift_distance"}) {
    if (const Estimate* estimate = TryFindNamed(colour.alone.estimates, name))
      kept.push_back(*estimate);
  }
  for (const Diagnostic& diagnostic : colour.alone.diagnostics) {
    if (BearsOnTwoColours(diagnostic, kept))
      result.Add(
          Diagnostic{diagnostic.code, diagnostic.weight, Text(role, ": ", diagnostic.message)});
  }
  for (Estimate& estimate : kept) {
    estimate.name.insert(0, prefix);
    estimate.label = Text(role, ": ", Lowercase(estimate.label));
    result.Add(std::move(estimate));
  }
}

}  // namespace unblink
