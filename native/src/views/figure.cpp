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
constexpr double kReportSide = 205;
constexpr double kReportHeight = kReportSide + kTitleHeight;

// Of each list, the first that the result has. In the order in which a reader asks: was the
// blinking understood, is there clustering, and what are the clusters like? A result
// about a question of its own shows those curves instead, with any maps that answer it first.
std::vector<const Curve*> CurvesForFigure(const Result& result) {
  constexpr std::size_t kMostOtherwise = 6;
  std::vector<const Curve*> curves;
  for (const Curve& curve : result.curves) {
    if (curve.group == Group::kColumns || curve.group == Group::kOrientation ||
        curve.group == Group::kColocalization)
      curves.push_back(&curve);
  }
  std::ranges::stable_partition(curves, [](const Curve* curve) {
    return curve->is_map() && curve->group != Group::kColocalization;
  });
  curves.resize(std::min(curves.size(), kMostOtherwise));
  if (!curves.empty()) return curves;
  const bool has_clusters = TryFindNamed(result.curves, "cluster_diameters") != nullptr;
  const std::vector<std::vector<std::string_view>> wanted = {
      {"close_pairs"},
      {"neighbour_excess", "csr_L"},
      {"molecule_pairs", "localization_pairs", "model_pairs"},
      {has_clusters ? "cluster_diameters" : "residual_blinking"},
      {has_clusters ? "cluster_counts" : "activation"}};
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

using Boxes = std::array<Rectangle, 2>;

// Returns what is left of the box.
Rectangle Titled(Canvas& canvas, const Rectangle& box, double indent, std::string_view title) {
  DrawTitle(canvas, {box.x0 + indent, box.y0, box.x1, box.y1}, title);
  return {box.x0, box.y0 + kTitleHeight, box.x1, box.y1};
}

// What a pair of panels shows: the rendered points, or their orientations.
struct Subject {
  const Scene& scene;
  ImagePanel image;
  Rectangle close_up;
  const Table* orientations = nullptr;

  // Empty if there is no z, or it does not vary.
  std::optional<SidePanel> FromSide(Side side) const {
    constexpr double kMargin = 0.04;
    if (orientations != nullptr && TryFindNamed(orientations->columns(), "z [nm]") == nullptr)
      return std::nullopt;
    const Spots& spots = image.of_molecules ? scene.molecules : scene.localizations;
    const std::vector<double>& zs =
        orientations != nullptr ? orientations->numbers("z [nm]") : spots.z;
    if (!Varies(zs)) return std::nullopt;
    const auto [low, high] = RangeOf(zs);
    if (!(high > low) || std::max(-low, high) > kLargestLength) return std::nullopt;
    const double margin = kMargin * (high - low);
    return SidePanel{side, close_up, scene.extent, low - margin, high + margin};
  }
  bool HasDepth() const { return FromSide(Side::kAlongX).has_value(); }

  ColourKey Key() const {
    return orientations != nullptr ? KeyOfRods(*orientations)
                                   : PaletteOf(scene, image.colouring).key;
  }
};

// The whole view in the first box, and its close-up in the second. Each has a title above it.
void DrawPair(Canvas& canvas, const Boxes& boxes, double indent, const Subject& subject) {
  ImagePanel panel = subject.image;
  panel.framed = subject.close_up;
  std::string title(subject.orientations != nullptr ? "Orientations"
                                                    : TitleOf(subject.scene, panel.of_molecules));
  for (const Rectangle& box : boxes) {
    const Rectangle below = Titled(canvas, box, indent, title);
    if (subject.orientations != nullptr) {
      DrawRods(canvas, below, *subject.orientations, subject.scene.region, panel);
    } else {
      DrawImage(canvas, below, subject.scene, panel);
    }
    panel.view = subject.close_up;
    panel.framed.reset();
    title += ", close up";
  }
}

// Two slices through the close-up. Returns the height that they take.
double DrawSides(Canvas& canvas, const Boxes& boxes, double indent, const Subject& subject) {
  double height = 0;
  for (std::size_t i = 0; const Side side : {Side::kAlongX, Side::kAlongY}) {
    const std::optional<SidePanel> panel = subject.FromSide(side);
    if (!panel) continue;
    const Rectangle below = Titled(canvas, boxes[i++], indent, TitleOf(*panel));
    if (subject.orientations != nullptr) {
      DrawSideRods(canvas, below, *subject.orientations, *panel);
    } else {
      DrawSideImage(canvas, below, subject.scene, subject.image, *panel);
    }
    height = std::max(height, kTitleHeight + HeightOfSidePanel(*panel, below.x1 - below.x0));
  }
  return height;
}

// The molecules if they have a depth, and else the localizations.
Subject SubjectFromSide(Subject subject) {
  subject.image.of_molecules = true;
  if (!subject.HasDepth()) subject.image.of_molecules = false;
  return subject;
}

// Rows of panels of one size, lettered in the order in which they are asked for.
class PanelGrid {
 public:
  explicit PanelGrid(Canvas& canvas) : canvas_(canvas) {}

  Rectangle Panel(std::size_t column) {
    const double left = static_cast<double>(column) * (kSide + kGutter);
    canvas_.Add(Canvas::Words{
        .at = {left, top_ + 7}, .text = std::string(1, letter_++), .size = 9, .is_bold = true});
    const Rectangle box = {left, top_, left + kSide, top_ + kSide + kTitleHeight};
    canvas_.width = std::max(canvas_.width, box.x1);
    canvas_.height = box.y1;
    return box;
  }

  // Below the row.
  void AddKey(const ColourKey& key) {
    DrawKey(canvas_, {0, canvas_.height + 4}, key);
    canvas_.height += kKeyHeight;
  }

  void EndRow() { top_ = canvas_.height + kGutter; }

 private:
  Canvas& canvas_;
  double top_ = 0;
  char letter_ = 'a';
};

// Two panels of a figure.
struct ImageRow {
  Subject subject;
  bool is_from_side = false;
  bool has_key = false;
};

std::vector<ImageRow> ImageRowsOf(const Result& result, const Scene& scene,
                                  const FigureOptions& options) {
  if (scene.empty()) return {};
  const Rectangle view = options.window.value_or(scene.extent);
  Subject subject{scene,
                  {false, options.colour_by, view, {}, kDotsPerInchInPrint},
                  options.close_up.value_or(CloseUpOf(scene, view))};
  std::vector<ImageRow> rows;
  for (const bool of_molecules : ImagesOf(scene)) {
    subject.image.of_molecules = of_molecules;
    rows.push_back({subject});
  }
  subject.orientations = OrientationsOf(result);
  if (subject.orientations != nullptr) {
    rows.back().has_key = true;
    rows.push_back({subject});
  }
  if (const Subject deep = SubjectFromSide(subject); deep.HasDepth()) rows.push_back({deep, true});
  rows.back().has_key = true;
  return rows;
}

Canvas FigureOf(const Result& result, const Scene& scene, const FigureOptions& options) {
  const std::vector<const Curve*> curves = CurvesForFigure(result);
  if (scene.empty() && curves.empty())
    throw DataError(Text("a result of ", result.analysis, " has no image and no curve to draw"));
  for (const auto& [key, box] :
       {std::pair("window", options.window), std::pair("close_up", options.close_up)}) {
    if (!box || Overlap(*box, scene.extent)) continue;
    throw OptionError(Text(key, " lies outside what was analysed, which has x from ",
                           std::floor(scene.extent.x0), " to ", std::ceil(scene.extent.x1),
                           " nm and y from ", std::floor(scene.extent.y0), " to ",
                           std::ceil(scene.extent.y1), " nm"));
  }
  Canvas canvas;
  PanelGrid grid(canvas);
  auto curve = curves.begin();
  for (const auto& [subject, is_from_side, has_key] : ImageRowsOf(result, scene, options)) {
    const Boxes boxes = {grid.Panel(0), grid.Panel(1)};
    if (is_from_side) {
      canvas.height = boxes[0].y0 + DrawSides(canvas, boxes, kTitleHeight, subject);
    } else {
      DrawPair(canvas, boxes, kTitleHeight, subject);
    }
    if (curve != curves.end()) DrawCurve(canvas, grid.Panel(2), **curve++);
    if (has_key) grid.AddKey(subject.Key());
    grid.EndRow();
  }
  for (std::size_t place = 0; curve != curves.end(); ++place) {
    DrawCurve(canvas, grid.Panel(place % kColumns), **curve++);
    if (place % kColumns + 1 == kColumns) grid.EndRow();
  }
  return canvas;
}

void Write(const Result& result, const Scene& scene, const std::filesystem::path& path,
           const FigureOptions& options) {
  WriteCanvas(FigureOf(result, scene, options), path, result.input ? result.input->path : "");
}

Rectangle BoxInReport(double row, double column) {
  const Point corner = {column * (kReportSide + kGutter), row * (kReportHeight + kGutter)};
  return {corner.x, corner.y, corner.x + kReportSide, corner.y + kReportHeight};
}

Boxes RowInReport(double row) { return {BoxInReport(row, 0), BoxInReport(row, 1)}; }

Subject SubjectInReport(const Scene& scene) {
  constexpr double kDotsPerInchOnScreen = 210;
  return {scene,
          {false, Colouring::kAuto, scene.extent, {}, kDotsPerInchOnScreen},
          CloseUpOf(scene, scene.extent)};
}

// Sizes the canvas to two panels' width and to `bottom`, with the key below that.
void FinishForReport(Canvas& canvas, double bottom, const Subject& subject) {
  canvas.width = 2 * kReportSide + kGutter;
  canvas.height = bottom + kKeyHeight;
  DrawKey(canvas, {0, bottom + 4}, subject.Key());
}

}  // namespace

BoundOptions Bind(FigureOptions& options) {
  constexpr OptionRange kPlaces{-kLargestLength, kLargestLength};
  BoundOptions bound;
  bound.Add(options.colour_by,
            {.key = "colour_by",
             .label = "Colour by",
             .help = "What the colours of the images stand for; auto takes the channels of two "
                     "colours, the clusters if any are "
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
  const std::vector<bool> images = ImagesOf(scene);
  const bool is_pair = images.size() > 1;
  Subject subject = SubjectInReport(scene);
  Canvas canvas;
  for (double column = 0; const bool of_molecules : images) {
    subject.image.of_molecules = of_molecules;
    DrawPair(canvas,
             is_pair ? Boxes{BoxInReport(0, column), BoxInReport(1, column)} : RowInReport(0), 0,
             subject);
    ++column;
  }
  FinishForReport(canvas, BoxInReport(is_pair ? 1 : 0, 0).y1, subject);
  return canvas;
}

std::optional<Canvas> SidePicture(const Scene& scene) {
  const Subject subject = SubjectFromSide(SubjectInReport(scene));
  if (!subject.HasDepth()) return std::nullopt;
  Canvas canvas;
  FinishForReport(canvas, DrawSides(canvas, RowInReport(0), 0, subject), subject);
  return canvas;
}

Canvas OrientationPicture(const Scene& scene, const Table& orientations) {
  Subject subject = SubjectInReport(scene);
  subject.orientations = &orientations;
  Canvas canvas;
  DrawPair(canvas, RowInReport(0), 0, subject);
  const double sides = DrawSides(canvas, RowInReport(1), 0, subject);
  FinishForReport(canvas, kReportHeight + (sides > 0 ? kGutter + sides : 0), subject);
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
