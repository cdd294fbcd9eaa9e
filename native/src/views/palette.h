#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "base/named.h"
#include "drawing/raster.h"
#include "unblink/analysis/figure.h"
#include "views/scene.h"

namespace unblink {

inline constexpr auto kColourings =
    std::to_array<Named<Colouring>>({{"auto", Colouring::kAuto},
                                     {"density", Colouring::kDensity},
                                     {"cluster", Colouring::kCluster},
                                     {"molecule", Colouring::kMolecule},
                                     {"channel", Colouring::kChannel},
                                     {"depth", Colouring::kDepth},
                                     {"time", Colouring::kTime}});

// Those that the scene allows. The first is what kAuto stands for.
std::vector<Colouring> ColouringsOf(const Scene& scene);
std::vector<std::string> NamesOfColourings(const Scene& scene);

// What the colours of an image mean.
struct ColourKey {
  // With several colours, the entry is a ramp of them from `label` to `end_label`.
  struct Entry {
    std::string label;
    std::vector<Colour> colours;
    std::string end_label;
  };
  std::vector<Entry> entries;
};

struct Palette {
  Colouring colouring = Colouring::kDensity;
  // Empty for the density, whose colour follows from the brightness, by GlowOf.
  std::function<Colour(const Spots&, std::size_t)> colour_of;
  ColourKey key;
};

// Throws OptionError if the scene does not allow it.
Palette PaletteOf(const Scene& scene, Colouring colouring);

// Round the colour wheel, from red at each whole number.
Colour HueOf(double turns);

// From black at 0, through red and yellow, to white at 1.
Colour GlowOf(double brightness);

}  // namespace unblink
