// What a worker does. Tasks and answers are text, so that they can go to any machine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "batch/run.h"
#include "batch/running/pooled_kinetics.h"

namespace unblink {

struct Task {
  enum class Kind : std::uint8_t {
    kAnalyse,       // It saves the run's result, and answers with its fingerprint.
    kGatherTraces,  // It answers with the run's traces.
    kPoolClusters,  // It saves one fit to the members, under the run's fingerprint.
  };
  struct Member {
    std::filesystem::path folder;  // Of a finished run.
    std::size_t cell = 0;
  };

  Kind kind = Kind::kAnalyse;
  std::string analysis;
  Run run;
  std::filesystem::path folder;
  std::vector<std::filesystem::path> outdates;  // Files to remove once the result is saved.
  std::vector<Member> members;
};

std::string TextOf(const Task& task);

using TableReader = std::function<Table(const std::filesystem::path&, const ProgressCallback&)>;

// `text` is of a task. Returns the answer, or throws what went wrong.
std::string Perform(std::string_view text, int threads, const TableReader& read,
                    const ProgressCallback& progress);

TraceEvidence TracesIn(std::string_view answer);

struct Answer {
  std::string text;
  bool is_error = false;
};

// Where tasks run. It hands each answer over as it comes, with its task's place in the list, on the
// calling thread. Throws Cancelled once the user asks to stop.
using Workers = std::function<void(std::string_view stage, const std::vector<std::string>& tasks,
                                   const std::function<void(std::size_t, const Answer&)>& take)>;

}  // namespace unblink
