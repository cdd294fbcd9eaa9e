// What the parts of a result are, so that no program has to tell them by their names.
#pragma once

#include <cstdint>

namespace unblink {

// What an estimate or a curve is about.
enum class Group : std::uint8_t {
  kTable,           // Its rows and ranges.
  kMolecules,       // How many there are, and how much is background.
  kBlinking,        // The label, and the localization error.
  kRegion,          // In which clustering is studied.
  kRandomness,      // Whether the molecules lie at random.
  kClusters,        // How they lie.
  kGoodnessOfFit,   // Whether the cluster model holds.
  kClusterList,     // The clusters one by one. Its curves are histograms.
  kColumns,         // Whether the molecules stand in columns.
  kOrientation,     // Which way they point, and whether neighbours align.
  kColocalization,  // Whether two colours go together.
};

// The values that an estimate can take, and so how to average and compare it.
enum class Scale : std::uint8_t {
  kPositive,  // It varies by factors.
  kShare,     // From 0 to 1.
  kSigned,
};

// Where an estimate's value comes from.
enum class Origin : std::uint8_t {
  kFitted,     // To this table.
  kMeasured,   // Counted or computed from this table, with no fit.
  kChosen,     // Among models, as the number of dark states is.
  kGiven,      // As an option, or it follows from those.
  kPooled,     // Fitted to several tables together, or it follows from such values.
  kSimulated,  // The truth of a simulation.
};

enum class TableRole : std::uint8_t {
  kDetails,        // Further numbers behind the estimates.
  kLocalizations,  // The input's rows, with each one's molecule if they were linked.
  kMolecules,
  kRegion,      // The corners of its outlines.
  kMembership,  // Each molecule's cluster.
  kClusters,
  kModels,     // A comparison of cluster models.
  kShortcuts,  // The estimates of other papers, and what they imply.
  kProduct,    // The localizations that a simulation or a conversion makes.
  kTruth,      // Positions that a simulation knows.
  kDensity,    // The density of the points on a grid, relative to their mean.
  kCells,      // A row for each cell that is outlined apart.
};

// How much a diagnostic matters, from least to most.
enum class Weight : std::uint8_t {
  kNote,      // It tells what was done.
  kDoubt,     // The estimates that it names may be off by more than their intervals.
  kNoAnswer,  // The estimates that it names must not be used.
};

}  // namespace unblink
