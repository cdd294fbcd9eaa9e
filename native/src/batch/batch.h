#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/file_lock.h"
#include "batch/planning/plan.h"
#include "batch/running/pooled_fits.h"

namespace unblink {

// A batch in three steps, for a host that brings its own workers.
class Batch {
 public:
  // Plans it, and writes nothing. Throws an Error if it cannot begin.
  explicit Batch(BatchOptions options);

  // What is wrong with the plan, though the batch can go on.
  const std::vector<std::string>& warnings() const { return warnings_; }

  // From here until Close, no other batch can write to the folder.
  void Work(const Workers& workers, const BatchListener& listener);
  // Compares the conditions, and writes the summary and the report.
  BatchResult SumUp(const ProgressCallback& progress);
  void Close() { lock_.reset(); }

 private:
  void Begin();
  void Analyse(const Workshop& workshop, const BatchListener& listener);
  std::string Verdict() const;

  BatchOptions options_;
  Plan plan_;
  Design design_;
  PooledFits pooled_;
  std::vector<std::string> warnings_;
  std::vector<std::string> notes_;
  std::unique_ptr<FileLock> lock_;
};

// Throws OptionError unless it is empty, "cell" or "part".
EachRoi EachRoiNamed(std::string_view name);

}  // namespace unblink
