#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "linking/blinks.h"
#include "linking/stretch.h"
#include "linking/sufficient_statistics.h"
#include "photophysics/position_error.h"

namespace unblink {

// By ErrorKind, the weight of a blink's z over that of a usual one. The z of two overlapping spots
// means next to nothing, and its weight is a judgement.
inline constexpr std::array<double, kErrorKinds> kAxialWeights = {1, 1 / kStrayVariance, 0.01};

// Blinks grouped into molecules. A molecule is a chain in time order, named by its first blink, its
// head. Threads may change different molecules at once.
class Partition {
 public:
  // Begins with every blink alone. `blinks` must outlive the partition.
  Partition(const Blinks& blinks, double median_uncertainty);

  BlinkIndex size() const { return static_cast<BlinkIndex>(nodes_.size()); }
  std::span<const Blink> blinks() const { return blinks_; }
  std::span<const Depth> depths() const { return depths_; }  // As in Blinks.
  BlinkIndex previous(BlinkIndex blink) const { return nodes_[blink].previous; }
  BlinkIndex next(BlinkIndex blink) const { return nodes_[blink].next; }
  BlinkIndex head(BlinkIndex blink) const { return heads_[blink]; }
  BlinkIndex last(BlinkIndex head) const { return nodes_[head].last; }
  ErrorKind error_kind(BlinkIndex blink) const { return nodes_[blink].error_kind; }
  // One over the stated variance of a usual blink, with its part of the error that its burst
  // shares.
  double weight(BlinkIndex blink) const { return nodes_[blink].weight; }

  // Loads what the moves need of these blinks into the cache.
  void Warm(const GridSquare& square) const;

  // In rising order.
  std::vector<BlinkIndex> Heads() const;

  // From one blink through another of the same chain. Empty if either is kNoBlink.
  Stretch Between(BlinkIndex first, BlinkIndex last) const {
    if (first == kNoBlink || last == kNoBlink) return {};
    return {first, last, nodes_[last].links_through - nodes_[first].links_through};
  }
  Stretch Whole(BlinkIndex head) const {
    return {head, last(head), nodes_[last(head)].links_through};
  }
  // The frames of a chain, counted from `origin`.
  void WriteTrace(BlinkIndex head, Frame origin, Trace& trace) const;

  // Of the positions in a chain, from its head through `blink`. Empty for kNoBlink.
  SufficientStatistics StatisticsThrough(BlinkIndex blink) const {
    if (blink == kNoBlink) return {};
    const auto& [weight, x, y] = nodes_[blink].lateral_through;
    return {weight, x, y, axial_.empty() ? AxialStatistics() : axial_[blink].through};
  }
  SufficientStatistics StatisticsOfMolecule(BlinkIndex head) const {
    return StatisticsThrough(last(head));
  }
  SufficientStatistics StatisticsOfBlink(BlinkIndex blink, ErrorKind kind) const {
    SufficientStatistics statistics =
        StatisticsOf(blinks_[blink], WeightOf(kind, weight(blink), median_uncertainty_));
    if (!axial_.empty()) statistics.axial = axial_[blink].own * kAxialWeights[kind];
    return statistics;
  }
  SufficientStatistics StatisticsOfBlink(BlinkIndex blink) const {
    return StatisticsOfBlink(blink, error_kind(blink));
  }
  // One over the stated variance of the blink's own error, leaving out what its burst shares.
  double OwnWeight(BlinkIndex blink) const {
    return WeightOf(error_kind(blink), blinks_[blink].weight, median_uncertainty_);
  }

  // After Connect or SetErrorKind, every chain that changed needs a Refresh. kNoBlink is allowed.
  void Connect(BlinkIndex earlier, BlinkIndex later) {
    if (earlier != kNoBlink) nodes_[earlier].next = later;
    if (later != kNoBlink) nodes_[later].previous = earlier;
  }
  void SetErrorKind(BlinkIndex blink, ErrorKind kind) { nodes_[blink].error_kind = kind; }
  void Refresh(BlinkIndex member);

  // Lowers the weights in each burst in proportion, until its mean has this stated variance more.
  // The moves can then go on treating blinks as independent, and weigh a burst rightly as a whole.
  // `axial_variance` is a true one.
  void ShareErrorInBursts(double variance, double axial_variance, Runner& runner);

 private:
  struct alignas(64) Node {
    std::array<double, 3> lateral_through{};  // The first members of SufficientStatistics.
    Links links_through;
    float weight = 0;
    BlinkIndex previous = kNoBlink;
    BlinkIndex next = kNoBlink;
    BlinkIndex last = kNoBlink;  // Kept up to date for heads only.
    ErrorKind error_kind = kUsual;
  };

  // It lies apart from the Node, which fills one cache line, so that tables with no z lose no
  // speed.
  struct AxialNode {
    AxialStatistics own;
    AxialStatistics through;
  };

  std::span<const Blink> blinks_;
  std::span<const Depth> depths_;
  double median_uncertainty_;
  bool is_error_shared_ = false;
  std::vector<Node> nodes_;
  std::vector<BlinkIndex> heads_;  // Apart from the nodes, since most lookups need nothing else.
  std::vector<AxialNode> axial_;
};

}  // namespace unblink
