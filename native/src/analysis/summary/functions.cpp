#include "analysis/summary/functions.h"

#include <algorithm>
#include <array>
#include <utility>

namespace unblink {
namespace {

using enum SummaryFunction;

struct ListedFunction {
  std::string_view name;
  SummaryFunction function;
  CurveName curve;
};

constexpr auto kFunctions = std::to_array<ListedFunction>({{"K", kK, "K"},
                                                           {"L", kL, "L"},
                                                           {"g", kPairCorrelation, "g"},
                                                           {"F", kF, "F"},
                                                           {"G", kG, "G_nearest"},
                                                           {"J", kJ, "J"},
                                                           {"mark", kMark, "mark"},
                                                           {"A", kA, "A"}});

const ListedFunction& EntryOf(SummaryFunction function) {
  return *std::ranges::find(kFunctions, function, &ListedFunction::function);
}

const char* CorrectionName(SummaryFunction function, EdgeCorrection correction) {
  const bool is_k = function == kK || function == kL;
  const bool of_pairs = is_k || function == kPairCorrelation || function == kMark;
  if (!of_pairs || (is_k && correction == EdgeCorrection::kBorder)) return "border";
  return correction == EdgeCorrection::kIsotropic ? "isotropic" : "translation";
}

}  // namespace

OptionSpec FunctionsOption(const char* help, bool advanced) {
  OptionSpec spec{.key = "functions", .label = "Functions", .help = help, .advanced = advanced};
  for (const ListedFunction& listed : kFunctions) spec.choices.emplace_back(listed.name);
  return spec;
}

std::vector<SummaryFunction> ParseFunctions(std::string_view names) {
  std::vector<SummaryFunction> functions;
  for (const std::string_view name : Items(names)) {
    const SummaryFunction function = FindNamed(kFunctions, "function", name).function;
    if (std::ranges::count(functions, function) == 0) functions.push_back(function);
  }
  return functions;
}

std::string_view NameOfFunction(SummaryFunction function) { return EntryOf(function).name; }

Curve CurveOfFunction(SummaryFunction function, Table table) {
  return MakeCurve(EntryOf(function).curve, std::move(table));
}

void PutInSpace(Curve& curve) {
  curve.title += " in 3D";
  if (curve.y_label.ends_with("(nm²)"))
    curve.y_label = curve.y_label.starts_with("K(r) −") ? "K(r) − 4πr³/3 (nm³)" : "K(r) (nm³)";
}

Curve CurveOfSummary(SummaryFunction function, const SummaryOptions& options, Table table) {
  Curve curve = CurveOfFunction(function, std::move(table));
  curve.title += Text(options.density_scale ? " (inhomogeneous, " : " (",
                      CorrectionName(function, options.correction), " correction)");
  if (options.dimensions == 3) PutInSpace(curve);
  return curve;
}

}  // namespace unblink
