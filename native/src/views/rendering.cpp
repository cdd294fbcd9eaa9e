// The numbers in this file were chosen by eye.
#include "views/rendering.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>

#include "drawing/axes.h"
#include "numerics/statistics.h"

namespace unblink {
namespace {

constexpr double kMostPixels = 40e6;
constexpr double kReach = 3;  // Of a spot, in its standard deviations.

// The light that the spots add up to: that of red, green and blue, and of all.
class Exposure {
 public:
  Exposure(const Rectangle& view, int width, int height)
      : view_(view),
        pixel_((view.x1 - view.x0) / width),
        width_(width),
        height_(height),
        light_(static_cast<std::size_t>(width) * height) {}

  double pixel() const { return pixel_; }

  // `spread` is in nm. Every spot adds the same light.
  void Add(const Point& place, double spread, const Colour& colour) {
    const double sigma = spread / pixel_;
    const int left = Profile((place.x - view_.x0) / pixel_, sigma, width_, across_);
    if (across_.empty()) return;
    const int top = Profile((place.y - view_.y0) / pixel_, sigma, height_, down_);
    const Light tint = {static_cast<float>(colour[0]), static_cast<float>(colour[1]),
                        static_cast<float>(colour[2]), 1};
    for (std::size_t row = 0; row < down_.size(); ++row) {
      Light* const first = &light_[(top + row) * width_ + left];
      for (std::size_t column = 0; column < across_.size(); ++column) {
        const float share = down_[row] * across_[column];
        for (std::size_t i = 0; i < tint.size(); ++i) first[column][i] += share * tint[i];
      }
    }
  }

  // 0 outside the view.
  double At(const Point& place) const {
    const double column = (place.x - view_.x0) / pixel_;
    const double row = (place.y - view_.y0) / pixel_;
    const bool is_inside = column >= 0 && column < width_ && row >= 0 && row < height_;
    if (!is_inside) return 0;
    return light_[static_cast<std::size_t>(row) * width_ + static_cast<std::size_t>(column)][3];
  }

  // Light of `full` or more is at full brightness. Faint light is lifted, so that a lone spot
  // shows beside a dense one.
  Raster Developed(double full, bool glows) const {
    Raster raster{width_, height_, std::string(3 * light_.size(), '\0')};
    for (std::size_t at = 0; at < light_.size(); ++at) {
      const Light& light = light_[at];
      if (light[3] <= 0) continue;
      const double brightness = std::pow(std::min(light[3] / full, 1.0), 0.7);
      const Colour glow = glows ? GlowOf(brightness) : kBlack;
      for (std::size_t i = 0; i < glow.size(); ++i) {
        raster.pixels[3 * at + i] = static_cast<char>(
            glows ? glow[i] : std::min(std::lround(brightness * light[i] / light[3]), 255L));
      }
    }
    return raster;
  }

 private:
  using Light = std::array<float, 4>;

  // A Gaussian along one axis, lowered so that it ends at 0. Returns the first pixel.
  static int Profile(double centre, double sigma, int pixels, std::vector<float>& weights) {
    weights.clear();
    const double first = std::max(std::ceil(centre - kReach * sigma - 0.5), 0.0);
    const double last = std::min(centre + kReach * sigma - 0.5, pixels - 1.0);
    if (!(first <= last)) return 0;
    const double edge = std::exp(-kReach * kReach / 2);
    for (int i = static_cast<int>(first); i <= last; ++i) {
      const double away = (i + 0.5 - centre) / sigma;
      weights.push_back(
          static_cast<float>(std::max(std::exp(-away * away / 2) - edge, 0.0) / sigma));
    }
    return static_cast<int>(first);
  }

  Rectangle view_;
  double pixel_;
  int width_;
  int height_;
  std::vector<Light> light_;
  std::vector<float> across_;
  std::vector<float> down_;
};

std::vector<std::size_t> RowsIn(const Spots& spots, const Rectangle& view) {
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < spots.size(); ++i) {
    if (view.Contains(spots.x[i], spots.y[i])) rows.push_back(i);
  }
  return rows;
}

double TypicalPrecision(const Spots& spots) {
  constexpr double kIfUnknown = 10;  // In nm.
  constexpr double kWorst = 100;
  std::vector<double> some;
  for (std::size_t i = 0; i < spots.precision.size(); i += 1 + spots.size() / 5000) {
    if (spots.precision[i] > 0) some.push_back(spots.precision[i]);
  }
  return some.empty() ? kIfUnknown : std::min(Quantile(std::move(some), 0.5), kWorst);
}

// The fewer the spots in view, the larger each must be to be seen. In pixels.
double LeastSpread(std::size_t in_view, double width, double height) {
  constexpr double kFinest = 0.6;
  const double spacing = std::sqrt(width * height / static_cast<double>(in_view + 1));
  return std::max(kFinest, std::min(0.11 * spacing, std::max(width, height) / 330));
}

// Where a spot lies in the picture. NaN if it is not in the slice that is seen from the side.
Point PlaceOf(const Spots& spots, std::size_t i, const RenderSettings& settings) {
  if (!settings.from_side) return spots[i];
  if (spots.z.empty() || !settings.view.Contains(spots.x[i], spots.y[i])) return {NAN, NAN};
  return settings.from_side->PlaceOf(spots.x[i], spots.y[i], spots.z[i]);
}

std::vector<Point> PlacesIn(const Rectangle& view, const Spots& spots,
                            const RenderSettings& settings) {
  std::vector<Point> places;
  for (std::size_t i = 0; i < spots.size(); ++i) {
    const Point place = PlaceOf(spots, i, settings);
    if (view.Contains(place.x, place.y)) places.push_back(place);
  }
  return places;
}

}  // namespace

ScaleBar ScaleBarFor(const Rectangle& view) {
  const double length = Rounded(RoundStep((view.x1 - view.x0) / 3.5));
  return {length, length < 1000 ? Text(length, " nm") : Text(length / 1000, " µm")};
}

Rendering Render(const Scene& scene, const RenderSettings& settings) {
  const Rectangle view =
      settings.from_side ? settings.from_side->PlaneOf(settings.view) : settings.view;
  const double height =
      std::max(std::round(settings.width * (view.y1 - view.y0) / (view.x1 - view.x0)), 1.0);
  const bool can_be_drawn = view.x1 > view.x0 && view.y1 > view.y0 && settings.width > 0 &&
                            settings.width * height <= kMostPixels;
  if (!can_be_drawn)
    throw OptionError(Text("an image must have from 1 to ", kMostPixels, " pixels"));
  std::vector<const Spots*> layers = {settings.of_molecules ? &scene.molecules
                                                            : &scene.localizations};
  for (const Spots* spots : {&scene.localizations, &scene.molecules, &scene.other_channels})
    spots->Check();
  const Palette palette = PaletteOf(scene, settings.colouring);
  if (palette.colouring == Colouring::kChannel && !settings.of_molecules)
    layers.push_back(&scene.other_channels);

  Exposure exposure(view, settings.width, static_cast<int>(height));
  const std::vector<Point> seen = PlacesIn(view, *layers.front(), settings);
  const double least = exposure.pixel() * LeastSpread(seen.size(), settings.width, height);
  // In a close view, single spots say more than their errors do.
  const double most = std::max(least, (view.x1 - view.x0) / 110);
  for (const Spots* spots : layers) {
    const double typical = TypicalPrecision(*spots);
    for (std::size_t i = 0; i < spots->size(); ++i) {
      const bool has_own =
          !settings.of_molecules && !spots->precision.empty() && spots->precision[i] > 0;
      const double error =
          has_own ? std::clamp(spots->precision[i], typical / 2, 2 * typical) : typical;
      exposure.Add(PlaceOf(*spots, i, settings), std::clamp(error, least, most),
                   palette.colour_of ? palette.colour_of(*spots, i) : kWhite);
    }
  }

  std::vector<double> light(seen.empty() ? 1 : 0, 1.0);
  for (std::size_t i = 0; i < seen.size(); i += 1 + seen.size() / 20'000)
    light.push_back(exposure.At(seen[i]));
  const bool glows = !palette.colour_of;
  // The share of the spots that stays below full brightness.
  const double share_of_tinted = settings.of_molecules ? 0.45 : 0.8;
  double full = Quantile(light, glows ? 0.95 : share_of_tinted) + 1e-6;
  // A tint cannot glow, so a few very dense places would leave the rest black.
  constexpr double kMostContrast = 8;
  if (!glows) full = std::min(full, kMostContrast * Quantile(std::move(light), 0.25) + 1e-6);
  return {exposure.Developed(full, glows), palette.key, ScaleBarFor(view)};
}

std::string_view TitleOf(const Scene& scene, bool of_molecules) {
  if (scene.localizations.molecule.empty()) return of_molecules ? "Molecules" : "Rows of the table";
  return of_molecules ? "After: molecules" : "Before: localizations";
}

Rectangle CloseUpOf(const Scene& scene, const Rectangle& view) {
  constexpr double kUsualSide = 1000;  // In nm.
  constexpr double kTypicalShare = 0.6;
  const double width = view.x1 - view.x0;
  const double height = view.y1 - view.y0;
  const double side = std::min({std::max(kUsualSide, width / 20), width / 2, height / 2});
  const Spots& spots = scene.molecules.size() > 0 ? scene.molecules : scene.localizations;
  std::map<std::pair<double, double>, double> counts;
  for (const std::size_t i : RowsIn(spots, view)) {
    if (!spots.cluster.empty() && spots.cluster[i] < 0) continue;
    const auto corner = [&](double value, double low, double high) {
      return std::min(low + side * std::floor((value - low) / side), high - side);
    };
    ++counts[{corner(spots.x[i], view.x0, view.x1), corner(spots.y[i], view.y0, view.y1)}];
  }
  std::vector<std::pair<double, std::pair<double, double>>> squares;
  double remaining = 0;
  for (const auto& [corner, count] : counts) {
    squares.emplace_back(count, corner);
    remaining += kTypicalShare * count;
  }
  std::ranges::sort(squares);
  std::pair chosen(view.x0, view.y0);
  for (const auto& [count, corner] : squares) {
    if (remaining < 0) break;
    chosen = corner;
    remaining -= count;
  }
  return {chosen.first, chosen.second, chosen.first + side, chosen.second + side};
}

}  // namespace unblink
