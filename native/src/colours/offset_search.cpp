#include "colours/offset_search.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "geometry/neighbor_search.h"

namespace unblink::colours {
namespace {

using Eigen::Index;

// Judgements. The narrowest kernel fits molecules about 7 nm apart, and the widest usual clusters.
// Each is three times as wide as the last.
constexpr double kUsualPairSpread = 5;
constexpr double kWidestKernel = 66;
constexpr int kWidening = 3;
constexpr double kCellsPerWidth = 1.5;
// Of a score, in widths of its kernel: that of its widest Gaussian, to three standard deviations.
constexpr double kReachOfScore = 9;

// The pairs at each shift from the first colour to its partner. The middle cell is no shift.
struct LagMap {
  Eigen::ArrayXXf counts;
  double cell = 0;

  Index half() const { return counts.rows() / 2; }
  Index CellOf(double shift) const { return half() + std::lround(shift / cell); }
  double ShiftOf(Index index) const { return static_cast<double>(index - half()) * cell; }

  LagMap Coarser() const {
    const Index coarse_half = (half() - 1) / kWidening;
    const Index start = half() - 1 - kWidening * coarse_half;
    LagMap coarse{Eigen::ArrayXXf(2 * coarse_half + 1, 2 * coarse_half + 1), kWidening * cell};
    for (Index j = 0; j < coarse.counts.cols(); ++j) {
      for (Index i = 0; i < coarse.counts.rows(); ++i) {
        coarse.counts(i, j) =
            counts.block<kWidening, kWidening>(start + kWidening * i, start + kWidening * j).sum();
      }
    }
    return coarse;
  }
};

LagMap CountLags(const TwoColours& colours, double area, double reach, double cell,
                 Runner& runner) {
  // A judgement, of about a second. Beyond it, only a part of the first colour is used.
  constexpr double kMostPairs = 5e8;
  constexpr std::size_t kMostParts = 4;
  const std::vector<Point>& first = colours.first.points;
  const NeighborSearch partner(colours.partner.points, reach / 8);
  const NeighborSearch in_order(first, reach / 8);
  const double pairs = static_cast<double>(first.size()) *
                       static_cast<double>(partner.points().size()) *
                       std::min(1.0, std::numbers::pi * reach * reach / area);
  const auto stride = static_cast<std::size_t>(1 + pairs / kMostPairs);
  const auto half = static_cast<Index>(reach / cell) + 1;
  const Index side = 2 * half + 1;
  const double middle = static_cast<double>(half) + 0.5;
  // Whole numbers add up the same in any order.
  std::vector<Eigen::ArrayXXi> parts(std::min(runner.threads(), kMostParts),
                                     Eigen::ArrayXXi::Zero(side, side));
  runner.ForEach(parts.size(), [&](std::size_t part) {
    for (std::size_t i = part * stride; i < first.size(); i += parts.size() * stride) {
      runner.CheckCancel();
      const Point centre = in_order.points()[i];
      partner.ForEachRunAround(centre, reach, [&](std::size_t begin, std::size_t end) {
        for (const Point& other : partner.points().subspan(begin, end - begin)) {
          if (SquaredDistance(other, centre) > reach * reach) continue;
          ++parts[part](static_cast<Index>((other.x - centre.x) / cell + middle),
                        static_cast<Index>((other.y - centre.y) / cell + middle));
        }
      });
    }
  });
  for (std::size_t part = 1; part < parts.size(); ++part) parts.front() += parts[part];
  return {parts.front().cast<float>(), cell};
}

// By a Gaussian with this standard deviation, in cells.
Eigen::ArrayXXf Blurred(Eigen::ArrayXXf map, double width) {
  const auto reach = static_cast<Index>(std::ceil(3 * width));
  const auto ends = static_cast<double>(reach);
  const Eigen::ArrayXd bell =
      Eigen::ArrayXd::LinSpaced(2 * reach + 1, -ends, ends).unaryExpr([&](double x) {
        return std::exp(-x * x / (2 * width * width));
      });
  const Eigen::ArrayXf taps = (bell / bell.sum()).cast<float>();
  for (int axis = 0; axis < 2; ++axis) {
    Eigen::ArrayXXf sums = Eigen::ArrayXXf::Zero(map.rows(), map.cols());
    for (Index j = 0; j < map.cols(); ++j) {
      for (Index k = std::max(-reach, -j); k <= std::min(reach, map.cols() - 1 - j); ++k)
        sums.col(j) += taps[k + reach] * map.col(j + k);
    }
    map = sums.transpose();
  }
  return map;
}

// Gaussians of one, two and three widths, weighted 1, -2 and 1, give nothing for a level and
// nothing at the tip of a cone. An edge that the colours share makes such a cone at no shift.
Eigen::ArrayXXf ScoresOf(const LagMap& lags) {
  const Eigen::ArrayXXf narrow = Blurred(lags.counts, kCellsPerWidth);
  const Eigen::ArrayXXf middle = Blurred(narrow, std::numbers::sqrt3 * kCellsPerWidth);
  const Eigen::ArrayXXf wide = Blurred(middle, std::sqrt(5.0) * kCellsPerWidth);
  // The variance of that sum for a Poisson count of 1 in each cell, and the height of one pair
  // under the widest Gaussian, which keeps a lone pair from standing out.
  constexpr auto kVariance = static_cast<float>(0.147 / (2 * std::numbers::pi * 2.25));
  constexpr auto kOnePair = static_cast<float>(1 / (2 * std::numbers::pi * 9 * 2.25));
  return (narrow - 2 * middle + wide) / (kVariance * (wide + kOnePair)).sqrt();
}

struct Highest {
  double score = -HUGE_VAL;
  Point shift;
};

Highest HighestAround(const LagMap& scores, const Point& centre, double radius, double sign = 1) {
  Highest highest;
  const auto cells = static_cast<Index>(radius / scores.cell);
  for (Index j = -cells; j <= cells; ++j) {
    for (Index i = -cells; i <= cells; ++i) {
      if (i * i + j * j > cells * cells) continue;
      const Index x = scores.CellOf(centre.x) + i;
      const Index y = scores.CellOf(centre.y) + j;
      if (sign * scores.counts(x, y) > highest.score)
        highest = {sign * scores.counts(x, y), {scores.ShiftOf(x), scores.ShiftOf(y)}};
    }
  }
  return highest;
}

// Colours that keep apart make a hole, and its rim scores as a peak does. But the hole is then
// about as deep as the rim is high, or deeper.
bool IsRimOfHole(const LagMap& scores, const Highest& peak) {
  // Judgements. A true peak's own trough is under a fifth as deep.
  constexpr double kDepthOfHole = 0.8;
  constexpr double kWidthsToHole = 6;
  const double radius = kWidthsToHole * kCellsPerWidth * scores.cell;
  return HighestAround(scores, peak.shift, radius, /*sign=*/-1).score > kDepthOfHole * peak.score;
}

// Of all but the first, which is the data's.
struct Moments {
  double mean = 0;
  double deviation = 1;

  explicit Moments(const Eigen::ArrayXd& values) {
    constexpr double kLeastDeviation = 1e-6;
    const auto of_nulls = values.tail(values.size() - 1);
    mean = of_nulls.mean();
    deviation = std::max(std::sqrt((of_nulls - mean).square().mean()), kLeastDeviation);
  }
};

// For maxima with a mean of 0 and a variance of 1.
constexpr double kGumbelRate = std::numbers::pi / (std::numbers::sqrt2 * std::numbers::sqrt3);
double GumbelTail(double score) {
  return -std::expm1(-std::exp(-kGumbelRate * score - std::numbers::egamma));
}
double GumbelScore(double tail) {
  return (-std::log(-std::log1p(-tail)) - std::numbers::egamma) / kGumbelRate;
}

// At most about 60 cells across. Each keeps the highest score near it, so that no peak is lost.
void KeepPicture(const LagMap& scores, double radius, OffsetSearch& search) {
  constexpr Index kMostEachWay = 30;
  const Index cells = std::max<Index>(static_cast<Index>(radius / scores.cell), 1);
  const Index stride = 1 + 2 * ((cells + kMostEachWay - 1) / kMostEachWay / 2);
  const Index half = cells / stride;
  const double end = static_cast<double>(half * stride) * scores.cell;
  search.shifts = Eigen::ArrayXd::LinSpaced(2 * half + 1, -end, end);
  search.scores.resize(2 * half + 1, 2 * half + 1);
  const Index start = scores.half() - half * stride - stride / 2;
  for (Index j = 0; j <= 2 * half; ++j) {
    for (Index i = 0; i <= 2 * half; ++i) {
      search.scores(i, j) =
          scores.counts.block(start + i * stride, start + j * stride, stride, stride).maxCoeff();
    }
  }
}

struct Refined {
  MapFit fit;
  double clarity = 0;
};

// About one over the error of the peak's place: its curvature in standard errors, over the width.
double ClarityOf(const std::vector<Match>& matches, const ChannelMap& map, double width) {
  constexpr double kOfChancePeak = 2.5;  // A judgement of the curvature that any nearby bump has.
  double sum = 0;
  double squares = 1;
  for (const Match& match : matches) {
    const double curvature = Closeness(match, map, width).curvature();
    sum += curvature;
    squares += curvature * curvature;
  }
  return (sum / std::sqrt(squares) - kOfChancePeak) / width;
}

Refined RefineAtWidth(const TwoColours& colours, const ChannelMap& start, double width,
                      Runner& runner) {
  // The weights are next to nothing one width within this. A map that moves by more needs new
  // matches, and one that is distorted spreads outwards from where it already fits.
  constexpr double kWidthsListed = 5.5;
  constexpr int kMostRounds = 8;
  const std::vector<Point>& first = colours.first.points;
  const std::vector<Point>& partner = colours.partner.points;
  // Precise molecules get a narrower kernel and more weight, within a limit that is a judgement.
  const double beside_errors = width * width - colours.TypicalPairVariance();
  const auto variance_factor = [&](std::size_t i, std::size_t j) {
    constexpr double kLeastFactor = 0.4;
    const double errors =
        std::pow(colours.first.errors[i], 2) + std::pow(colours.partner.errors[j], 2);
    return static_cast<float>(std::max((beside_errors + errors) / (width * width), kLeastFactor));
  };
  const NeighborSearch search(first, kWidthsListed * width);
  const std::vector<std::uint8_t> blocks = BlocksOf(partner);
  MapFit fit{start};
  std::vector<Match> matches;
  for (int round = 0; round < kMostRounds; ++round) {
    runner.CheckCancel();
    matches.clear();
    for (std::uint32_t j = 0; j < partner.size(); ++j) {
      const Point& place = partner[j];
      search.ForEachWithin(fit.map.Registered(place), kWidthsListed * width,
                           [&](std::uint32_t i, double) {
                             matches.push_back({place,
                                                {place.x - first[i].x, place.y - first[i].y},
                                                i,
                                                j,
                                                blocks[j],
                                                variance_factor(i, j)});
                           });
    }
    const ChannelMap before = fit.map;
    fit = DensestMap(matches, before, width);
    if ((fit.map.coefficients - before.coefficients).norm() < width / 2) break;
  }
  return {fit, ClarityOf(matches, fit.map, width)};
}

}  // namespace

OffsetSearch SearchOffset(const TwoColours& colours, double area, double radius,
                          std::span<const Point> null_shifts, double level, Runner& runner) {
  constexpr double kMostCellsEachWay = 900;
  runner.BeginStage("Registering the channels");
  double farthest = 0;
  for (const Point& shift : null_shifts)
    farthest = std::max(farthest, std::hypot(shift.x, shift.y));
  const double narrowest =
      std::max(std::sqrt(colours.TypicalPairVariance() + kUsualPairSpread * kUsualPairSpread),
               kCellsPerWidth * (farthest + radius) / kMostCellsEachWay);
  std::vector<double> widths = {narrowest};
  while (kWidening * widths.back() <= kWidestKernel) widths.push_back(kWidening * widths.back());

  LagMap lags = CountLags(colours, area, farthest + 1.5 * radius + kReachOfScore * widths.back(),
                          narrowest / kCellsPerWidth, runner);
  Eigen::ArrayXd best = Eigen::ArrayXd::Constant(std::ssize(null_shifts) + 1, -HUGE_VAL);
  struct AtWidth {
    OffsetSearch search;
    Moments moments;
    double score = 0;
  };
  std::vector<AtWidth> tried;
  for (const double width : widths) {
    runner.CheckCancel();
    const LagMap scores{ScoresOf(lags), lags.cell};
    const Highest of_data = HighestAround(scores, {}, radius);
    Eigen::ArrayXd highest(best.size());
    highest[0] = IsRimOfHole(scores, of_data) ? 0 : of_data.score;
    for (Index i = 1; const Point& shift : null_shifts)
      highest[i++] = HighestAround(scores, shift, radius).score;
    const Moments moments(highest);
    highest = (highest - moments.mean) / moments.deviation;
    tried.push_back({{.peak = of_data.shift, .width = width, .is_narrowest = tried.empty()},
                     moments,
                     highest[0]});
    KeepPicture(scores, radius, tried.back().search);
    best = best.max(highest);
    lags = lags.Coarser();
  }
  // In a small region the searches overlap, and fewer are independent than their ranks take them to
  // be. The law of maxima does not rest on that, so the more careful of the two is taken.
  const Moments overall(best);
  const auto count = static_cast<double>(best.size());
  const double p_value = std::max(static_cast<double>((best >= best[0]).count()) / count,
                                  GumbelTail((best[0] - overall.mean) / overall.deviation));
  const double critical =
      std::max(Quantile({best.begin() + 1, best.end()}, std::min(1 - level + 1 / count, 1.0)),
               overall.mean + overall.deviation * GumbelScore(level));
  // The narrowest kernel that is beyond doubt places the peak best.
  const double wanted = std::min(2 * critical, best[0]);
  AtWidth& chosen =
      *std::ranges::find_if(tried, [&](const AtWidth& one) { return one.score >= wanted; });
  chosen.search.p_value = p_value;
  chosen.search.threshold = chosen.moments.mean + chosen.moments.deviation * critical;
  return std::move(chosen.search);
}

MapFit RefineMap(const TwoColours& colours, const ChannelMap& start, const OffsetSearch& search,
                 Runner& runner) {
  // A kernel that is too wide wanders. One that is too narrow settles anywhere on the ring that
  // partners at a fixed distance make. So the widths around the search's are tried too.
  constexpr double kStep = std::numbers::sqrt3;  // Half of kWidening, as a factor.
  Refined best = RefineAtWidth(colours, start, search.width, runner);
  const auto is_clearer = [&](double width) {
    const Refined other = RefineAtWidth(colours, best.fit.map, width, runner);
    if (other.clarity <= best.clarity) return false;
    best = other;
    return true;
  };
  if (search.is_narrowest) {
    if (is_clearer(kStep * search.width)) is_clearer(kWidening * search.width);
  } else if (is_clearer(search.width / kStep)) {
    is_clearer(search.width / kWidening);
  }
  return best.fit;
}

Interval AxialOffset(const TwoColours& colours, double width, Runner& runner) {
  // In nm. Judgements: colours focus seldom so far apart.
  constexpr double kFarthest = 400;
  constexpr double kStep = 2;
  const double axial = std::max(std::sqrt(colours.TypicalAxialPairVariance()), width);
  const auto half = static_cast<Index>((kFarthest + 3 * axial) / kStep);
  // Close pairs count for their dz, and those around them against it. So chance pairs cancel,
  // however the two colours are spread in depth.
  Eigen::ArrayXXd excess = Eigen::ArrayXXd::Zero(2 * half + 1, kBlocks);
  const double reach = 7 * width;
  const NeighborSearch search(colours.first.points, reach);
  const std::vector<std::uint8_t> blocks = BlocksOf(colours.partner.points);
  for (std::size_t j = 0; j < blocks.size(); ++j) {
    search.ForEachWithin(colours.partner.points[j], reach, [&](std::uint32_t i, double squared) {
      const Index bin =
          half + std::lround((colours.partner.depths[j] - colours.first.depths[i]) / kStep);
      const double wide = std::exp(-squared / (8 * width * width));
      if (bin >= 0 && bin <= 2 * half) excess(bin, blocks[j]) += std::pow(wide, 4) - wide / 4;
    });
  }
  runner.CheckCancel();
  const double end = static_cast<double>(half) * kStep;
  const Eigen::ArrayXd bins = Eigen::ArrayXd::LinSpaced(2 * half + 1, -end, end);
  const auto tried = static_cast<Index>(2 * kFarthest / kStep) + 1;
  const Eigen::ArrayXd offsets = Eigen::ArrayXd::LinSpaced(tried, -kFarthest, kFarthest);
  const auto bell = [&](double offset) -> Eigen::ArrayXd {
    return (bins - offset).unaryExpr([&](double dz) {
      return std::exp(-dz * dz / (2 * axial * axial));
    });
  };
  const Eigen::ArrayXd total = excess.rowwise().sum();
  Index best = 0;
  offsets.unaryExpr([&](double offset) { return (total * bell(offset)).sum(); }).maxCoeff(&best);
  const double offset = offsets[best];
  const Eigen::ArrayXd weights = bell(offset);
  const double stiffness = (total * weights * (1 - ((bins - offset) / axial).square())).sum();
  const double scatter =
      (excess.colwise() * (weights * (bins - offset))).colwise().sum().square().sum();
  const double margin =
      stiffness > 0 ? kZ95 * std::sqrt(scatter) / stiffness + kStep / 2 : kFarthest;
  return {offset, offset - margin, offset + margin};
}

}  // namespace unblink::colours
