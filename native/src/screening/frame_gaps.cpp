#include "screening/frame_gaps.h"

#include <algorithm>
#include <vector>

namespace unblink {
namespace {

// The numbers in this file are judgements.

// A gap is longer than the time in which so many spots light up, both before it and after it. That
// leaves room for molecules that blink dozens of times.
constexpr std::ptrdiff_t kOnsetsMissing = 200;
// In frames. An activation pulse blinds the camera more briefly, and is a part of the dark times.
constexpr Frame kShortestGap = 20;

// Each frame, as often as it has more rows than the frame before.
std::vector<Frame> Onsets(const std::vector<Localization>& rows) {
  std::vector<Frame> onsets;
  std::ptrdiff_t before = 0;
  for (auto begin = rows.begin(); begin != rows.end();) {
    const auto end =
        std::ranges::upper_bound(begin, rows.end(), begin->frame, {}, &Localization::frame);
    if (begin != rows.begin() && begin[-1].frame + 1 < begin->frame) before = 0;
    onsets.insert(onsets.end(), std::max<std::ptrdiff_t>(end - begin - before, 0), begin->frame);
    before = end - begin;
    begin = end;
  }
  return onsets;
}

}  // namespace

void CloseFrameGaps(Recording& recording) {
  std::vector<Localization>& rows = recording.localizations;
  const std::vector<Frame> onsets = Onsets(rows);
  Frame skipped = 0;
  Frame previous = rows.front().frame;
  for (Localization& row : rows) {
    const Frame length = row.frame - previous - 1;
    if (length >= kShortestGap) {
      const auto next = std::ranges::lower_bound(onsets, row.frame);
      // A side with fewer onsets counts by their rate. It needs a few to show one.
      const auto is_busy = [&](std::ptrdiff_t count, Frame span) {
        return count >= kOnsetsMissing / 10 &&
               static_cast<double>(count) * length > static_cast<double>(kOnsetsMissing) * span;
      };
      const std::ptrdiff_t before = std::min(next - onsets.begin(), kOnsetsMissing);
      const std::ptrdiff_t after = std::min(onsets.end() - next, kOnsetsMissing);
      if (std::max(before, after) == kOnsetsMissing &&
          is_busy(before, previous - next[-before] + 1) &&
          is_busy(after, next[after - 1] - row.frame + 1)) {
        skipped += length;
        recording.gaps.push_back({row.frame - skipped, length});
      }
    }
    previous = row.frame;
    row.frame -= skipped;
  }
  recording.last_frame -= skipped;
}

}  // namespace unblink
