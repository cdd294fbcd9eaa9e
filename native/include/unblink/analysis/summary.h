#pragma once

#include <cstdint>

#include "unblink/analysis/common_options.h"
#include "unblink/analysis/result.h"

namespace unblink {

enum class EdgeCorrection : std::uint8_t { kTranslation, kIsotropic, kBorder };

struct SummaryOptions : CommonOptions {
  std::string functions = "L,g";  // Any of K, L, g, F, G, J, mark and A.
  std::optional<double> max_r;    // The largest distance to look at, in nm.
  bool whole_field = false;  // With no region given, take the box around the data, not the cells.
  EdgeCorrection correction = EdgeCorrection::kTranslation;  // F, G, J and A always take kBorder.
  std::optional<double> bandwidth;  // Half the width in nm over which g and mark are smoothed.
  // What mark counts as close in time, in seconds, or in frames if there is no frame rate. If
  // empty, 25 frames.
  std::optional<double> time_lag;
  double discount = 0.5;  // A is the mean of this to the power of a point's neighbour count.
  std::optional<double> density_scale;  // Allows for a density that varies over so many nm or more.
  int dimensions = 2;                   // With 3, distances take in z.
  // The lowest and the highest z to study, in nm. If empty, all points are.
  std::optional<std::vector<double>> z_range;
};

// A curve for each function, of the rows as they are: blinking is not removed.
Result Summarize(const Table& table, const SummaryOptions& options = {},
                 const ProgressCallback& progress = {});

}  // namespace unblink
