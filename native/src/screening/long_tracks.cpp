#include "screening/long_tracks.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "data/frame_search.h"
#include "numerics/statistics.h"
#include "screening/one_emitter.h"

namespace unblink {
namespace {

using Rows = std::vector<Localization>;
using Track = std::vector<std::uint32_t>;

// The numbers in this file are judgements.

// In frames. A longer gap would bridge more of a dim bead's misses, and chain more molecules.
constexpr Frame kLongestGap = 20;
// Tracks are begun only in every so many frames, which saves time and misses no long track.
constexpr Frame kFramesPerStart = 47;
// The weight of each new localization in the running mean of a track's position.
constexpr double kFollowingWeight = 0.25;
// In median track lengths. Lengths are near geometric, so about 2^-30 of molecules reach this.
constexpr double kBeadInMedianLengths = 30;
// A dye or a stuck imager strand can stay lit for hundreds of frames, and linking allows for that.
// So a track must last for this share of the recording, unless it is far brighter than a molecule,
// with at most the next share of the median uncertainty.
constexpr double kLeastShareOfRecording = 0.04;
constexpr double kUncertaintyOfBead = 0.6;

bool IsBright(const Recording& recording, const Track& track) {
  std::vector<double> uncertainties;
  for (const std::uint32_t i : track)
    uncertainties.push_back(recording.localizations[i].uncertainty);
  return Quantile(std::move(uncertainties), 0.5) <
         kUncertaintyOfBead * recording.median_uncertainty;
}

class Follower {
 public:
  Follower(const Rows& rows, double radius)
      : rows_(rows), search_(rows), radius_(radius), taken_(rows.size()) {}

  // Empty if the row is part of an earlier track.
  Track Through(std::uint32_t start) {
    if (taken_[start]) return {};
    taken_[start] = true;
    Track track{start};
    Extend(track, -1);
    std::ranges::reverse(track);
    Extend(track, 1);
    return track;
  }

  // The share of the track's frames in which something else is lit beside it.
  double SharedFrames(const Track& track) const {
    const auto is_shared = [&](std::uint32_t i) {
      int near = 0;
      search_.ForSomeWithin(rows_[i].frame, rows_[i], radius_, [&](auto, double) { ++near; });
      return near > 1;
    };
    return static_cast<double>(std::ranges::count_if(track, is_shared)) /
           static_cast<double>(track.size());
  }

 private:
  void Extend(Track& track, Frame direction) {
    // A running mean, so that one poor fit or a passing molecule does not lead the track astray.
    Point place = rows_[track.back()];
    for (Frame gap = 1; gap <= kLongestGap; ++gap) {
      std::optional<std::pair<double, std::uint32_t>> nearest;
      search_.ForSomeWithin(rows_[track.back()].frame + direction * gap, place, radius_,
                            [&](std::uint32_t i, double squared) {
                              if (!nearest || squared < nearest->first) nearest = {squared, i};
                            });
      if (!nearest) continue;
      const std::uint32_t next = nearest->second;
      if (taken_[next]) return;
      taken_[next] = true;
      track.push_back(next);
      place = {std::lerp(place.x, rows_[next].x, kFollowingWeight),
               std::lerp(place.y, rows_[next].y, kFollowingWeight)};
      gap = 0;
    }
  }

  const Rows& rows_;
  FrameSearch search_;
  double radius_;
  std::vector<bool> taken_;
};

}  // namespace

std::vector<Track> LongTracks(const Recording& recording, double radius, double surely_long,
                              Runner& runner) {
  const Rows& rows = recording.localizations;
  Follower follower(rows, radius);
  std::vector<Track> tracks;
  std::vector<double> lengths;
  for (std::uint32_t start = 0; start < rows.size(); ++start) {
    if ((rows[start].frame - recording.first_frame) % kFramesPerStart != 0) continue;
    runner.CheckCancel();
    Track track = follower.Through(start);
    const auto length = static_cast<double>(track.size());
    if (length > 0) lengths.push_back(length);
    if (length >= std::min(surely_long, kBriefestBead)) tracks.push_back(std::move(track));
  }
  if (tracks.empty()) return {};
  const double least =
      std::max(kBriefestBead, kBeadInMedianLengths * Quantile(std::move(lengths), 0.5));
  std::erase_if(tracks, [&](const Track& track) {
    const double least_if_dim =
        IsBright(recording, track) ? 0 : kLeastShareOfRecording * recording.frames();
    return static_cast<double>(track.size()) <
               std::min(surely_long, std::max(least, least_if_dim)) ||
           !IsOneEmitter(recording, track, follower.SharedFrames(track));
  });
  return tracks;
}

}  // namespace unblink
