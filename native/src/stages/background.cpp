#include "stages/background.h"

#include <algorithm>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {

std::optional<KnownBackground> FindBackground(const Quantities& table, const Selection& selection,
                                              std::optional<double> given, double area,
                                              double count) {
  constexpr double kLargestNoiseFraction = 0.95;  // As much as the option noise_fraction allows.
  if (given && selection.background_density)
    throw OptionError("give noise_fraction or a background region, not both");
  if (given) return KnownBackground{Exactly(*given), Origin::kGiven};
  if (!selection.background_density) return std::nullopt;
  Interval fraction = *selection.background_density * (area / count);
  if (fraction.value > kLargestNoiseFraction) {
    table.Fail(Text("the background region is ", Percent(fraction.value),
                    " as dense as the region analysed, so it cannot be background only. Choose a "
                    "place with no cell in it"));
  }
  fraction.high = std::min(fraction.high, 1.0);
  return KnownBackground{fraction, Origin::kMeasured};
}

}  // namespace unblink
