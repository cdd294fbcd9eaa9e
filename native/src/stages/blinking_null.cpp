#include "stages/blinking_null.h"

#include <boost/random/normal_distribution.hpp>

#include "photophysics/acquisition.h"

namespace unblink {

ObservedPattern LocalizationsIn(const ObservedPattern& molecules, const Recording& recording) {
  ObservedPattern observed{molecules.region, {}, molecules.longest};
  for (const Localization& l : recording.localizations) {
    if (!observed.region.Contains(l)) continue;
    observed.pattern.points.push_back({l.x, l.y});
    observed.pattern.frames.push_back(l.frame);
  }
  return observed;
}

PatternSource RandomBlinking(const ObservedPattern& localizations, const Recording& recording,
                             const BlinkingFit& blinking, const ActivationFit& activation,
                             Runner& runner) {
  // In localization errors. A molecule farther outside the region is hardly ever localized in it.
  constexpr double kMargin = 4;
  return
      [&, cover = RegionCover(localizations.region, kMargin * blinking.precision)](Random& random) {
        const KineticsFit& kinetics = blinking.kinetics;
        Pattern pattern;
        const auto add = [&](const Point& point, Frame frame) {
          if (!localizations.region.Contains(point)) return;
          pattern.points.push_back(point);
          pattern.frames.push_back(frame);
        };
        boost::random::normal_distribution<> normal(0, kinetics.precision_scale.value);
        const double signal = localizations.count() * (1 - kinetics.noise_fraction.value);
        while (static_cast<double>(pattern.points.size()) < signal) {
          runner.CheckCancel();
          const Point molecule = cover.Draw(random);
          const auto localize = [&](Frame frame) {
            const double stated = AnyOf(recording.localizations, random).uncertainty;
            const double x = molecule.x + stated * normal(random);
            add({x, molecule.y + stated * normal(random)}, frame);
          };
          const Frame birth = AnyOf(activation.births, random);
          const double time = birth - Uniform(random);
          ForEachSighting(kinetics.fluorophore, time, recording.last_frame, random, localize);
        }
        while (static_cast<double>(pattern.points.size()) < localizations.count()) {
          const auto delay = static_cast<Frame>(Uniform(random) * recording.frames());
          add(cover.Draw(random), recording.first_frame + delay);
        }
        return pattern;
      };
}

}  // namespace unblink
