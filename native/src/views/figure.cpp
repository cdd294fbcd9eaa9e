#include "views/figure.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "base/staged_files.h"
#include "drawing/axes.h"
#include "views/panels.h"

namespace unblink {
namespace {

// In points. The width is 180 mm, which is two columns of most journals.
constexpr double kPageWidth = 510;
constexpr double kGutter = 9;
constexpr double kTitleHeight = 11;
constexpr double kKeyHeight = 12;
constexpr double kDotsPerInchInPrint = 600;
constexpr std::size_t kColumns = 3;
constexpr double kSide = (kPageWidth - (kColumns - 1) * kGutter) / kColumns;

// Of each list, the first that the result has. In the order in which a reader asks: was the
// blinking understood, is there clustering, and what are the clusters like?
std::vector<const Curve*> CurvesForFigure(const Result& result) {
  constexpr std::size_t kMostOtherwise = 6;
  const bool has_clusters = TryFindNamed(result.curves, "cluster_diameters") != nullptr;
  const std::vector<std::vector<std::string_view>> wanted = {
      {"close_pairs"},
      {"neighbour_excess", "csr_L"},
      {"molecule_pairs", "localization_pairs", "model_pairs"},
      {has_clusters ? "cluster_diameters" : "residual_blinking"},
      {has_clusters ? "cluster_counts" : "activation"}};
  std::vector<const Curve*> curves;
  for (const std::vector<std::string_view>& names : wanted) {
    const auto first = std::ranges::find_if(
        names, [&](std::string_view name) { return TryFindNamed(result.curves, name) != nullptr; });
    if (first != names.end()) curves.push_back(&result.curve(*first));
  }
  if (!curves.empty()) return curves;
  for (const Curve& curve : result.curves) {
    if (curves.size() < kMostOtherwise) curves.push_back(&curve);
  }
  return curves;
}

// Whether each image is of the molecules.
std::vector<bool> ImagesOf(const Scene& scene) {
  std::vector<bool> images;
  const bool are_same = scene.molecules.size() > 0 && scene.localizations.molecule.empty();
  if (scene.localizations.size() > 0 && !are_same) images.push_back(false);
  if (scene.molecules.size() > 0) images.push_back(true);
  return images;
}

// The whole view in the first box, and its close-up in the second. Each has a title above it.
void DrawPair(Canvas& canvas, const std::array<Rectangle, 2>& boxes, double indent,
              const Scene& scene, ImagePanel panel, const Rectangle& close_up) {
  panel.framed = close_up;
  std::string title(TitleOf(scene, panel.of_molecules));
  for (const Rectangle& box : boxes) {
    DrawTitle(canvas, {box.x0 + indent, box.y0, box.x1, box.y1}, title);
    DrawImage(canvas, {box.x0, box.y0 + kTitleHeight, box.x1, box.y1}, scene, panel);
    panel.view = close_up;
    panel.framed.reset();
    title += ", close up";
  }
}

// Panels of one size, lettered in the order in which they are asked for.
class Grid {
 public:
  Grid(Canvas& canvas, std::size_t rows_with_images) : canvas_(canvas), keyed_(rows_with_images) {}

  Rectangle Panel(std::size_t row, std::size_t column) {
    const double left = static_cast<double>(column) * (kSide + kGutter);
    const double top = static_cast<double>(row) * (kSide + kTitleHeight + kGutter) +
                       (keyed_ > 0 && row >= keyed_ ? kKeyHeight : 0);
    canvas_.Add(Canvas::Words{
        .at = {left, top + 7}, .text = std::string(1, letter_++), .size = 9, .is_bold = true});
    const Rectangle box = {left, top, left + kSide, top + kSide + kTitleHeight};
    canvas_.width = std::max(canvas_.width, box.x1);
    canvas_.height = std::max(canvas_.height, box.y1 + (row + 1 == keyed_ ? kKeyHeight : 0));
    return box;
  }

 private:
  Canvas& canvas_;
  std::size_t keyed_;
  char letter_ = 'a';
};

Canvas FigureOf(const Result& result, const Scene& scene, const FigureOptions& options) {
  const std::vector<bool> images = ImagesOf(scene);
  const std::vector<const Curve*> curves = CurvesForFigure(result);
  if (images.empty() && curves.empty())
    throw DataError(Text("a result of ", result.analysis, " has no image and no curve to draw"));
  const Rectangle view = options.window.value_or(scene.extent);
  for (const auto& [key, box] :
       {std::pair("window", options.window), std::pair("close_up", options.close_up)}) {
    if (!box || Overlap(*box, scene.extent)) continue;
    throw OptionError(Text(key, " lies outside what was analysed, which has x from ",
                           std::floor(scene.extent.x0), " to ", std::ceil(scene.extent.x1),
                           " nm and y from ", std::floor(scene.extent.y0), " to ",
                           std::ceil(scene.extent.y1), " nm"));
  }
  Canvas canvas;
  Grid grid(canvas, images.size());
  auto curve = curves.begin();
  for (std::size_t row = 0; row < images.size(); ++row) {
    const std::array boxes = {grid.Panel(row, 0), grid.Panel(row, 1)};
    DrawPair(canvas, boxes, kTitleHeight, scene,
             {images[row], options.colour_by, view, {}, kDotsPerInchInPrint},
             options.close_up.value_or(CloseUpOf(scene, view)));
    if (row + 1 == images.size())
      DrawKey(canvas, {0, boxes[0].y1 + 4}, PaletteOf(scene, options.colour_by).key);
    if (curve != curves.end()) DrawCurve(canvas, grid.Panel(row, 2), **curve++);
  }
  for (std::size_t place = 0; curve != curves.end(); ++place)
    DrawCurve(canvas, grid.Panel(images.size() + place / kColumns, place % kColumns), **curve++);
  return canvas;
}

void Write(const Result& result, const Scene& scene, const std::filesystem::path& path,
           const FigureOptions& options) {
  WriteCanvas(FigureOf(result, scene, options), path, result.input ? result.input->path : "");
}

}  // namespace

BoundOptions Bind(FigureOptions& options) {
  constexpr OptionRange kPlaces{-kLargestLength, kLargestLength};
  BoundOptions bound;
  bound.Add(options.colour_by,
            {.key = "colour_by",
             .label = "Colour by",
             .help = "What the colours of the images stand for; auto takes the clusters if any are "
                     "listed, and else the density.",
             .advanced = false},
            {kColourings.begin(), kColourings.end()});
  bound.Add(options.window, {"window", "Window", "nm", kPlaces,
                             "What the images show; by default all that was analysed.", false});
  bound.Add(options.close_up,
            {"close_up", "Close-up", "nm", kPlaces,
             "What the close-ups show; by default a typically dense place.", false});
  return bound;
}

void WriteFigure(const Result& result, const std::filesystem::path& path,
                 const FigureOptions& options) {
  Write(result, SceneOf(result), path, Validated(options));
}

void WriteFigure(const Result& result, const Scene& scene, const std::filesystem::path& path,
                 const OptionValues& options) {
  FigureOptions assigned;
  Bind(assigned).Assign(options);
  Write(result, scene, path, assigned);
}

Canvas FieldPicture(const Scene& scene) {
  constexpr double kReportSide = 205;
  constexpr double kDotsPerInchOnScreen = 210;
  constexpr double kHeight = kReportSide + kTitleHeight;
  const std::vector<bool> images = ImagesOf(scene);
  const bool is_pair = images.size() > 1;
  Canvas canvas{2 * kReportSide + kGutter,
                (is_pair ? 2 * kHeight + kGutter : kHeight) + kKeyHeight};
  const auto box = [](double row, double column) {
    const Point corner = {column * (kReportSide + kGutter), row * (kHeight + kGutter)};
    return Rectangle{corner.x, corner.y, corner.x + kReportSide, corner.y + kHeight};
  };
  for (double column = 0; const bool of_molecules : images) {
    DrawPair(canvas, {box(0, column), is_pair ? box(1, column) : box(0, 1)}, 0, scene,
             {of_molecules, Colouring::kAuto, scene.extent, {}, kDotsPerInchOnScreen},
             CloseUpOf(scene, scene.extent));
    ++column;
  }
  DrawKey(canvas, {0, canvas.height - kKeyHeight + 4}, PaletteOf(scene, Colouring::kAuto).key);
  return canvas;
}

Canvas CurvePicture(const Curve& curve) {
  Canvas canvas{215, 165};
  DrawCurve(canvas, {0, 2, canvas.width, canvas.height}, curve);
  return canvas;
}

void WriteCanvas(const Canvas& canvas, const std::filesystem::path& path,
                 const std::filesystem::path& input) {
  const std::string ending = Lowercase(PathText(path.extension()));
  if (ending != ".pdf" && ending != ".svg") {
    throw OptionError(
        Text("cannot write ", PathText(path), ": the name of a figure must end in .pdf or .svg"));
  }
  StagedFiles files(input);
  files.Add(path, [&](std::ostream& file) {
    file << (ending == ".pdf" ? PdfOf(canvas) : SvgOf(canvas));
  });
  files.Commit();
}

}  // namespace unblink
