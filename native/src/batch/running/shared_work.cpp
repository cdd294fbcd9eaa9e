#include "batch/running/shared_work.h"

#include <algorithm>
#include <array>
#include <utility>

#include "analysis/catalogue/catalogue.h"
#include "batch/planning/own_files.h"
#include "batch/running/receipts.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;
using Members = std::vector<Run*>;

constexpr std::array kPooledRates = {"bleach_rate", "dark_rates", "return_rates",
                                     "miss_probability"};
constexpr std::array kSharedByPool = {"frame_rate", "dark_states", "miss_probability"};

template <class Keys>
OptionValues Only(const Keys& keys, const OptionValues& options) {
  OptionValues some;
  for (const auto* key : keys) {
    if (options.contains(key)) some[key] = options.at(key);
  }
  return some;
}

// The waiting runs, sorted by what key_of(run) gives.
template <class KeyOf>
std::vector<Members> Sorted(std::vector<Run>& runs, const KeyOf& key_of) {
  std::vector<OptionValues> keys;
  std::vector<Members> sets;
  for (Run& run : runs) {
    if (!run.IsWaiting()) continue;
    const std::size_t place = PlaceIn(keys, key_of(run));
    sets.resize(keys.size());
    sets[place].push_back(&run);
  }
  return sets;
}

Result FitRates(const std::vector<Run>& runs, const Workshop& workshop) {
  // A sparse table's own fit may overlook a slow dark state, and so cut its longest gaps. The
  // second round links under the pooled rates, and finds them.
  constexpr int kRounds = 2;
  Result pooled;
  for (int round = 0; round < kRounds; ++round) {
    std::vector<std::string> tasks;
    for (Run run : runs) {
      for (const auto& [key, value] : pooled.options) run.options[key] = value;
      tasks.push_back(TextOf({Task::Kind::kGatherTraces, "kinetics", std::move(run)}));
    }
    std::vector<Answer> answers(tasks.size());
    workshop.workers("Pooling the kinetics", tasks,
                     [&](std::size_t task, const Answer& answer) { answers[task] = answer; });
    std::vector<TraceEvidence> traces;
    for (const Answer& answer : answers) {
      if (!answer.is_error) traces.push_back(TracesIn(answer.text));
    }
    if (traces.empty())
      throw DataError("no table could be pooled. The first says: " + answers.front().text);
    pooled = PoolKinetics(traces, Only(kSharedByPool, runs.front().options));
  }
  return pooled;
}

OptionValues PooledRates(const Members& members, const fs::path& folder, const Workshop& workshop) {
  std::vector<Run> runs;
  for (const Run* member : members) {
    runs.push_back({member->table, OptionsFor("kinetics", member->options)});
    runs.back().options.erase("quick");
  }
  const InputWatch watch(runs);
  const std::string fingerprint = DigestOf(Joined(
      runs, "", [&](const Run& run) { return FingerprintOf(run, "pool", workshop.runner); }));
  if (Run earlier; TakeFindings(folder, fingerprint, earlier))
    return Only(kPooledRates, earlier.findings.options);
  const Result pooled = FitRates(runs, workshop);
  watch.RequireUnchanged();
  SaveWithReceipt(pooled, folder, fingerprint, "", {});
  return Only(kPooledRates, pooled.options);
}

void FixRates(const OptionValues& rates, Run& run) {
  for (const auto& [key, value] : rates) {
    if (!run.options.contains(key) || run.options.at(key) == OptionValue("auto"))
      run.pooled.insert(key);
    run.options[key] = value;
  }
}

// A control is read as the sample is, but whole. Empty if there is none to learn from.
OptionValues CalibrationFor(const Run& run) {
  const auto control = run.options.find("control");
  if (control == run.options.end() ||
      Lowercase(std::get<std::string>(control->second)).ends_with(".json"))
    return {};
  OptionValues options = OptionsFor("calibrate", run.options);
  for (const char* key : {"roi", "roi_pixel_size", "window", "background_roi", "background_window",
                          "first_frame", "last_frame", "threads"})
    options.erase(key);
  options.insert(*control);
  return options;
}

}  // namespace

void Complete(std::vector<Task>& tasks, std::string_view stage, const Workshop& workshop,
              const std::function<void(std::size_t)>& on_end) {
  std::vector<std::size_t> waiting;
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    auto& [kind, analysis, run, folder, outdates, members] = tasks[i];
    workshop.runner.CheckCancel();
    if (HasReceipt(folder) &&
        TakeFindings(folder,
                     kind == Task::Kind::kAnalyse ? FingerprintOf(run, analysis, workshop.runner)
                                                  : run.fingerprint,
                     run)) {
      run.status = Run::Status::kSkipped;
      if (on_end) on_end(i);
      continue;
    }
    waiting.push_back(i);
    texts.push_back(TextOf(tasks[i]));
  }
  workshop.workers(stage, texts, [&](std::size_t place, const Answer& answer) {
    Task& task = tasks[waiting.at(place)];
    if (answer.is_error) {
      task.run.Fail(answer.text);
    } else if (TakeFindings(task.folder, answer.text, task.run)) {
      task.run.status = Run::Status::kDone;
    } else {
      task.run.Fail(Text("the worker's results are not in ", PathText(workshop.out),
                         ". Either something else has written over them, or the worker does not "
                         "see the same folders"));
    }
    if (on_end) on_end(waiting[place]);
  });
}

OptionValues OptionsFor(std::string_view analysis, OptionValues options) {
  std::erase_if(options, [&](const auto& option) {
    return std::ranges::count(FindAnalysis(analysis).options, option.first, &OptionSpec::key) == 0;
  });
  return options;
}

void RequirePoolable(const Analysis& analysis, const std::vector<Run>& runs) {
  if (!analysis.traits.fits_blinking) {
    throw OptionError(Text("pool_kinetics is for analyses that fit the blinking, and ",
                           analysis.name, " does not"));
  }
  if (analysis.traits.subject == Group::kColocalization) {
    throw OptionError(
        "pool_kinetics is for one label, and there are two. Give a control and a partner_control");
  }
  for (const Run& run : runs) {
    if (!Only(std::span(kPooledRates).first(3), run.options).empty())
      throw OptionError("give pool_kinetics or the rates, not both");
    if (run.options.contains("control"))
      throw OptionError("give pool_kinetics or a control, not both");
  }
}

std::vector<std::string> PoolRates(std::vector<Run>& runs, const Workshop& workshop) {
  const std::vector<Members> pools = Sorted(runs, [](const Run& run) {
    OptionValues key = Only(kSharedByPool, run.options);
    key.merge(Only(std::array{"channel", "filter"}, run.options));
    return AllOptions("kinetics", key);
  });
  std::vector<std::string> notes;
  for (int number = 0; const Members& members : pools) {
    const std::string folder = Text(kPooledKineticsFolder, "/", ++number);
    try {
      const OptionValues rates = PooledRates(members, workshop.out / folder, workshop);
      for (Run* run : members) FixRates(rates, *run);
      notes.push_back(
          Text("The blinking rates of ",
               pools.size() == 1 ? "the usable tables" : Joined(members, ", ", &Run::name),
               " were pooled. They are in ", folder, "."));
    } catch (const Cancelled&) {
      throw;
    } catch (const Error& error) {
      for (Run* run : members) run->Fail(error.what());
    }
  }
  return notes;
}

std::vector<std::string> ShareControls(std::vector<Run>& runs, const Workshop& workshop) {
  std::vector<Members> sets = Sorted(runs, CalibrationFor);
  std::erase_if(sets, [](const Members& members) {
    return members.size() < 2 || CalibrationFor(*members.front()).empty();
  });
  std::vector<Task> tasks;
  for (const Members& members : sets) {
    OptionValues options = CalibrationFor(*members.front());
    const fs::path table = PathOfText(std::get<std::string>(options.extract("control").mapped()));
    tasks.push_back({Task::Kind::kAnalyse,
                     "calibrate",
                     {table, std::move(options)},
                     workshop.out / kControlFolder / Text(tasks.size() + 1)});
  }
  Complete(tasks, "Learning from the control", workshop);
  std::vector<std::string> notes;
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    if (!tasks[i].run.IsFinished()) continue;
    for (Run* run : sets[i]) run->label_file = tasks[i].folder / "label.json";
    notes.push_back(Text("The label was learnt once from ", PathText(tasks[i].run.table.filename()),
                         ", and is in ", kControlFolder, "/", i + 1, "."));
  }
  return notes;
}

}  // namespace unblink
