#pragma once

#include <filesystem>

#include "base/runner.h"
#include "unblink/table/table.h"

namespace unblink {

// Reads a further table with a run's threads, and leaves the name of its stage as it is.
inline Table ReadWithinRun(const std::filesystem::path& path, Runner& runner) {
  const ThreadLimit limit(runner.threads());
  return ReadTable(path, [&](auto&&...) {
    runner.CheckCancel();
    return true;
  });
}

}  // namespace unblink
