#include "fitting/centre_sampler.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace unblink {
namespace {

// How far a cluster reaches across the region's border, in its standard deviations. A Gaussian has
// 3e-7 of its mass beyond a straight line this far away.
constexpr double kBorderReach = 5;

double NormalCdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

Point Around(const Point& centre, double spread, Random& random) {
  return ClusterShape{.size = spread}.DrawAround(centre, random);
}

}  // namespace

ShotNoise ShotNoise::Of(const PointModel& model) {
  // A judgement: too little to bias the counts, and enough to explain a stray point.
  constexpr double kLeastBackgroundShare = 1e-3;
  return {model.cluster_density, model.molecules_per_cluster, model.shape.Spread(),
          model.Intensity() * std::max(1 - model.clustered_share, kLeastBackgroundShare),
          model.ground};
}

CentreSampler::CentreSampler(const Pattern& pattern, const Region& region, const ShotNoise& process,
                             double precision, std::uint64_t seed)
    : points_(pattern.points),
      region_(region),
      process_(process),
      precision_(precision),
      squared_errors_(points_.size(), precision * precision),
      grounds_(points_.size()),
      margin_(kBorderReach * std::hypot(process.size, precision)),
      cover_(region, margin_),
      search_(points_, margin_ / 2),
      random_(seed),
      domain_area_(region.area()) {
  // One wild error would widen every search, so errors are capped at this multiple of `precision`.
  // The value is a judgement.
  constexpr double kLargestRelativeError = 2.5;
  for (std::size_t i = 0; i < pattern.errors.size(); ++i)
    squared_errors_[i] =
        std::pow(std::min(pattern.errors[i], kLargestRelativeError * precision), 2);
  std::ranges::transform(points_, grounds_.begin(),
                         [&](const Point& point) { return DensityAt(process.ground, point); });
  // The margin's area is found by Monte Carlo, with a standard error of at most 0.25% of the cover.
  constexpr int kProbes = 40'000;
  for (int i = 0; i < kProbes; ++i) {
    const Point probe = cover_.Draw(random_);
    if (!region.Contains(probe) && region.IsWithin(probe, margin_))
      domain_area_ += DensityAt(process.ground, probe) * cover_.area() / kProbes;
  }
  SetProcess(process);
}

void CentreSampler::SetProcess(const ShotNoise& process) {
  process_ = process;
  reach_ = kReach * std::sqrt(process.size * process.size + std::ranges::max(squared_errors_));
  kernels_.assign(points_.size(), 0);
  for (const Point& centre : centres_)
    ForEachInReach(centre, [&](std::uint32_t i, double kernel, auto...) { kernels_[i] += kernel; });
}

// Exact in a rectangle. Elsewhere the nearest border is taken to be straight.
double CentreSampler::ShareSeen(const Point& centre, double size) const {
  const double spread = std::hypot(size, precision_);
  const double distance = region_.BorderDistance(centre, kBorderReach * spread);
  const bool inside = region_.Contains(centre);
  if (distance >= kBorderReach * spread) return inside ? 1 : 0;
  if (!region_.is_rectangle()) return NormalCdf((inside ? distance : -distance) / spread);
  const Rectangle& box = region_.box();
  return (NormalCdf((box.x1 - centre.x) / spread) - NormalCdf((box.x0 - centre.x) / spread)) *
         (NormalCdf((box.y1 - centre.y) / spread) - NormalCdf((box.y0 - centre.y) / spread));
}

double CentreSampler::SeenClusters(double size) const {
  double sum = 0;
  for (const Point& centre : centres_) sum += ShareSeen(centre, size);
  return sum;
}

CentreSampler::Change CentreSampler::Apply(const Point& centre, double sign) {
  double log_ratio = -sign * process_.per_cluster * ShareSeen(centre, process_.size);
  double ratio = 1;
  double sum = 0;
  ForEachInReach(centre, [&](std::uint32_t i, double kernel, auto...) {
    const double before = IntensityAt(i);
    undo_.emplace_back(i, kernels_[i]);
    kernels_[i] = std::max(kernels_[i] + sign * kernel, 0.0);
    ratio *= IntensityAt(i) / before;
    sum += kernel;
    if (ratio > 1e100 || ratio < 1e-100) log_ratio += std::log(std::exchange(ratio, 1));
  });
  return {log_ratio + std::log(ratio),
          (1 / cover_.area() + sum / static_cast<double>(points_.size())) / 2};
}

bool CentreSampler::Accept(double log_ratio) {
  const bool accepted = Uniform(random_) < std::exp(std::min(log_ratio, 0.0));
  for (; !undo_.empty(); undo_.pop_back()) {
    if (!accepted) kernels_[undo_.back().first] = undo_.back().second;
  }
  return accepted;
}

// Half of the births are proposed anywhere, and half near a point.
void CentreSampler::TryBirth() {
  const std::size_t near = random_() % points_.size();
  const double spread = std::sqrt(process_.size * process_.size + squared_errors_[near]);
  const bool anywhere = Uniform(random_) < 0.5;
  const Point centre = anywhere ? cover_.Draw(random_) : Around(points_[near], spread, random_);
  if (!region_.IsWithin(centre, margin_)) return;
  const Change change = Apply(centre, 1);
  const auto count = static_cast<double>(centres_.size() + 1);
  if (Accept(change.log_likelihood +
             std::log(process_.cluster_density * DensityAt(process_.ground, centre) /
                      (count * change.proposal))))
    centres_.push_back(centre);
}

void CentreSampler::TryDeath() {
  if (centres_.empty()) return;
  Point& centre = centres_[random_() % centres_.size()];
  const Change change = Apply(centre, -1);
  const auto count = static_cast<double>(centres_.size());
  if (!Accept(change.log_likelihood -
              std::log(process_.cluster_density * DensityAt(process_.ground, centre) /
                       (count * change.proposal))))
    return;
  centre = centres_.back();
  centres_.pop_back();
}

void CentreSampler::TryMove() {
  if (centres_.empty()) return;
  Point& centre = centres_[random_() % centres_.size()];
  // In posterior standard deviations of a centre. Random-walk Metropolis in d dimensions mixes best
  // near 2.4 / sqrt(d) (Gelman, Roberts and Gilks, 1996).
  constexpr double kStepScale = 1.7;
  const double step =
      kStepScale * std::hypot(process_.size, precision_) / std::sqrt(1 + process_.per_cluster);
  const Point moved = Around(centre, step, random_);
  if (!region_.IsWithin(moved, margin_)) return;
  const double without = Apply(centre, -1).log_likelihood;
  const double prior =
      std::log(DensityAt(process_.ground, moved) / DensityAt(process_.ground, centre));
  if (Accept(prior + without + Apply(moved, 1).log_likelihood)) centre = moved;
}

// The number of steps must not depend on the present centres, or the sample would be biased.
void CentreSampler::Sweep(Runner& runner) {
  constexpr double kProposalKinds = 3;  // Birth, death and move, equally likely.
  // Judgements: a cap on the time that a model of nearly empty clusters takes, and a floor that
  // keeps the chain moving where hardly any centre is expected.
  constexpr double kMostCentresPerPoint = 3;
  constexpr int kExtraSteps = 10;
  const double expected = std::min(process_.cluster_density * domain_area_,
                                   kMostCentresPerPoint * static_cast<double>(points_.size()));
  for (auto left = std::llround(kProposalKinds * expected) + kExtraSteps; left > 0; --left) {
    if (left % 64 == 0) runner.CheckCancel();
    const double proposal_kind = kProposalKinds * Uniform(random_);
    if (proposal_kind < 1) {
      TryBirth();
    } else if (proposal_kind < 2) {
      TryDeath();
    } else {
      TryMove();
    }
  }
  runner.CheckCancel();
}

}  // namespace unblink
