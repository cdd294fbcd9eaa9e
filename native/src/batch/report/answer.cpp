#include "batch/report/answer.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "batch/report/wording.h"
#include "results/diagnostic_kinds.h"

namespace unblink {
namespace {

using Test = Evaluation::Test;

// A judgement: a change by under a quarter seldom matters beside how cells vary.
constexpr double kLeastChangeOfNote = 0.25;

double LeastOfNote(const Evaluation& evaluation, const Measure& measure, const Test& test) {
  if (measure.in_logs) return std::log1p(kLeastChangeOfNote);
  // Near 0, a quarter of the reference would be next to nothing.
  constexpr double kLeastShareOrStrength = 0.1;
  const double reference =
      EstimateOver(evaluation.design, measure, test.comparison->Side(-1)).interval.value;
  const bool is_bounded =
      measure.kind.name.ends_with("_strength") || measure.kind.scale == Scale::kShare;
  return std::max(kLeastChangeOfNote * std::abs(reference), is_bounded ? kLeastShareOrStrength : 0);
}

std::string Replication(const GroupEstimate& change, const GroupEstimate& subject,
                        const GroupEstimate& reference) {
  const bool is_paired = change.cells < subject.cells + reference.cells;
  std::string cells = is_paired ? Text("paired in ", Counted(change.cells, "cell"))
                                : Text(subject.cells, " and ", reference.cells, " cells");
  if (change.replicates == Replicates::kCells) return cells;
  return Text(cells, " from ", change.days, " days");
}

std::string Evidence(const Evaluation& evaluation, const Measure& measure, const Test& test) {
  const GroupEstimate subject = EstimateOver(evaluation.design, measure, test.comparison->Side(1));
  const GroupEstimate reference =
      EstimateOver(evaluation.design, measure, test.comparison->Side(-1));
  const double factor = FactorForReading(measure.kind);
  const Interval change = ChangeForReading(measure, test.change);
  const std::string p_value = ReadablePValue(test.adjusted_p_value);
  return Text(" ", TitleOf(measure.kind), ": ", Digits(factor * subject.interval.value),
              " against ", Digits(factor * reference.interval.value), ", a ",
              measure.in_logs ? "ratio" : "difference", " of ", Digits(change.value),
              " (95% interval ", Digits(change.low), " to ", Digits(change.high), "; ",
              test.adjusted_p_value > test.change.sum.p_value ? "adjusted " : "", "p ",
              p_value.starts_with('<') ? "" : "= ", p_value, "; ",
              Replication(test.change, subject, reference), ").");
}

std::string SizeOf(const Measure& measure, double change) {
  return measure.in_logs ? Percent(std::expm1(change))
                         : Text(Rounded(FactorForReading(measure.kind) * change));
}

std::string WhatWouldTell(const Evaluation& evaluation, const Measure& measure, const Test& test) {
  constexpr double kMostWorthNaming = 200;
  const Need need = NeedOf(evaluation, measure, test);
  const std::string_view units = test.change.replicates == Replicates::kDays ? " days" : " cells";
  // The cells of two days are counted for each day.
  const std::string_view where =
      test.change.replicates == Replicates::kCellsOfTwoDays ? " on each day" : "";
  const std::string many =
      Text(need.replicates > kMostWorthNaming ? " Over " : " About ",
           Rounded(std::min(need.replicates, kMostWorthNaming)), units, " in each group", where);
  const std::string size = need.is_as_seen ? "the size seen" : SizeOf(measure, need.change);
  if (!need.is_within_shared_error)
    return Text(many, " would give an 80% chance to show a difference of ", size, ".");
  return Text(many, " would let a difference of ", size,
              " stand out from how cells vary. Even then, one under ",
              SizeOf(measure, kZ95 * test.change.sum.shared_error),
              " could come from leftover repeats, unless more molecules are seen per area.");
}

std::string WhyUntested(std::string_view quantity, const GroupEstimate& change) {
  if (change.is_selective) {
    return "most cells of one have no clusters to measure. Compare clustering_strength, which "
           "every cell has.";
  }
  if (change.sum.fewest > 1) return "the cells do not vary at all.";
  return Text("that takes a value of ", quantity, " from at least two ",
              change.replicates == Replicates::kDays ? "days" : "cells", " in each group.");
}

std::string Sentence(const Evaluation& evaluation, const Measure& measure, const Test& test) {
  const std::string& subject = test.comparison->subject;
  const std::string& reference = test.comparison->reference;
  const bool is_strength = measure.kind.name == kStrength;
  const std::string quantity = Quoted(measure.kind.label);
  const auto [value, low, high] = test.change.sum.interval;
  if (std::isnan(test.adjusted_p_value))
    return Text(subject, " cannot be compared with ", reference, ": ",
                WhyUntested(quantity, test.change));
  const std::string evidence = Evidence(evaluation, measure, test);
  if (test.adjusted_p_value <= kLevelOfTests) {
    if (!is_strength) {
      return Text(quantity, " is ", value > 0 ? "higher" : "lower", " in ", subject, " than in ",
                  reference, ".", evidence);
    }
    return Text(subject, " is ", value > 0 ? "more" : "less", " strongly clustered than ",
                reference, ".", evidence);
  }
  const double least = LeastOfNote(evaluation, measure, test);
  if (std::max(-low, high) < least) {
    return Text(subject, " and ", reference,
                is_strength ? " are about as strongly clustered" : " are alike in " + quantity,
                ": any difference is under ", SizeOf(measure, least), ".", evidence);
  }
  return Text("These cells cannot tell whether ", subject,
              is_strength ? " clusters differently from " : " differs from ", reference, ".",
              evidence, WhatWouldTell(evaluation, measure, test));
}

using Cautions = std::vector<std::string>;

bool IsPrimaryChangeBy(double factor, const Test& test) {
  const double ratio = test.change.interval.value;
  return test.comparison->is_primary && std::max(ratio, 1 / ratio) >= factor;
}

void WarnOfDensity(const Evaluation& evaluation, Cautions& cautions) {
  constexpr double kLeastFactor = 1.5;  // A judgement.
  const Measure* density = evaluation.Find(kMoleculeDensity);
  if (density == nullptr || evaluation.primary == kMoleculeDensity) return;
  for (const Test& test : evaluation.TestsOf(*density)) {
    if (!IsPrimaryChangeBy(kLeastFactor, test)) continue;
    cautions.push_back(Text(
        test.comparison->subject, " has ", Readable(test.change.interval),
        " times as many molecules per area as ", test.comparison->reference,
        ". Seeing fewer of the same molecules leaves the clustering strength as it is. It does "
        "lower "
        "the molecules per cluster, the share in clusters, and the share of regions found "
        "clustered, so do not read those as less clustering. Fewer clusters that are just as full "
        "raise the strength."));
  }
}

void WarnOfPrecision(const Evaluation& evaluation, Cautions& cautions) {
  constexpr double kLeastFactor = 1.25;  // A judgement.
  const Measure* precision = evaluation.Find("precision");
  if (precision == nullptr || evaluation.primary != kStrength) return;
  for (const Test& test : evaluation.TestsOf(*precision)) {
    if (!IsPrimaryChangeBy(kLeastFactor, test)) continue;
    cautions.push_back(Text("The localization error in ", test.comparison->subject, " is ",
                            Readable(test.change.interval), " times that in ",
                            test.comparison->reference,
                            ". A larger error blurs clusters, and can by itself lower the strength "
                            "by up to a quarter."));
  }
}

void WarnOfSparseRegions(const Evaluation& evaluation, Cautions& cautions) {
  constexpr std::size_t kOneInSoMany = 5;  // A judgement.
  std::vector<std::string> groups;
  for (std::size_t group = 0; group < evaluation.regions.size(); ++group) {
    const Evaluation::RegionCounts& counts = evaluation.regions[group];
    if (counts.too_sparse > 0 && kOneInSoMany * counts.too_sparse >= counts.tested) {
      groups.push_back(Text(counts.too_sparse, " of ", Counted(counts.tested, "region"), " of ",
                            evaluation.design.NameOfGroup(group)));
    }
  }
  if (groups.empty()) return;
  cautions.push_back(Text("Power is lacking in ", JoinedWithAnd(groups),
                          ". They hold too few molecules to tell alone whether they are clustered. "
                          "Their strength still counts in their cell's mean. Larger regions would "
                          "help."));
}

void WarnOfRuns(const Evaluation& evaluation, const Measure& primary, Cautions& cautions) {
  std::size_t without_value = 0;
  std::map<std::string_view, std::size_t> doubts;
  for (const Run& run : evaluation.runs) {
    if (!UsableValue(run.findings, primary.kind.name)) ++without_value;
    std::set<std::string_view> reasons;
    for (const Diagnostic& diagnostic : run.findings.diagnostics) {
      const DiagnosticKind* kind = FindDiagnosticKind(diagnostic.code);
      if (kind != nullptr && !kind->caution.empty() &&
          std::ranges::count(diagnostic.estimates, primary.kind.name) > 0)
        reasons.insert(kind->caution);
    }
    for (const std::string_view reason : reasons) ++doubts[reason];
  }
  const std::string all = Counted(evaluation.runs.size(), "run");
  if (without_value > 0) {
    cautions.push_back(Text("Of ", all, ", ", without_value, " gave no usable value of ",
                            Quoted(primary.kind.label), "."));
  }
  if (doubts.empty()) return;
  const auto counted = [](const auto& doubt) {
    return Text("in ", doubt.second, ", ", doubt.first);
  };
  cautions.push_back(Text("Of ", all, ", some are in doubt: ", Joined(doubts, "; ", counted),
                          ". They are counted, so look at them in the table of runs."));
}

void WarnOfDesign(const Evaluation& evaluation, const Measure& primary, Cautions& cautions) {
  const auto is_of_two_days = [](const Test& test) {
    return test.is_primary && test.change.replicates == Replicates::kCellsOfTwoDays;
  };
  if (std::ranges::any_of(evaluation.TestsOf(primary), is_of_two_days)) {
    cautions.emplace_back(
        "The answer holds for these two days. It takes three or more to show how much the "
        "difference varies from day to day.");
  }
  const Design& design = evaluation.design;
  if (design.LevelsOf(kPlace).size() > 1 && design.samples.size() == evaluation.runs.size() &&
      design.samples.back().cell + 1 == design.samples.size()) {
    cautions.emplace_back(
        "Each region was taken for a cell of its own. If several are of one cell, say so in the "
        "column cell, or the p-values are too small.");
  }
}

}  // namespace

Need NeedOf(const Evaluation& evaluation, const Measure& measure, const Test& test) {
  const SumOfMeans& sum = test.change.sum;
  if (!((test.is_primary ? test.adjusted_p_value : sum.p_value) > kLevelOfTests)) return {};
  const double seen = std::abs(sum.interval.value);
  const double change = std::max(seen, LeastOfNote(evaluation, measure, test));
  // It takes 2.8 standard errors to be found 8 times in 10. This leaves the cells' own some room.
  constexpr double kSharedErrors = 3.5;
  const bool is_within = change < kSharedErrors * sum.shared_error;
  return {change, UnitsNeeded(is_within ? WithoutSharedError(sum) : sum, change), change == seen,
          is_within};
}

std::string AnswerOf(const Evaluation& evaluation) {
  if (evaluation.design.comparisons.empty()) return "";
  const Measure* measure = evaluation.Find(evaluation.primary);
  if (measure == nullptr) {
    return Text("The conditions cannot be compared: the runs gave no values",
                evaluation.primary.empty() ? "" : " of " + evaluation.primary,
                " that were found from the data, are usable and vary.");
  }
  std::vector<std::string> lines;
  for (const Test& test : evaluation.TestsOf(*measure)) {
    if (test.is_primary) lines.push_back(Sentence(evaluation, *measure, test));
  }
  return Joined(lines, "\n");
}

std::vector<std::string> CautionsOf(const Evaluation& evaluation) {
  Cautions cautions = FlawsOf(evaluation.design, evaluation.runs);
  const Measure* primary = evaluation.Find(evaluation.primary);
  if (primary == nullptr || evaluation.design.comparisons.empty()) return cautions;
  WarnOfDesign(evaluation, *primary, cautions);
  WarnOfDensity(evaluation, cautions);
  WarnOfPrecision(evaluation, cautions);
  WarnOfSparseRegions(evaluation, cautions);
  WarnOfRuns(evaluation, *primary, cautions);
  return cautions;
}

std::string NotCompared(const Evaluation& evaluation) {
  const auto sentence = [](std::string_view reason, const std::vector<std::string>& names) {
    return names.empty() ? "" : Text(" Not compared, as ", reason, ": ", Joined(names), ".");
  };
  return sentence("they were given or pooled", evaluation.measures.not_from_data) +
         sentence("their units differ between runs", evaluation.measures.of_mixed_units);
}

}  // namespace unblink
