#include "screening/depths.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "data/frame_search.h"
#include "data/table_rows.h"
#include "screening/wild_rows.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Numbers = Column::Numbers;

// The numbers in this file are judgements.

// The error in z over that in x, as is usual with astigmatism. And the latter in nm, for a table
// that states none.
constexpr double kUsualAxialRatio = 2.5;
constexpr double kUsualLateralError = 15;

// So many rows tell all that is needed of the rest.
constexpr std::size_t kMostSampled = 100'000;

std::optional<Numbers> ValuesIfReadable(const Quantities& table, Role role) {
  try {
    if (table.Find(role)) return table.Values(role);
  } catch (const DataError&) {
    return std::nullopt;  // The analysis can do without. CarriedColumns tells the cause.
  }
  return std::nullopt;
}

// A fit that fails is often given 0, or an end of the calibration's range. Such a value is far more
// common than those beside it, however coarsely z is rounded.
std::vector<double> PiledValues(const Numbers& sorted) {
  constexpr double kLeastShare = 0.002;
  constexpr double kFewestPiled = 20;
  constexpr double kTimesNeighbours = 10;
  constexpr std::ptrdiff_t kNeighbours = 5;  // On each side.
  std::vector<std::pair<double, double>> counts;
  for (const double z : sorted) {
    if (counts.empty() || counts.back().first != z) counts.emplace_back(z, 0);
    counts.back().second += 1;
  }
  std::vector<double> piled;
  const double least = std::max(kFewestPiled, kLeastShare * static_cast<double>(sorted.size()));
  for (std::ptrdiff_t i = 0; i < std::ssize(counts) && std::ssize(counts) > 2 * kNeighbours; ++i) {
    if (counts[i].second < least) continue;
    std::vector<double> beside;
    for (auto j = std::max<std::ptrdiff_t>(i - kNeighbours, 0);
         j <= i + kNeighbours && j < std::ssize(counts); ++j)
      beside.push_back(counts[j].second);
    if (counts[i].second > kTimesNeighbours * Quantile(std::move(beside), 0.5))
      piled.push_back(counts[i].first);
  }
  return piled;
}

// Beyond these, a z is so far from nearly all others that its fit has failed.
std::pair<double, double> SoundRange(const Numbers& sorted) {
  constexpr std::size_t kRowsPerWildOne = 100;
  constexpr double kWidths = 2;
  const std::size_t outside = (sorted.size() + kRowsPerWildOne / 2) / kRowsPerWildOne;
  const double low = sorted[outside];
  const double high = sorted[sorted.size() - 1 - outside];
  return {low - kWidths * (high - low), high + kWidths * (high - low)};
}

template <class ValueOf>
Numbers SampleOf(const std::vector<Localization>& rows, const ValueOf& value_of) {
  Numbers sample;
  for (std::size_t i = 0; i < rows.size(); i += 1 + rows.size() / kMostSampled) {
    if (const double value = value_of(rows[i]); std::abs(value) <= kLargestLength)
      sample.push_back(value);
  }
  return sample;
}

// The median of the stated errors in z over those in x. Empty unless most rows state one.
std::optional<double> StatedRatio(const std::vector<Localization>& rows, const Numbers& stated) {
  Numbers ratios = SampleOf(rows, [&](const Localization& l) {
    return stated[l.row] > 0 ? stated[l.row] / l.uncertainty : NAN;
  });
  if (2 * ratios.size() * (1 + rows.size() / kMostSampled) < rows.size()) return std::nullopt;
  return Quantile(std::move(ratios), 0.5);
}

// For each spot that is seen again in the next frame, its squared step in z over the variance.
// Returns how many spots were tried.
double SquaredSteps(const Recording& recording, bool has_uncertainty, Numbers& steps,
                    Runner& runner) {
  constexpr double kRadiusInErrors = 3;
  const auto& rows = recording.localizations;
  const FrameSearch search(rows);
  double tried = 0;
  for (std::size_t i = 0; i < rows.size(); i += 1 + rows.size() / kMostSampled, ++tried) {
    if (i % 1024 == 0) runner.CheckCancel();
    const Depth own = recording.DepthOf(rows[i]);
    const double error = has_uncertainty ? rows[i].uncertainty : kUsualLateralError;
    search.ForSomeWithin(rows[i].frame + 1, rows[i], kRadiusInErrors * error,
                         [&](std::uint32_t next, double) {
                           const Depth other = recording.DepthOf(rows[next]);
                           if (own.is_known() && other.is_known())
                             steps.push_back(SquaredScore(own, other));
                         });
  }
  return tried;
}

// The variance of the Gaussian core of steps whose squares these are. Strays and other molecules
// lie in the tails, which are cut off.
double CoreVariance(const Numbers& squares) {
  // Of a chi-squared value with one degree of freedom: its upper quartile, and its mean below the
  // cut.
  constexpr double kUpperQuartile = 1.3233;
  constexpr double kCut = 6.25;
  constexpr double kMeanBelowCut = 0.9113;
  constexpr int kIterations = 8;
  double variance = Quantile(squares, 0.75) / kUpperQuartile;
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    double sum = 0;
    double count = 0;
    for (const double square : squares) {
      if (square > kCut * variance) continue;
      sum += square;
      ++count;
    }
    variance = sum / count / kMeanBelowCut;
  }
  return variance;
}

}  // namespace

std::vector<Depth> ReadDepths(const Quantities& table, const std::vector<Localization>& rows,
                              DepthScreening& screening) {
  using enum DepthScreening::Use;
  if (!table.Find(Role::kZ)) return {};
  screening.use = kUnreadable;
  const std::optional<Numbers> z = ValuesIfReadable(table, Role::kZ);
  if (!z) return {};
  screening.use = kConstant;
  Numbers sorted = SampleOf(rows, [&](const Localization& l) { return (*z)[l.row]; });
  std::ranges::sort(sorted);
  const std::vector<double> piled = PiledValues(sorted);
  std::erase_if(sorted, [&](double value) { return std::ranges::count(piled, value) > 0; });
  if (sorted.empty()) return {};
  const auto [lowest, highest] = SoundRange(sorted);
  if (lowest == highest) return {};

  const Numbers stated = ValuesIfReadable(table, Role::kUncertaintyZ).value_or(Numbers());
  const std::optional<double> ratio = stated.empty() ? std::nullopt : StatedRatio(rows, stated);
  const double usual = kUsualAxialRatio * (table.Find(Role::kUncertainty) ? 1 : kUsualLateralError);
  const auto error_of = [&](const Localization& l) {
    return ratio && stated[l.row] > 0 ? stated[l.row] : ratio.value_or(usual) * l.uncertainty;
  };
  const Numbers errors = SampleOf(rows, error_of);
  if (errors.empty()) return {};
  const double median = Quantile(errors, 0.5);

  std::vector<Depth> depths(z->size());
  for (const Localization& l : rows) {
    const double value = (*z)[l.row];
    if (value >= lowest && value <= highest && std::ranges::count(piled, value) == 0 &&
        error_of(l) <= kLargestUncertainty * median) {
      depths[l.row] = {value, std::pow(std::max(error_of(l), median / kLargestUncertainty), 2)};
    } else {
      ++screening.failed.rows;
      screening.failed.first_row = std::min(screening.failed.first_row, l.row);
    }
  }
  screening.use = kUsed;
  screening.piled_values = piled;
  screening.errors = ratio ? DepthScreening::Errors::kStated : DepthScreening::Errors::kUnknown;
  screening.typical_error = Exactly(median);
  return depths;
}

void CalibrateDepths(const Quantities& table, Recording& recording, DepthScreening& screening,
                     Runner& runner) {
  // With fewer steps, or fewer for each spot, the rows are merged or of distinct molecules.
  constexpr std::size_t kFewestSteps = 30;
  constexpr double kLeastRepeatShare = 0.05;
  // In nm. Rounding to whole nm leaves more, so only a z with no error at all is raised to it.
  constexpr double kSmallestError = 0.25;
  // Of the log of the error, times the number of steps: they are cut off, and share their ends.
  constexpr double kVarianceOfLog = 1.2;
  if (recording.depths.empty() || !recording.IsMovie() || FirstMergedRow(table)) return;
  Numbers steps;
  const double tried =
      SquaredSteps(recording, table.Find(Role::kUncertainty).has_value(), steps, runner);
  const auto count = static_cast<double>(steps.size());
  if (steps.size() < kFewestSteps || count < kLeastRepeatShare * tried) return;
  const double stated = screening.typical_error.value;
  const double scale = std::max(std::sqrt(CoreVariance(steps)), kSmallestError / stated);
  for (Depth& depth : recording.depths) depth.variance *= scale * scale;
  screening.errors = DepthScreening::Errors::kMeasured;
  screening.typical_error = LogInterval(scale * stated, std::sqrt(kVarianceOfLog / count));
}

}  // namespace unblink
