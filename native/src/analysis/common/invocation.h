#pragma once

#include <set>
#include <string>

#include "unblink/analysis/meanings.h"
#include "unblink/base/progress.h"

namespace unblink {

struct Result;
class Table;

// What a caller adds to an analysis beside its options.
struct Invocation {
  ProgressCallback progress;
  std::set<std::string> pooled_options;  // Those whose values a batch fitted to several tables.
  // A batch that runs each region on its own would otherwise save the whole table for each.
  bool only_analysed_rows = false;
  const Result* earlier = nullptr;  // One of the same rows, whose linking may be taken over.
  bool was_undrifted = false;       // An earlier run has moved the rows.
  const Table* partner = nullptr;   // The second colour, if the caller holds it in memory.

  // Of an option that has a value.
  Origin OriginOf(const std::string& key) const {
    return pooled_options.contains(key) ? Origin::kPooled : Origin::kGiven;
  }
};

}  // namespace unblink
