#include "views/palette.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

#include "numerics/statistics.h"

namespace unblink {
namespace {

constexpr Colour kUnclustered = {150, 150, 150};
constexpr Colour kBackground = {95, 95, 95};
constexpr Colour kNotAnalysed = {60, 60, 75};
constexpr auto kGlow =
    std::to_array<Colour>({kBlack, {170, 20, 0}, {255, 130, 0}, {255, 225, 60}, kWhite});
// All are bright enough to show on black.
constexpr auto kRainbow = std::to_array<Colour>(
    {{80, 100, 255}, {0, 210, 235}, {70, 225, 70}, {255, 215, 0}, {255, 70, 50}});
// Green and magenta come first, since colour-blind readers can tell them apart.
constexpr auto kChannelColours = std::to_array<Colour>(
    {{0, 235, 70}, {255, 60, 255}, {0, 205, 255}, {255, 205, 0}, {255, 90, 60}, kWhite});

Colour Along(std::span<const Colour> ramp, double share) {
  const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(ramp.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), ramp.size() - 2);
  return Blend(ramp[below], ramp[below + 1], place - static_cast<double>(below));
}

// Hues far apart for ids that are close.
Colour ColourOfId(double id) {
  constexpr double kGoldenRatio = 0.618034;
  return HueOf(id * kGoldenRatio);
}

const Spots& FullestOf(const Scene& scene) {
  return scene.localizations.size() > 0 ? scene.localizations : scene.molecules;
}

Palette ByIds(Colouring colouring, std::vector<double> Spots::* list, const char* of_each,
              const char* of_none, const Colour& none) {
  const auto colour_of = [list, none](const Spots& spots, std::size_t i) {
    const double id = (spots.*list).empty() ? 0 : (spots.*list)[i];
    if (id >= 1 && id <= kLargestLength) return ColourOfId(id);
    return id == 0 ? none : kNotAnalysed;
  };
  return {colouring,
          colour_of,
          {{{"", {ColourOfId(1), ColourOfId(2), ColourOfId(3)}, of_each}, {"", {none}, of_none}}}};
}

Palette ByChannel(const Scene& scene) {
  const auto colour = [](std::size_t channel) {
    return kChannelColours[channel % kChannelColours.size()];
  };
  Palette palette{
      Colouring::kChannel, [colour](const Spots& spots, std::size_t i) {
        return spots.channel.empty() || !(spots.channel[i] >= 0)
                   ? kUnclustered
                   : colour(static_cast<std::size_t>(std::min(spots.channel[i], kLargestLength)));
      }};
  for (std::size_t i = 0; i < std::min(scene.channels.size(), kChannelColours.size()); ++i)
    palette.key.entries.push_back({"", {colour(i)}, "channel " + Quoted(scene.channels[i])});
  return palette;
}

// The rarest `tail` on each side has the colour of the ramp's end.
Palette ByValue(const Scene& scene, Colouring colouring, std::vector<double> Spots::* list,
                double tail, std::string_view before, std::string_view after) {
  std::vector<double> values = FullestOf(scene).*list;
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  const double low = std::floor(Quantile(values, tail)) + 0.0;
  const double high = std::max(std::ceil(Quantile(values, 1 - tail)), low + 1) + 0.0;
  const auto colour_of = [=](const Spots& spots, std::size_t i) {
    if ((spots.*list).empty() || !std::isfinite((spots.*list)[i])) return kUnclustered;
    return Along(kRainbow, ((spots.*list)[i] - low) / (high - low));
  };
  return {colouring,
          colour_of,
          {{{Text(before, low), {kRainbow.begin(), kRainbow.end()}, Text(high, after)}}}};
}

std::string_view WhyNot(Colouring colouring) {
  switch (colouring) {
    case Colouring::kCluster:
      return "no clusters are listed";
    case Colouring::kMolecule:
      return "the localizations were not linked into molecules";
    case Colouring::kChannel:
      return "the table has only one channel";
    case Colouring::kDepth:
      return "the table has no z";
    default:
      return "the table has no frames";
  }
}

}  // namespace

Colour HueOf(double turns) {
  constexpr auto kWheel = std::to_array<Colour>({{255, 64, 64},
                                                 {255, 255, 64},
                                                 {64, 255, 64},
                                                 {64, 255, 255},
                                                 {64, 64, 255},
                                                 {255, 64, 255},
                                                 {255, 64, 64}});
  return Along(kWheel, turns - std::floor(turns));
}

Colour GlowOf(double brightness) { return Along(kGlow, brightness); }

std::vector<Colouring> ColouringsOf(const Scene& scene) {
  std::vector<Colouring> allowed;
  if (scene.compares_channels) allowed.push_back(Colouring::kChannel);
  if (scene.cluster_table.rows() > 0) allowed.push_back(Colouring::kCluster);
  allowed.push_back(Colouring::kDensity);
  if (!scene.localizations.molecule.empty()) allowed.push_back(Colouring::kMolecule);
  if (!scene.channels.empty() && !scene.compares_channels) allowed.push_back(Colouring::kChannel);
  if (Varies(FullestOf(scene).z)) allowed.push_back(Colouring::kDepth);
  if (Varies(FullestOf(scene).frame)) allowed.push_back(Colouring::kTime);
  return allowed;
}

std::vector<std::string> NamesOfColourings(const Scene& scene) {
  std::vector<std::string> names;
  for (const Colouring one : ColouringsOf(scene)) names.push_back(NameIn(kColourings, one));
  return names;
}

Palette PaletteOf(const Scene& scene, Colouring colouring) {
  using enum Colouring;
  const std::vector<Colouring> allowed = ColouringsOf(scene);
  if (colouring == kAuto) colouring = allowed.front();
  if (std::ranges::count(allowed, colouring) == 0) {
    throw OptionError(Text("colour_by is ", Quoted(NameIn(kColourings, colouring)), ", but ",
                           WhyNot(colouring), ". It can be ", Joined(NamesOfColourings(scene))));
  }
  switch (colouring) {
    case kCluster:
      return ByIds(kCluster, &Spots::cluster, "clusters", "in no cluster", kUnclustered);
    case kMolecule:
      return ByIds(kMolecule, &Spots::molecule, "molecules", "background", kBackground);
    case kChannel:
      return ByChannel(scene);
    case kDepth:
      return ByValue(scene, kDepth, &Spots::z, 0.01, "z from ", " nm");
    case kTime:
      return ByValue(scene, kTime, &Spots::frame, 0, "frame ", "");
    default:
      return {kDensity, nullptr, {{{"sparse", {kGlow.begin(), kGlow.end()}, "dense"}}}};
  }
}

}  // namespace unblink
