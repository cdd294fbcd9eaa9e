#include "table/text/read_own_csv.h"

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "base/read_double.h"
#include "base/text.h"
#include "table/text/write_table.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

class OwnCsvReader {
 public:
  explicit OwnCsvReader(std::string_view csv) : rest_(csv) {}

  std::size_t unread() const { return rest_.size(); }

  std::vector<Column> Header() {
    std::vector<Column> columns;
    while (!TakeLineEnd()) {
      if (!columns.empty()) TakeComma();
      columns.push_back({TakeText()});
    }
    return columns;
  }

  void AppendRow(std::vector<Column>& columns, bool is_first) {
    for (Column& column : columns) {
      if (&column != columns.data()) TakeComma();
      if (is_first && rest_.starts_with('"')) column.values = Column::Texts();
      if (auto* numbers = std::get_if<Column::Numbers>(&column.values)) {
        numbers->push_back(TakeNumber());
      } else {
        std::get<Column::Texts>(column.values).push_back(TakeText());
      }
    }
    if (!TakeLineEnd()) Fail("the end of the line");
  }

 private:
  [[noreturn]] void Fail(std::string_view expected) const {
    if (rest_.empty()) throw DataError(Text("the file is cut short on line ", line_));
    throw DataError(Text("line ", line_, " is not as Unblink wrote it: ", expected,
                         " should stand at ", Quoted(rest_.substr(0, rest_.find('\n')))));
  }

  bool Take(std::string_view text) {
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  // Version control may have given the file the line ends of Windows.
  bool TakeLineEnd() {
    if (!Take("\n") && !Take("\r\n")) return false;
    ++line_;
    return true;
  }

  void TakeComma() {
    if (!Take(",")) Fail("a comma");
  }

  double TakeNumber() {
    double number = 0;
    const auto [end, fault] = ReadDouble(rest_.data(), rest_.data() + rest_.size(), number);
    if (fault != std::errc()) Fail("a number");
    rest_.remove_prefix(end - rest_.data());
    return number;
  }

  std::string TakeText() {
    if (!Take("\"")) Fail("text in quotes");
    std::string text;
    while (true) {
      text += rest_.substr(0, rest_.find('"'));
      rest_.remove_prefix(std::min(rest_.find('"'), rest_.size()));
      if (!Take("\"")) Fail("a closing quote");
      if (!Take("\"")) break;
      text += '"';
    }
    line_ += std::ranges::count(text, '\n');
    return std::string(WithoutFormulaGuard(text));
  }

  std::string_view rest_;
  std::size_t line_ = 1;
};

}  // namespace

Table ReadOwnCsv(std::string_view csv, Runner& runner) {
  OwnCsvReader reader(csv);
  std::vector<Column> columns = reader.Header();
  for (std::size_t row = 0; reader.unread() > 0; ++row) {
    if (row % 4096 == 0)
      runner.Report(1 - static_cast<double>(reader.unread()) / static_cast<double>(csv.size()));
    reader.AppendRow(columns, row == 0);
  }
  return Table(std::move(columns));
}

}  // namespace unblink
