#include "table/text/row_parser.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/numbers.h"
#include "base/text.h"
#include "table/columns/formats.h"
#include "table/text/plain_rows.h"
#include "table/text/write_table.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Cells = std::vector<std::string_view>;

struct Gathered {
  Role role = Role::kOther;
  Column::Numbers numbers;
  Column::Texts texts;
  bool is_text = false;
  bool has_number = false;
  bool has_word = false;  // Such as "none", which among numbers means that one is missing.
};

bool NamesTotals(std::string_view first_cell) {
  constexpr std::array kTotals = {"total", "totals", "total:", "sum", "mean", "average", "median",
                                  "stdev", "std",    "sd",     "sem", "min",  "max",     "count"};
  return std::ranges::find(kTotals, Lowercase(first_cell)) != kTotals.end();
}

// It neither makes its row a remark, nor has a guard to be taken off.
bool IsPlainText(std::string_view cell, std::size_t column) {
  if (cell == "Total" || cell == "TOTAL" || WithoutFormulaGuard(cell) != cell) return false;
  return column > 0 || (!cell.starts_with('#') && !NamesTotals(cell));
}

class RowParser {
 public:
  RowParser(const Layout& layout, const std::string& file, TableSource& source)
      : layout_(layout), file_(file), source_(source), columns_(layout.header.size()) {
    for (const auto& [role, choice] : RecogniseFormat(layout.header).columns) {
      if (role != Role::kChannel) columns_[choice.column].role = role;
    }
  }

  std::vector<Column> Parse(Runner& runner) {
    std::size_t records = 0;
    RecordReader reader = layout_.rows;
    if (layout_.decimal_mark == '.') AddPlainRows(reader, runner);
    while (reader.Next()) {
      if (++records % 4096 == 0) runner.Report(reader.share_read());
      if (IsRemark(reader.cells())) {
        if (IsComment(reader.cells())) continue;
        if (NothingButRemarksFollow(reader)) {
          NoteFooter(reader);
          break;
        }
        RefuseSecondHeader(reader);
      }
      AddRow(reader);
    }
    return TakeColumns(runner);
  }

 private:
  // Not a row that begins with "#2" or "#VALUE!", which must not vanish.
  bool IsComment(const Cells& cells) const {
    const std::string_view first = cells.front();
    if (!first.starts_with('#')) return false;
    return first == "#" || first.starts_with("# ") ||
           std::ranges::none_of(cells, [&](std::string_view cell) { return IsNumber(cell); });
  }

  bool IsNumber(std::string_view cell) const {
    return !cell.empty() && ParseNumber(cell, layout_.decimal_mark);
  }

  // A line of words, or a spreadsheet's row of totals.
  bool IsRemark(const Cells& cells) const {
    const auto is_number = [&](std::string_view cell) { return IsNumber(cell); };
    const std::string_view first = cells.front();
    const std::string_view last = cells.back();
    if (last == "Total" || last == "TOTAL") return true;
    if (!first.empty() && first.front() >= '0' && first.front() <= '9' &&
        cells.size() == columns_.size()) {
      return false;
    }
    if (is_number(first)) return false;
    if (NamesTotals(first)) return true;
    return cells.size() < columns_.size() || std::ranges::count_if(cells, is_number) < 2;
  }

  bool NothingButRemarksFollow(RecordReader reader) {
    if (reader.line() < next_data_line_) return false;
    while (reader.Next()) {
      if (IsRemark(reader.cells())) continue;
      next_data_line_ = reader.line();
      return false;
    }
    return true;
  }

  void NoteFooter(const RecordReader& reader) {
    const std::string_view first = reader.cells().front();
    if (first.starts_with("VoxelSizeX")) return;  // Elyra ends every table so.
    source_.warnings.push_back(Text("The text from line ", reader.line(), " on (", Quoted(first),
                                    ") was taken for a footer and not read."));
  }

  void RefuseSecondHeader(const RecordReader& reader) const {
    if (!std::ranges::equal(reader.cells(), layout_.header)) return;
    FailAt(reader,
           "the header comes again, so several tables seem to have been joined. Analyse each by "
           "itself, or remove this line if they are parts of one movie");
  }

  void CheckWidth(const RecordReader& reader) const {
    const Cells& cells = reader.cells();
    const std::size_t named = FilledWidth(layout_.header);
    if (cells.size() >= named && (layout_.has_surplus || FilledWidth(cells) <= columns_.size()))
      return;
    std::string_view hint;
    if (reader.delimiter() == ',') hint = ". If commas also mark decimals, save it with semicolons";
    if (cells.size() < named) hint = ". Was the file cut short?";
    FailAt(reader, Text("the row has ", Counted(cells.size(), "value"), ", but the ",
                        layout_.header_line == 0 ? "first row has " : "header names ",
                        Counted(named, "column"), hint));
  }

  // Two stray quotes make one cell of all the rows between them.
  void CheckLongCell(const RecordReader& reader, std::string_view cell) {
    const auto breaks = static_cast<std::size_t>(std::ranges::count(cell, '\n'));
    const auto cuts = static_cast<std::size_t>(std::ranges::count(cell, reader.delimiter()));
    if (breaks == 0 || cuts < breaks * (columns_.size() - 1) || has_long_cell_) return;
    has_long_cell_ = true;
    source_.warnings.push_back(Text("A quoted cell on line ", reader.line(), " runs over ",
                                    Counted(breaks, "more line"),
                                    ". If those are rows, remove the quote: they were not read."));
  }

  // By the first row. With fewer than two numbers, a row with text could be a remark.
  std::vector<bool> TextColumns(RecordReader reader) const {
    std::vector<bool> is_text(columns_.size());
    if (reader.delimiter() == ' ' || !reader.Next() || reader.cells().size() != columns_.size())
      return is_text;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      is_text[i] = columns_[i].role == Role::kOther && !ParseNumber(reader.cells()[i], '.');
    }
    if (std::ranges::count_if(reader.cells(),
                              [&](std::string_view cell) { return IsNumber(cell); }) < 2)
      is_text.assign(is_text.size(), false);
    return is_text;
  }

  void AddPlainRows(RecordReader& reader, Runner& runner) {
    PlainRows plain = ReadPlainRows(reader.unread(), reader.delimiter(), TextColumns(reader),
                                    IsPlainText, runner);
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      columns_[i].numbers = std::move(plain.columns[i]);
      columns_[i].texts = std::move(plain.texts[i]);
      columns_[i].is_text = !columns_[i].texts.empty();
      columns_[i].has_number =
          std::ranges::any_of(columns_[i].numbers, [](double value) { return !std::isnan(value); });
    }
    reader.Skip(plain.bytes, plain.rows);
    source_.lines.resize(plain.rows);
    std::iota(source_.lines.begin(), source_.lines.end(), reader.line() + 1 - plain.rows);
  }

  void AddRow(const RecordReader& reader) {
    CheckWidth(reader);
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      Gathered& column = columns_[i];
      if (column.is_text) continue;
      const std::string_view cell = i < reader.cells().size() ? reader.cells()[i] : "";
      const std::optional<double> value = ParseNumber(cell, layout_.decimal_mark);
      if (value && (column.role != Role::kOther || !IsCode(cell))) {
        column.numbers.push_back(*value);
        if (!std::isnan(*value)) {
          column.has_number = true;
        } else if (!cell.empty() && cell != "NaN") {
          column.has_word = true;
        }
      } else if (column.role == Role::kX || column.role == Role::kY ||
                 column.role == Role::kFrame || column.role == Role::kUncertainty) {
        FailAt(reader,
               Text(Quoted(cell), " in column ", Quoted(layout_.header[i]), " is not a number",
                    layout_.decimal_mark == ',' ? " with a decimal comma" : ""));
      } else {
        column.is_text = true;
      }
    }
    source_.lines.push_back(reader.line());
  }

  // Few tables hold text beyond their plain rows, so that is fetched in a second pass.
  void ReadTexts(Runner& runner) {
    const auto lacks_text = [&](const Gathered& column) {
      return column.is_text && column.texts.size() < source_.lines.size();
    };
    if (std::ranges::none_of(columns_, lacks_text)) return;
    RecordReader reader = layout_.rows;
    for (std::size_t row = 0; row < source_.lines.size(); ++row) {
      while (reader.line() < source_.lines[row]) reader.Next();
      if (row % 4096 == 0) runner.CheckCancel();
      for (std::size_t i = 0; i < columns_.size(); ++i) {
        if (!columns_[i].is_text || row < columns_[i].texts.size()) continue;
        const std::string_view cell = i < reader.cells().size() ? reader.cells()[i] : "";
        CheckLongCell(reader, cell);
        columns_[i].texts.emplace_back(WithoutFormulaGuard(cell));
      }
    }
  }

  std::vector<Column> TakeColumns(Runner& runner) {
    for (Gathered& column : columns_) {
      if (column.role == Role::kOther && column.has_word && !column.has_number)
        column.is_text = true;
    }
    ReadTexts(runner);
    std::vector<Column> columns;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::string name(WithoutFormulaGuard(layout_.header[i]));
      if (columns_[i].is_text) {
        columns.push_back({name, std::move(columns_[i].texts)});
      } else if (!name.empty() || columns_[i].has_number) {
        columns.push_back({name, std::move(columns_[i].numbers)});
      }
    }
    return columns;
  }

  [[noreturn]] void FailAt(const RecordReader& reader, std::string_view problem) const {
    throw DataError(Text(file_, ", line ", reader.line(), ": ", problem));
  }

  const Layout& layout_;
  const std::string& file_;
  TableSource& source_;
  std::vector<Gathered> columns_;
  std::uint32_t next_data_line_ = 0;
  bool has_long_cell_ = false;
};

}  // namespace

std::vector<Column> ParseRows(const Layout& layout, const std::string& file, TableSource& source,
                              Runner& runner) {
  return RowParser(layout, file, source).Parse(runner);
}

}  // namespace unblink
