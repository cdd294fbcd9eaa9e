// The receipt in a run's folder, by which a later batch knows the work as done.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/runner.h"
#include "batch/run.h"

namespace unblink {

// SHA-256, in hex digits.
std::string DigestOf(std::string_view text);

// Of all that the result depends on. Where the files lie is not part of it.
std::string FingerprintOf(const Run& run, std::string_view analysis, Runner& runner);

// Writes the result with its report, if it has one, and its receipt.
void SaveWithReceipt(const Result& result, const std::filesystem::path& folder,
                     const std::string& fingerprint, const std::string& thumbnail,
                     const ProgressCallback& progress);

bool HasReceipt(const std::filesystem::path& folder);

// Takes the findings from the folder, if they are of just this work and all its files are as
// written. Returns whether it did.
bool TakeFindings(const std::filesystem::path& folder, const std::string& fingerprint, Run& run);

// Notices a file that changes while it is in use. A fingerprint may then not be of what was read.
class InputWatch {
 public:
  explicit InputWatch(const std::vector<Run>& runs);

  // Throws a DataError that names the file.
  void RequireUnchanged() const;

 private:
  using State = std::pair<std::uintmax_t, std::filesystem::file_time_type>;
  static State StateOf(const std::filesystem::path& file);

  std::map<std::filesystem::path, State> before_;
};

}  // namespace unblink
