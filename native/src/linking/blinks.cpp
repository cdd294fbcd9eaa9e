#include "linking/blinks.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "base/large_memory.h"
#include "base/parallel_sort.h"
#include "data/frame_search.h"
#include "linking/sufficient_statistics.h"

namespace unblink {
namespace {

// Squared distances over their variance, which within a molecule are chi-squared with 2 degrees
// of freedom. They exceed 20 with a probability of exp(-10), and 6 with exp(-3), or 5%. The levels
// are judgements: linking can undo a needless cut, but cannot split a blink.
constexpr double kPossiblyOneMolecule = 20;
constexpr double kSurelyOneMolecule = 6;
constexpr double kSurelyOneMoleculeIn3D = 7.8;  // The same share, with 3 degrees of freedom.
// In position errors. Derived: sqrt(2 * kPossiblyOneMolecule) for two equal errors, rounded up.
constexpr double kSearchRadius = 7;
// In median position errors. A judgement: as far as the candidates of a blink can lie from it, so
// that few molecules cross the edge of one of the sampler's tiles.
constexpr double kGridSquareSide = 20;

constexpr std::int32_t kNoPartner = -1;

// For each localization, the only one `step` frames away that could be of its molecule.
std::vector<std::int32_t> SolePartners(const Recording& recording, const FrameSearch& search,
                                       double scale, Frame step, Runner& runner) {
  const auto& localizations = recording.localizations;
  std::vector<std::int32_t> partners(localizations.size(), kNoPartner);
  runner.ForEachItem(localizations.size(), [&](std::size_t i) {
    const Localization& from = localizations[i];
    const double radius =
        kSearchRadius * scale * std::max(from.uncertainty, recording.median_uncertainty);
    int found = 0;
    search.ForEachWithin(from.frame + step, from, radius, [&](std::uint32_t to, double squared) {
      if (squared > kPossiblyOneMolecule * scale * scale * PairVariance(from, localizations[to]) ||
          SquaredScore(recording.DepthOf(from), recording.DepthOf(localizations[to])) >
              kPossiblyOneMolecule) {
        return;
      }
      partners[i] = ++found == 1 ? static_cast<std::int32_t>(to) : kNoPartner;
    });
  });
  return partners;
}

class BlinkCutter {
 public:
  BlinkCutter(const Recording& recording, double scale, Blinks& found)
      : recording_(recording), scale_(scale), may_cut_(!recording.is_unmerged), found_(found) {}

  // Cuts the run members[begin, end) wherever its position jumps, since one molecule may have lit
  // up just as its neighbour went dark.
  void Add(std::size_t begin, std::size_t end) {
    pending_.emplace_back(begin, end);
    while (!pending_.empty()) {
      const auto [from, to] = pending_.back();
      pending_.pop_back();
      SufficientStatistics total;
      for (std::size_t i = from; i < to; ++i) total += StatisticsAt(i);
      const std::size_t jump = may_cut_ ? LargestJump(from, to, total) : to;
      if (jump == to) {
        AddWhole(from, to, total);
      } else {
        pending_.emplace_back(from, jump);
        pending_.emplace_back(jump, to);
      }
    }
  }

 private:
  const Localization& At(std::size_t member) const {
    return recording_.localizations[found_.members[member]];
  }
  SufficientStatistics StatisticsAt(std::size_t member) const {
    const Localization& l = At(member);
    SufficientStatistics statistics = StatisticsOf(l, 1 / (l.uncertainty * l.uncertainty));
    if (!recording_.depths.empty()) statistics.axial = AxialStatistics::Of(recording_.DepthOf(l));
    return statistics;
  }

  std::size_t LargestJump(std::size_t begin, std::size_t end,
                          const SufficientStatistics& total) const {
    std::size_t jump = end;
    double largest =
        (total.axial.weight > 0 ? kSurelyOneMoleculeIn3D : kSurelyOneMolecule) * scale_ * scale_;
    SufficientStatistics before;
    for (std::size_t i = begin + 1; i < end; ++i) {
      before += StatisticsAt(i - 1);
      const SufficientStatistics after = total - before;
      if (const double squared_distance =
              SquaredMahalanobisDistance(before, after) +
              scale_ * scale_ * SquaredScore(before.axial.Mean(), after.axial.Mean());
          squared_distance > largest) {
        largest = squared_distance;
        jump = i;
      }
    }
    return jump;
  }

  void AddWhole(std::size_t begin, std::size_t end, const SufficientStatistics& total) {
    Blink blink{total.Centre(),  total.weight,      0,
                At(begin).frame, At(end - 1).frame, static_cast<std::uint32_t>(begin)};
    for (std::size_t i = begin; i < end; ++i)
      blink.scatter += static_cast<float>(StatisticsAt(i).weight * SquaredDistance(At(i), blink));
    found_.blinks.push_back(blink);
  }

  const Recording& recording_;
  double scale_;
  bool may_cut_;
  Blinks& found_;
  std::vector<std::pair<std::size_t, std::size_t>> pending_;
};

Blinks Concatenated(std::vector<Blinks> parts) {
  std::size_t blinks = 0;
  std::size_t members = 0;
  for (const Blinks& part : parts) {
    blinks += part.blinks.size();
    members += part.members.size();
  }
  Blinks all;
  ReserveLarge(all.blinks, blinks);
  all.members.reserve(members);
  for (Blinks& part : parts) {
    for (Blink& blink : part.blinks)
      blink.members_begin += static_cast<std::uint32_t>(all.members.size());
    all.blinks.insert(all.blinks.end(), part.blinks.begin(), part.blinks.end());
    all.members.insert(all.members.end(), part.members.begin(), part.members.end());
    part = {};
  }
  return all;
}

void SortIntoGridSquares(Blinks& found, const Rectangle& window, double side, Runner& runner) {
  const double squares_per_nm = 1 / side;
  const auto square_of = [&](const Blink& blink) {
    return std::pair(static_cast<std::int64_t>((blink.y - window.y0) * squares_per_nm),
                     static_cast<std::int64_t>((blink.x - window.x0) * squares_per_nm));
  };
  const auto is_before = [&](const Blink& a, const Blink& b) {
    return std::tuple(square_of(a), a.first, a.members_begin) <
           std::tuple(square_of(b), b.first, b.members_begin);
  };
  ParallelSort(std::span(found.blinks), is_before, runner);
  for (BlinkIndex i = 0; const Blink& blink : found.blinks) {
    const auto [row, column] = square_of(blink);
    if (found.grid_squares.empty() || found.grid_squares.back().row != row ||
        found.grid_squares.back().column != column) {
      found.grid_squares.push_back({column, row, i, i});
    }
    found.grid_squares.back().end = ++i;
  }
}

// The localizations of one merged row are one blink, whatever lies near them.
std::vector<std::int32_t> PartnersInRow(const Recording& recording, Frame step) {
  const auto& localizations = recording.localizations;
  std::vector<std::int32_t> partners(localizations.size(), kNoPartner);
  std::vector<std::int32_t> latest(std::ranges::max(localizations, {}, &Localization::row).row + 1,
                                   kNoPartner);
  for (std::int32_t i = 0; std::cmp_less(i, partners.size()); ++i) {
    const std::int32_t before = std::exchange(latest[localizations[i].row], i);
    if (before != kNoPartner) partners[step > 0 ? before : i] = step > 0 ? i : before;
  }
  return partners;
}

void AddDepths(const Recording& recording, Blinks& found, Runner& runner) {
  found.depths.resize(found.blinks.size());
  runner.ForEachItem(found.blinks.size(), [&](std::size_t i) {
    AxialStatistics total;
    for (const std::uint32_t member : found.MembersOf(found.blinks[i])) {
      total = total + AxialStatistics::Of(recording.DepthOf(recording.localizations[member]));
      if (recording.is_unmerged) break;  // All are of one row, whose z is already their mean.
    }
    found.depths[i] = total.Mean();
  });
  double known = 0;
  for (const Depth& depth : found.depths) {
    if (depth.is_known()) found.mean_depth += (depth.z - found.mean_depth) / ++known;
  }
  for (Depth& depth : found.depths) depth.z -= found.mean_depth;
}

}  // namespace

Blinks FindBlinks(const Recording& recording, double precision_scale, Runner& runner) {
  const FrameSearch search(recording.localizations);
  const auto partners = [&](Frame step) {
    return recording.is_unmerged ? PartnersInRow(recording, step)
                                 : SolePartners(recording, search, precision_scale, step, runner);
  };
  const std::vector<std::int32_t> next = partners(1);
  const std::vector<std::int32_t> previous = partners(-1);

  const auto linked = [&](std::int32_t from, std::int32_t to) {
    return from != kNoPartner && to != kNoPartner && next[from] == to && previous[to] == from;
  };
  constexpr std::size_t kStartsPerPart = 20'000;
  std::vector<Blinks> parts(1 + next.size() / kStartsPerPart);
  runner.ForEach(parts.size(), [&](std::size_t index) {
    Blinks& part = parts[index];
    BlinkCutter cutter(recording, precision_scale, part);
    const std::size_t end = std::min(next.size(), (index + 1) * kStartsPerPart);
    for (auto start = static_cast<std::int32_t>(index * kStartsPerPart); std::cmp_less(start, end);
         ++start) {
      if (linked(previous[start], start)) continue;
      const std::size_t begin = part.members.size();
      part.members.push_back(start);
      for (std::int32_t i = start; linked(i, next[i]); i = next[i]) part.members.push_back(next[i]);
      cutter.Add(begin, part.members.size());
    }
  });
  Blinks found = Concatenated(std::move(parts));
  SortIntoGridSquares(found, recording.window,
                      kGridSquareSide * precision_scale * recording.median_uncertainty, runner);
  if (!recording.depths.empty()) AddDepths(recording, found, runner);
  return found;
}

}  // namespace unblink
