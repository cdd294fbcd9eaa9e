#include <algorithm>
#include <array>

#include "options/bound_options.h"
#include "results/page_head.h"
#include "results/readable_tables.h"
#include "results/reading_guide.h"
#include "unblink/analysis/result.h"
#include "views/density_picture.h"
#include "views/figure.h"
#include "views/html.h"

namespace unblink {
namespace {

using Pictures = std::map<std::string, std::string>;

struct Section {
  Group group;
  std::string_view heading;
};

constexpr std::array<Section, 10> kReportSections = {{
    {Group::kColocalization, "Do the two colours go together?"},
    {Group::kColumns, "Are there columns?"},
    {Group::kOrientation, "Do neighbours align?"},
    {Group::kRandomness, "Is it random?"},
    {Group::kClusters, "The cluster fit"},
    {Group::kGoodnessOfFit, "Does the cluster model hold?"},
    {Group::kClusterList, "The clusters one by one"},
    {Group::kBlinking, "The blinking fit"},
    {Group::kMolecules, "The spots beside the control's"},
    {Group::kTable, "The drift"},
}};

std::string EstimateRow(const Estimate& estimate) {
  auto [value, interval] = ForReading(estimate);
  if (value.ends_with("um^2")) value.replace(value.size() - 4, 4, "µm²");
  if (value.ends_with("um^3")) value.replace(value.size() - 4, 4, "µm³");
  return Row("td", {estimate.label, value, interval});
}

// One number may go by two names, and is shown once.
bool IsRepeat(const Estimate& estimate, std::span<const Estimate> all) {
  const auto numbers = [](const Estimate& e) { return std::tie(e.group, e.value, e.low, e.high); };
  return estimate.low && &*std::ranges::find(all, numbers(estimate), numbers) != &estimate;
}

std::string EstimateTables(const std::vector<Estimate>& estimates) {
  using enum Group;
  const auto table = [&](std::string_view heading, std::initializer_list<Group> groups) {
    std::string rows;
    for (const Group group : groups) {
      for (const Estimate& estimate : estimates) {
        if (estimate.group == group && !IsRepeat(estimate, estimates))
          rows += EstimateRow(estimate);
      }
    }
    if (rows.empty()) return rows;
    return Text("<table>\n", Row("th", {heading, "Estimate", "95% interval"}), rows, "</table>\n");
  };
  const bool has_clustering = !table("", {kRandomness, kClusters, kClusterList}).empty();
  return table("Two colours", {kColocalization}) + table("Columns", {kColumns}) +
         table("Orientations", {kOrientation}) +
         table(has_clustering ? "Clustering" : "The region",
               {kRandomness, kClusters, kGoodnessOfFit, kClusterList, kRegion}) +
         table("Molecules and blinking", {kMolecules, kBlinking, kTable});
}

std::string ComparisonTable(const ReadableTable& table) {
  return Element("h2", table.heading) + Grid(table.rows) + Element("p", table.caption, "note");
}

template <class Draw>
std::string Picture(const Pictures& given, const std::string& name, std::string_view title,
                    const Draw& draw) {
  return given.contains(name) ? Image("image/png", given.at(name), title) : Image(draw(), title);
}

std::string FieldFigures(const Result& result, const Pictures& pictures) {
  const Scene scene = SceneOf(result);
  std::string html;
  if (!scene.empty()) {
    html +=
        Element("h2", "The field") +
        FigureElement(
            Picture(pictures, "field", "The field", [&] { return FieldPicture(scene); }),
            scene.region.rows() > 0 ? "What lies inside the region's outline was analysed." : "",
            "field");
    if (const std::optional<Canvas> sides = SidePicture(scene)) {
      html +=
          FigureElement(Image(*sides, "The field from the side"),
                        "Slices through the close-up, true to scale. The error in z is usually the "
                        "larger, which makes round clusters look tall.",
                        "field");
    }
    if (const Table* orientations = OrientationsOf(result)) {
      html += Element("h2", "The orientations") +
              FigureElement(
                  Image(OrientationPicture(scene, *orientations), "The orientations"),
                  "Neighbours of one colour point the same way in the plane of x and y. A mark "
                  "is shorter the more it points at the viewer.",
                  "field");
    }
  }
  for (const NamedTable& table : result.tables) {
    if (table.role != TableRole::kDensity) continue;
    html += Element("h2", "The density") +
            FigureElement(
                DensityPicture(table.table),
                "The slow change of density that was allowed for, relative to the mean in the "
                "region. It is not counted as clustering.",
                "field");
  }
  return html;
}

// Curves that follow each other share a caption if it is the same.
std::string CurveFigures(const Result& result, const Pictures& pictures, const Section& section) {
  std::vector<std::pair<std::string, std::string_view>> figures;
  for (const Curve& curve : result.curves) {
    if (curve.group != section.group) continue;
    const std::string_view caption = CaptionOf(curve.name, curve.group);
    if (figures.empty() || figures.back().second != caption) figures.emplace_back("", caption);
    figures.back().first +=
        Picture(pictures, curve.name, curve.title, [&] { return CurvePicture(curve); });
  }
  if (figures.empty()) return "";
  const auto figure = [](const auto& one) {
    return FigureElement(one.first, one.second, "curves");
  };
  return Text(Element("h2", section.heading), "<div class=\"plots\">\n",
              Joined(figures, "", figure), "</div>\n");
}

std::string Figures(const Result& result, const Pictures& pictures) {
  const auto curves = [&](const Section& section) {
    return CurveFigures(result, pictures, section);
  };
  return FieldFigures(result, pictures) + Joined(kReportSections, "", curves);
}

std::string Alert(std::size_t warnings) {
  if (warnings == 0) return "";
  return Text(R"(<p class="alert"><a href="#warnings">Read the )",
              warnings == 1 ? "warning" : Counted(warnings, "warning"),
              "</a> before you use these figures.</p>\n");
}

std::string Warnings(const std::vector<std::string>& warnings) {
  if (warnings.empty()) return Element("p", "None.");
  const auto item = [](const std::string& warning) { return Element("li", warning); };
  return Text("<ul class=\"warnings\">\n", Joined(warnings, "", item), "</ul>\n");
}

std::string OptionRow(const OptionValues::value_type& option) {
  if (std::holds_alternative<std::monostate>(option.second)) return "";
  return Row("td", {option.first, OptionText(option.second)});
}

}  // namespace

std::string ReportPage(const Result& result, const Pictures& pictures) {
  const std::string name = result.input ? PathText(result.input->path.filename()) : "";
  const std::string title = "Unblink report: " + (name.empty() ? "table" : name);
  return Text(kPageHead, Element("title", title), Element("h1", title),
              Element("p", result.verdict, "verdict"), Alert(result.warnings.size()),
              Element("h2", "Estimates"), EstimateTables(result.estimates),
              Figures(result, pictures), Joined(ReadableTables(result), "", ComparisonTable),
              "<h2 id=\"warnings\">Warnings</h2>\n", Warnings(result.warnings),
              Element("h2", "Methods"), Paragraphs(result.methods, "", "note"),
              "<details><summary>Options</summary><table>\n", Row("th", {"Option", "Value"}),
              Joined(result.options, "", OptionRow), "</table></details>\n</html>\n");
}

}  // namespace unblink
