#include "analysis/clustering/pooled_clusters.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <boost/math/distributions/students_t.hpp>

#include "analysis/clustering/cluster_estimates.h"
#include "analysis/clustering/cluster_warnings.h"
#include "analysis/clustering/declarations.h"
#include "analysis/clustering/envelope_presenter.h"
#include "analysis/clustering/evidence.h"
#include "analysis/clustering/settings.h"
#include "analysis/clustering/strength_presenter.h"
#include "analysis/clustering/verdicts.h"
#include "analysis/common/entry.h"
#include "analysis/common/region_table.h"
#include "analysis/summary/depth_presenter.h"
#include "results/columns.h"
#include "stages/cluster_checks.h"

namespace unblink {
namespace {

// The regions in rows, so far apart that no pair spans two and the density of one hardly spills
// over.
std::vector<Point> ShiftsOf(const std::vector<const PooledRegion*>& regions) {
  constexpr double kGap = 2000;  // In nm, a judgement.
  const auto per_row =
      static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(regions.size()))));
  std::vector<Point> shifts;
  Point corner;
  double next_row = 0;
  for (const PooledRegion* one : regions) {
    const Rectangle& box = one->region.box();
    if (shifts.size() % per_row == 0) corner = {0, next_row};
    shifts.push_back({std::round(corner.x - box.x0), std::round(corner.y - box.y0)});
    corner.x += box.x1 - box.x0 + kGap;
    next_row = std::max(next_row, corner.y + box.y1 - box.y0 + kGap);
  }
  return shifts;
}

// Each region had a focus of its own, so depths are measured from its median.
std::vector<DrawnMolecule> AtOneFocus(std::vector<DrawnMolecule> sites,
                                      const DepthRequest& request) {
  if (!request.is_3d && !request.range) return sites;
  std::erase_if(sites, [&](const DrawnMolecule& site) {
    return site.depth.is_known() ? !request.Takes(site.depth.z) : request.is_3d;
  });
  std::vector<double> depths(sites.size());
  std::ranges::transform(sites, depths.begin(), [](const auto& site) { return site.depth.z; });
  const double focus = depths.empty() ? 0 : Quantile(std::move(depths), 0.5);
  for (DrawnMolecule& site : sites) site.depth.z -= focus;
  return sites;
}

Subject SideBySide(const std::vector<const PooledRegion*>& regions, const ClustersOptions& options,
                   Runner& runner) {
  const std::vector<Point> shifts = ShiftsOf(regions);
  const DepthRequest depth{options.dimensions == 3, RangeOfZ(options.z_range)};
  std::vector<Ring> rings;
  LinkedSites all;
  double molecules = 0;
  for (std::size_t i = 0; const PooledRegion* one : regions) {
    const Point& shift = shifts[i++];
    const auto moved = [&](auto point) {
      point.x += shift.x;
      point.y += shift.y;
      return point;
    };
    for (Ring ring : one->region.rings()) {
      std::ranges::transform(ring, ring.begin(), moved);
      rings.push_back(std::move(ring));
    }
    const LinkedSites& own = one->linked;
    const std::vector<DrawnMolecule> sites = AtOneFocus(own.sites, depth);
    std::ranges::transform(sites, std::back_inserter(all.sites), moved);
    const auto count = static_cast<double>(sites.size());
    molecules += count / own.listed_share.value;
    all.usual_pieces += count * own.usual_pieces;
    all.wide_repeats += count * own.wide_repeats;
    all.distinct_lag = std::max(all.distinct_lag, own.distinct_lag);
  }
  const auto count = static_cast<double>(all.sites.size());
  all.listed_share = Exactly(count / molecules);
  all.usual_pieces /= count;
  all.wide_repeats /= count;
  all.draws = {all.sites};
  const Table none({{"x [nm]", Column::Numbers{0}}, {"y [nm]", Column::Numbers{0}}});
  const StudySettings settings{
      {.max_r = options.max_r, .density_scale = options.density_scale, .depth = {depth.is_3d}},
      /*may_be_sparse=*/true};
  return {.study = StudyMolecules(Quantities(none, {}), Region(std::move(rings)), all, settings,
                                  runner)};
}

// The regions of all cells but those of one fold, for each fold.
std::vector<std::vector<const PooledRegion*>> LeavingOut(const std::vector<PooledRegion>& regions) {
  constexpr std::size_t kMostFolds = 10;  // A judgement. More cells are left out several at a time.
  std::map<std::size_t, std::size_t> fold_of;
  for (const PooledRegion& one : regions)
    fold_of.try_emplace(one.cell, fold_of.size() % kMostFolds);
  std::vector<std::vector<const PooledRegion*>> rests(std::min(fold_of.size(), kMostFolds));
  for (std::size_t fold = 0; fold < rests.size(); ++fold) {
    for (const PooledRegion& one : regions) {
      if (fold_of[one.cell] != fold) rests[fold].push_back(&one);
    }
  }
  return rests;
}

Result EstimatesOf(const std::vector<const PooledRegion*>& regions, const ClustersOptions& options,
                   Runner& runner) {
  const Subject subject = SideBySide(regions, options, runner);
  const ClusterSettings settings{.family = FamilyOf(subject, options),
                                 .evidence = Evidence::kStrong};
  ResultBuilder result("clusters");
  PresentClusterEstimates(subject.study, FitClusterModel(subject.study, settings, runner), {},
                          result);
  return std::move(result).Finish({});
}

void SetJackknifeInterval(const std::vector<Result>& refits, Estimate& estimate) {
  const bool in_logs = estimate.scale == Scale::kPositive;
  Eigen::ArrayXd values(refits.size());
  std::ranges::transform(refits, values.begin(), [&](const Result& refit) {
    const Estimate* own = TryFindNamed(refit.estimates, estimate.name);
    const double value = own == nullptr ? NAN : own->value.value_or(NAN);
    return in_logs ? std::log(value) : value;
  });
  const auto folds = static_cast<double>(refits.size());
  const double reach = quantile(boost::math::students_t(folds - 1), 0.975) *
                       std::sqrt((folds - 1) * (values - values.mean()).square().mean());
  if (!estimate.value || !std::isfinite(reach) || reach == 0) return;
  const double value = *estimate.value;
  const Interval interval = in_logs ? LogInterval(value, reach / kZ95)
                                    : Interval{value, std::max(value - reach, 0.0), value + reach};
  estimate.low = interval.low;
  estimate.high = estimate.scale == Scale::kShare ? std::min(interval.high, 1.0) : interval.high;
}

void FlagUndetermined(Result& result) {
  const DiagnosticCode code = "clusters_undetermined";
  Diagnostic diagnostic{std::string(code->name), code->weight,
                        "The cells differ too much, or are too few, to determine some estimates."};
  for (const Estimate& estimate : result.estimates) {
    const double factor = estimate.unit == "nm" ? kWidestLengthFactor : kWidestCountFactor;
    if (estimate.usable && estimate.group == Group::kClusters &&
        estimate.scale == Scale::kPositive && estimate.low &&
        estimate.high > factor * *estimate.low)
      diagnostic.estimates.push_back(estimate.name);
  }
  if (diagnostic.estimates.empty()) return;
  result.warnings.insert(result.warnings.begin(), diagnostic.message);
  result.diagnostics.insert(result.diagnostics.begin(), std::move(diagnostic));
  ApplyDiagnostics(result);
}

void AddIntervalsBetweenCells(const std::vector<std::vector<const PooledRegion*>>& rests,
                              const ClustersOptions& options, Runner& runner, Result& result) {
  std::vector<Result> refits(rests.size());
  runner.ForEach(rests.size(), [&](std::size_t fold) {
    try {
      refits[fold] = EstimatesOf(rests[fold], options, runner);
    } catch (const Cancelled&) {
      throw;
    } catch (const Error&) {
      return;  // The other cells are too few for a fit, so there are no intervals.
    }
  });
  for (Estimate& estimate : result.estimates) {
    if (estimate.group == Group::kClusters) SetJackknifeInterval(refits, estimate);
  }
  FlagUndetermined(result);
}

}  // namespace

void RecordPoints(const PatternStudy& study, ResultBuilder& result) {
  Runner runner;
  const std::vector<DrawnMolecule> sites = SitesOfRows(study, /*are_merged=*/false, runner).front();
  std::vector<Column> columns = {
      ColumnOver("x [nm]", sites, &Point::x), ColumnOver("y [nm]", sites, &Point::y),
      ColumnOver("variance", sites,
                 [](const DrawnMolecule& site) { return std::max(site.variance, 0.01); }),
      ColumnOver("time", sites, &DrawnMolecule::first_frame)};
  std::vector<Depth> depths;
  depths.reserve(sites.size());
  for (const DrawnMolecule& site : sites)
    depths.push_back({site.depth.z + study.observed.LevelAt(site), site.depth.variance});
  AddDepthColumns(depths, columns);
  result.Add("points", Table(std::move(columns)));
}

bool CanBePooled(const Result& result) {
  const auto has = [&](std::string_view name) {
    return TryFindNamed(result.tables, name) != nullptr;
  };
  return result.options.contains("bootstrap") && (has("linking") || has("points"));
}

std::set<std::string> TablesToPool() {
  return {"region", "points", "molecules", "linking", "linking_sites"};
}

PooledRegion RegionToPool(const Result& result, std::size_t cell) {
  PooledRegion one{Region(OutlinesIn(result.table("region"))), {}, cell};
  if (std::optional<Linking> linking = ReadLinking(result)) {
    one.linked = std::move(linking->sites);
    one.linked.molecules.clear();
  } else {
    one.linked.sites = SitesIn(result.table("points"));
  }
  std::erase_if(one.linked.sites, [&](const Point& site) { return !one.region.Contains(site); });
  return one;
}

Result FitPooledClusters(const std::vector<PooledRegion>& regions, const OptionValues& given,
                         const ProgressCallback& progress) {
  // Enough to show an estimate that the data leave open. Cells are compared by their values alone.
  constexpr int kMostRefits = kFewestRefits;
  auto options = Assigned<ClustersOptions>(given);
  Runner runner(progress, options.threads.value_or(0));
  const auto rests = LeavingOut(regions);
  std::vector<const PooledRegion*> all;
  all.reserve(regions.size());
  for (const PooledRegion& one : regions) all.push_back(&one);
  const Subject subject = SideBySide(all, options, runner);
  const PatternStudy& study = subject.study;

  ClusteringFindings found;
  found.randomness = DecideOnRandomness(study, options, runner);
  options.bootstrap = rests.size() > 1 ? 0 : std::min(options.bootstrap, kMostRefits);
  ClusterSettings settings{FamilyOf(subject, options), options.bootstrap,
                           static_cast<std::uint64_t>(options.seed)};
  settings.evidence = EvidenceFor(settings.family, found.randomness);
  found.clusters = FitClusterModel(study, settings, runner);

  ResultBuilder builder("clusters");
  builder.Add(
      MakeEstimate("area", Exactly(study.observed.region.area()), Origin::kMeasured, "nm^2"));
  builder.Add(MakeEstimate("points", Exactly(study.observed.count()), Origin::kMeasured));
  PresentStrength(subject, MeasureStrength(study, options.strength_radius, runner),
                  options.strength_radius, builder);
  PresentAnswerOfTest(found.randomness, builder);
  PresentClusterEstimates(study, found.clusters, {}, builder);
  PresentClusterWarnings(study, found, builder);
  builder.SetVerdict(Text(Counted(regions.size(), "region"), " were taken together. ",
                          RandomnessVerdict(subject, found.randomness)));
  options.max_r = study.observed.longest;
  Result result = std::move(builder).Finish(Bind(options).Values());
  if (rests.size() > 1 && found.clusters.fit)
    AddIntervalsBetweenCells(rests, options, runner, result);
  return result;
}

}  // namespace unblink
