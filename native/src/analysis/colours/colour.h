// One of the two colours, from its rows to its molecules.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/clustering/subject.h"
#include "stages/colours/joint_clusters.h"
#include "unblink/analysis/colocalize.h"

namespace unblink {

// Where a colour's rows are, and how they are read and linked.
struct ColourSource {
  const Table* table = nullptr;
  PatternOptions options;
  std::string role;     // "first colour" or "partner".
  std::string origin;   // Its channel or its file, in words. It may be empty.
  std::string channel;  // What the result's tables call it.
  double detection_efficiency = 1;

  // `the first colour (channel "2")`.
  std::string InWords() const;
};

// `partner` is null if both are in `table`. Fills in the channels. Throws DataError unless there
// are two colours, and it is clear which.
colours::Both<ColourSource> SourcesOf(const Table& table, const Table* partner,
                                      ColocalizeOptions& resolved);

// Its screened rows. This and the next say in an error which colour it is of.
Selection SelectColour(const ColourSource& source, Runner& runner);

struct StudiedColour {
  ColourSource source;
  std::unique_ptr<Table> undrifted;  // If the drift was corrected.
  Subject subject;
  colours::OwnClusters clusters;
  Result alone;  // What was found on the way, as if it were the only colour.

  const Table& rows() const { return undrifted ? *undrifted : *source.table; }
  const PatternStudy& study() const { return subject.study; }
  // The share of its proteins that is among the study's points.
  Interval ShareListed() const { return study().listed_share * source.detection_efficiency; }
};

// Without the rows that are `left_out`.
StudiedColour StudyColour(ColourSource source, const std::vector<std::uint32_t>& left_out,
                          Runner& runner);

// Its count, background and precision, and the diagnostics that bear on two colours. `prefix` goes
// before the names of its estimates.
void PresentColour(const StudiedColour& colour, std::string_view prefix, ResultBuilder& result);

}  // namespace unblink
