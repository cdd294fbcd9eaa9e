#include "linking/refit/background_fit.h"

#include <cmath>
#include <vector>

namespace unblink {
namespace {

// The numbers in this file are judgements.
// In chains. From exactly none, the background could never rise again.
constexpr double kPriorBackground = 0.1;
// Sorting chains into background and molecules converges slowly, so it is repeated with no new
// partition.
constexpr int kBackgroundIterations = 4;

double Volume(const Recording& recording) { return recording.area * recording.frames(); }

}  // namespace

void StartBackground(const Recording& recording, double share, LinkModel& model) {
  const double intensity = share * recording.count() / Volume(recording);
  const bool sticks = model.label.kind == LabelKind::kPaint;
  model.background = sticks ? intensity / 2 : intensity;
  model.sticking = sticks ? intensity / 2 / model.label.traces.MeanRunLength() : 0;
}

void StartBackgroundShape(const CellMixture& field, std::span<const Blink> blinks,
                          LinkModel& model) {
  std::vector<float> is_lone;
  is_lone.reserve(blinks.size());
  for (const Blink& blink : blinks) is_lone.push_back(blink.size() == 1 ? 1 : 0);
  model.background_shape = field.Relative(is_lone);
}

void RefitBackground(const Recording& recording, const Partition& partition,
                     std::span<const BlinkIndex> heads, const LinkWeights& weights,
                     std::optional<double> known_share, LinkModel& model) {
  const Eigen::Array2d assumed =
      Eigen::Array2d(model.background, model.sticking) * Volume(recording);
  if ((assumed == 0).all()) return;
  std::vector<Eigen::Array2d> odds;  // With one chain of each kind of background in the recording.
  for (const BlinkIndex head : heads) {
    const BackgroundOdds own = weights.OddsOfBackground(partition.Whole(head));
    if (own.lone + own.sticking > 0)
      odds.emplace_back(Eigen::Array2d(own.lone, own.sticking) / assumed.max(1e-100));
  }
  Eigen::Array2d chains = assumed;
  for (int iteration = 0; iteration < kBackgroundIterations; ++iteration) {
    Eigen::Array2d next = kPriorBackground * assumed.sign();
    for (const Eigen::Array2d& own : odds) next += chains * own / (1 + (chains * own).sum());
    chains = next;
  }
  if (known_share) {
    chains *= *known_share * recording.count() /
              (chains[0] + chains[1] * model.label.traces.MeanRunLength());
  }
  model.background = chains[0] / Volume(recording);
  model.sticking = chains[1] / Volume(recording);
}

void RefitBackgroundShape(const Recording& recording, const DrawnChains& chains,
                          const CellMixture& field, std::span<const float> of_molecules,
                          const LinkWeights& weights, double step, LinkModel& model) {
  const Partition& partition = chains.partition;
  std::vector<float> chances(partition.size());
  for (const BlinkIndex head : chains.heads)
    chances[head] = static_cast<float>(weights.OddsOfBackground(partition.Whole(head)).Chance());
  const std::vector<float> in_field = field.Relative(chances, of_molecules);
  const ActivationProfile in_time(recording, chains.FirstFrames(/*of_background=*/true),
                                  BirthProfile::kObserved);
  for (std::size_t i = 0; const Blink& blink : partition.blinks()) {
    const double target = in_field[i] * in_time.At(blink.first) * recording.frames();
    model.background_shape[i] =
        static_cast<float>(std::lerp(model.background_shape[i], target, step));
    ++i;
  }
}

}  // namespace unblink
