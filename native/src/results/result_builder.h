#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "results/diagnostic_kinds.h"
#include "results/vocabulary.h"

namespace unblink {

// Whether the estimate is one of those that a kind of diagnostic always concerns.
bool Concerns(const DiagnosticKind& kind, const Estimate& estimate);

// Completes each diagnostic's list of estimates, and marks those that cannot be used.
void ApplyDiagnostics(Result& result);

// Collects what presenters make of findings. What follows from the diagnostics is settled in
// Finish, so it cannot depend on the order in which they came, and no analysis can forget it.
class ResultBuilder {
 public:
  explicit ResultBuilder(std::string analysis) : result_{.analysis = std::move(analysis)} {}

  void SetInput(const Table& table);
  void Add(Estimate estimate) { result_.estimates.push_back(std::move(estimate)); }
  void Add(std::vector<Estimate> estimates);
  void Add(TableName name, Table table);
  void Add(TableName name, Table table, TableRole role);  // In another role than its usual one.
  void Add(NamedTable table) { result_.tables.push_back(std::move(table)); }
  void Add(Curve curve) { result_.curves.push_back(std::move(curve)); }
  void Add(Diagnostic diagnostic) { result_.diagnostics.push_back(std::move(diagnostic)); }
  // `estimates` are concerned beside those that the code always names.
  void Flag(DiagnosticCode code, std::string message, std::vector<std::string> estimates = {});
  // For a kind from the vocabulary of a topic.
  void Flag(const DiagnosticKind& kind, std::string message,
            std::vector<std::string> estimates = {});
  void RecordFit(const std::string& name, bool converged) { result_.converged[name] = converged; }
  void SetVerdict(std::string verdict) { result_.verdict = std::move(verdict); }
  void SetMethods(std::string methods) { result_.methods = std::move(methods); }
  // Adds a sentence to the verdict, and one to the methods paragraph if there is one.
  void Append(std::string_view to_verdict, std::string_view to_methods);

  // To the table of this name, which must have been added.
  void AddColumns(TableName name, std::vector<Column> more);

  // Of the input, in any order.
  void SetAnalysedRows(std::vector<std::uint32_t> rows) { analysed_rows_ = std::move(rows); }
  // From the table of localizations, if there is one.
  void DropRowsNotAnalysed();

  bool Has(TableRole role) const;
  bool Has(DiagnosticCode code) const;

  // By the diagnostics so far. A verdict states no figure that is not.
  bool IsUsable(std::string_view estimate);
  const Estimate& estimate(std::string_view name) const { return result_.estimate(name); }

  // What has been added, before the diagnostics are applied.
  const Result& so_far() const { return result_; }

  Result Finish(OptionValues options) &&;

 private:
  Result result_;
  std::optional<std::vector<std::uint32_t>> analysed_rows_;
};

}  // namespace unblink
