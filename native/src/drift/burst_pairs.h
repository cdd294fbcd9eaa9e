#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <Eigen/Core>

#include "drift/bursts.h"

namespace unblink {

// A burst, and an earlier one that may explain where it lies: as the same bead or molecule, or as
// a part of the same structure.
struct BurstPair {
  std::uint32_t later = 0;
  std::uint32_t earlier = 0;
  std::uint8_t kind = 0;  // By its family, the width of its kernel, and the time between them.
  float variance = 0;     // Of their difference along one axis.
  float kernel = 0;       // The density of that difference.
  float chance = 0;       // That it is this pair that explains the later burst.
};

// The model in which each burst lies either anywhere, or by a Gaussian kernel near an earlier one.
// The weight of each kind of pair is fitted. So pairs close in time lead while the path is still
// wrong, and those far apart take over as it comes right.
class BurstPairs {
 public:
  static constexpr int kWidths = 5;
  static constexpr int kLags = 8;
  // Beads have weights of their own, since they stay while molecules come and go.
  static constexpr int kFamilies = 2;
  static constexpr int kKindsInFamily = kWidths * kLags;
  static constexpr int kKinds = kFamilies * kKindsInFamily;
  using ByKind = Eigen::Array<double, kKinds, 1>;

  // A compact part of the field. Its pairs are in the order of their later bursts.
  struct Block {
    std::vector<std::uint32_t> bursts;
    std::vector<BurstPair> pairs;
  };

  // `bursts` and `runner` must outlive this.
  BurstPairs(std::span<const Burst> bursts, Runner& runner);

  std::span<const Burst> bursts() const { return bursts_; }
  const std::vector<Block>& blocks() const { return blocks_; }

  // To where all kinds together explain as many bursts as lie anywhere.
  void ResetWeights();

  // Lists the pairs with the bursts at `places`, and moves the weights towards their best fit.
  void Refit(std::span<const Point> places);

  struct JumpTime {
    Frame first_after = 0;
    double gain = 0;  // How much better the bursts are explained. The unit is about one burst.
  };
  // The time at which a jump by `offset` suits best. The listed pairs are lost.
  JumpTime TimeOfJump(std::span<const Point> places, const Point& offset);

 private:
  using ByFamily = Eigen::Array<double, kFamilies, 1>;

  static constexpr int kBeads = 1;

  int FamilyOf(std::uint32_t burst) const { return bursts_[burst].is_bead ? kBeads : 0; }
  void ThinCrowds(std::span<const Point> places);
  // Appends the pairs whose later burst lies about `offset` from the earlier.
  void List(std::span<const Point> places, const Point& offset);
  // Sets the chances of a block's pairs, and returns the sums of those of lying anywhere.
  ByFamily Weigh(Block& block) const;
  void RefitWeights();
  int LagOf(double frames) const;
  double Reach(int width, double variance) const;

  std::span<const Burst> bursts_;
  Runner& runner_;
  std::vector<Block> blocks_;
  std::vector<std::uint32_t> sample_;  // The bursts that are explained.
  Eigen::Array<double, kLags, 1> longest_lags_;
  Eigen::Array<double, kLags, Eigen::Dynamic> earlier_counts_;  // For each burst of the sample.
  double median_variance_ = 0;
  double area_ = 0;
  // For each width, one in so many bursts may explain another.
  Eigen::Array<std::uint64_t, kWidths, 1> thinning_;
  ByKind weights_;
  ByFamily weights_of_anywhere_;
};

}  // namespace unblink
