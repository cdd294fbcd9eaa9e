#include "batch/running/receipts.h"

#include <algorithm>
#include <chrono>
#include <fstream>
#include <variant>

#include <boost/hash2/sha2.hpp>

#include "analysis/loading/load_result.h"
#include "analysis/saving/run_files.h"
#include "base/json.h"
#include "base/read_file.h"
#include "batch/planning/plan.h"
#include "unblink/analysis/catalogue.h"
#include "unblink/base/version.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;
using Sha256 = boost::hash2::sha2_256;

constexpr const char* kReceipt = "batch.json";

// Stored fingerprints are of options as Python's json module spells them. It marks a whole number
// with ".0", unless it is a rate that was pooled.
std::string Spelt(const OptionValue& value, bool is_pooled) {
  const auto number = [&](double one) {
    const std::string text = Text(one);
    return is_pooled || text.find('.') != std::string::npos ? text : text + ".0";
  };
  if (const auto* one = std::get_if<double>(&value)) return number(*one);
  if (const auto* list = std::get_if<std::vector<double>>(&value))
    return Text("[", Joined(*list, ", ", number), "]");
  if (const auto* text = std::get_if<std::string>(&value)) return json::serialize(*text);
  return value == OptionValue(true) ? "true" : "null";
}

std::string WorkOf(const Run& run, std::string_view analysis) {
  std::vector<std::string> members;
  for (const auto& option : run.options) {
    const auto& [key, value] = option;
    const bool is_pooled =
        run.pooled.contains(key) || (!run.pooled.empty() && key == "miss_probability");
    if (key != "threads")
      members.push_back(
          Text("\"", key, "\": ", Spelt(NamesFile(option) ? "a file" : value, is_pooled)));
  }
  return Text("[\"", Version(), "\", \"", analysis, "\", {", Joined(members), "}]");
}

json::object ReceiptIn(const fs::path& folder) {
  constexpr std::uint64_t kLargestBytes = 10'000'000;
  try {
    Runner runner;
    const json::value receipt = ParseJson(ReadFile(folder / kReceipt, kLargestBytes, runner));
    const json::value* files =
        receipt.is_object() ? receipt.get_object().if_contains("files") : nullptr;
    return files != nullptr && files->is_array() ? receipt.get_object() : json::object();
  } catch (const DataError&) {
    return {};
  }
}

std::string StringIn(const json::value& value) {
  return value.is_string() ? std::string(value.get_string()) : "";
}

bool IsReceiptFor(const StoredResult& stored, const json::object& receipt, const fs::path& folder) {
  // A receipt and result.json are written one right after the other, and FAT drives keep times in
  // steps of this length.
  constexpr std::chrono::seconds kLongestDelay(2);
  if (const json::value* digest = receipt.if_contains("findings"))
    return StringIn(*digest) == DigestOf(ResultJson(stored.result));
  // Those of version 0.1.0 do not say. Only the time shows that the result was written over.
  std::error_code ignored;
  return stored.is_of_first_release &&
         fs::last_write_time(folder / "result.json", ignored) <=
             fs::last_write_time(folder / kReceipt, ignored) + kLongestDelay;
}

bool IsWhole(const fs::path& folder, const json::array& listed) {
  Checksums files = RunFiles(folder);
  for (const json::value& file : listed) files.try_emplace(StringIn(file));
  return std::ranges::all_of(files, [&](const auto& file) {
    return IsAsWritten(folder / PathOfText(file.first), file.second);
  });
}

// Version 0.1.0 gave nothing that every region has, and called real single molecules clustered.
bool IsOutOfDate(const StoredResult& stored) {
  return stored.is_of_first_release &&
         std::ranges::count(stored.result.estimates, Group::kRegion, &Estimate::group) > 0;
}

}  // namespace

std::string DigestOf(std::string_view text) {
  Sha256 hash;
  hash.update(text.data(), text.size());
  return to_string(hash.result());
}

std::string FingerprintOf(const Run& run, std::string_view analysis, Runner& runner) {
  Sha256 hash;
  const std::string work = WorkOf(run, analysis);
  hash.update(work.data(), work.size());
  std::string block(std::size_t{1} << 20U, 0);
  for (const fs::path& file : FilesOf(run)) {
    for (std::ifstream stream(file, std::ios::binary); stream; runner.CheckCancel()) {
      stream.read(block.data(), std::ssize(block));
      hash.update(block.data(), static_cast<std::size_t>(stream.gcount()));
    }
  }
  return to_string(hash.result());
}

void SaveWithReceipt(const Result& result, const fs::path& folder, const std::string& fingerprint,
                     const std::string& thumbnail, const ProgressCallback& progress) {
  std::map<std::string, std::string> documents;
  json::array files = {"result.json"};
  for (const NamedTable& table : result.tables) files.emplace_back(FileOf(table));
  for (const Curve& curve : result.curves) files.emplace_back(FileOf(curve));
  if (FindAnalysis(result.analysis).traits.has_report) {
    documents["report.html"] = ReportPage(result);
    files.emplace_back("report.html");
  }
  // A receipt is known by how it begins.
  documents[kReceipt] = Text(
      R"({"fingerprint": ")", fingerprint, R"(", "files": )", json::serialize(files),
      R"(, "findings": ")", DigestOf(ResultJson(result)), R"(", "thumbnail": ")", thumbnail, "\"}");
  WriteResult(result, folder, progress, documents);
}

bool HasReceipt(const fs::path& folder) { return !ReceiptIn(folder).empty(); }

bool TakeFindings(const fs::path& folder, const std::string& fingerprint, Run& run) {
  json::object receipt = ReceiptIn(folder);
  if (receipt.empty() || StringIn(receipt["fingerprint"]) != fingerprint) return false;
  try {
    const StoredResult stored = LoadIndex(folder);
    if (IsOutOfDate(stored) || !IsReceiptFor(stored, receipt, folder) ||
        !IsWhole(folder, receipt["files"].get_array()))
      return false;
    run.findings = LoadSome(folder, {"strength"});
  } catch (const DataError&) {
    return false;
  }
  run.fingerprint = fingerprint;
  run.thumbnail = StringIn(receipt["thumbnail"]);
  // It goes into a page, which must load nothing from elsewhere.
  if (!run.thumbnail.starts_with("data:image/png;base64,")) run.thumbnail.clear();
  return true;
}

InputWatch::InputWatch(const std::vector<Run>& runs) {
  for (const Run& run : runs) {
    for (const fs::path& file : FilesOf(run)) before_[file] = StateOf(file);
  }
}

InputWatch::State InputWatch::StateOf(const fs::path& file) {
  std::error_code ignored;
  return {fs::file_size(file, ignored), fs::last_write_time(file, ignored)};
}

void InputWatch::RequireUnchanged() const {
  for (const auto& [file, state] : before_) {
    if (StateOf(file) != state)
      throw DataError(PathText(file) + " changed while it was in use. Give the same command again");
  }
}

}  // namespace unblink
