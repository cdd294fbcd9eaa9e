#include <algorithm>
#include <array>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include "analysis/option_fields.h"
#include "analysis/page_head.h"
#include "analysis/readable_tables.h"
#include "base/text.h"
#include "unblink/analysis/result.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Pictures = std::map<std::string, std::string>;

constexpr std::array<std::string_view, 14> kClustering = {"p_value",
                                                          "cluster_size",
                                                          "molecules_per_cluster",
                                                          "clustered_fraction",
                                                          "cluster_density",
                                                          "halo_size",
                                                          "halo_fraction",
                                                          "domain_size",
                                                          "clusters_per_domain",
                                                          "exponent",
                                                          "log_likelihood_ratio",
                                                          "fit_p_value",
                                                          "area",
                                                          "points"};

struct Section {
  std::string_view kind;
  std::string_view heading;
  std::string_view caption;
};

constexpr std::array<Section, 4> kSections = {{
    {"csr", "Is it random?",
     "Random patterns stay wholly inside the grey band 95 times in 100. A curve that leaves it "
     "anywhere is not random; for L, above the band means clustered."},
    {"clusters", "The cluster fit",
     "The pair correlation is the density around a typical point, relative to the average: 1 is "
     "random. J below 1 also means clustering."},
    {"fit", "Does the cluster model hold?",
     "Patterns from the fitted model stay wholly inside the grey bands 95 times in 100. A curve "
     "that leaves its band shows something that the model lacks."},
    {"blinking", "The blinking fit",
     "The model should follow the close pairs, and the blinking left should stay near 1. "
     "Activation may take any shape."},
}};

std::string_view KindOf(const Curve& curve) {
  if (curve.name == "close_pairs" || curve.name == "activation" ||
      curve.name == "residual_blinking") {
    return "blinking";
  }
  if (curve.name.starts_with("csr_")) return "csr";
  return curve.name.starts_with("fit_") ? "fit" : "clusters";
}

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

std::string EstimateTables(std::vector<Estimate> rest) {
  const auto table = [](std::string_view heading, const std::string& rows) {
    if (rows.empty()) return rows;
    return Text("<table>\n", Row("th", {heading, "Estimate", "95% interval"}), rows, "</table>\n");
  };
  const auto take = [&](std::string_view name) {
    const auto found = std::ranges::find(rest, name, &Estimate::name);
    if (found == rest.end()) return std::string();
    std::string row = EstimateRow(*found);
    rest.erase(found);
    return row;
  };
  // The two are the same number.
  if (std::ranges::count(rest, "localizations_per_molecule", &Estimate::name) > 0)
    take("appearances");
  const std::string clustering = table("Clustering", Joined(kClustering, "", take));
  return clustering + table("Molecules and blinking", Joined(rest, "", EstimateRow));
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
      Figure({"field", "The field", "Clustering was measured inside the orange outline."}, "field",
             Image(pictures, "field", "The field"));
  for (const Section& section : kSections) {
    const auto image = [&](const Curve& curve) {
      return KindOf(curve) == section.kind ? Image(pictures, curve.name, curve.title) : "";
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
