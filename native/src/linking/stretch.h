#pragma once

#include <span>

#include "linking/blinks.h"
#include "photophysics/trace_model.h"

namespace unblink {

// Counts of the links in a chain of blinks. They add up when chains are joined.
struct Links {
  std::int32_t all = 0;
  std::int32_t dark = 0;            // With a dark frame, so that a new run begins.
  std::int32_t between_bursts = 0;  // Longer than kBurstGap.

  Links operator+(const Links& other) const {
    return {all + other.all, dark + other.dark, between_bursts + other.between_bursts};
  }
  Links operator-(const Links& other) const {
    return {all - other.all, dark - other.dark, between_bursts - other.between_bursts};
  }
};

// None if either is kNoBlink.
inline Links LinkBetween(std::span<const Blink> blinks, BlinkIndex earlier, BlinkIndex later) {
  if (earlier == kNoBlink || later == kNoBlink) return {};
  const Frame gap = blinks[later].first - blinks[earlier].last;
  return {1, gap > 1 ? 1 : 0, gap > kBurstGap ? 1 : 0};
}

// A chain or a part of one, by all that the likelihood of its two ends needs. It may be empty.
struct Stretch {
  BlinkIndex first = kNoBlink;
  BlinkIndex last = kNoBlink;
  Links links;
};

inline Stretch Joined(std::span<const Blink> blinks, const Stretch& earlier, const Stretch& later) {
  if (earlier.first == kNoBlink) return later;
  if (later.first == kNoBlink) return earlier;
  return {earlier.first, later.last,
          earlier.links + LinkBetween(blinks, earlier.last, later.first) + later.links};
}

// `chain` is in time order.
inline Stretch StretchOf(std::span<const Blink> blinks, std::span<const BlinkIndex> chain) {
  Stretch whole;
  for (const BlinkIndex blink : chain) whole = Joined(blinks, whole, {blink, blink});
  return whole;
}

}  // namespace unblink
