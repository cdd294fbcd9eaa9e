#include "models/point_model.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include "base/draws.h"

namespace unblink {

using Eigen::ArrayXd;

namespace {

// The log of a place's mean is in proportion to the local density. A `power` of 0 averages that
// mean over places, and one of 1 over points.
ArrayXd OverGround(const DensityMap* ground, const ArrayXd& log_of_place, int power) {
  if (ground == nullptr) return log_of_place.exp();
  ArrayXd sum = ArrayXd::Zero(log_of_place.size());
  for (const double level : ground->levels())
    sum += std::pow(level, power) * (level * log_of_place).exp();
  return sum / static_cast<double>(ground->levels().size()) + 1e-300;
}

// The mean of of(error), with the root mean square error of two points.
template <class Function>
ArrayXd OverErrorsOfPairs(const PointModel& model, const Function& of) {
  if (model.error_levels == nullptr) return of(model.precision);
  const auto& [levels, shares] = model.error_levels->of_pairs;
  ArrayXd mean = shares[0] * of(model.precision * levels[0]);
  for (Eigen::Index i = 1; i < levels.size(); ++i)
    mean += shares[i] * of(model.precision * levels[i]);
  return mean;
}

// Around a typical point.
ArrayXd PiecesWithin(const PointModel& model, const ArrayXd& radii) {
  return model.piece_share * radii.unaryExpr([offset = model.PieceOffset()](double r) {
    return offset.ShareWithin(r);
  });
}

double AnyNode(const Quadrature& rule, Random& random) {
  Eigen::Index node = 0;
  for (double pick = Uniform(random); node + 1 < rule.nodes.size() && pick > rule.weights[node];)
    pick -= rule.weights[node++];
  return rule.nodes[node];
}

}  // namespace

double PointModel::Own(std::string_view key) const {
  const auto found =
      std::ranges::find(kind->own, key, [](const OwnParameter& one) { return one.option.key; });
  return own.at(found - kind->own.begin());
}

void PointModel::SetMoleculesPerCluster(double count, const ModelForm& given) {
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (kind->own[i].is_count && !(given.*kind->own[i].option.member))
      own[i] *= count / molecules_per_cluster;
  }
  molecules_per_cluster = count;
}

ClusterShape PointModel::DrawError(Random& random) const {
  if (error_levels == nullptr) return Error();
  return Error().WithSize(precision * AnyNode(error_levels->of_points, random));
}

double PointModel::WidestSize() const {
  double widest = shape.size;
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (kind->own[i].option.is_length) widest = std::max(widest, own[i]);
  }
  return widest;
}

PointModel PointModel::InWholeSlab() const {
  PointModel whole = *this;
  whole.cluster_density /= std::exchange(whole.share_seen, 1);
  return whole;
}

double PointModel::ClusterVolume() const {
  if (shape.kind != ClusterShape::Kind::kBall) return GaussianVolume(shape.size, size_z);
  return kShareInDiameter * 4 * std::numbers::pi / 3 * shape.size * shape.size * size_z;
}

ClusterShape PointModel::PieceOffset() const {
  // In errors of one point, a judgement from real traces. Two on one spot differ by 1.4, and those
  // that are left apart are the ones that differ more.
  constexpr double kOffset = 2;
  return Error().WithSize(kOffset * precision);
}

ArrayXd PointModel::ErrorSpectrum(const ArrayXd& frequencies) const {
  if (error_levels == nullptr) return Error().Spectrum(frequencies);
  const auto& [levels, shares] = error_levels->of_points;
  ArrayXd spectrum = 0 * frequencies;
  for (Eigen::Index i = 0; i < levels.size(); ++i)
    spectrum += shares[i] * Error().Spectrum(levels[i] * frequencies);
  return spectrum;
}

ArrayXd PointModel::ClusterExcess(const ArrayXd& radii) const {
  PointModel at_level = *this;
  return clustered_share * clustered_share * OverErrorsOfPairs(*this, [&](double error) {
           at_level.precision = error;
           return kind->excess_k(at_level, radii);
         });
}

ArrayXd PointModel::RepeatExcess(const ArrayXd& radii) const {
  if (!appearances)
    return piece_share > 0 ? ArrayXd(PiecesWithin(*this, radii) / Intensity()) : 0 * radii;
  const double repeats = *appearances * CountLaw::PairFactor(*appearances, appearance_variation);
  return clustered_share * repeats / Intensity() * OverErrorsOfPairs(*this, [&](double error) {
           return Error().WithSize(error).PairsWithin(radii, 0);
         });
}

ArrayXd PointModel::ExcessG(const ArrayXd& radii) const {
  constexpr double kStep = 0.01;  // Of a central difference, relative to the radius.
  return (ExcessK(radii * (1 + kStep)) - ExcessK(radii * (1 - kStep))) /
         (4 * std::numbers::pi * kStep * radii.square());
}

Neighbourhoods NeighbourCurves::WithBackground(const PointModel& model,
                                               const ArrayXd& discounts) const {
  const Neighbourhoods signal = theory_(model, discounts);
  const double share = model.clustered_share;
  const ArrayXd marked = (1 - discounts) * model.Intensity() * std::numbers::pi * radii_.square();
  Neighbourhoods all{signal.log_of_place - (1 - share) * marked,
                     1 + share * (signal.point_over_place - 1)};
  if (model.piece_share == 0) return all;
  // To first order in their share. A disc that holds one piece is taken to hold the other as often
  // as a disc around the first does.
  const ArrayXd twins = (1 - discounts) * PiecesWithin(model, radii_);
  all.log_of_place += marked * twins / 2;
  all.point_over_place *= 1 - twins;
  return all;
}

ArrayXd NeighbourCurves::J(const PointModel& model, const ArrayXd& discounts) const {
  return J(model, discounts, 0 * radii_);
}

// Where the density is higher, whole clusters are added. So unevenness acts in proportion to the
// logarithm of the empty space, and not to the number of neighbours.
ArrayXd NeighbourCurves::J(const PointModel& model, const ArrayXd& discounts,
                           const ArrayXd& unevenness) const {
  const Neighbourhoods even = WithBackground(model, discounts);
  ArrayXd j =
      even.point_over_place * (unevenness == 0).select(1, (unevenness * even.log_of_place).exp());
  if (model.ground == nullptr) return j;
  return j * OverGround(model.ground, even.log_of_place, 1) /
         OverGround(model.ground, even.log_of_place, 0);
}

ArrayXd NeighbourCurves::A(const PointModel& model, double discount) const {
  const Neighbourhoods even = WithBackground(model, 0 * radii_ + discount);
  return even.point_over_place * OverGround(model.ground, even.log_of_place, 1);
}

PointSimulator::PointSimulator(const PointModel& model, const Region& region)
    : model_(model),
      region_(region),
      molecules_(model.kind->molecules(model, region, model.Error().Reach())),
      field_(region, 0) {}

std::vector<Point> PointSimulator::Draw(Random& random, Runner& runner) const {
  std::vector<Point> points;
  const CountLaw appearances = model_.Appearances();
  std::size_t molecules = 0;
  molecules_(random, [&](const Point& molecule) {
    if (++molecules % 1024 == 0) runner.CheckCancel();
    for (auto seen = model_.appearances ? appearances.Draw(random) : 1; seen > 0; --seen) {
      const ClusterShape error = model_.DrawError(random);
      if (const Point point = error.DrawAround(molecule, random); region_.Contains(point))
        points.push_back(point);
    }
  });
  const double unclustered = model_.Intensity() * (1 - model_.clustered_share) * region_.area();
  for (auto left = DrawPoisson(unclustered * PeakOf(model_.ground), random); left > 0; --left) {
    const Point point = field_.DrawInside(region_, random);
    if (IsKept(model_.ground, point, random)) points.push_back(point);
  }
  return model_.piece_share > 0 ? WithPieces(points, random) : points;
}

std::vector<Point> PointSimulator::WithPieces(const std::vector<Point>& points,
                                              Random& random) const {
  const ClusterShape offset = model_.PieceOffset();
  std::vector<Point> pieces;
  for (const Point& point : points) {
    const double lot = Uniform(random);
    if (lot < model_.piece_share / 2) continue;
    pieces.push_back(point);
    if (lot >= model_.piece_share) continue;
    if (const Point twin = offset.DrawAround(point, random); region_.Contains(twin))
      pieces.push_back(twin);
  }
  return pieces;
}

}  // namespace unblink
