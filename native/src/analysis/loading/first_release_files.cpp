#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "analysis/clustering/envelope_presenter.h"
#include "analysis/common/entry.h"
#include "analysis/loading/first_release.h"
#include "analysis/loading/stored_options.h"
#include "analysis/summary/declarations.h"
#include "analysis/summary/functions.h"
#include "results/result_json.h"

namespace unblink {
namespace {

// A file of an earlier run into the same folder must not pass for this one's. So a file is taken
// only where result.json shows that the run could have written it.
class FileList {
 public:
  FileList(Result& result, const std::function<bool(const std::string&)>& has_file)
      : result_(result),
        has_file_(has_file),
        clock_(HasOption(result, "frame_rate") ? std::optional(1.0) : std::nullopt) {}

  void AddAll() {
    if (result_.analysis == "convert" || result_.analysis == "simulate") {
      AddProducts();
      return;
    }
    if (Has("bleach_rate")) AddBlinking();
    if (Has("area")) AddTable("region");
    if (result_.analysis == "summary") AddSummaries();
    if (Has("p_value")) {
      AddEnvelopes(TextOption(result_, "functions"), HasOption(result_, "density_scale")
                                                         ? NullHypothesis::kRandomOfLocalDensity
                                                         : NullHypothesis::kRandom);
    }
    if (Has("cluster_size")) AddClusters();
    const bool is_analyze = result_.analysis == "analyze";
    if (Has("fit_p_value"))
      AddEnvelopes(is_analyze ? "g,J" : TextOption(result_, "functions"),
                   NullHypothesis::kFittedModel);
    if (Says("models compared") || Says("choose between the models")) {
      AddTable("models");
      AddTableIfThere("shortcuts");
      AddCurve("model_pairs");
    }
    if (is_analyze && !Has("bleach_rate")) AddTable("localizations");
  }

 private:
  bool Has(std::string_view estimate) const {
    return TryFindNamed(result_.estimates, estimate) != nullptr;
  }
  bool Says(std::string_view words) const {
    return result_.verdict.find(words) != std::string::npos;
  }

  void AddTable(TableName name) {
    result_.tables.push_back({std::string(name->name), {}, name->value});
  }
  void AddCurve(CurveName name) { result_.curves.push_back(MakeCurve(name, {}, clock_)); }
  void AddTableIfThere(TableName name) {
    if (has_file_(FileOf(NamedTable{std::string(name->name)}))) AddTable(name);
  }
  void AddCurveIfThere(CurveName name) {
    if (has_file_(FileOf(MakeCurve(name, {})))) AddCurve(name);
  }

  void AddProducts() {
    AddTable("table");
    if (!Has("bleach_rate")) return;
    AddTable("truth");
    AddTable("proteins");
    if (Has("protein_density")) AddCurveIfThere("protein_pairs");
  }

  void AddBlinking() {
    AddTable("dark_states");
    if (!result_.input) return;  // Pooled kinetics.
    AddCurve("close_pairs");
    AddCurve("activation");
    if (!HasOption(result_, "quick") || result_.options.at("quick") != OptionValue(true))
      AddCurve("residual_blinking");
    if (result_.analysis == "kinetics") return;
    AddTable("molecules");
    AddTable("localizations");
  }

  void AddSummaries() {
    auto options = Assigned<SummaryOptions>({{"functions", TextOption(result_, "functions")},
                                             {"correction", TextOption(result_, "correction")}});
    if (HasOption(result_, "density_scale")) options.density_scale = 1;  // The title needs no more.
    for (const SummaryFunction function : ParseFunctions(options.functions))
      result_.curves.push_back(CurveOfSummary(function, options, {}));
  }

  void AddEnvelopes(std::string_view functions, NullHypothesis null) {
    for (const SummaryFunction function : ParseFunctions(functions))
      result_.curves.push_back(CurveOfEnvelope(function, null, {}));
  }

  void AddClusters() {
    const bool of_molecules = Has("clustered_fraction");
    if (!of_molecules) AddCurve("localization_pairs");
    AddCurve("molecule_pairs");
    const Estimate& size = result_.estimate("cluster_size");
    const Estimate& fitted = of_molecules ? size : result_.estimate("appearances");
    if (!fitted.value) return;
    const std::string contrast = TextOption(result_, "contrast");
    if (contrast == "k") AddCurveIfThere("fitted_K");
    AddCurveIfThere("fitted_J");
    AddCurveIfThere("fitted_G");
    if (contrast == "a") AddCurveIfThere("fitted_A");
    const auto has_interval = [](const Estimate& e) {
      return e.group == Group::kClusters && e.low;
    };
    if (fitted.low || std::ranges::any_of(result_.estimates, has_interval)) AddTable("bootstrap");
    const bool says_so = result_.methods.find("assigned to clusters") != std::string::npos;
    if (says_so || (result_.methods.empty() && of_molecules && has_file_("membership.csv"))) {
      AddTable("membership");
      AddTable("clusters");
    }
  }

  Result& result_;
  const std::function<bool(const std::string&)>& has_file_;
  Clock clock_;  // Only its units are used.
};

}  // namespace

void ListFilesOfFirstRelease(Result& result,
                             const std::function<bool(const std::string&)>& has_file) {
  FileList(result, has_file).AddAll();
}

}  // namespace unblink
