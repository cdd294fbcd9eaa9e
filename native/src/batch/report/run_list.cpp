#include "batch/report/run_list.h"

#include <algorithm>
#include <array>

#include "base/numbers.h"
#include "batch/report/batch_tables.h"
#include "batch/report/wording.h"
#include "results/diagnostic_kinds.h"
#include "views/html.h"

namespace unblink {
namespace {

constexpr std::string_view kStyle = R"(<style>
.runs { max-height: 36rem; overflow: auto; font-size: .85rem; line-height: 1.25; }
.runs th { position: sticky; top: 0; background: #fff; vertical-align: bottom; }
.runs th, .runs td { padding: .15rem .35rem; } .runs a { overflow-wrap: anywhere; display: block; min-width: 11em; }
.runs td:last-child { min-width: 9em; }
.runs button { all: unset; cursor: pointer; } .runs button:focus-visible { outline: auto; }
.runs [aria-sort=ascending] button::after { content: " \25B2"; }
.runs [aria-sort=descending] button::after { content: " \25BC"; }
.runs img { width: 72px; max-width: none; display: block; }
@media print { .runs { max-height: none; } }
</style>
)";

// Empty cells come last either way.
constexpr std::string_view kSorting = R"(<script>
for (const header of document.querySelectorAll(".runs th")) header.onclick = () => {
  const sign = header.ariaSort === "ascending" ? -1 : 1;
  for (const other of header.parentNode.cells) other.ariaSort = null;
  header.ariaSort = sign > 0 ? "ascending" : "descending";
  const body = header.closest("table").tBodies[0];
  body.append(...[...body.rows].sort((first, second) => {
    const [a, b] = [first, second].map(row => row.cells[header.cellIndex]);
    const [x, y] = [a, b].map(cell => cell.textContent.trim());
    if (!x || !y) return !x - !y;
    return sign * (a.dataset.value ? a.dataset.value - b.dataset.value
                                   : x.localeCompare(y, undefined, {numeric: true}));
  }));
};
</script>
)";

std::string InLink(std::string_view name) {
  constexpr std::string_view kHexDigits = "0123456789ABCDEF";
  std::string encoded;
  for (const char letter : name) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool is_plain = (byte >= '0' && byte <= '9') || (byte >= 'a' && byte <= 'z') ||
                          (byte >= 'A' && byte <= 'Z') || byte == '_' || byte == '-' || byte == '.';
    encoded += is_plain ? std::string{letter}
                        : std::string{'%', kHexDigits[byte >> 4U], kHexDigits[byte & 15U]};
  }
  return encoded;
}

// A few words, since the whole verdict is a click away.
std::string Remark(const Run& run) {
  if (!run.IsFinished()) return "Failed: " + run.message;
  std::vector<std::string_view> reasons;
  for (const Diagnostic& diagnostic : run.findings.diagnostics) {
    const DiagnosticKind* kind = FindDiagnosticKind(diagnostic.code);
    if (kind != nullptr && !kind->caution.empty()) PlaceIn(reasons, kind->caution);
  }
  return Joined(reasons, "; ");
}

std::string NumberCell(const Run& run, const Estimate& kind) {
  const Estimate* estimate = TryFindNamed(run.findings.estimates, kind.name);
  if (estimate == nullptr || !estimate->usable) return "<td></td>";
  const double value = FactorForReading(kind) * estimate->value.value_or(kNan);
  return Text("<td data-value=\"", value, "\" title=\"", Escaped(ForReading(*estimate)[1]), "\">",
              Digits(value), "</td>");
}

std::string Header(std::string_view title) {
  return Text("<th><button>", Escaped(title), "</button></th>");
}

}  // namespace

std::string RunList(const Analysis& analysis, const Evaluation& evaluation) {
  const std::vector<Run>& runs = evaluation.runs;
  const std::vector<Estimate> kinds = MainKindsOf(runs, evaluation.primary);
  const bool has_groups = !evaluation.design.empty();
  const bool has_days = !runs.front().day.empty();
  std::string html =
      Text(kStyle, R"(<div class="runs"><table class="wide"><thead><tr><th></th>)", Header("Run"),
           has_groups ? Header("Group") + Header("Cell") : "", has_days ? Header("Day") : "",
           Joined(kinds, "", [](const Estimate& kind) { return Header(TitleOf(kind)); }),
           Header("Take care"), "</tr></thead><tbody>\n");
  for (const Run& run : runs) {
    const std::string link =
        Text("<a href=\"", InLink(run.name),
             analysis.traits.has_report ? "/report.html" : "/result.json", "\" title=\"",
             Escaped(OutcomeOf(run)), "\">", Escaped(run.name), "</a>");
    html += Text(
        "<tr><td>",
        run.thumbnail.empty() ? "" : Text(R"(<img alt="" src=")", Escaped(run.thumbnail), "\">"),
        "</td><td>", run.IsFinished() ? link : Escaped(run.name), "</td>");
    if (has_groups) {
      const std::vector<Levels>& groups = evaluation.design.groups;
      const auto group =
          static_cast<std::size_t>(std::ranges::find(groups, run.levels) - groups.begin());
      html += Element("td", evaluation.design.NameOfGroup(group)) + Element("td", run.cell);
    }
    if (has_days) html += Element("td", run.day);
    for (const Estimate& kind : kinds) html += NumberCell(run, kind);
    html += Element("td", Remark(run)) + "</tr>\n";
  }
  return Text(html, "</tbody></table></div>\n", kSorting);
}

}  // namespace unblink
