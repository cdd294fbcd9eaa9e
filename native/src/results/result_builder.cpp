#include "results/result_builder.h"

#include <algorithm>
#include <iterator>
#include <variant>

#include "results/names.h"
#include "unblink/base/version.h"

namespace unblink {
namespace {

const DiagnosticKind& KindOf(const Diagnostic& diagnostic) {
  if (const DiagnosticKind* kind = FindDiagnosticKind(diagnostic.code)) return *kind;
  throw Error(Text("there is no diagnostic named ", Quoted(diagnostic.code)));
}

// Empty if no diagnostic can make or hide clustering.
std::string Caution(const std::vector<Diagnostic>& diagnostics) {
  std::vector<std::string_view> reasons;
  for (const Diagnostic& diagnostic : diagnostics) {
    const std::string_view reason = KindOf(diagnostic).caution;
    if (!reason.empty() && std::ranges::count(reasons, reason) == 0) reasons.push_back(reason);
  }
  if (reasons.empty()) return "";
  return Text("Take care: ", Joined(reasons, ", and "),
              " (see the warnings), so what follows could be an artefact. ");
}

Table RowsOf(const Table& table, const std::vector<std::uint32_t>& rows) {
  std::vector<Column> columns;
  for (const Column& column : table.columns()) {
    const auto add = [&]<class Values>(const Values& values) {
      Values kept;
      kept.reserve(rows.size());
      for (const std::uint32_t row : rows) kept.push_back(values.at(row));
      columns.push_back({column.name, std::move(kept)});
    };
    std::visit(add, column.values);
  }
  return Table(std::move(columns));
}

}  // namespace

bool Concerns(const DiagnosticKind& kind, const Estimate& estimate) {
  return std::ranges::any_of(Items(kind.concerns), [&](std::string_view name) {
    return name == estimate.name || name == NameOf(estimate.group);
  });
}

void ApplyDiagnostics(Result& result) {
  for (Diagnostic& diagnostic : result.diagnostics) {
    const std::vector<std::string> named = std::exchange(diagnostic.estimates, {});
    for (Estimate& estimate : result.estimates) {
      // Nothing in the data casts doubt on a value that was given.
      if (estimate.origin == Origin::kGiven) continue;
      if (std::ranges::count(named, estimate.name) == 0 && !Concerns(KindOf(diagnostic), estimate))
        continue;
      diagnostic.estimates.push_back(estimate.name);
      if (diagnostic.weight == Weight::kNoAnswer) estimate.usable = false;
    }
  }
}

void ResultBuilder::SetInput(const Table& table) {
  result_.input = InputRecord{table.source().path, table.rows(), table.source().checksum};
}

void ResultBuilder::Add(std::vector<Estimate> estimates) {
  for (Estimate& estimate : estimates) Add(std::move(estimate));
}

void ResultBuilder::Add(TableName name, Table table) { Add(name, std::move(table), name->value); }

void ResultBuilder::Add(TableName name, Table table, TableRole role) {
  result_.tables.push_back({std::string(name->name), std::move(table), role});
}

void ResultBuilder::AddColumns(TableName name, std::vector<Column> more) {
  std::vector<Column> columns = result_.table(name->name).columns();
  std::ranges::move(more, std::back_inserter(columns));
  std::ranges::find(result_.tables, name->name, &NamedTable::name)->table =
      Table(std::move(columns));
}

void ResultBuilder::Append(std::string_view to_verdict, std::string_view to_methods) {
  result_.verdict = std::string(Trim(Text(result_.verdict, " ", to_verdict)));
  // The references follow the paragraph's first line.
  const std::size_t end = result_.methods.find('\n');
  if (end != std::string::npos && !to_methods.empty())
    result_.methods.insert(end, Text(" ", to_methods));
}

void ResultBuilder::DropRowsNotAnalysed() {
  if (!analysed_rows_) return;
  std::vector<std::uint32_t>& rows = *analysed_rows_;
  std::ranges::sort(rows);
  rows.erase(std::ranges::unique(rows).begin(), rows.end());  // A merged row stands for several.
  for (NamedTable& named : result_.tables) {
    if (named.role == TableRole::kLocalizations) named.table = RowsOf(named.table, rows);
  }
}

bool ResultBuilder::Has(TableRole role) const {
  return std::ranges::count(result_.tables, role, &NamedTable::role) > 0;
}

bool ResultBuilder::Has(DiagnosticCode code) const {
  return std::ranges::count(result_.diagnostics, code->name, &Diagnostic::code) > 0;
}

void ResultBuilder::Flag(DiagnosticCode code, std::string message,
                         std::vector<std::string> estimates) {
  Flag(*code, std::move(message), std::move(estimates));
}

void ResultBuilder::Flag(const DiagnosticKind& kind, std::string message,
                         std::vector<std::string> estimates) {
  result_.diagnostics.push_back(
      {std::string(kind.name), kind.weight, std::move(message), std::move(estimates)});
}

bool ResultBuilder::IsUsable(std::string_view estimate) {
  ApplyDiagnostics(result_);
  return result_.estimate(estimate).usable;
}

Result ResultBuilder::Finish(OptionValues options) && {
  ApplyDiagnostics(result_);
  std::ranges::stable_sort(result_.diagnostics, std::greater(), &Diagnostic::weight);
  for (const Diagnostic& diagnostic : result_.diagnostics)
    result_.warnings.push_back(diagnostic.message);
  // A verdict that only describes the table claims nothing that could be an artefact.
  const bool is_finding = std::ranges::any_of(
      result_.estimates, [](const Estimate& estimate) { return estimate.group != Group::kTable; });
  if (is_finding && !result_.verdict.empty())
    result_.verdict.insert(0, Caution(result_.diagnostics));
  // Nobody reads those of the linking, so they come last.
  std::ranges::stable_partition(
      result_.tables, [](const NamedTable& table) { return !table.name.starts_with("linking"); });
  result_.options = std::move(options);
  result_.version = Version();
  return std::move(result_);
}

}  // namespace unblink
