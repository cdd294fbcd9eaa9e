#include "batch/running/tasks.h"

#include <algorithm>
#include <utility>
#include <variant>

#include "analysis/catalogue/catalogue.h"
#include "analysis/clustering/pooled_clusters.h"
#include "analysis/loading/load_result.h"
#include "base/json.h"
#include "batch/running/receipts.h"
#include "unblink/base/version.h"
#include "views/rendering.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

// A file's name need not be UTF-8, as JSON must be. So each byte is sent as a number.
json::value JsonOf(const fs::path& path) {
  const std::u8string bytes = path.u8string();
  json::array numbers;
  for (const char8_t byte : bytes) numbers.emplace_back(static_cast<int>(byte));
  return numbers;
}

fs::path PathIn(const json::value& value) {
  std::u8string bytes;
  for (const json::value& byte : value.as_array()) bytes += static_cast<char8_t>(byte.as_int64());
  return bytes;
}

std::vector<double> NumbersIn(const json::value& value) {
  std::vector<double> numbers;
  for (const json::value& number : value.as_array()) numbers.push_back(number.to_number<double>());
  return numbers;
}

json::value JsonOf(const OptionValue& option) {
  const auto convert = []<class Value>(const Value& value) -> json::value {
    if constexpr (std::is_same_v<Value, std::monostate>) {
      return nullptr;
    } else if constexpr (std::is_same_v<Value, std::vector<double>>) {
      return json::array(value.begin(), value.end());
    } else {
      return json::value(value);
    }
  };
  return std::visit(convert, option);
}

OptionValue OptionIn(const json::value& value) {
  if (value.is_bool()) return value.get_bool();
  if (value.is_number()) return value.to_number<double>();
  if (value.is_string()) return std::string(value.get_string());
  return value.is_array() ? NumbersIn(value) : OptionValue();
}

Task TaskIn(std::string_view text) {
  const json::value sent = ParseJson(text);
  if (const std::string_view version = sent.at("version").as_string(); version != Version())
    throw Error(Text("a worker has Unblink ", Version(), ", and not ", version));
  Task task{static_cast<Task::Kind>(sent.at("kind").as_int64()),
            std::string(sent.at("analysis").as_string())};
  task.folder = PathIn(sent.at("folder"));
  for (const json::value& file : sent.at("outdates").as_array())
    task.outdates.push_back(PathIn(file));
  for (const json::value& member : sent.at("members").as_array())
    task.members.push_back({PathIn(member.at(0)), member.at(1).to_number<std::size_t>()});
  Run& run = task.run;
  run.table = PathIn(sent.at("table"));
  run.label_file = PathIn(sent.at("label_file"));
  run.is_one_region = sent.at("is_one_region").as_bool();
  run.fingerprint = sent.at("fingerprint").as_string();
  for (const auto& [key, value] : sent.at("options").as_object())
    run.options[key] = OptionIn(value);
  for (const json::value& key : sent.at("pooled").as_array()) run.pooled.emplace(key.as_string());
  return task;
}

// Empty if the result has nothing to draw.
std::string ThumbnailOf(const Result& result, const Table& input) {
  constexpr int kSide = 144;  // In pixels.
  if (FindAnalysis(result.analysis).traits.subject == Group::kTable) return "";
  const Scene scene = SceneOf(result, &input);
  if (scene.empty()) return "";
  const auto [left, top, right, bottom] = scene.extent;
  const double half = std::max(right - left, bottom - top) / 2;
  const Point middle = {(left + right) / 2, (top + bottom) / 2};
  const Rectangle view = {middle.x - half, middle.y - half, middle.x + half, middle.y + half};
  const bool of_molecules = scene.molecules.size() > 0;
  return DataUri("image/png",
                 PngOf(Render(scene, {of_molecules, Colouring::kDensity, view, kSide}).raster));
}

// The fingerprint is taken here, since a task may have waited for hours.
std::string Analyse(const Task& task, const TableReader& read, const ProgressCallback& progress) {
  const Run& run = task.run;
  const InputWatch watch({run});
  Runner runner(progress);
  const std::string fingerprint = FingerprintOf(run, task.analysis, runner);
  const Table table = read(run.table, progress);
  OptionValues options = run.options;
  if (!run.label_file.empty()) options["control"] = PathText(run.label_file);
  Result result = Invoke(task.analysis, &table, options, {progress, run.pooled, run.is_one_region});
  if (!run.label_file.empty()) result.options["control"] = run.options.at("control");
  watch.RequireUnchanged();
  SaveWithReceipt(result, task.folder, fingerprint, ThumbnailOf(result, table), progress);
  for (const fs::path& file : task.outdates) {
    std::error_code ignored;
    fs::remove(file, ignored);
  }
  return fingerprint;
}

std::string PoolClusters(const Task& task, const ProgressCallback& progress) {
  std::vector<PooledRegion> regions;
  regions.reserve(task.members.size());
  for (const auto& [folder, cell] : task.members)
    regions.push_back(RegionToPool(LoadSome(folder, TablesToPool()), cell));
  SaveWithReceipt(FitPooledClusters(regions, task.run.options, progress), task.folder,
                  task.run.fingerprint, "", progress);
  return task.run.fingerprint;
}

}  // namespace

std::string TextOf(const Task& task) {
  const Run& run = task.run;
  json::object options;
  for (const auto& [key, value] : run.options) options[key] = JsonOf(value);
  json::array outdates;
  for (const fs::path& file : task.outdates) outdates.push_back(JsonOf(file));
  json::array members;
  for (const auto& [folder, cell] : task.members)
    members.push_back(json::array{JsonOf(folder), cell});
  return json::serialize(
      json::object{{"version", Version()},
                   {"kind", static_cast<int>(task.kind)},
                   {"analysis", task.analysis},
                   {"folder", JsonOf(task.folder)},
                   {"outdates", outdates},
                   {"members", members},
                   {"table", JsonOf(run.table)},
                   {"label_file", JsonOf(run.label_file)},
                   {"is_one_region", run.is_one_region},
                   {"fingerprint", run.fingerprint},
                   {"options", options},
                   {"pooled", json::array(run.pooled.begin(), run.pooled.end())}});
}

std::string Perform(std::string_view text, int threads, const TableReader& read,
                    const ProgressCallback& progress) {
  Task task = TaskIn(text);
  if (std::ranges::count(FindAnalysis(task.analysis).options, "threads", &OptionSpec::key) > 0)
    task.run.options.try_emplace("threads", static_cast<double>(threads));
  const auto given = task.run.options.find("threads");
  const double* own =
      given == task.run.options.end() ? nullptr : std::get_if<double>(&given->second);
  const ThreadLimit limit(static_cast<std::size_t>(own == nullptr ? threads : *own));
  if (task.kind == Task::Kind::kAnalyse) return Analyse(task, read, progress);
  if (task.kind == Task::Kind::kPoolClusters) return PoolClusters(task, progress);
  json::array traces;
  for (const auto& numbers :
       GatherTraces(read(task.run.table, progress), task.run.options, progress))
    traces.push_back(json::array(numbers.begin(), numbers.end()));
  return json::serialize(traces);
}

TraceEvidence TracesIn(std::string_view answer) {
  const json::value sent = ParseJson(answer);
  TraceEvidence traces;
  for (const json::value& numbers : sent.as_array()) traces.push_back(NumbersIn(numbers));
  return traces;
}

}  // namespace unblink
