#include "kinetics/molecule_types.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "numerics/linear_algebra.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;
using Eigen::Index;
using Eigen::MatrixXd;

// The numbers in this file are judgements.
constexpr Index kMostTypes = 8;
constexpr Index kTracesPerType = 100;
// A type's share, three chances, and about four dark times that have any share.
constexpr double kParametersPerType = 8;
constexpr double kMostRuns = 10'000;  // More would add time, and little precision.
constexpr int kTypeIterations = 100;
constexpr double kStartingPull = 0.8;  // Of a trace towards the type of its own rank in duty cycle.
constexpr double kPriorCount = 0.5;    // Of each outcome, and of all dark times together.

// The traces as the mixture needs them. Each has a wait after each of its runs.
struct Observations {
  // A row for each trace: the frames that stayed lit after a run's first and after later ones, and
  // the runs that ended there.
  MatrixXd stayed;
  MatrixXd ended;
  std::vector<Index> first_wait;  // Of each trace, and one past the last.
  MatrixXd waits;                 // The likelihood of each, a column, under each dark time.
  std::vector<double> duty_cycles;
};

Observations Observe(std::span<const Trace> traces, const TraceModel& mean, double frames) {
  const double runs = std::accumulate(
      traces.begin(), traces.end(), 0.0,
      [](double sum, const Trace& trace) { return sum + static_cast<double>(trace.size()); });
  const auto stride = static_cast<std::size_t>(std::ceil(runs / kMostRuns));
  Observations all{.first_wait = {0}};
  for (std::size_t i = 0; i < traces.size(); i += stride)
    all.first_wait.push_back(all.first_wait.back() + std::ssize(traces[i]));
  all.stayed = all.ended = MatrixXd::Zero(std::ssize(all.first_wait) - 1, 2);
  all.waits.resize(std::ssize(mean.dark_times), all.first_wait.back());
  for (Index row = 0; row < all.stayed.rows(); ++row) {
    const Trace& trace = traces[row * stride];
    double lit = 0;
    for (Index run = 0; run < std::ssize(trace); ++run) {
      const Frame length = trace[run].length();
      lit += length;
      all.stayed.row(row) += Eigen::RowVector2d(length > 1 ? 1 : 0, std::max(length - 2, 0));
      all.ended(row, length > 1 ? 1 : 0) += 1;
      const bool returns = run + 1 < std::ssize(trace);
      const double start = trace[run].last + 2;
      all.waits.col(all.first_wait[row] + run) = mean.WaitLikelihoods(
          start, returns ? trace[run + 1].first : std::max(frames, start), returns);
    }
    all.duty_cycles.push_back(lit / (trace.back().last - trace.front().first + kBurstGap));
  }
  return all;
}

// Each array has a column for each type.
struct Mixture {
  ArrayXXd members;  // The chance that each trace is of each type.
  ArrayXXd dark_shares;
  ArrayXXd stays_lit;
  Eigen::Array<double, 1, Eigen::Dynamic> bleach_chances;
  double log_likelihood = 0;
};

// Over some traces, for each type.
struct Sums {
  ArrayXd bleached;
  ArrayXXd waits;  // By dark time, still to be multiplied by the chance of each.
  double log_likelihood = 0;
};

// Sets the members from `begin` to `end`. `logs` are their log likelihoods without the waits.
Sums AssignTraces(const Observations& all, const ArrayXXd& logs, Index begin, Index end,
                  Mixture& mixture) {
  const auto& bleaches = mixture.bleach_chances;
  const auto waits =
      all.waits.middleCols(all.first_wait[begin], all.first_wait[end] - all.first_wait[begin]);
  // The chance of each wait: that the molecule goes dark for it, or for the last that it bleaches.
  ArrayXXd chances = TransposedTimes(mixture.dark_shares.matrix(), waits);
  chances.colwise() *= (1 - bleaches).transpose();
  ArrayXXd factors(chances.rows(), chances.cols());
  Sums sums{ArrayXd::Zero(chances.rows())};
  for (Index trace = begin; trace < end; ++trace) {
    const Index first = all.first_wait[trace] - all.first_wait[begin];
    const Index count = all.first_wait[trace + 1] - all.first_wait[trace];
    auto own = chances.middleCols(first, count);
    own.col(count - 1) += bleaches.transpose();
    const ArrayXd total = logs.row(trace).transpose() + own.log().rowwise().sum();
    const ArrayXd relative = (total - total.maxCoeff()).exp();
    sums.log_likelihood += total.maxCoeff() + std::log(relative.sum());
    const ArrayXd member = relative / relative.sum();
    mixture.members.row(trace) = member;
    factors.middleCols(first, count) = own.inverse().colwise() * member;
    sums.bleached += member * bleaches.transpose() / own.col(count - 1);
  }
  sums.waits = TimesTransposed(waits, factors.matrix());
  return sums;
}

void Improve(const Observations& all, Mixture& mixture, Runner& runner) {
  const Index traces = all.stayed.rows();
  const ArrayXXd stayed = TransposedTimes(all.stayed, mixture.members.matrix());
  const ArrayXXd ended = TransposedTimes(all.ended, mixture.members.matrix());
  mixture.stays_lit = (stayed + kPriorCount) / (stayed + ended + 2 * kPriorCount);
  ArrayXXd logs = Times(all.stayed, mixture.stays_lit.log().matrix()) +
                  Times(all.ended, (-mixture.stays_lit).log1p().matrix());
  logs.rowwise() += (mixture.members.colwise().mean() + 1e-12).log();

  // Their number is fixed, so that the sums do not depend on the threads.
  constexpr Index kParts = 8;
  std::array<Sums, kParts> parts;
  runner.ForEach(kParts, [&](std::size_t index) {
    const auto part = static_cast<Index>(index);
    parts[index] =
        AssignTraces(all, logs, traces * part / kParts, traces * (part + 1) / kParts, mixture);
  });
  auto& [bleached, waits, log_likelihood] = parts.front();
  for (const Sums& part : std::span(parts).subspan(1)) {
    bleached += part.bleached;
    waits += part.waits;
    log_likelihood += part.log_likelihood;
  }
  mixture.log_likelihood = log_likelihood;
  const auto& bleaches = mixture.bleach_chances;
  waits *= mixture.dark_shares;
  waits.rowwise() *= 1 - bleaches;
  waits += kPriorCount * mixture.dark_shares;
  mixture.dark_shares = waits.rowwise() / waits.colwise().sum();
  mixture.bleach_chances =
      (bleached.transpose() + 1e-6) / (bleached.transpose() + waits.colwise().sum());
}

Mixture FitMixture(const Observations& all, const TraceModel& mean, Index types, Runner& runner) {
  const Index traces = all.stayed.rows();
  Mixture mixture{
      ArrayXXd::Constant(traces, types, (1 - kStartingPull) / static_cast<double>(types)),
      mean.DarkShares().replicate(1, types)};
  mixture.bleach_chances.setConstant(types, mean.bleach_chance);
  std::vector<Index> order(traces);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index trace) { return all.duty_cycles[trace]; });
  for (Index rank = 0; rank < traces; ++rank)
    mixture.members(order[rank], rank * types / traces) += kStartingPull;
  for (int iteration = 0; iteration < kTypeIterations; ++iteration) Improve(all, mixture, runner);
  return mixture;
}

}  // namespace

std::vector<MoleculeType> FitMoleculeTypes(std::span<const Trace> traces, const TraceModel& mean,
                                           double frames, Runner& runner) {
  if (std::ssize(traces) < 2 * kTracesPerType) return {{1, mean}};
  const Observations all = Observe(traces, mean, frames);
  const Index types = std::min(all.stayed.rows() / kTracesPerType, kMostTypes);
  if (types < 2) return {{1, mean}};
  const Mixture mixture = FitMixture(all, mean, types, runner);
  const double gain =
      2 * (mixture.log_likelihood - FitMixture(all, mean, 1, runner).log_likelihood);
  if (gain < kParametersPerType * static_cast<double>(types - 1) * std::log(all.stayed.rows()))
    return {{1, mean}};

  std::vector<MoleculeType> found;
  for (Index type = 0; type < types; ++type) {
    TraceModel own{{mixture.stays_lit(0, type), mixture.stays_lit(1, type)},
                   mean.dark_times,
                   mixture.bleach_chances[type],
                   0,
                   mean.laser};
    for (Index j = 0; DarkTime& dark : own.dark_times) dark.share = mixture.dark_shares(j++, type);
    found.push_back({mixture.members.col(type).mean(), std::move(own)});
  }
  return found;
}

}  // namespace unblink
