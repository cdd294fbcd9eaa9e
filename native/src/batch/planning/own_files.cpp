#include "batch/planning/own_files.h"

#include "analysis/saving/run_files.h"
#include "base/named.h"

namespace unblink {
namespace {

// What each file has near its start, in every release.
constexpr auto kSummaryMarks = std::to_array<Named<std::string_view>>({
    {"summary.csv", R"("name","condition","cell","estimate","unit")"},
    {"runs.csv", R"("name","condition","cell","table","status")"},
    {"conditions.csv", R"("estimate","condition","cells","cells_without_value")"},
    {"report.html", ">Unblink batch: "},
    {"comparison/comparisons.csv", R"("estimate","comparison","primary")"},
    {"comparison/groups.csv", R"("estimate","group","regions")"},
    {"comparison/cells.csv", R"("group","cell","day","regions")"},
    {"comparison/curves.csv", R"("group","r [nm]","mean")"},
    {"comparison/cluster_fits.csv", R"("group","estimate","unit")"},
    {"comparison/figure.svg", "<svg"},
    {"comparison/figure.pdf", "%PDF"},
});

}  // namespace

std::vector<std::filesystem::path> EarlierSummary(const std::filesystem::path& out) {
  std::vector<std::filesystem::path> files;
  for (const auto& [name, mark] : kSummaryMarks) {
    const std::filesystem::path file = (out / name).make_preferred();
    if (StartOf(file).find(mark) != std::string::npos) files.push_back(file);
  }
  return files;
}

std::filesystem::path Resolved(const std::filesystem::path& path) {
  std::error_code failure;
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(path, failure);
  return failure ? path : resolved;
}

}  // namespace unblink
