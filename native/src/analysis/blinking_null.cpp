#include "analysis/blinking_null.h"

#include <cmath>

#include <boost/random/normal_distribution.hpp>

#include "photophysics/acquisition.h"

namespace unblink {

Field LocalizationsIn(const Field& molecules, const Recording& recording) {
  Field field{molecules.region, molecules.is_outline, {}, molecules.longest};
  for (const Localization& l : recording.localizations) {
    if (!field.region.Contains(l)) continue;
    field.pattern.points.push_back({l.x, l.y});
    field.pattern.frames.push_back(l.frame);
  }
  return field;
}

PatternSource RandomBlinking(const Field& localizations, const BlinkingStudy& study,
                             Runner& runner) {
  return [&, cover = RegionCover(localizations.region, 4 * study.Precision())](Random& random) {
    const Recording& recording = study.recording;
    const auto any_of = [&](const auto& items) { return items[random() % items.size()]; };
    Pattern pattern;
    const auto add = [&](const Point& point, Frame frame) {
      if (!localizations.region.Contains(point)) return;
      pattern.points.push_back(point);
      pattern.frames.push_back(frame);
    };
    boost::random::normal_distribution<> normal(0, study.kinetics.precision_scale.value);
    const double signal = localizations.count() * (1 - study.kinetics.noise_fraction.value);
    while (static_cast<double>(pattern.points.size()) < signal) {
      runner.CheckCancel();
      const Point molecule = cover.Draw(random);
      ForEachSighting(
          study.kinetics.fluorophore, any_of(study.births) - Uniform(random), recording.last_frame,
          random, [&](Frame frame) {
            const double stated = any_of(recording.localizations).uncertainty;
            add({molecule.x + stated * normal(random), molecule.y + stated * normal(random)},
                frame);
          });
    }
    while (static_cast<double>(pattern.points.size()) < localizations.count()) {
      add(cover.Draw(random),
          recording.first_frame + static_cast<Frame>(Uniform(random) * recording.frames()));
    }
    return pattern;
  };
}

}  // namespace unblink
