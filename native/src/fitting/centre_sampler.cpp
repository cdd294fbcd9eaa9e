#include "fitting/centre_sampler.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "base/draws.h"
#include "base/wide_vectors.h"
#include "numerics/log_of_product.h"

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
  return {model.cluster_density,
          model.molecules_per_cluster,
          model.shape.Spread(),
          model.Intensity() * std::max(1 - model.clustered_share, kLeastBackgroundShare),
          model.ground,
          {ClusterKind()},
          nullptr,
          model.SpreadZ(),
          model.precision_z};
}

CentreSampler::CentreSampler(const Pattern& pattern, const Region& region, const ShotNoise& process,
                             double precision, std::uint64_t seed)
    : points_(pattern.points),
      region_(region),
      process_(process),
      precision_(precision),
      margin_(kBorderReach * std::hypot(process.size, precision)),
      cover_(region, margin_),
      search_(points_, margin_ / 2),
      places_(points_.size()),
      random_(seed),
      domain_area_(region.area()),
      undo_(2 * points_.size()) {
  // One wild error would widen every search, so errors are capped at this multiple of `precision`.
  // The value is a judgement.
  constexpr double kLargestRelativeError = 2.5;
  for (std::uint32_t place = 0; const std::uint32_t i : search_.indices()) {
    places_[i] = place++;
    const double error = pattern.errors.empty() ? precision : pattern.errors[i];
    squared_errors_.push_back(std::pow(std::min(error, kLargestRelativeError * precision), 2));
    grounds_.push_back(DensityAt(process.ground, points_[i]));
    if (process.slab == nullptr) continue;
    depths_.push_back(pattern.depths[i]);
    grounds_.back() *= DensityOfDepth(depths_.back());
    squared_depth_errors_.push_back(
        std::pow(pattern.depth_errors.empty() ? process.precision_z : pattern.depth_errors[i], 2));
  }
  largest_squared_error_ = std::ranges::max(squared_errors_);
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
  kernels_.assign(points_.size(), 0);
  for (const Centre& centre : centres_)
    ForEachPlaceInReach(
        centre, [&](std::uint32_t place, double kernel, auto...) { kernels_[place] += kernel; });
}

void CentreSampler::RefitRates() {
  constexpr double kPriorCount = 1;  // Keeps each rate from ending at 0, from which it cannot rise.
  double unclustered = kPriorCount;
  for (std::size_t i = 0; i < points_.size(); ++i) unclustered += BackgroundAt(i) / IntensityAt(i);
  process_.background = unclustered / region_.area();
  for (std::size_t kind = 0; kind < process_.kinds.size(); ++kind) {
    const auto count = static_cast<double>(std::ranges::count(centres_, kind, &Centre::kind));
    process_.kinds[kind].frequency =
        (count + kPriorCount) / (domain_area_ * process_.cluster_density);
  }
}

Centre CentreSampler::WithFactors(Centre centre) const {
  const ClusterKind& kind = process_.kinds[centre.kind];
  centre.size_factor = kind.size.At(centre.size_score);
  centre.count_factor = kind.count.At(centre.count_score);
  return centre;
}

Centre CentreSampler::AnyCentre() {
  const std::vector<ClusterKind>& kinds = process_.kinds;
  Centre centre;
  if (!process_.has_patches()) return WithFactors(centre);
  for (double pick = Uniform(random_);
       centre.kind + 1 < kinds.size() && pick > kinds[centre.kind].proposal_share;)
    pick -= kinds[centre.kind++].proposal_share;
  centre.size_score = DrawNormal(random_);
  centre.count_score = DrawNormal(random_);
  return WithFactors(centre);
}

double CentreSampler::PriorOverProposal(const Centre& centre) const {
  const ClusterKind& kind = process_.kinds[centre.kind];
  return process_.cluster_density * kind.frequency * DensityAt(process_.ground, centre) *
         DensityOfDepth(centre.z) / kind.proposal_share;
}

double CentreSampler::AxialKernel(const Centre& centre, std::size_t place) const {
  const double variance = AxialVariance(centre, place);
  const double squared = (depths_[place] - centre.z) * (depths_[place] - centre.z);
  if (squared >= kReach * kReach * variance) return 0;
  const double factor = 0.5 / variance;
  return ExpOfMinus(squared * factor) * std::sqrt(factor * std::numbers::inv_pi);
}

// Exact in a rectangle. Elsewhere the nearest border is taken to be straight.
double CentreSampler::ShareSeen(const Centre& centre, double size) const {
  double whole = centre.count_factor;
  if (const Slab* slab = process_.slab) {
    const double height = std::hypot(process_.size_z * centre.size_factor, process_.precision_z);
    whole *= NormalCdf((slab->high() - centre.z) / height) -
             NormalCdf((slab->low() - centre.z) / height);
  }
  const double spread = std::hypot(size * centre.size_factor, precision_);
  const double distance = region_.BorderDistance(centre, kBorderReach * spread);
  const bool inside = region_.Contains(centre);
  if (distance >= kBorderReach * spread) return inside ? whole : 0;
  if (!region_.is_rectangle()) return whole * NormalCdf((inside ? distance : -distance) / spread);
  const Rectangle& box = region_.box();
  return whole *
         (NormalCdf((box.x1 - centre.x) / spread) - NormalCdf((box.x0 - centre.x) / spread)) *
         (NormalCdf((box.y1 - centre.y) / spread) - NormalCdf((box.y0 - centre.y) / spread));
}

double CentreSampler::SeenClusters(double size) const {
  double sum = 0;
  for (const Centre& centre : centres_) sum += ShareSeen(centre, size);
  return sum;
}

CentreSampler::Change CentreSampler::Apply(const Centre& centre, double sign) {
  double log_ratio = -sign * process_.per_cluster * ShareSeen(centre, process_.size);
  double sum = 0;
  WithWideVectors([&] {
    // The two products are kept apart, which spares a division for each point.
    LogOfProduct before;
    LogOfProduct after;
    double total = 0;
    const double background = process_.background;
    const double per_cluster = process_.per_cluster;
    auto* undo = &undo_[to_undo_];
    ForEachPlaceInReach(centre, [&](std::uint32_t place, double kernel, auto...) {
      const double earlier = kernels_[place];
      const double later = std::max(earlier + sign * kernel, 0.0);
      const double ground = background * grounds_[place];
      *undo++ = {place, earlier};
      kernels_[place] = later;
      before.Multiply(ground + per_cluster * earlier);
      after.Multiply(ground + per_cluster * later);
      total += kernel;
    });
    to_undo_ = undo - undo_.data();
    log_ratio += after.value() - before.value();
    sum = total / centre.count_factor;
  });
  return {
      log_ratio,
      (DensityOfDepth(centre.z) / cover_.area() + sum / static_cast<double>(points_.size())) / 2};
}

bool CentreSampler::Accept(double log_ratio) {
  const bool accepted = Uniform(random_) < std::exp(std::min(log_ratio, 0.0));
  for (std::size_t i = std::exchange(to_undo_, 0); !accepted && i > 0; --i)
    kernels_[undo_[i - 1].first] = undo_[i - 1].second;
  return accepted;
}

// Half of the births are proposed anywhere, and half near a point.
void CentreSampler::TryBirth() {
  Centre centre = AnyCentre();
  const std::size_t near = places_[random_() % points_.size()];
  const double spread =
      std::sqrt(std::pow(process_.size * centre.size_factor, 2) + squared_errors_[near]);
  const bool anywhere = Uniform(random_) < 0.5;
  static_cast<Point&>(centre) =
      anywhere ? cover_.Draw(random_) : Around(search_.points()[near], spread, random_);
  if (process_.slab != nullptr) {
    centre.z = anywhere
                   ? process_.slab->Draw(random_)
                   : depths_[near] + std::sqrt(AxialVariance(centre, near)) * DrawNormal(random_);
  }
  if (!region_.IsWithin(centre, margin_) || DensityOfDepth(centre.z) == 0) return;
  const Change change = Apply(centre, 1);
  const auto count = static_cast<double>(centres_.size() + 1);
  if (Accept(change.log_likelihood +
             std::log(PriorOverProposal(centre) / (count * change.proposal))))
    centres_.push_back(centre);
}

void CentreSampler::TryDeath() {
  if (centres_.empty()) return;
  Centre& centre = centres_[random_() % centres_.size()];
  const Change change = Apply(centre, -1);
  const auto count = static_cast<double>(centres_.size());
  if (!Accept(change.log_likelihood -
              std::log(PriorOverProposal(centre) / (count * change.proposal))))
    return;
  centre = centres_.back();
  centres_.pop_back();
}

void CentreSampler::TryMove() {
  // In posterior standard deviations of a centre. Random-walk Metropolis in d dimensions mixes best
  // near 2.4 / sqrt(d) (Gelman, Roberts and Gilks, 1996).
  constexpr double kStepScale = 1.7;
  // Judgements: the shares of the moves that draw a new kind, and that nudge the size and the
  // count, and the step of the latter in standard deviations of their prior.
  constexpr double kRedrawShare = 0.25;
  constexpr double kNudgeShare = 0.35;
  constexpr double kNudge = 0.2;
  if (centres_.empty()) return;
  Centre& centre = centres_[random_() % centres_.size()];
  Centre moved = centre;
  const double pick = process_.has_patches() ? Uniform(random_) : 1;
  if (pick < kRedrawShare) {
    moved = AnyCentre();
    static_cast<Point&>(moved) = centre;
    moved.z = centre.z;
  } else if (pick < kRedrawShare + kNudgeShare) {
    // This step keeps a standard normal distribution, so the prior cancels.
    for (double* score : {&moved.size_score, &moved.count_score})
      *score = std::sqrt(1 - kNudge * kNudge) * *score + kNudge * DrawNormal(random_);
    moved = WithFactors(moved);
  } else {
    const double root = std::sqrt(1 + process_.per_cluster * centre.count_factor);
    const auto step = [&](double size, double precision) {
      return kStepScale * std::hypot(size * centre.size_factor, precision) / root;
    };
    static_cast<Point&>(moved) = Around(centre, step(process_.size, precision_), random_);
    if (process_.slab != nullptr)
      moved.z += step(process_.size_z, process_.precision_z) * DrawNormal(random_);
    if (!region_.IsWithin(moved, margin_) || DensityOfDepth(moved.z) == 0) return;
  }
  const double without = Apply(centre, -1).log_likelihood;
  const double prior = std::log(PriorOverProposal(moved) / PriorOverProposal(centre));
  if (Accept(prior + without + Apply(moved, 1).log_likelihood)) centre = moved;
}

// The number of steps must not depend on the present centres, or the sample would be biased.
void CentreSampler::Sweep(Runner& runner, double fewest_centres_per_point) {
  constexpr double kProposalKinds = 3;  // Birth, death and move, equally likely.
  // Judgements: a cap on the time that a model of nearly empty clusters takes, and a floor that
  // keeps the chain moving where hardly any centre is expected.
  constexpr double kMostCentresPerPoint = 3;
  constexpr int kExtraSteps = 10;
  double frequency = 0;
  for (const ClusterKind& kind : process_.kinds) frequency += kind.frequency;
  const auto points = static_cast<double>(points_.size());
  const double expected =
      std::clamp(process_.cluster_density * frequency * domain_area_,
                 fewest_centres_per_point * points, kMostCentresPerPoint * points);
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
