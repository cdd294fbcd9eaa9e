#include "analysis/clustering/comparison_presenter.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "results/columns.h"

namespace unblink {
namespace {

constexpr double kNotGiven = std::numeric_limits<double>::quiet_NaN();

using Models = std::vector<ComparedModel>;
using Names = std::vector<std::string_view>;

constexpr auto kStandings = std::to_array<Named<Standing>>({{"kept", Standing::kKept},
                                                            {"ruled out", Standing::kRuledOut},
                                                            {"not tested", Standing::kNotTested}});

Table ModelTable(const PatternStudy& study, const Models& models) {
  Column::Texts names;
  Column::Texts outcomes;
  for (const ComparedModel& model : models) {
    names.emplace_back(model.family.kind->name);
    outcomes.push_back(NameIn(kStandings, model.standing()));
  }
  const auto molecules = [&](const ComparedModel& m) {
    return m.family.traits().has_clusters
               ? m.family.AsReported(m.fit.model).molecules_per_cluster / study.listed_share.value
               : kNotGiven;
  };
  const auto share = [](const ComparedModel& m) {
    return m.family.GivesShare() ? m.family.AsReported(m.fit.model).clustered_share : kNotGiven;
  };
  return Table(
      {{"model", names},
       {"outcome", outcomes},
       ColumnOver("size [nm]", models,
                  [](const ComparedModel& m) { return m.fit.model.shape.size; }),
       ColumnOver("molecules", models, molecules),
       ColumnOver("clustered", models, share),
       ColumnOver("contrast", models, &ComparedModel::contrast),
       ColumnOver("pairs_p", models,
                  [](const ComparedModel& m) { return m.pairs.p_value.value_or(kNotGiven); }),
       ColumnOver("envelope_p", models,
                  [](const ComparedModel& m) { return m.envelope.p_value.value_or(kNotGiven); }),
       ColumnOver("diameter [nm]", models, [](const ComparedModel& m) {
         const std::vector<Diameter>& diameters = m.family.kind->diameters;
         return diameters.empty() ? kNotGiven : diameters.front().of(m.fit.model);
       })});
}

Table ShortcutTable(const Shortcuts& shortcuts) {
  const auto rows_of = [](const ShortcutValues& values) {
    return Eigen::Array4d(values.l_peak, values.k_peak, values.pc_palm_length,
                          values.pc_palm_molecules);
  };
  std::vector<Column> columns = {
      {"shortcut", Column::Texts{"Peak of L(r) - r (nm)", "Peak of normalised K (nm)",
                                 "PC-PALM length (nm)", "PC-PALM molecules"}},
      ColumnOver("measured", rows_of(shortcuts.measured))};
  Eigen::Array4d lowest = Eigen::Array4d::Constant(kNotGiven);
  Eigen::Array4d highest = lowest;
  for (const auto& [name, implied] : shortcuts.implied) {
    const Eigen::Array4d values = rows_of(implied);
    columns.push_back(ColumnOver(std::string(name), values));
    lowest = lowest.binaryExpr(values, [](double a, double b) { return std::fmin(a, b); });
    highest = highest.binaryExpr(values, [](double a, double b) { return std::fmax(a, b); });
  }
  columns.push_back(ColumnOver("lowest", lowest));
  columns.push_back(ColumnOver("highest", highest));
  return Table(std::move(columns));
}

Curve PairsCurve(const PairAnnuli& annuli, const Models& models) {
  constexpr std::size_t kMostLines = 4;  // More cannot be told apart.
  std::vector<Column> columns = {ColumnOf("r", annuli.Centres()),
                                 ColumnOf("estimate", annuli.increments / annuli.areas)};
  for (const ComparedModel& m : std::span(models).first(std::min(models.size(), kMostLines))) {
    const Eigen::ArrayXd excess = PairAnnuli::Steps(m.fit.model.ExcessK(annuli.edges));
    columns.push_back(ColumnOf(columns.size() == 2 ? "theory" : std::string(m.family.kind->name),
                               (annuli.Baseline(excess) + excess) / annuli.areas));
  }
  Curve curve = MakeCurve("model_pairs", Table(std::move(columns)));
  curve.title = Text("The closest model, ", models.front().family.kind->name, ", and the next");
  return curve;
}

Names NamesWhere(const Models& models, const std::function<bool(const ComparedModel&)>& holds) {
  Names names;
  for (const ComparedModel& model : models) {
    if (holds(model)) names.push_back(model.family.kind->name);
  }
  return names;
}

Names NamesThatAre(Standing standing, const Models& models) {
  return NamesWhere(models, [&](const ComparedModel& m) { return m.standing() == standing; });
}

std::string OfTestedModels(const Models& models, bool are_all_tested) {
  const Names kept = NamesThatAre(Standing::kKept, models);
  if (kept.size() > 1)
    return Text("The data cannot choose between the models ", JoinedWithAnd(kept), ".");
  if (!are_all_tested) {
    return kept.empty() ? "No model compared is shown to describe the pattern in full."
                        : Text("Of the models that could be tested, only ", kept.front(),
                               " is not ruled out.");
  }
  if (kept.size() == 1)
    return Text("Of the ", models.size(), " models compared, only ", kept.front(),
                " is not ruled out.");
  const Names close = NamesWhere(models, [](const ComparedModel& m) {
    return m.pairs.outcome != ModelTest::Outcome::kRejected;
  });
  return Text("None of the ", models.size(), " models compared describes the pattern in full. ",
              close.size() > 1 ? "The pairs cannot choose between " : "The pairs are closest to ",
              JoinedWithAnd(close), ".");
}

}  // namespace

void PresentComparison(const PatternStudy& study, const ModelComparison& comparison,
                       ResultBuilder& result) {
  const Models& models = comparison.models;
  if (const Names stuck = NamesWhere(models, &ComparedModel::is_size_at_limit); !stuck.empty()) {
    result.Flag("compared_size_limit",
                Text("In the comparison, the size ended at a limit of the fit for ",
                     JoinedWithAnd(stuck), ", and is no estimate there. Another max_r may help."));
  }
  if (const Names moving =
          NamesWhere(models, [](const ComparedModel& m) { return !m.fit.converged; });
      !moving.empty()) {
    result.Flag("model_not_converged",
                Text("In the comparison, the fit did not converge for ", JoinedWithAnd(moving),
                     ", so the figures there are rough."));
  }
  if (const Names untested = NamesThatAre(Standing::kNotTested, models); !untested.empty()) {
    result.Flag("model_not_tested",
                Text("In the comparison, a test could not be run for ", JoinedWithAnd(untested),
                     ": too many simulations hold hardly any points, as with a few huge clusters. "
                     "Use a larger region if you can."));
  }
  for (const ComparedModel& model : models)
    result.RecordFit(Text("model ", model.family.kind->name), model.fit.converged);
  result.Add("models", ModelTable(study, models));
  if (comparison.shortcuts) result.Add("shortcuts", ShortcutTable(*comparison.shortcuts));
  result.Add(PairsCurve(comparison.annuli, models));
}

std::string ComparisonVerdict(const std::optional<ModelComparison>& comparison) {
  if (!comparison)
    return "No model fits clearly better than random molecules do, so there is nothing to choose "
           "between.";
  const Names untested = NamesThatAre(Standing::kNotTested, comparison->models);
  return OfTestedModels(comparison->models, untested.empty()) +
         (untested.empty() ? ""
                           : Text(" The test could not be run for ", JoinedWithAnd(untested), "."));
}

}  // namespace unblink
