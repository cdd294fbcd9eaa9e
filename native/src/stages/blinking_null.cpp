#include "stages/blinking_null.h"

#include "photophysics/acquisition.h"

namespace unblink {
namespace {

// Calls visit(place, frame) for one molecule, with the recording's own uncertainties. The rare
// stray and displaced blinks are left out.
template <class Visit>
void ForEachLocalization(const BlinkingFit& fit, const Recording& recording, const Point& molecule,
                         Frame birth, Random& random, const Visit& visit) {
  const TraceModel& type = AnyByShare(fit.types, random).traces;
  const PositionErrors& errors = fit.label.errors;
  Point burst;
  Frame last_lit = -kLargestFrame;
  for (const LitRun& run : type.Draw(birth, recording.frames(), random)) {
    if (run.first - last_lit > kBurstGap) burst = Displaced(molecule, errors.shared, random);
    for (Frame frame = run.first; frame <= run.last; ++frame) {
      const double stated = AnyOf(recording.localizations, random).uncertainty;
      visit(Displaced(burst, errors.scale * stated, random), recording.first_frame + frame);
    }
    last_lit = run.last;
  }
}

}  // namespace

ObservedPattern LocalizationsIn(const ObservedPattern& molecules, const Recording& recording) {
  ObservedPattern observed{{molecules.region}, {}, molecules.longest};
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
        const double signal = localizations.count() * (1 - kinetics.noise_fraction.value);
        while (static_cast<double>(pattern.points.size()) < signal) {
          runner.CheckCancel();
          const Point molecule = cover.Draw(random);
          const Frame birth = AnyOf(activation.births, random) - recording.first_frame;
          ForEachLocalization(blinking, recording, molecule, birth, random, add);
        }
        while (static_cast<double>(pattern.points.size()) < localizations.count()) {
          const auto delay = static_cast<Frame>(Uniform(random) * recording.frames());
          add(cover.Draw(random), recording.first_frame + delay);
        }
        return pattern;
      };
}

}  // namespace unblink
