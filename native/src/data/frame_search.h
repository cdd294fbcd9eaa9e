#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "data/localizations.h"

namespace unblink {

// Finds the localizations near a place within one frame, using their order by frame and x.
class FrameSearch {
 public:
  explicit FrameSearch(std::span<const Localization> localizations)
      : localizations_(localizations) {
    for (std::size_t i = 0; i < localizations.size(); ++i) {
      if (i > 0 && localizations[i].frame == frames_.back()) continue;
      frames_.push_back(localizations[i].frame);
      starts_.push_back(i);
    }
    starts_.push_back(localizations.size());
  }

  // Calls visit(index, squared distance).
  template <class Visit>
  void ForEachWithin(Frame frame, const Point& centre, double radius, const Visit& visit) const {
    Scan(frame, centre, radius, localizations_.size(), visit);
  }

  // As ForEachWithin, but in a crowd looks only at the localizations nearest in x, to bound the
  // time.
  template <class Visit>
  void ForSomeWithin(Frame frame, const Point& centre, double radius, const Visit& visit) const {
    Scan(frame, centre, radius, kMostScanned, visit);
  }

 private:
  // A judgement: more localizations than a real frame has in a strip as wide as one spot.
  static constexpr std::size_t kMostScanned = 256;

  // In a large table no frame is empty, so its place is known.
  std::vector<Frame>::const_iterator Find(Frame frame) const {
    const Frame place = frames_.empty() ? -1 : frame - frames_.front();
    if (place >= 0 && std::cmp_less(place, frames_.size()) && frames_[place] == frame)
      return frames_.begin() + place;
    return std::ranges::lower_bound(frames_, frame);
  }

  template <class Visit>
  void Scan(Frame frame, const Point& centre, double radius, std::size_t most,
            const Visit& visit) const {
    const auto found = Find(frame);
    if (found == frames_.end() || *found != frame) return;
    const auto start = starts_.begin() + (found - frames_.begin());
    const auto in_frame = localizations_.subspan(start[0], start[1] - start[0]);
    auto next = std::ranges::lower_bound(in_frame, centre.x - radius, {}, &Localization::x);
    if (std::cmp_greater(in_frame.end() - next, most)) {
      const auto half = static_cast<std::ptrdiff_t>(most / 2);
      if (next[half].x < centre.x)
        next =
            std::ranges::lower_bound(next + half, in_frame.end(), centre.x, {}, &Localization::x) -
            half;
    }
    for (; next != in_frame.end() && next->x <= centre.x + radius && most > 0; ++next, --most) {
      const double squared = SquaredDistance(*next, centre);
      if (squared <= radius * radius) {
        visit(static_cast<std::uint32_t>(&*next - localizations_.data()), squared);
      }
    }
  }

  std::span<const Localization> localizations_;
  std::vector<Frame> frames_;
  std::vector<std::size_t> starts_;
};

// The variance of the difference between two localizations of one molecule, along one axis, as
// stated.
inline double PairVariance(const Localization& a, const Localization& b) {
  return a.uncertainty * a.uncertainty + b.uncertainty * b.uncertainty;
}

}  // namespace unblink
