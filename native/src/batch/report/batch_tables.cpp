#include "batch/report/batch_tables.h"

#include <algorithm>
#include <type_traits>
#include <utility>

#include "base/numbers.h"
#include "batch/report/answer.h"
#include "batch/report/wording.h"
#include "results/reading_guide.h"

namespace unblink {
namespace {

// Fills a table row by row. Each row must name the same columns in the same order.
class Rows {
 public:
  // For a table that has these columns even with no rows.
  Rows(std::string_view texts, std::string_view numbers) {
    for (const std::string_view name : Items(texts)) AddTexts(name);
    if (numbers.empty()) return;
    for (const std::string_view name : Items(numbers)) AddNumbers(name);
  }
  void AddTexts(std::string_view name) { columns_.push_back({std::string(name), Column::Texts()}); }
  void AddNumbers(std::string_view name) {
    columns_.push_back({std::string(name), Column::Numbers()});
  }

  // The next cells, in the order of the columns. An interval fills three.
  template <class... Cells>
  void Add(const Cells&... cells) {
    (AddOne(cells), ...);
  }

  Table Finish() && { return Table(std::move(columns_)); }

 private:
  template <class Cell>
  void AddOne(const Cell& cell) {
    if constexpr (std::is_same_v<Cell, Interval>) {
      for (const double number : {cell.value, cell.low, cell.high}) AddOne(number);
    } else if constexpr (std::is_same_v<Cell, std::optional<double>>) {
      AddOne(cell.value_or(kNan));
    } else if constexpr (std::is_arithmetic_v<Cell>) {
      std::get<Column::Numbers>(Next().values).push_back(static_cast<double>(cell));
    } else {
      std::get<Column::Texts>(Next().values).push_back(ValidUtf8(cell));
    }
  }
  Column& Next() { return columns_[next_++ % columns_.size()]; }

  std::vector<Column> columns_;
  std::size_t next_ = 0;
};

// The labels that the first release did not have come last, and only if they are used.
void AddLaterLabels(const Run& first, Rows& rows) {
  for (std::size_t i = kCondition + 1; i < kFactors.size(); ++i) {
    if (!first.levels[i].empty()) rows.AddTexts(kFactors[i]);
  }
  if (!first.day.empty()) rows.AddTexts("day");
}

void FillLaterLabels(const Run& run, Rows& rows) {
  for (std::size_t i = kCondition + 1; i < kFactors.size(); ++i) {
    if (!run.levels[i].empty()) rows.Add(run.levels[i]);
  }
  if (!run.day.empty()) rows.Add(run.day);
}

Table SummaryTable(const std::vector<Run>& runs) {
  Rows rows("name,condition,cell,estimate,unit", "value,low,high,usable");
  AddLaterLabels(runs.front(), rows);
  for (const Run& run : runs) {
    for (const Estimate& e : run.findings.estimates) {
      rows.Add(run.name, run.levels[kCondition], run.cell, e.name, e.unit, e.value, e.low, e.high,
               e.usable);
      FillLaterLabels(run, rows);
    }
  }
  return std::move(rows).Finish();
}

Table RunsTable(const std::vector<Run>& runs) {
  Rows rows("name,condition,cell,table,status,message,warnings", "");
  AddLaterLabels(runs.front(), rows);
  for (const Run& run : runs) {
    rows.Add(run.name, run.levels[kCondition], run.cell, PathText(run.table), NameOf(run.status),
             OutcomeOf(run), Joined(run.findings.warnings, " "));
    FillLaterLabels(run, rows);
  }
  return std::move(rows).Finish();
}

std::string_view ChangeAs(const Measure& measure) {
  return measure.in_logs ? "ratio" : "difference";
}

Table ConditionsTable(const Evaluation& evaluation) {
  const Design& design = evaluation.design;
  const std::vector<std::string> conditions = design.LevelsOf(kCondition);
  Rows rows("estimate,condition", "cells,cells_without_value,mean,low,high");
  rows.AddTexts("change_as");
  for (const std::string_view name : Items("change,change_low,change_high,p_value"))
    rows.AddNumbers(name);
  for (const Measure& measure : evaluation.measures.compared) {
    for (const std::string& condition : conditions) {
      const GroupEstimate mean = EstimateOver(design, measure, design.MeanOver({condition}));
      const std::optional<Comparison> comparison =
          design.Compare({condition}, {conditions.front()});
      const GroupEstimate change =
          comparison ? EstimateOver(design, measure, comparison->weights) : GroupEstimate();
      rows.Add(measure.kind.name, condition, mean.cells, mean.cells_without_value, mean.interval,
               ChangeAs(measure), change.interval, change.sum.p_value);
    }
  }
  const Table table = std::move(rows).Finish();
  std::vector<Column> columns = table.columns();
  columns.push_back({"adjusted_p_value", AdjustedForMany(table.numbers("p_value"))});
  return Table(std::move(columns));
}

Table ComparisonsTable(const Evaluation& evaluation) {
  Rows rows("estimate,comparison",
            "primary,change,change_low,change_high,p_value,adjusted_p_value,replicates_needed");
  rows.AddTexts("change_as");
  rows.AddTexts("replicates");
  for (const Measure& measure : evaluation.measures.compared) {
    for (const Evaluation::Test& test : evaluation.TestsOf(measure)) {
      rows.Add(measure.kind.name, test.comparison->Name(), test.is_primary, test.change.interval,
               test.change.sum.p_value, test.adjusted_p_value,
               NeedOf(evaluation, measure, test).replicates, ChangeAs(measure),
               test.change.replicates == Replicates::kDays ? "days" : "cells");
    }
  }
  for (std::size_t i = 0; const double p_value : evaluation.curve_p_values) {
    const Comparison& comparison = evaluation.design.comparisons[i++];
    if (std::isnan(p_value)) continue;
    rows.Add("strength_curve", comparison.Name(), false, kUnknownInterval, p_value, kNan, kNan, "",
             "cells");
  }
  return std::move(rows).Finish();
}

Table GroupsTable(const Evaluation& evaluation) {
  const Design& design = evaluation.design;
  Rows rows("estimate,group",
            "regions,regions_without_value,cells,cells_without_value,mean,low,high");
  for (std::size_t group = 0; group < design.groups.size(); ++group) {
    const Evaluation::RegionCounts& counts = evaluation.regions[group];
    for (const Measure& measure : evaluation.measures.compared) {
      const GroupEstimate mean = EstimateOver(design, measure, design.Only(group));
      const auto known =
          static_cast<std::size_t>(std::ranges::count_if(evaluation.runs, [&](const Run& run) {
            return run.levels == design.groups[group] &&
                   UsableValue(run.findings, measure.kind.name);
          }));
      rows.Add(measure.kind.name, design.NameOfGroup(group), known, counts.all - known, mean.cells,
               mean.cells_without_value, mean.interval);
    }
    if (counts.tested == 0) continue;
    for (const auto& [name, count] : {std::pair("clustered_regions", counts.clustered),
                                      std::pair("too_sparse_regions", counts.too_sparse)}) {
      rows.Add(name, design.NameOfGroup(group), counts.tested, counts.all - counts.tested, kNan,
               kNan, static_cast<double>(count) / static_cast<double>(counts.tested), kNan, kNan);
    }
  }
  return std::move(rows).Finish();
}

Table CellsTable(const Evaluation& evaluation) {
  const Design& design = evaluation.design;
  Rows rows("group,cell,day", "regions");
  for (const Measure& measure : evaluation.measures.compared) rows.AddNumbers(measure.kind.name);
  for (std::size_t i = 0; const Design::Sample& sample : design.samples) {
    rows.Add(design.NameOfGroup(sample.group), evaluation.runs[sample.runs.front()].cell,
             design.days[sample.day], sample.runs.size());
    for (const Measure& measure : evaluation.measures.compared)
      rows.Add(measure.Natural(measure.values[i].value_or(kNan)));
    ++i;
  }
  return std::move(rows).Finish();
}

Table CurvesTable(const Evaluation& evaluation) {
  const Design& design = evaluation.design;
  const CellCurves& curves = evaluation.curves;
  Rows rows("group", "r [nm],mean,low,high");
  for (std::size_t group = 0; group < design.groups.size(); ++group) {
    for (std::size_t i = 0; i < curves.radii.size(); ++i) {
      rows.Add(design.NameOfGroup(group), curves.radii[i],
               EstimateOver(design, curves.strengths[i], design.Only(group)).interval);
    }
  }
  return std::move(rows).Finish();
}

Table FitsTable(const Evaluation& evaluation) {
  Rows rows("group,estimate,unit", "value,low,high,usable");
  for (std::size_t group = 0; group < evaluation.pooled.of_groups.size(); ++group) {
    for (const Estimate& e : evaluation.pooled.of_groups[group].findings.estimates)
      rows.Add(evaluation.design.NameOfGroup(group), e.name, e.unit, e.value, e.low, e.high,
               e.usable);
  }
  return std::move(rows).Finish();
}

}  // namespace

std::vector<NamedTable> TablesOf(const Evaluation& evaluation) {
  std::vector<NamedTable> tables = {{"summary", SummaryTable(evaluation.runs)},
                                    {"runs", RunsTable(evaluation.runs)}};
  const Design& design = evaluation.design;
  if (design.empty()) return tables;
  if (!design.LevelsOf(kCondition).empty())
    tables.push_back({"conditions", ConditionsTable(evaluation)});
  for (NamedTable& table : std::to_array<NamedTable>({{"comparisons", ComparisonsTable(evaluation)},
                                                      {"groups", GroupsTable(evaluation)},
                                                      {"cells", CellsTable(evaluation)},
                                                      {"curves", CurvesTable(evaluation)},
                                                      {"cluster_fits", FitsTable(evaluation)}})) {
    if (table.table.rows() > 0) tables.push_back(std::move(table));
  }
  return tables;
}

std::vector<Estimate> MainKindsOf(const std::vector<Run>& runs, const std::string& primary) {
  std::vector<Estimate> kinds;
  const auto add = [&](const std::string& name) {
    for (const Run& run : runs) {
      const Estimate* estimate = TryFindNamed(run.findings.estimates, name);
      if (estimate != nullptr && TryFindNamed(kinds, name) == nullptr) kinds.push_back(*estimate);
    }
  };
  add(primary);
  add(kStrength);
  if (TryFindNamed(kinds, kStrength) != nullptr) {
    for (const char* name :
         {kMoleculeDensity, "p_value", "cluster_diameter", "molecules_per_cluster"})
      add(name);
    return kinds;
  }
  constexpr std::size_t kMostOverviewColumns = 5;
  for (const Run& run : runs) {
    for (const std::string& name : MainEstimates(run.findings.estimates)) {
      if (kinds.size() < kMostOverviewColumns) add(name);
    }
  }
  return kinds;
}

Table OverviewOf(const std::vector<Run>& runs, const std::string& primary) {
  const std::vector<Estimate> kinds = MainKindsOf(runs, primary);
  Rows rows("name,condition,cell", "");
  AddLaterLabels(runs.front(), rows);
  rows.AddTexts("status");
  for (const Estimate& kind : kinds) rows.AddNumbers(TitleOf(kind));
  rows.AddTexts("outcome");
  for (const Run& run : runs) {
    rows.Add(run.name, run.levels[kCondition], run.cell);
    FillLaterLabels(run, rows);
    rows.Add(NameOf(run.status));
    for (const Estimate& kind : kinds)
      rows.Add(FactorForReading(kind) * UsableValue(run.findings, kind.name).value_or(kNan));
    rows.Add(OutcomeOf(run));
  }
  return std::move(rows).Finish();
}

}  // namespace unblink
