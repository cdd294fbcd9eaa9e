#pragma once

#include <filesystem>
#include <optional>

#include "drawing/canvas.h"
#include "options/bound_options.h"
#include "unblink/analysis/figure.h"
#include "views/scene.h"

namespace unblink {

BoundOptions Bind(FigureOptions& options);

// As WriteFigure, for a host that has the scene and holds its options by key.
void WriteFigure(const Result& result, const Scene& scene, const std::filesystem::path& path,
                 const OptionValues& options);

// The images alone, for a report: the whole field, and a close-up below it.
Canvas FieldPicture(const Scene& scene);

// Two slices through that close-up, from the side. Empty if the scene has no z that varies.
std::optional<Canvas> SidePicture(const Scene& scene);

// The same views of the table that OrientationsOf gives.
Canvas OrientationPicture(const Scene& scene, const Table& orientations);

// One curve, as large as a report shows it.
Canvas CurvePicture(const Curve& curve);

// Writes PDF or SVG, as the path ends, whole or not at all, and never over `input`.
void WriteCanvas(const Canvas& canvas, const std::filesystem::path& path,
                 const std::filesystem::path& input = {});

}  // namespace unblink
