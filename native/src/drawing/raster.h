#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace unblink {

// Red, green and blue.
using Colour = std::array<std::uint8_t, 3>;

inline constexpr Colour kBlack = {0, 0, 0};
inline constexpr Colour kWhite = {255, 255, 255};
// Okabe and Ito's colours, which stay apart for colour-blind readers.
inline constexpr Colour kBlue = {0, 114, 178};
inline constexpr Colour kVermilion = {213, 94, 0};
inline constexpr Colour kGreen = {0, 158, 115};
inline constexpr Colour kPurple = {204, 121, 167};
inline constexpr Colour kOrange = {230, 159, 0};
inline constexpr Colour kSkyBlue = {86, 180, 233};

// A share of 0 gives `from`, and 1 gives `to`.
Colour Blend(const Colour& from, const Colour& to, double share);

// "#0072b2".
std::string HexOf(const Colour& colour);

struct Raster {
  int width = 0;
  int height = 0;
  std::string pixels;  // Three bytes each, row by row from the top.
};

// As a stream of RFC 1950, which both PNG and PDF hold.
std::string Deflated(std::string_view bytes);

std::string PngOf(const Raster& raster);

// Bytes as a URI that a page or an SVG file can hold.
std::string DataUri(std::string_view media_type, std::string_view bytes);

}  // namespace unblink
