#include "batch/report/batch_page.h"

#include <algorithm>
#include <cmath>

#include "base/numbers.h"
#include "batch/report/run_list.h"
#include "batch/report/wording.h"
#include "results/page_head.h"
#include "unblink/base/version.h"
#include "views/html.h"

namespace unblink {
namespace {

using Cells = std::vector<std::string>;

std::string Fold(std::string_view heading, std::string_view html) {
  return html.empty() ? "" : Text("<details>", Element("summary", heading), html, "</details>\n");
}

std::string MeanText(const Design& design, const Measure& measure, std::size_t group) {
  const GroupEstimate mean = EstimateOver(design, measure, design.Only(group));
  const std::string cells =
      Text(mean.cells, " of ", mean.cells + mean.cells_without_value, " cells");
  if (mean.is_selective || mean.cells == 0) return Text("known in ", cells);
  return Readable(mean.interval * FactorForReading(measure.kind)) +
         (mean.cells_without_value > 0 ? ", in " + cells : "");
}

std::string Caption(const Evaluation& evaluation) {
  const Design& design = evaluation.design;
  std::string text = "Each dot is a cell, and each black bar a group's mean with its 95% interval.";
  if (design.LevelsOf(kPlace).size() > 1) text += " A grey line joins the places of one cell.";
  if (evaluation.Find(kStrength) == nullptr) return text;
  text +=
      " A clustering strength of 1 means twice as many neighbours as random molecules have. The "
      "bands of the curves are 95% intervals between cells.";
  for (std::size_t i = 0; i < design.comparisons.size(); ++i) {
    if (!design.comparisons[i].is_primary || std::isnan(evaluation.curve_p_values[i])) continue;
    text += Text(" The whole curves of ", design.comparisons[i].Name(),
                 " give p = ", ReadablePValue(evaluation.curve_p_values[i]),
                 " when cells are permuted.");
  }
  return text;
}

std::string Groups(const Evaluation& evaluation, const Measure& primary) {
  const Design& design = evaluation.design;
  const bool is_tested = std::ranges::any_of(evaluation.regions, &Evaluation::RegionCounts::tested);
  std::vector<Cells> rows = {{"Group", "Cells", "Regions", TitleOf(primary.kind)}};
  if (is_tested) rows[0].insert(rows[0].end(), {"Regions found clustered", "Too sparse to tell"});
  for (std::size_t group = 0; group < design.groups.size(); ++group) {
    const auto& [all, tested, clustered, too_sparse] = evaluation.regions[group];
    rows.push_back({design.NameOfGroup(group),
                    Text(std::ranges::count(design.samples, group, &Design::Sample::group)),
                    Text(all), MeanText(design, primary, group)});
    if (is_tested)
      rows.back().insert(rows.back().end(), {Text(clustered, " of ", tested), Text(too_sparse)});
  }
  return Grid(rows);
}

std::string Section(const Evaluation& evaluation, const Measure& measure) {
  const Design& design = evaluation.design;
  std::vector<Cells> means = {{"Group", measure.in_logs ? "Geometric mean" : "Mean"}};
  for (std::size_t group = 0; group < design.groups.size(); ++group)
    means.push_back({design.NameOfGroup(group), MeanText(design, measure, group)});
  std::vector<Cells> tests = {
      {"Comparison", measure.in_logs ? "Ratio" : "Difference", "p", "Adjusted p"}};
  for (const Evaluation::Test& test : evaluation.TestsOf(measure)) {
    if (std::isnan(test.change.interval.value)) continue;
    tests.push_back({test.comparison->Name() + (test.is_primary ? " (primary)" : ""),
                     Readable(ChangeForReading(measure, test.change)),
                     ReadablePValue(test.change.sum.p_value),
                     ReadablePValue(test.adjusted_p_value)});
  }
  return Element("h3", TitleOf(measure.kind)) + Grid(means) + (tests.size() > 1 ? Grid(tests) : "");
}

template <class Takes>
std::string Sections(const Evaluation& evaluation, const Takes& takes) {
  std::string html;
  for (const Measure& measure : evaluation.measures.compared) {
    if (takes(measure.kind.group)) html += Section(evaluation, measure);
  }
  if (html.empty()) return html;
  return Element("p",
                 "Among so many tests, some p-values are small by chance. Unless a test is the "
                 "primary one, go by its adjusted p, and confirm what you find in new cells.",
                 "note") +
         html;
}

std::string PooledFitsOf(const Evaluation& evaluation) {
  constexpr std::array kShown = {"cluster_diameter", "molecules_per_cluster", "clustered_fraction",
                                 "cluster_density"};
  std::vector<Cells> rows = {
      {"Group", "Diameter (nm)", "Molecules per cluster", "Share in clusters", "Clusters per µm²"}};
  std::string remarks;
  for (std::size_t group = 0; group < evaluation.pooled.of_groups.size(); ++group) {
    const Run& fit = evaluation.pooled.of_groups[group];
    if (fit.IsWaiting()) continue;
    rows.push_back({evaluation.design.NameOfGroup(group)});
    for (const char* name : kShown) {
      const Estimate* e = TryFindNamed(fit.findings.estimates, name);
      rows.back().push_back(e == nullptr || !e->usable
                                ? ""
                                : Readable(Interval{e->value.value_or(kNan), e->low.value_or(kNan),
                                                    e->high.value_or(kNan)} *
                                           FactorForReading(*e)));
    }
    const std::string outcome =
        fit.IsFinished() ? Text(fit.findings.verdict, " ", Joined(fit.findings.warnings, " "))
                         : "The fit failed: " + fit.message;
    remarks += Element("p", Text(rows.back().front(), ": ", outcome), "note");
  }
  if (rows.size() == 1) return "";
  return Grid(rows) + remarks +
         Element(
             "p",
             "Each row is one fit to all regions of the group, in which denser regions count "
             "for more. Its intervals come from leaving out one cell at a time. The model is not "
             "tested here, so take it as a summary.",
             "note");
}

std::string Methods(const Analysis& analysis, const Evaluation& evaluation,
                    const Measure& primary) {
  const bool by_days = std::ranges::any_of(evaluation.TestsOf(primary), [](const auto& test) {
    return test.is_primary && test.change.replicates == Replicates::kDays;
  });
  std::string text =
      Text("Each region was analysed with the command ", analysis.name, " of Unblink ", Version(),
           ". The primary estimate was ", Quoted(primary.kind.label), ". ");
  if (evaluation.Find(kStrength) != nullptr) {
    text +=
        "The clustering strength is Ripley's K of the molecules over its value for random ones, "
        "less 1, with repeats of one molecule and slow changes of density taken out. Its tests "
        "allow for the error that leftover repeats give all cells of a group. ";
  }
  text +=
      Text("The regions of a cell were averaged",
           by_days ? ", and then the cells of a day. Groups of days" : ". Groups of cells",
           " were compared by two-sided t-tests with unequal variances, paired where they share ",
           by_days ? "days" : "cells", primary.in_logs ? ", on logarithms" : "",
           primary.kind.name == kStrength
               ? ", with each group's spread taken to be in proportion to 1 plus its mean"
               : "",
           ". P-values were adjusted by Holm's method.");
  if (!evaluation.curves.radii.empty())
    text += " Mean curves were compared by the studentized permutation test of Hahn (2012).";
  return Element("p", text);
}

std::string Details(const Analysis& analysis, const Evaluation& evaluation,
                    const Measure& primary) {
  using enum Group;
  const auto of = [&](std::initializer_list<Group> groups) {
    return Sections(evaluation, [&](Group group) { return std::ranges::count(groups, group) > 0; });
  };
  return Text(Element("h2", "More"),
              Fold("Strength and density, in all comparisons", of({kRandomness, kRegion})),
              Fold("One cluster fit for each group", PooledFitsOf(evaluation)),
              Fold("The clusters of the cells that have them", of({kClusters})),
              Fold("Two colours", of({kColocalization})), Fold("Columns", of({kColumns})),
              Fold("Orientations", of({kOrientation})),
              Fold("Molecules and blinking", of({kMolecules, kBlinking, kTable})),
              Fold("Methods", Methods(analysis, evaluation, primary)));
}

}  // namespace

std::string BatchPage(const Analysis& analysis, const Evaluation& evaluation,
                      const BatchResult& result, const std::optional<Canvas>& figure) {
  const std::string title = "Unblink batch: " + analysis.name;
  std::string html = Text(kPageHead, Element("title", title), Element("h1", title));
  html += Paragraphs(result.answer, "verdict", "verdict");
  const Measure* primary = evaluation.Find(evaluation.primary);
  if (figure && primary != nullptr) {
    html += FigureElement(Image(*figure, "The cells of each group"), Caption(evaluation), "field") +
            R"(<p class="note">For a paper: <a href="comparison/figure.pdf">PDF</a>, )"
            R"(<a href="comparison/figure.svg">SVG</a>, and )"
            R"(<a href="comparison/cells.csv">each cell's numbers</a>.</p>)" +
            Groups(evaluation, *primary);
  }
  for (const std::string& warning : result.warnings) html += Element("p", warning, "alert");
  html +=
      Element("h2", "Runs") +
      Element("p", result.verdict + " Click a header to sort, and a name for that run's results.",
              result.answer.empty() ? "verdict" : "note") +
      RunList(analysis, evaluation);
  if (primary != nullptr) html += Details(analysis, evaluation, *primary);
  return html + "</html>\n";
}

}  // namespace unblink
