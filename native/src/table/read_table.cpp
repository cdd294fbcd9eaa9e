#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <limits>
#include <utility>

#include <boost/crc.hpp>

#include "base/read_file.h"
#include "base/text.h"
#include "table/column_names.h"
#include "table/encoding.h"
#include "table/layout.h"
#include "table/numbers.h"
#include "unblink/base/error.h"
#include "unblink/table/table.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;
using Cells = std::vector<std::string_view>;

std::string Checksum(std::string_view bytes, Runner& runner) {
  constexpr std::size_t kChunk = 1'000'000;
  boost::crc_32_type crc;
  for (std::size_t at = 0; at < bytes.size(); at += kChunk) {
    runner.CheckCancel();
    crc.process_bytes(bytes.data() + at, std::min(kChunk, bytes.size() - at));
  }
  std::string checksum = "crc32:";
  for (unsigned shift = 32; shift > 0; shift -= 4) {
    checksum += "0123456789abcdef"[(crc.checksum() >> (shift - 4)) & 15U];
  }
  return checksum;
}

// ThunderSTORM exports a.csv with a-protocol.txt, which is not valid JSON in version 1.3.
std::optional<double> ProtocolPixelSize(const fs::path& table) {
  fs::path protocol = table.parent_path() / table.stem();
  protocol += "-protocol.txt";
  std::ifstream stream(protocol);
  for (std::string word; stream >> word;) {
    if (word != "\"pixelSize\":" || !(stream >> word)) continue;
    const auto size = ParseNumber(word.substr(0, word.find(',')));
    if (size && std::isfinite(*size) && *size > 0) return size;
  }
  return std::nullopt;
}

// Turns the records below a header into columns.
class RowParser {
 public:
  RowParser(Layout layout, std::string file, TableSource& source)
      : layout_(std::move(layout)), file_(std::move(file)), source_(source) {
    AddUnnamedIndexColumn();
    for (const std::string& name : layout_.header) roles_.push_back(ParseColumnName(name).role);
    numbers_.resize(roles_.size());
    is_text_.resize(roles_.size());
  }

  std::vector<Column> Parse(Runner& runner) {
    for (RecordReader reader = layout_.rows; reader.Next();) {
      if (reader.line() % 4096 == 0) runner.Report(reader.share_read());
      if (IsRemark(reader.cells())) {
        if (reader.cells().front().starts_with('#')) continue;
        if (NothingButRemarksFollow(reader)) {
          source_.warnings.push_back(Text("The text from line ", reader.line(), " on (",
                                          Quoted(reader.cells().front()),
                                          ") was taken for a footer and not read."));
          break;
        }
      }
      AddRow(reader);
    }
    return TakeColumns(runner);
  }

 private:
  // R writes row names in a column that has no header.
  void AddUnnamedIndexColumn() {
    RecordReader reader = layout_.rows;
    for (const std::string_view row_name : {"1", "2"}) {
      if (!reader.Next() || reader.cells().size() != layout_.header.size() + 1 ||
          reader.cells().front() != row_name || reader.cells().back().empty()) {
        return;
      }
    }
    layout_.header.insert(layout_.header.begin(), "");
  }

  // A line of words, or a spreadsheet's row of totals.
  bool IsRemark(const Cells& cells) const {
    const auto is_number = [&](std::string_view cell) {
      return !cell.empty() && ParseNumber(cell, layout_.decimal_mark);
    };
    const std::string_view first = cells.front();
    if (!first.empty() && first.front() >= '0' && first.front() <= '9' &&
        cells.size() == roles_.size()) {
      return false;
    }
    if (is_number(first)) return false;
    constexpr std::array<std::string_view, 6> kTotals = {
        "total", "totals", "total:", "sum", "mean", "average"};
    if (std::ranges::find(kTotals, Lowercase(first)) != kTotals.end()) return true;
    for (std::size_t i = 0; i < std::min(cells.size(), roles_.size()); ++i) {
      if (roles_[i] == Role::kY && is_number(cells[i]) && cells.size() >= roles_.size()) {
        return false;
      }
    }
    return cells.size() < roles_.size() || std::ranges::none_of(cells, is_number);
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

  void CheckWidth(const RecordReader& reader) const {
    const auto filled = [](const auto& cells) {
      std::size_t count = cells.size();
      while (count > 0 && cells[count - 1].empty()) --count;
      return count;
    };
    const Cells& cells = reader.cells();
    if (cells.size() >= filled(layout_.header) && filled(cells) <= roles_.size()) return;
    throw DataError(Text(file_, ", line ", reader.line(), ": the row has ",
                         Counted(cells.size(), "value"), ", but the header names ",
                         Counted(filled(layout_.header), "column"),
                         cells.size() < roles_.size() ? ". Was the file cut short?" : ""));
  }

  void AddRow(const RecordReader& reader) {
    CheckWidth(reader);
    for (std::size_t i = 0; i < roles_.size(); ++i) {
      if (is_text_[i]) continue;
      const std::string_view cell = i < reader.cells().size() ? reader.cells()[i] : "";
      const std::optional<double> value = ParseNumber(cell, layout_.decimal_mark);
      if (value && (roles_[i] != Role::kOther || !IsCode(cell))) {
        numbers_[i].push_back(*value);
      } else if (roles_[i] == Role::kX || roles_[i] == Role::kY || roles_[i] == Role::kFrame ||
                 roles_[i] == Role::kUncertainty) {
        throw DataError(Text(file_, ", line ", reader.line(), ": ", Quoted(cell), " in column ",
                             Quoted(layout_.header[i]), " is not a number",
                             layout_.decimal_mark == ',' ? " with a decimal comma" : ""));
      } else {
        is_text_[i] = true;
      }
    }
    source_.lines.push_back(reader.line());
  }

  // Few tables hold text, so it is fetched in a second pass.
  std::vector<Column::Texts> ReadTexts(Runner& runner) const {
    std::vector<Column::Texts> texts(roles_.size());
    if (std::ranges::count(is_text_, true) == 0) return texts;
    RecordReader reader = layout_.rows;
    for (const std::uint32_t line : source_.lines) {
      while (reader.line() < line) reader.Next();
      if (line % 4096 == 0) runner.CheckCancel();
      for (std::size_t i = 0; i < roles_.size(); ++i) {
        if (is_text_[i]) texts[i].emplace_back(i < reader.cells().size() ? reader.cells()[i] : "");
      }
    }
    return texts;
  }

  std::vector<Column> TakeColumns(Runner& runner) {
    std::vector<Column::Texts> texts = ReadTexts(runner);
    std::vector<Column> columns;
    for (std::size_t i = 0; i < roles_.size(); ++i) {
      const std::string& name = layout_.header[i];
      if (is_text_[i]) {
        columns.push_back({name, std::move(texts[i])});
      } else if (!name.empty() ||
                 !std::ranges::all_of(numbers_[i], [](double v) { return std::isnan(v); })) {
        columns.push_back({name, std::move(numbers_[i])});
      }
    }
    return columns;
  }

  Layout layout_;
  std::string file_;
  TableSource& source_;
  std::vector<Role> roles_;
  std::vector<Column::Numbers> numbers_;
  std::vector<bool> is_text_;
  std::uint32_t next_data_line_ = 0;
};

}  // namespace

Table ReadTable(const fs::path& path, const ProgressCallback& progress) {
  Runner runner(progress);
  runner.BeginStage("Reading");
  const std::string file = PathText(path);
  std::string bytes = ReadFile(path, runner);
  TableSource source{fs::absolute(path), Checksum(bytes, runner)};
  const std::optional<std::string> text = DecodeText(std::move(bytes));
  if (!text) {
    throw DataError(Text(file, ": this is not a text table. Export the localizations as CSV"));
  }

  source.pixel_size = ProtocolPixelSize(path);
  std::vector<Column> columns = RowParser(DetectLayout(*text, file), file, source).Parse(runner);
  return Table(std::move(columns), std::move(source));
}

}  // namespace unblink
