#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "unblink/analysis/result.h"
#include "unblink/geometry/rectangle.h"

namespace unblink {

// What the colours of a rendered image stand for.
enum class Colouring : std::uint8_t {
  kAuto,  // The channels of two colours, the clusters if any are listed, or the density.
  kDensity,
  kCluster,
  kMolecule,
  kChannel,
  kDepth,
  kTime,
};

struct FigureOptions {
  Colouring colour_by = Colouring::kAuto;
  std::optional<Rectangle> window;  // What the images show, in nm. If empty, all that was analysed.
  std::optional<Rectangle> close_up;  // If empty, a typically dense place is chosen.
};

// Writes a figure for a paper: rendered images with scale bars, and the main curves as vector
// plots. The path ends in .pdf or .svg. The file is written whole or not at all.
void WriteFigure(const Result& result, const std::filesystem::path& path,
                 const FigureOptions& options = {});

}  // namespace unblink
