#include "batch/running/pooled_fits.h"

#include <algorithm>
#include <set>
#include <utility>

#include "analysis/clustering/pooled_clusters.h"
#include "batch/planning/own_files.h"
#include "batch/planning/plan.h"
#include "batch/running/receipts.h"

namespace unblink {
namespace {

// A judgement. Cells with so many molecules between them each have plenty for a fit.
constexpr double kMostPooledMolecules = 300'000;

class Pools {
 public:
  Pools(const std::vector<Run>& runs, const Workshop& workshop)
      : runs_(runs), workshop_(workshop) {}

  // `fit` will get the findings, if the samples have several regions to pool.
  void Add(const std::string& name, const std::vector<Design::Sample>& samples, Run& fit) {
    Task task{Task::Kind::kPoolClusters, "clusters"};
    double molecules = 0;
    for (const Design::Sample& sample : samples) {
      for (const std::size_t index : sample.runs) {
        const Run& run = runs_[index];
        if (!CanBePooled(run.findings)) continue;
        if (task.members.empty()) task.run.options = OptionsFor("clusters", run.options);
        task.members.push_back({workshop_.out / PathOfText(run.name), sample.cell});
        task.run.fingerprint += Text(run.fingerprint, &sample - samples.data(), " ");
        molecules += UsableValue(run.findings, "points").value_or(0);
      }
    }
    if (task.members.size() < 2 || molecules > kMostPooledMolecules) return;
    for (const char* key : {"roi", "roi_pixel_size", "window"}) task.run.options.erase(key);
    task.run.fingerprint = DigestOf(task.run.fingerprint);
    task.run.name = FolderName(name, names_);
    task.folder = workshop_.out / kPooledClustersFolder / PathOfText(task.run.name);
    tasks_.push_back(std::move(task));
    fits_.push_back(&fit);
  }

  void Fit() {
    Complete(tasks_, "Fitting clusters to whole cells and conditions", workshop_,
             [&](std::size_t task) { *fits_[task] = tasks_[task].run; });
  }

 private:
  const std::vector<Run>& runs_;
  const Workshop& workshop_;
  std::set<std::string> names_;
  std::vector<Task> tasks_;
  std::vector<Run*> fits_;
};

}  // namespace

PooledFits FitPooled(const Design& design, const std::vector<Run>& runs, const Workshop& workshop) {
  PooledFits fits{std::vector<Run>(design.samples.size()), std::vector<Run>(design.groups.size())};
  Pools pools(runs, workshop);
  for (std::size_t group = 0; group < design.groups.size(); ++group) {
    std::vector<Design::Sample> samples = design.samples;
    std::erase_if(samples, [&](const Design::Sample& sample) { return sample.group != group; });
    pools.Add(design.NameOfGroup(group), samples, fits.of_groups[group]);
  }
  const auto lacks_fit = [&](std::size_t run) {
    return !UsableValue(runs[run].findings, "cluster_size") ||
           !UsableValue(runs[run].findings, "clustered_fraction");
  };
  for (std::size_t i = 0; const Design::Sample& sample : design.samples) {
    Run& fit = fits.of_samples[i++];
    if (std::ranges::none_of(sample.runs, lacks_fit)) continue;
    pools.Add(Text(design.NameOfGroup(sample.group), ", cell ", runs[sample.runs.front()].cell),
              {sample}, fit);
  }
  pools.Fit();
  return fits;
}

}  // namespace unblink
