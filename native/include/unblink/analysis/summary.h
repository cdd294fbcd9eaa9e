#pragma once

#include <cstdint>

#include "unblink/analysis/common_options.h"
#include "unblink/analysis/result.h"

namespace unblink {

enum class EdgeCorrection : std::uint8_t { kTranslation, kIsotropic, kBorder };

struct SummaryOptions : CommonOptions {
  std::string functions = "L,g";  // Any of K, L, g, F, G, J, mark and A.
  std::optional<double> max_r;
  bool whole_field = false;
  EdgeCorrection correction = EdgeCorrection::kTranslation;
  std::optional<double> bandwidth;
  std::optional<double> time_lag;
  double discount = 0.5;
  std::optional<double> density_scale;
};

// A curve for each function, of the rows as they are: blinking is not removed.
Result Summarize(const Table& table, const SummaryOptions& options = {},
                 const ProgressCallback& progress = {});

}  // namespace unblink
