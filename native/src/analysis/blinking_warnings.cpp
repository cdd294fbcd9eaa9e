#include "analysis/blinking_warnings.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.h"
#include "data/frame_search.h"
#include "geometry/neighbor_search.h"
#include "photophysics/sighting_model.h"

namespace unblink {
namespace {

using Warnings = std::vector<std::string>;

void CheckPrecision(const BlinkingStudy& study, Warnings& warnings) {
  const double scale = study.kinetics.precision_scale.value;
  const double precision = Rounded(study.Precision());
  if (study.known.precision_scale) return;
  if (study.Precision() < 1) {
    warnings.push_back(Text("The localization error comes out as ", precision,
                            " nm, which is too good to be true. If the table is in pixels or "
                            "micrometres, say so in its header, as in \"x [px]\" or \"x [um]\"."));
  } else if (study.has_uncertainty ? scale > 2.5 : study.Precision() > 60) {
    warnings.push_back(Text(
        "Spots jump by ", precision, " nm between frames",
        study.has_uncertainty ? Text(", ", Rounded(scale), " times their stated uncertainty") : "",
        ". The molecules may be moving, as in a live cell, and the model assumes that they stay "
        "put. If the sample is fixed, check the camera settings and the units."));
  } else if (study.has_uncertainty && scale < 0.4) {
    warnings.push_back(Text("Spots scatter only ", Rounded(scale),
                            " times as much as their stated uncertainty. Check that this column is "
                            "the localization error, not the width of the spot, and its unit."));
  }
}

void CheckLifetime(const BlinkingStudy& study, const Clock& clock, Warnings& warnings) {
  const double lifetime = study.kinetics.fluorophore.LifetimeQuantile(0.9);
  if (lifetime < study.recording.MiddleHalf() / 4) return;
  warnings.push_back(Text(
      "Molecules keep blinking for much of the recording: one in ten is still alive after ",
      Rounded(clock.Time(lifetime)), " ", clock.time_unit(), ", and half of all rows fall within ",
      Rounded(clock.Time(study.recording.MiddleHalf())), " ", clock.time_unit(),
      ". That is usual for dSTORM dyes and DNA-PAINT. A returning molecule then cannot be "
      "told from a neighbour, so counts and rates may be far off, beyond their intervals. Record "
      "for longer with weaker activation, or use a fluorophore that bleaches sooner."));
}

void CheckOverlap(const BlinkingStudy& study, Warnings& warnings) {
  const double radius = 5 * study.Precision();
  const FrameSearch search(study.recording.localizations);
  double overlapping = 0;
  for (const Localization& l : study.recording.localizations) {
    int near = 0;
    search.ForSomeWithin(l.frame, l, radius, [&](std::uint32_t, double) { ++near; });
    overlapping += near > 1 ? 1 : 0;
  }
  if (overlapping < 0.2 * study.recording.count()) return;
  warnings.push_back(
      Text("The frames are crowded: ", Percent(overlapping / study.recording.count()),
           " of the localizations have another within ", Rounded(radius),
           " nm in the same frame. Counts and rates may be far off. Use weaker activation."));
}

void CheckBounds(const BlinkingStudy& study, Warnings& warnings) {
  constexpr double kNear = 1e-3;
  const Eigen::ArrayXd parameters = ToParameters(study.kinetics.fluorophore);
  const auto at_lower = (parameters < study.kinetics.bounds.lower.array() + kNear).eval();
  const auto at_upper = (parameters > study.kinetics.bounds.upper.array() - kNear).eval();
  const auto entries = Eigen::seq(2, Eigen::last, 2);
  const auto returns = Eigen::seq(3, Eigen::last, 2);
  const auto warn = [&](std::string_view what) {
    warnings.push_back(Text("The fit ended at a limit: ", what));
  };
  if (at_upper[kMissParameter] && !study.known.miss_probability) {
    warn("most lit frames seem to be missed. Lower the detection threshold or filter less.");
  }
  if (study.known.rates) return;
  if (at_lower[kBleachParameter]) {
    warn(
        "hardly any molecule bleaches, so the bleach rate, the lifetimes and the localizations per "
        "molecule cannot be measured. Record for longer.");
  }
  if (at_lower(returns).any()) {
    warn(
        "some molecules stay dark so long that their return cannot be told from a neighbour "
        "lighting up. They are counted more than once, and the lifetimes are too short. Record for "
        "longer, with weaker activation.");
  }
  if (at_upper[kBleachParameter] || FlickersAtLimit(study.kinetics.fluorophore)) {
    warn(
        "part of the blinking is faster than the camera. Do not rely on the rates of going dark "
        "and returning; the molecule count is less affected. A higher frame rate would help.");
  }
  if (at_lower(entries).any()) {
    warn("a dark state is hardly ever entered, so its rates and the long lifetimes mean little.");
  }
}

void CheckCounts(const BlinkingStudy& study, Warnings& warnings) {
  constexpr double kFewMolecules = 100;
  const KineticsFit& fit = study.kinetics;
  if (fit.molecules.value < kFewMolecules) {
    warnings.push_back(Text("There are only about ", std::round(fit.molecules.value),
                            " molecules, so the rates are rough and rare long dark times may be "
                            "overlooked. Use a larger region if you can."));
  }
  if (!study.known.noise_fraction &&
      (fit.noise_fraction.value > 0.6 || SightingModel(fit.fluorophore).mean_sightings < 2)) {
    warnings.emplace_back(
        "Most localizations stand alone, and a molecule seen once looks just like background. The "
        "split between them rests on the model. Give a background_window to measure it.");
  }
}

void CheckMolecules(const BlinkingStudy& study, Warnings& warnings) {
  if (study.molecules.empty()) return;
  double confidence = 0;
  for (const Molecule& molecule : study.molecules) confidence += molecule.confidence;
  confidence /= static_cast<double>(study.molecules.size());
  if (confidence < 0.5) {
    warnings.push_back(
        Text("Molecules are crowded in place and time: only about ", Percent(confidence),
             " are expected to hold exactly the right localizations. Counts are more reliable than "
             "single molecules, so check the confidence column. Weaker activation would help."));
  }
  // Counts are near geometric, so the largest of n is seldom far above log(n) times the mean.
  const Molecule& largest = *std::ranges::max_element(
      study.molecules, {}, [](const Molecule& m) { return m.members.size(); });
  const double usual = SightingModel(study.kinetics.fluorophore).mean_sightings *
                       (std::log(static_cast<double>(study.molecules.size())) + 5);
  if (static_cast<double>(largest.members.size()) > 3 * usual) {
    warnings.push_back(Text("The spot at x = ", std::round(largest.x), " nm, y = ",
                            std::round(largest.y), " nm was localized ", largest.members.size(),
                            " times, far more than one molecule would be. If it is a bead or "
                            "debris, choose a window without it."));
  }
}

// Pairs that could share one true position, beyond what the ring around them leads one to expect.
void CheckSharedSpots(const BlinkingStudy& study, Warnings& warnings) {
  // Squared distances over their variance.
  constexpr double kSameSpot = 4;
  constexpr double kRingFrom = 16;
  constexpr double kRingTo = 32;
  const std::vector<Molecule>& molecules = study.molecules;
  const double vague = 0.7 * study.Precision();
  const NeighborSearch search(molecules, 8 * vague);
  double same_spot = 0;
  double ring = 0;
  for (std::size_t i = 0; i < molecules.size(); ++i) {
    const Molecule& a = molecules[i];
    if (a.uncertainty > vague) continue;
    search.ForEachWithin(a, 8 * a.uncertainty, [&](std::uint32_t j, double squared) {
      const Molecule& b = molecules[j];
      if (std::pair<double, std::size_t>(b.uncertainty, j) >= std::pair(a.uncertainty, i)) return;
      const double separation =
          squared / (a.uncertainty * a.uncertainty + b.uncertainty * b.uncertainty);
      same_spot += separation < kSameSpot ? 1 : 0;
      ring += separation > kRingFrom && separation < kRingTo ? 1 : 0;
    });
  }
  const double chance = ring * kSameSpot / (kRingTo - kRingFrom);
  if (same_spot >
      3 * chance + 4 * std::sqrt(chance + 1) + 0.02 * static_cast<double>(molecules.size())) {
    warnings.emplace_back(
        "Many molecules lie on the very spot of another, but light up long after it. They may be "
        "oligomers or very tight clusters, and are counted as such. But a dye that returns after "
        "a dark time as long as the recording, as in dSTORM or DNA-PAINT, looks the same, and "
        "would be overcounted. A control with a monomeric protein tells which it is.");
  }
}

}  // namespace

void WarnOfUnsuitableData(const BlinkingStudy& study, const Clock& clock, Result& result) {
  CheckPrecision(study, result.warnings);
  CheckLifetime(study, clock, result.warnings);
  CheckOverlap(study, result.warnings);
  CheckSharedSpots(study, result.warnings);
}

void WarnOfRoughEstimates(const BlinkingStudy& study, Result& result) {
  if (!study.has_uncertainty && !study.known.precision_scale) {
    result.warnings.push_back(Text(
        "The table has no uncertainty column. A localization error of ", Rounded(study.Precision()),
        " nm was estimated from spots seen in consecutive frames, and is used "
        "for every row."));
  }
  CheckBounds(study, result.warnings);
  CheckCounts(study, result.warnings);
  CheckMolecules(study, result.warnings);
}

}  // namespace unblink
