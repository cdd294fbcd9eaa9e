#include "analysis/cluster_estimates.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <utility>

#include "base/text.h"

namespace unblink {
namespace {

using Quantity = std::function<double(const PointModel&)>;
constexpr std::size_t kFewestRefits = 19;

class EstimateWriter {
 public:
  EstimateWriter(const std::optional<PointModel>& model, std::span<const PointModel> refits,
                 Result& result)
      : model_(model), refits_(refits), result_(result) {}

  // With no `quantity`, the value is not known. `factor` scales it, and adds its own doubt.
  void Add(const char* name, const char* label, const char* unit, const Quantity& quantity,
           const Interval& factor = Exactly(1)) {
    std::optional<Interval> interval = Measure(name, quantity);
    if (interval && interval->low < interval->high) {
      const auto reach = [&](double ratio) {
        return std::exp(std::hypot(std::log(ratio), kZ95 * LogError(factor)));
      };
      interval->low = interval->value / reach(interval->value / interval->low);
      interval->high = interval->value * reach(interval->high / interval->value);
    }
    if (interval) interval = *interval * factor.value;
    result_.estimates.push_back(MakeEstimate(name, label, interval, unit));
  }

  void AddShare(const char* name, const char* label, const Quantity& quantity) {
    result_.estimates.push_back(MakeEstimate(name, label, Measure(name, quantity)));
  }

  void AddBootstrapTable() {
    if (names_.empty()) return;
    result_.tables.push_back(
        {"bootstrap",
         Table({{"estimate", names_}, {"relative_bias", biases_}, {"relative_error", errors_}})});
  }

 private:
  // The percentile interval, which keeps within what a parameter can be.
  std::optional<Interval> Measure(const char* name, const Quantity& quantity) {
    if (!model_ || !quantity) return std::nullopt;
    const double value = quantity(*model_);
    if (refits_.size() < kFewestRefits) return Exactly(value);
    std::vector<double> values(refits_.size());
    std::ranges::transform(refits_, values.begin(), quantity);
    std::ranges::sort(values);
    if (values.front() == values.back()) return Exactly(value);
    const Eigen::ArrayXd errors =
        Eigen::Map<Eigen::ArrayXd>(values.data(), std::ssize(values)) / value - 1;
    names_.emplace_back(name);
    biases_.push_back(ForTable(errors.mean()));
    errors_.push_back(ForTable(std::sqrt(errors.square().mean())));
    const std::size_t outside = std::max<std::size_t>((values.size() + 1) / 40, 1) - 1;
    return Interval{value, std::min(values[outside], value),
                    std::max(values[values.size() - 1 - outside], value)};
  }

  std::optional<PointModel> model_;
  std::span<const PointModel> refits_;
  Result& result_;
  Column::Texts names_;
  Column::Numbers biases_;
  Column::Numbers errors_;
};

double SizeOf(const PointModel& model) { return model.shape.size; }

// With no clusters, the model's one level is that of the appearances.
void AddParameters(EstimateWriter& writer, const ModelFamily& family, bool clustered,
                   bool with_noise, const Interval& listed) {
  const Arrangement::Traits& traits = family.traits();
  const auto of_clusters = [&](const Quantity& quantity) { return clustered ? quantity : nullptr; };
  const auto of_share = [&](const Quantity& quantity) {
    return !clustered || GivesShare(family) ? quantity : nullptr;
  };
  writer.Add("cluster_size", traits.size_label, "nm", of_clusters(SizeOf));
  if (traits.has_clusters) {
    writer.Add("molecules_per_cluster", "Molecules per cluster", "",
               of_clusters(&PointModel::molecules_per_cluster),
               LogInterval(1 / listed.value, LogError(listed)));
    writer.Add("cluster_density", "Cluster density", "1/nm^2",
               of_clusters(&PointModel::cluster_density));
  }
  for (std::size_t i = 0; i < traits.own.size(); ++i) {
    writer.Add(traits.own[i].name, traits.own[i].label, traits.own[i].is_length ? "nm" : "",
               of_clusters([i](const PointModel& m) { return m.own[i]; }));
  }
  if (!family.has_appearances) {
    writer.AddShare(
        "clustered_fraction",
        traits.repels ? "Share of molecules that keep apart" : "Share of molecules in clusters",
        of_share(&PointModel::clustered_share));
    return;
  }
  writer.Add("appearances", "Appearances per molecule", "",
             [](const PointModel& m) { return m.appearances.value_or(m.molecules_per_cluster); });
  writer.Add("precision", "Localization error", "nm",
             clustered ? Quantity(&PointModel::precision) : SizeOf);
  if (with_noise) {
    writer.AddShare("noise_fraction", "Share that is background",
                    of_share([](const PointModel& m) { return 1 - m.clustered_share; }));
  }
}

}  // namespace

Interval ListedShare(const PatternStudy& study) {
  if (!study.blinking) return Exactly(1);
  const Interval& seen = study.blinking->kinetics.molecules;
  return LogInterval(static_cast<double>(study.blinking->molecules.size()) / seen.value,
                     LogError(seen));
}

std::vector<Estimate> ModelEstimates(const PointModel& model) {
  Result result;
  EstimateWriter writer(model, {}, result);
  const ModelFamily known{.has_appearances = model.appearances.has_value(),
                          .clustered_share = model.clustered_share,
                          .arrangement = model.arrangement};
  AddParameters(writer, known, true, true, Exactly(1));
  return result.estimates;
}

void AddClusterEstimates(const PatternStudy& study, const ClusterFinding& finding,
                         const std::vector<PointModel>& refits, int attempts, Result& result) {
  EstimateWriter writer(finding.model, refits, result);
  AddParameters(writer, finding.family, HasClusterFit(finding.structure), !study.noise_fraction,
                ListedShare(study));
  if (study.noise_fraction)
    result.estimates.push_back(
        MakeEstimate("noise_fraction", "Share that is background", study.noise_fraction));
  if (study.blinking) {
    Estimate appearances = result.estimate("localizations_per_molecule");
    appearances.name = "appearances";
    appearances.label = "Appearances per molecule";
    result.estimates.push_back(std::move(appearances));
  }
  writer.AddBootstrapTable();

  if (!finding.model || attempts == 0) return;
  if (refits.size() < kFewestRefits) {
    result.warnings.push_back(Text("The clusters have no intervals: at least ", kFewestRefits,
                                   " bootstrap fits are needed, and there are ", refits.size(),
                                   "."));
  } else if (static_cast<double>(refits.size()) < 0.9 * attempts) {
    result.warnings.push_back(
        Text("Only ", refits.size(), " of ", attempts,
             " bootstrap fits succeeded, so the intervals of the clusters may be too narrow."));
  }
}

}  // namespace unblink
