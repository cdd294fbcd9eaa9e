#include "analysis/model_comparison.h"

#include <algorithm>
#include <limits>

#include "analysis/chosen_family.h"
#include "analysis/cluster_estimates.h"
#include "analysis/shortcut_table.h"
#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

struct Candidate {
  std::string_view name;
  ModelFamily family;
  double contrast = 0;
  PointModel model;
  double pairs_p_value = kNan;
  double envelope_p_value = kNan;

  // The best is picked from several after the fact, so it takes the lowest p-value to lose to it.
  bool FitsPairs() const { return !(pairs_p_value <= 0.01); }
  bool IsKept() const { return FitsPairs() && !(envelope_p_value <= 0.05); }
};

// A is of neighbour counts, which neither g nor J holds. A model of pairs alone has only those.
double EnvelopePValue(const Field& field, const Experiment& data, const PointModel& model,
                      EnvelopeKind kind, int simulations) {
  const std::array functions = {model.traits().is_pairs_only ? SummaryFunction::kPairCorrelation
                                                             : SummaryFunction::kA};
  SummarySettings settings = field.Settings(50);
  settings.radii.longest -= settings.bandwidth;
  settings.lags = data.lags;
  try {
    return TestEnvelope(data, data.PointsOf(model), functions, settings,
                        static_cast<CurveOrder>(kind), simulations)
        .p_value;
  } catch (const NumericalError&) {
    return kNan;  // Some simulations of a few huge clusters are empty.
  }
}

Table ModelTable(const PatternStudy& study, const std::vector<Candidate>& candidates) {
  Column::Texts names;
  Column::Texts outcomes;
  for (const Candidate& candidate : candidates) {
    names.emplace_back(candidate.name);
    outcomes.emplace_back(candidate.IsKept() ? "kept" : "ruled out");
  }
  const auto molecules = [&](const Candidate& c) {
    return c.model.traits().has_clusters ? c.model.molecules_per_cluster / ListedShare(study).value
                                         : kNan;
  };
  const auto share = [](const Candidate& c) {
    return GivesShare(c.family) ? c.model.clustered_share : kNan;
  };
  return Table(
      {{"model", names},
       {"outcome", outcomes},
       ColumnOver("size [nm]", candidates, [](const Candidate& c) { return c.model.shape.size; }),
       ColumnOver("molecules", candidates, molecules),
       ColumnOver("clustered", candidates, share),
       ColumnOver("contrast", candidates, &Candidate::contrast),
       ColumnOver("pairs_p", candidates, &Candidate::pairs_p_value),
       ColumnOver("envelope_p", candidates, &Candidate::envelope_p_value)});
}

// More than four lines cannot be told apart.
Curve PairsCurve(const PairRings& rings, const std::vector<Candidate>& candidates) {
  std::vector<Column> columns = {ColumnOf("r", rings.Centres()),
                                 ColumnOf("estimate", rings.increments / rings.areas)};
  for (const Candidate& c :
       std::span(candidates).first(std::min<std::size_t>(candidates.size(), 4))) {
    columns.push_back(ColumnOf(columns.size() == 2 ? "theory" : std::string(c.name),
                               1 + PairRings::Steps(c.model.ExcessK(rings.edges)) / rings.areas));
  }
  return {"model_pairs",
          Text("The closest model, ", candidates.front().name, ", and the next"),
          "Distance r (nm)",
          "g(r)",
          false,
          false,
          Table(std::move(columns))};
}

std::vector<std::string_view> NamesWhere(const std::vector<Candidate>& candidates,
                                         const std::function<bool(const Candidate&)>& test) {
  std::vector<std::string_view> names;
  for (const Candidate& candidate : candidates) {
    if (test(candidate)) names.push_back(candidate.name);
  }
  return names;
}

std::string InWords(const std::vector<std::string_view>& names) {
  if (names.size() == 1) return std::string(names.front());
  return Text(Joined(std::span(names).first(names.size() - 1)), " and ", names.back());
}

std::string Verdict(const std::vector<Candidate>& candidates) {
  const auto kept = NamesWhere(candidates, &Candidate::IsKept);
  if (kept.size() > 1)
    return Text("The data cannot choose between the models ", InWords(kept), ".");
  if (kept.size() == 1)
    return Text("Of the ", candidates.size(), " models compared, only ", kept.front(),
                " is not ruled out.");
  const auto close = NamesWhere(candidates, &Candidate::FitsPairs);
  return Text("None of the ", candidates.size(), " models compared describes the pattern in full. ",
              close.size() > 1 ? "The pairs cannot choose between " : "The pairs are closest to ",
              InWords(close), ".");
}

}  // namespace

std::string CompareFits(const PatternStudy& study,
                        const std::vector<ClusterModelOptions>& candidates, int simulations,
                        EnvelopesFor tested, Result& result, Runner& runner) {
  const Field& field = study.field;
  runner.BeginStage("Comparing models");
  const ObservedRegion observed(field.region, field.longest, field.pattern.points.size(),
                                ObservedRegion::Effort::kManyEstimates, runner);
  const Experiment data{field.pattern, observed, study.lags,
                        static_cast<std::uint64_t>(candidates.front().seed), runner};
  const ContrastFitter fitter(field.pattern, observed, study.lags, runner);
  std::vector<Candidate> fits;
  fits.reserve(candidates.size());
  for (const ClusterModelOptions& options : candidates) {
    const ModelFamily family = FamilyOf(study, options);
    const ContrastFit rough = fitter.FitPairs(family);
    fits.push_back({NamedModelOf(options).name, family, rough.contrast, rough.model});
  }
  // Weighed one by one, the rings' shared noise would hide the differences between shapes.
  const Eigen::MatrixXd whitening =
      fitter.rings().Whitening(std::ranges::min(fits, {}, &Candidate::contrast).model);
  for (Candidate& fit : fits) fit.contrast = fitter.FitPairs(fit.family, whitening).contrast;
  std::ranges::stable_sort(fits, {}, &Candidate::contrast);
  const Candidate& best = fits.front();
  if (!HasClusterFit(FindStructure(data, best.family))) {
    return "No model fits clearly better than random molecules do, so there is nothing to choose "
           "between.";
  }

  runner.RunStage("Comparing models", fits.size(),
                  [&](std::size_t i) { fits[i].model = fitter.Fit(fits[i].family); });
  for (Candidate& fit : fits) {
    if (&fit != &best)
      fit.pairs_p_value = ChanceOfImprovement(data, best.family, NullModel{fit.family, fit.model});
    if (tested == EnvelopesFor::kThoseThatFitPairs && !fit.FitsPairs()) continue;
    fit.envelope_p_value =
        EnvelopePValue(field, data, fit.model, candidates.front().envelope, simulations);
  }
  if (const auto stuck = NamesWhere(
          fits, [&](const Candidate& c) { return IsSizeAtLimit(c.model, field.longest); });
      !stuck.empty()) {
    result.warnings.push_back(Text("In the comparison, the size ended at a limit of the fit for ",
                                   InWords(stuck),
                                   ", and is no estimate there. Another max_r may help."));
  }
  result.tables.push_back({"models", ModelTable(study, fits)});
  if (!best.family.traits().repels)
    result.tables.push_back({"shortcuts", ShortcutTable(study, fitter, best.model)});
  result.curves.push_back(PairsCurve(fitter.rings(), fits));
  return Verdict(fits);
}

}  // namespace unblink
