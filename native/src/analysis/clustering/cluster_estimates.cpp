#include "analysis/clustering/cluster_estimates.h"

#include <cstddef>
#include <optional>

#include "results/columns.h"
#include "stages/bootstrap_interval.h"

namespace unblink {
namespace {

// A parameter as it is reported.
struct Reported {
  EstimateKind kind;
  const char* unit = "";
  ModelQuantity quantity;  // Null if the fit does not tell it.
  bool is_given = false;
  Interval factor = Exactly(1);  // From what the points show to what there is.
};

double SizeOf(const PointModel& model) { return model.shape.size; }

// With no clusters, the model's one level is that of the appearances.
std::vector<Reported> ParametersOf(const ModelFamily& family, bool clustered, bool with_noise,
                                   const Interval& listed_share) {
  const ClusterModel& model = *family.kind;
  const auto kind = [&](EstimateName name) { return KindUnder(model, name->name); };
  const auto of_clusters = [&](const ModelQuantity& quantity) {
    return clustered ? quantity : nullptr;
  };
  const auto of_share = [&](const ModelQuantity& quantity) {
    return !clustered || family.GivesShare() ? quantity : nullptr;
  };
  std::vector<Reported> all = {
      {kind("cluster_size"), "nm", of_clusters(SizeOf), family.cluster_size.has_value()}};
  if (model.traits.has_clusters) {
    all.push_back({kind("molecules_per_cluster"), "",
                   of_clusters(&PointModel::molecules_per_cluster),
                   family.molecules_per_cluster.has_value(),
                   LogInterval(1 / listed_share.value, LogError(listed_share))});
    all.push_back({kind("cluster_density"), "1/nm^2", of_clusters(&PointModel::cluster_density),
                   family.cluster_density.has_value()});
  }
  for (std::size_t i = 0; i < model.own.size(); ++i) {
    const FormOption& option = model.own[i].option;
    all.push_back({KindUnder(model, option.key), option.is_length ? "nm" : "",
                   of_clusters([i](const PointModel& m) { return m.own[i]; }),
                   family.GivenOwn(i).has_value()});
  }
  if (!family.has_appearances) {
    all.push_back({kind("clustered_fraction"), "", of_share(&PointModel::clustered_share),
                   family.clustered_share.has_value()});
    return all;
  }
  all.push_back(
      {kind("appearances"), "",
       [](const PointModel& m) { return m.appearances.value_or(m.molecules_per_cluster); },
       family.appearances.has_value()});
  all.push_back({kind("precision"), "nm",
                 clustered ? ModelQuantity(&PointModel::precision) : SizeOf,
                 family.precision.has_value()});
  if (with_noise) {
    all.push_back({kind("noise_fraction"), "",
                   of_share([](const PointModel& m) { return 1 - m.clustered_share; })});
  }
  return all;
}

}  // namespace

EstimateKind KindUnder(const ClusterModel& model, std::string_view name) {
  for (const OwnParameter& own : model.own) {
    if (own.option.key == name) return {own.option.key, own.label, Group::kClusters, own.scale};
  }
  EstimateKind kind = FindNamed(kEstimateKinds, "estimate", name);
  if (name == "cluster_size") kind.label = model.wording.size_label;
  if (name == "clustered_fraction") kind.label = model.wording.share_label;
  return kind;
}

std::vector<Estimate> TrueParameters(const PointModel& model) {
  const ModelFamily known{.has_appearances = model.appearances.has_value(),
                          .clustered_share = model.clustered_share,
                          .kind = model.kind};
  std::vector<Estimate> estimates;
  for (const Reported& one :
       ParametersOf(known, /*clustered=*/true, /*with_noise=*/true, Exactly(1)))
    estimates.push_back(
        MakeEstimate(one.kind, Exactly(one.quantity(model)), Origin::kSimulated, one.unit));
  return estimates;
}

void PresentClusterEstimates(const PatternStudy& study, const ClusterFinding& finding,
                             ResultBuilder& result) {
  Column::Texts names;
  Column::Numbers biases;
  Column::Numbers errors;
  for (const Reported& one : ParametersOf(finding.family, HasClusterFit(finding.structure),
                                          !study.background, study.listed_share)) {
    std::optional<Interval> interval;
    if (finding.fit && one.quantity) {
      const BootstrapSpread spread = SpreadOf(one.quantity, finding.fit->model, finding.refits);
      interval = one.kind.scale == Scale::kPositive ? Product(spread.interval, one.factor)
                                                    : spread.interval;
      if (spread.interval.low < spread.interval.high) {
        names.emplace_back(one.kind.name);
        biases.push_back(ForTable(spread.relative_bias));
        errors.push_back(ForTable(spread.relative_error));
      }
    }
    result.Add(MakeEstimate(one.kind, interval, one.is_given ? Origin::kGiven : Origin::kFitted,
                            one.unit));
  }
  if (study.background)
    result.Add(
        MakeEstimate("noise_fraction", study.background->fraction, study.background->origin));
  if (!names.empty()) {
    result.Add("bootstrap",
               Table({{"estimate", names}, {"relative_bias", biases}, {"relative_error", errors}}));
  }
}

}  // namespace unblink
