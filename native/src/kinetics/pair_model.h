#pragma once

#include <Eigen/Core>

#include "kinetics/close_pairs.h"
#include "photophysics/sighting_model.h"

namespace unblink {

// The expected close pairs in each lag bin, with no model for where the proteins are: equation (19)
// of Jensen, Williamson and Hahn (2022), summed over distance.
class PairModel {
 public:
  struct Terms {
    Eigen::ArrayXd repeats;     // Pairs from one molecule, unweighted.
    Eigen::ArrayXd distinct;    // Pairs of distinct molecules, near or far, unweighted.
    Eigen::ArrayXd background;  // Pairs with a background localization, unweighted.
  };

  // `pairs` must outlive the model.
  PairModel(const Recording& recording, const ClosePairs& pairs);

  Terms Count(const SightingModel& model, double noise_fraction) const;

  // The same, given the pairs within molecules.
  Terms WithRepeats(const Eigen::ArrayXd& repeats, double noise_fraction) const;

  // `closeness`, the mean weight of a pair of distinct molecules, is the only way in which the
  // arrangement of the proteins enters.
  Eigen::ArrayXd Expected(const Terms& terms, double closeness) const;

  // The closeness that accounts for the pairs at long lags.
  double Closeness(const Terms& terms) const;

 private:
  const ClosePairs& pairs_;
  double count_;
  // By bin, as shares of all localizations or pairs. "Even" frames are spread over the recording.
  Eigen::ArrayXd early_enough_;  // To have a partner at the bin's lag before the recording ends.
  Eigen::ArrayXd even_early_enough_;
  Eigen::ArrayXd with_even_;
  Eigen::ArrayXd even_with_even_;
};

}  // namespace unblink
