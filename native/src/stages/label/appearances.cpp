#include "stages/label/appearances.h"

#include <algorithm>
#include <cmath>

#include "photophysics/sighting_model.h"
#include "sites/oligomers.h"

namespace unblink {

Appearances AppearancesOf(const Fluorophore& fluorophore) {
  const SightingModel seen(fluorophore);
  return {seen.mean_sightings,
          std::sqrt(std::max((1 + seen.MeanPartners()) / seen.mean_sightings - 1, 0.0))};
}

// The label's own traces vary more than those of its chain of states. They begin in the first frame
// here, so their mean is scaled to the bursts that the control's molecules had time for.
Appearances AppearancesOf(const Control& control) {
  constexpr Eigen::Index kTraces = 20'000;  // They give the mean to about 1%.
  Random random = RandomStream(0, Stream::kModelTraces);
  Eigen::ArrayXd counts = Eigen::ArrayXd::Zero(kTraces);
  double bursts = 0;
  for (double& count : counts) {
    Frame last = -kBurstGap - 1;
    for (const LitRun& run : control.label.traces.Draw(0, control.frames, random)) {
      count += run.length();
      bursts += run.first > last + kBurstGap ? 1 : 0;
      last = run.last;
    }
  }
  return {counts.sum() / bursts * MeanBursts(control.burst_counts),
          std::sqrt((counts / counts.mean() - 1).square().mean())};
}

}  // namespace unblink
