#include "analysis/clustering/cluster_estimates.h"

#include <algorithm>
#include <cstddef>
#include <optional>

#include "results/columns.h"
#include "stages/bootstrap_interval.h"
#include "stages/cluster_checks.h"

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
                                   bool is_3d, const Interval& listed_share) {
  const ClusterModel& model = *family.kind;
  const auto kind = [&](EstimateName name) { return KindUnder(model, name->name); };
  const auto of_clusters = [&](const ModelQuantity& quantity) {
    return clustered ? quantity : nullptr;
  };
  const auto of_share = [&](const ModelQuantity& quantity) {
    return !clustered || family.GivesShare() ? quantity : nullptr;
  };
  const Interval of_all_seen = LogInterval(1 / listed_share.value, LogError(listed_share));
  std::vector<Reported> all;
  all.reserve(model.diameters.size());
  for (const Diameter& diameter : model.diameters) {
    all.push_back({KindUnder(model, diameter.name), "nm", of_clusters(diameter.of),
                   family.cluster_size && model.own.empty()});
  }
  all.push_back({kind("cluster_size"), "nm", of_clusters(SizeOf), family.cluster_size.has_value()});
  if (is_3d) {
    all.push_back({kind("cluster_size_z"), "nm", of_clusters(&PointModel::size_z)});
    all.push_back({kind("cluster_aspect_ratio"), "",
                   of_clusters([](const PointModel& m) { return m.size_z / m.shape.size; })});
    all.push_back({kind("cluster_volume"), "nm^3", of_clusters(&PointModel::ClusterVolume)});
  }
  if (model.traits.has_clusters) {
    all.push_back({kind("molecules_per_cluster"), "",
                   of_clusters(&PointModel::molecules_per_cluster),
                   family.molecules_per_cluster.has_value(), of_all_seen});
    if (family.count_variation || family.fits_count_variation) {
      all.push_back({kind("count_variation"), "",
                     of_clusters([](const PointModel& m) { return m.count_variation.value_or(0); }),
                     family.count_variation.has_value()});
    }
    all.push_back({kind("cluster_density"), "1/nm^2",
                   of_clusters([](const PointModel& m) { return m.InWholeSlab().cluster_density; }),
                   family.cluster_density.has_value()});
  }
  for (std::size_t i = 0; i < model.own.size(); ++i) {
    const FormOption& option = model.own[i].option;
    all.push_back({KindUnder(model, option.key), option.is_length ? "nm" : "",
                   of_clusters([i](const PointModel& m) { return m.own[i]; }),
                   family.GivenOwn(i).has_value(),
                   model.own[i].is_count ? of_all_seen : Exactly(1)});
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
  if (is_3d) all.push_back({kind("precision_z"), "nm", of_clusters(&PointModel::precision_z)});
  if (with_noise) {
    all.push_back({kind("noise_fraction"), "",
                   of_share([](const PointModel& m) { return 1 - m.clustered_share; })});
  }
  return all;
}

// The interval also holds what the figure would be if clusters of one were counted.
BootstrapSpread SpreadAsReported(const ModelQuantity& quantity, const PointModel& model,
                                 const ClusterFinding& finding) {
  BootstrapSpread spread =
      SpreadOf([&](const PointModel& m) { return quantity(finding.family.AsReported(m)); }, model,
               finding.refits);
  if (!finding.has_intervals()) return spread;
  const Interval with_lone = SpreadOf(quantity, model, finding.refits).interval;
  spread.interval.low = std::min(spread.interval.low, with_lone.low);
  spread.interval.high = std::max(spread.interval.high, with_lone.high);
  return spread;
}

Interval WithinWhatCanBe(const Reported& one, const ModelFamily& family, Interval interval) {
  if (one.kind.scale == Scale::kPositive) interval = Product(interval, one.factor);
  if (one.kind.scale == Scale::kShare) interval.high = std::min(interval.high, 1.0);
  if (one.kind.name == "molecules_per_cluster" && family.fits_count_variation)
    interval.low = std::max(interval.low, std::min(interval.value, kFewestInCluster));
  return interval;
}

std::string_view LabelIfGaussian(std::string_view size) {
  return size == "cluster_size" ? "Standard deviation, if they were alike and Gaussian"
                                : "The same along z";
}

}  // namespace

EstimateKind KindUnder(const ClusterModel& model, std::string_view name) {
  for (const OwnParameter& own : model.own) {
    if (own.option.key == name) return {own.option.key, own.label, Group::kClusters, own.scale};
  }
  for (const Diameter& diameter : model.diameters) {
    if (diameter.name == name) return {diameter.name, diameter.label, Group::kClusters};
  }
  EstimateKind kind = FindNamed(kEstimateKinds, "estimate", name);
  if (name == "cluster_size") kind.label = model.wording.size_label;
  if (name == "cluster_size_z" && model.shape == ClusterShape::Kind::kBall)
    kind.label = "Cluster radius along z";
  if (name == "clustered_fraction") kind.label = model.wording.share_label;
  return kind;
}

std::vector<Estimate> TrueParameters(const PointModel& model) {
  const ModelFamily known{.has_appearances = model.appearances.has_value(),
                          .clustered_share = model.clustered_share,
                          .kind = model.kind,
                          .count_variation = model.count_variation};
  std::vector<Estimate> estimates;
  for (const Reported& one : ParametersOf(known, /*clustered=*/true, /*with_noise=*/true,
                                          /*is_3d=*/model.size_z > 0, Exactly(1)))
    estimates.push_back(
        MakeEstimate(one.kind, Exactly(one.quantity(model)), Origin::kSimulated, one.unit));
  return estimates;
}

void PresentClusterEstimates(const PatternStudy& study, const ClusterFinding& finding,
                             const std::optional<ClusterFinding>& replaced, ResultBuilder& result) {
  Column::Texts names;
  Column::Numbers biases;
  Column::Numbers errors;
  for (Reported& one :
       ParametersOf(finding.family, HasClusterFit(finding.structure), !study.background,
                    study.observed.slab != nullptr, study.listed_share)) {
    // Each model has its own meaning of size, and a program expects that of the one it asked for.
    const bool is_of_replaced = replaced && one.kind.name.starts_with("cluster_size");
    const ClusterFinding& source = is_of_replaced ? *replaced : finding;
    if (is_of_replaced) {
      one.kind.label = LabelIfGaussian(one.kind.name);
      if (!IsDetermined(source)) one.quantity = nullptr;
    }
    std::optional<Interval> interval;
    if (source.fit && one.quantity) {
      const BootstrapSpread spread = SpreadAsReported(one.quantity, source.fit->model, source);
      interval = WithinWhatCanBe(one, source.family, spread.interval);
      if (spread.interval.low < spread.interval.high && one.kind.scale != Scale::kSigned) {
        names.emplace_back(one.kind.name);
        biases.push_back(ForTable(spread.relative_bias));
        errors.push_back(ForTable(spread.relative_error));
      }
    }
    result.Add(MakeEstimate(one.kind, interval, one.is_given ? Origin::kGiven : Origin::kFitted,
                            one.unit));
  }
  if (finding.structure == Structure::kLoneScale) {
    result.Add(MakeEstimate("appearances", std::nullopt, Origin::kFitted));
    result.Add(MakeEstimate("precision", std::nullopt, Origin::kFitted, "nm"));
    if (!study.background)
      result.Add(MakeEstimate("noise_fraction", std::nullopt, Origin::kFitted));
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
