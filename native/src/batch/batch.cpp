#include "batch/batch.h"

#include <algorithm>
#include <utility>

#include "analysis/saving/run_files.h"
#include "base/staged_files.h"
#include "batch/planning/own_files.h"
#include "batch/report/answer.h"
#include "batch/report/batch_figure.h"
#include "batch/report/batch_page.h"
#include "batch/report/batch_tables.h"
#include "batch/running/thread_workers.h"
#include "table/text/write_table.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

BatchOptions Checked(BatchOptions options) {
  constexpr int kMostWorkers = 1024;
  std::ranges::replace(options.analysis, '_', '-');
  if (TryFindNamed(Catalogue(), options.analysis) == nullptr) {
    throw OptionError(Text("there is no analysis ", Quoted(options.analysis),
                           ". There are: ", Joined(Catalogue(), ", ", &Analysis::name)));
  }
  if (options.workers && (*options.workers < 1 || *options.workers > kMostWorkers)) {
    throw OptionError(
        Text("workers is ", *options.workers, "; it must be from 1 to ", kMostWorkers));
  }
  if (options.out.empty()) throw OptionError("out must name a folder for the results");
  options.out = fs::absolute(options.out);
  return options;
}

bool HoldsResult(const fs::path& folder) { return RunFiles(folder).contains("result.json"); }

std::vector<std::string> WarningsOf(const Design& design, const std::vector<Run>& runs) {
  constexpr std::size_t kMostListed = 5;
  std::vector<std::string> reasons;
  for (const Run& run : runs) {
    if (!run.IsWaiting()) PlaceIn(reasons, run.message);
  }
  std::vector<std::string> warnings = FlawsOf(design, runs);
  if (!reasons.empty()) {
    warnings.insert(warnings.begin(), Text("Some runs cannot be made. ",
                                           Abridged(reasons, kMostListed, std::identity()), "."));
  }
  return warnings;
}

void WriteSummary(const BatchResult& result, const std::map<fs::path, std::string>& documents,
                  const fs::path& out, Runner& runner) {
  StagedFiles files({});
  for (const NamedTable& table : result.tables) {
    const std::string name = table.name + ".csv";
    const bool is_on_top = std::ranges::count(kOwnNames, name) > 0;
    files.Add((is_on_top ? out : out / kComparisonFolder) / name,
              [&](std::ostream& stream) { WriteCsv(table.table, stream, runner); });
  }
  for (const auto& document : documents)
    files.Add(out / document.first, [&](std::ostream& stream) { stream << document.second; });
  for (const fs::path& file : EarlierSummary(out)) {
    if (!files.Has(file)) files.Remove(file);
  }
  runner.BeginStage("Moving the files into place");
  files.Commit();
}

}  // namespace

EachRoi EachRoiNamed(std::string_view name) {
  if (name.empty()) return EachRoi::kJoined;
  if (name == "cell" || name == "part") return name == "cell" ? EachRoi::kCell : EachRoi::kPart;
  throw OptionError(Text("each_roi is ", Quoted(name), "; it must be cell or part"));
}

Batch::Batch(BatchOptions options)
    : options_(Checked(std::move(options))),
      plan_(PlanRuns(options_)),
      design_(DesignOf(plan_.runs, options_.comparisons)),
      warnings_(WarningsOf(design_, plan_.runs)) {
  const Analysis& analysis = FindAnalysis(options_.analysis);
  if (options_.pool_kinetics) RequirePoolable(analysis, plan_.runs);
  if (options_.primary.empty()) return;
  if (design_.comparisons.empty())
    throw OptionError("primary needs a sheet with at least two conditions");
  RequireComparable(options_.primary, analysis);
}

// Two batches would replace each other's runs, and sum up a mixture.
void Batch::Begin() {
  std::error_code failure;
  fs::create_directories(options_.out, failure);
  if (failure) throw DataError(Text(PathText(options_.out), ": ", failure.message()));
  lock_ = std::make_unique<FileLock>(options_.out / ".unblink-batch.lock");
  if (!lock_->TryTake()) {
    throw DataError(Text("another batch is writing to ", PathText(options_.out),
                         ". Wait for it to end, or choose another folder"));
  }
  StagedFiles files({});
  for (const auto& region : plan_.regions)
    files.Add(region.first, [&](std::ostream& stream) { stream << region.second; });
  files.Commit();
}

void Batch::Analyse(const Workshop& workshop, const BatchListener& listener) {
  const auto tell = [&](const Run& run) {
    if (listener.on_run) listener.on_run(OverviewOf({run}, options_.primary));
  };
  // If the batch is stopped, these must not stay beside runs that they no longer describe.
  const std::vector<fs::path> summary = EarlierSummary(options_.out);
  std::vector<Task> tasks;
  std::vector<Run*> owners;
  for (Run& run : plan_.runs) {
    if (!run.IsWaiting()) {
      tell(run);
      continue;
    }
    const fs::path folder = options_.out / PathOfText(run.name);
    tasks.push_back({Task::Kind::kAnalyse, options_.analysis, run, folder});
    if (HoldsResult(folder)) tasks.back().outdates = summary;
    owners.push_back(&run);
  }
  Complete(tasks, "Analysing", workshop, [&](std::size_t task) {
    *owners[task] = std::move(tasks[task].run);
    tell(*owners[task]);
  });
}

void Batch::Work(const Workers& workers, const BatchListener& listener) {
  Begin();
  Runner runner(listener.progress);
  const Workshop workshop{options_.out, workers, runner};
  notes_ = options_.pool_kinetics ? PoolRates(plan_.runs, workshop)
                                  : ShareControls(plan_.runs, workshop);
  Analyse(workshop, listener);
  pooled_ = FitPooled(design_, plan_.runs, workshop);
  for (Run& run : plan_.runs) {
    if (run.IsFinished() || !HoldsResult(options_.out / PathOfText(run.name))) continue;
    run.message.erase(run.message.find_last_not_of('.') + 1);
    run.message += ". Its folder still holds an earlier result";
  }
}

std::string Batch::Verdict() const {
  using enum Run::Status;
  std::vector<std::string> counts;
  for (const auto& [word, status] : std::to_array<Named<Run::Status>>(
           {{"done", kDone}, {"already done", kSkipped}, {"failed", kFailed}})) {
    if (const auto count = std::ranges::count(plan_.runs, status, &Run::status); count > 0)
      counts.push_back(Text(count, " ", word));
  }
  std::vector sentences = {Text("Runs of ", options_.analysis, ": ", Joined(counts), ".")};
  sentences.insert(sentences.end(), notes_.begin(), notes_.end());
  const auto warned = std::ranges::count_if(
      plan_.runs, [](const Run& run) { return !run.findings.warnings.empty(); });
  if (warned > 0) sentences.push_back(Text("Warnings for ", warned, " of them are in runs.csv."));
  return Joined(sentences, " ");
}

BatchResult Batch::SumUp(const ProgressCallback& progress) {
  Runner runner(progress);
  runner.BeginStage("Comparing the conditions");
  const Evaluation evaluation = Evaluate(design_, plan_.runs, pooled_, options_.primary, runner);
  BatchResult result{AnswerOf(evaluation), Verdict() + NotCompared(evaluation),
                     CautionsOf(evaluation), TablesOf(evaluation)};
  for (const Run& run : plan_.runs) {
    if (!run.IsFinished()) result.failures.emplace_back(run.name, run.message);
  }
  std::map<fs::path, std::string> documents;
  const std::optional<Canvas> figure = FigureOf(evaluation);
  if (figure) {
    documents[fs::path(kComparisonFolder) / "figure.pdf"] = PdfOf(*figure);
    documents[fs::path(kComparisonFolder) / "figure.svg"] = SvgOf(*figure);
  }
  documents["report.html"] = BatchPage(FindAnalysis(options_.analysis), evaluation, result, figure);
  WriteSummary(result, documents, options_.out, runner);
  return result;
}

BatchResult RunBatch(const BatchOptions& options, const BatchListener& listener) {
  Batch batch(options);
  if (listener.on_warning) std::ranges::for_each(batch.warnings(), listener.on_warning);
  batch.Work(ThreadWorkers(options.workers, listener.progress), listener);
  return batch.SumUp(listener.progress);
}

}  // namespace unblink
