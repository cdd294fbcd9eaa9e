#include <algorithm>
#include <array>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include "base/text.h"
#include "options/bound_options.h"
#include "results/density_picture.h"
#include "results/page_head.h"
#include "results/readable_tables.h"
#include "unblink/analysis/result.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Pictures = std::map<std::string, std::string>;

struct Section {
  Group group;
  std::string_view heading;
  std::string_view caption;
};

constexpr std::array<Section, 6> kSections = {{
    {Group::kRandomness, "Is it random?",
     "Random patterns stay wholly inside the grey band 95 times in 100. A curve that leaves it "
     "anywhere is not random; for L, above the band means clustered."},
    {Group::kClusters, "The cluster fit",
     "The pair correlation is the density around a typical point, relative to the average: 1 is "
     "random. J below 1 also means clustering."},
    {Group::kGoodnessOfFit, "Does the cluster model hold?",
     "Patterns from the fitted model lie as near their own fits as the grey bands show, 95 times "
     "in 100. A curve that leaves its band shows something that the model lacks."},
    {Group::kClusterList, "The clusters one by one",
     "These are the clusters of clusters.csv. The list lacks faint clusters and the outskirts of "
     "the "
     "others, and joins those that touch, so report the estimates as the typical figures."},
    {Group::kBlinking, "The blinking fit",
     "The model should follow the close pairs, and the blinking left should stay near 1. "
     "Activation may take any shape."},
    {Group::kTable, "The drift",
     "Where the sample lay in each frame, relative to its mean position. The verdict says whether "
     "this was taken out."},
}};

std::string Escaped(std::string_view text) {
  std::string html;
  for (const char letter : ValidUtf8(text)) {
    const bool is_markup = letter == '<' || letter == '>' || letter == '&' || letter == '"';
    html += is_markup ? Text("&#", static_cast<int>(letter), ";") : std::string(1, letter);
  }
  return html;
}

std::string Element(std::string_view tag, std::string_view text, std::string_view style = "") {
  return Text("<", tag, style.empty() ? "" : Text(" class=\"", style, "\""), ">", Escaped(text),
              "</", tag, ">\n");
}

std::string Row(std::string_view tag, std::initializer_list<std::string_view> cells) {
  const auto cell = [&](std::string_view text) { return Element(tag, text); };
  return Text("<tr>", Joined(cells, "", cell), "</tr>\n");
}

std::string EstimateRow(const Estimate& estimate) {
  auto [value, interval] = ForReading(estimate);
  if (value.ends_with("um^2")) value.replace(value.size() - 4, 4, "\xC2\xB5m\xC2\xB2");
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
  return table("Clustering", {kRandomness, kClusters, kGoodnessOfFit, kClusterList, kRegion}) +
         table("Molecules and blinking", {kMolecules, kBlinking, kTable});
}

std::string Comparison(const ReadableTable& table) {
  const auto line = [&](const std::vector<std::string>& cells) {
    const auto cell = [&](std::string_view text) {
      return Element(&cells == table.rows.data() ? "th" : "td", text);
    };
    return Text("<tr>", Joined(cells, "", cell), "</tr>\n");
  };
  return Text(Element("h2", table.heading), "<table class=\"wide\">\n",
              Joined(table.rows, "", line), "</table>\n", Element("p", table.caption, "note"));
}

std::string Image(const Pictures& pictures, const std::string& name, std::string_view title) {
  namespace iterators = boost::archive::iterators;
  using Base64 = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  const auto found = pictures.find(name);
  if (found == pictures.end()) throw Error(Text("the report needs a picture of ", Quoted(name)));
  const std::string& png = found->second;
  std::string encoded(Base64(png.data()), Base64(png.data() + png.size()));
  encoded.append((3 - png.size() % 3) % 3, '=');
  return Text(R"(<img src="data:image/png;base64,)", encoded, R"(" alt=")", Escaped(title),
              "\">\n");
}

std::string Figure(const Section& section, std::string_view style, const std::string& images) {
  if (images.empty()) return images;
  return Text(Element("h2", section.heading), "<figure class=\"", style, "\">\n", images,
              Element("figcaption", section.caption), "</figure>\n");
}

std::string Figures(const Result& result, const Pictures& pictures) {
  std::string html =
      Figure({Group::kRegion, "The field", "Clustering was measured inside the orange outline."},
             "field", Image(pictures, "field", "The field"));
  for (const NamedTable& table : result.tables) {
    if (table.role != TableRole::kDensity) continue;
    html += Figure({Group::kRegion, "The density",
                    "The slow change of density that was allowed for, relative to the mean in the "
                    "region. It is not counted as clustering."},
                   "field", DensityPicture(table.table));
  }
  for (const Section& section : kSections) {
    const auto image = [&](const Curve& curve) {
      return curve.group == section.group ? Image(pictures, curve.name, curve.title) : "";
    };
    html += Figure(section, "curves", Joined(result.curves, "", image));
  }
  return html;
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

// The lines after the first are references.
std::string Methods(std::string_view text) {
  std::string html;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    if (!line.empty()) html += Element("p", line, html.empty() ? "" : "note");
    text.remove_prefix(std::min(text.size(), line.size() + 1));
  }
  return html;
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
              Figures(result, pictures), Joined(ReadableTables(result), "", Comparison),
              "<h2 id=\"warnings\">Warnings</h2>\n", Warnings(result.warnings),
              Element("h2", "Methods"), Methods(result.methods),
              "<details><summary>Options</summary><table>\n", Row("th", {"Option", "Value"}),
              Joined(result.options, "", OptionRow), "</table></details>\n</html>\n");
}

}  // namespace unblink
