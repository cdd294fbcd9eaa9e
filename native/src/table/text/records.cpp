#include "table/text/records.h"

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace unblink {

bool RecordReader::Next() {
  while (at_ < text_.size()) {
    ReadRecord();
    if (cells_.size() == 1 && delimiter_ != ' ') SplitWrappedRecord();
    if (!std::ranges::all_of(cells_, &std::string_view::empty)) return true;
  }
  return false;
}

void RecordReader::ReadRecord() {
  cells_.clear();
  unescaped_.clear();
  line_ = ++lines_read_;
  begins_quoted_ = text_.substr(at_).starts_with('"');
  while (true) {
    cells_.push_back(ReadCell());
    if (delimiter_ == ' ') SkipSpaces();
    if (at_ == text_.size()) return;
    if (text_[at_] == '\n' || text_[at_] == '\r') break;
    if (delimiter_ != ' ') ++at_;
  }
  at_ += text_.substr(at_).starts_with("\r\n") ? 2 : 1;
}

// A spreadsheet that took a whole line for one cell saves that line in quotes.
void RecordReader::SplitWrappedRecord() {
  if (cells_.front().find(delimiter_) == std::string_view::npos) return;
  RecordReader inner(cells_.front(), delimiter_);
  inner.ReadRecord();
  begins_quoted_ = inner.begins_quoted_;
  cells_.clear();
  for (const std::string_view cell : inner.cells_) cells_.push_back(Keep(std::string(cell)));
}

std::string_view RecordReader::Keep(std::string cell) {
  return *unescaped_.emplace_back(std::make_shared<const std::string>(std::move(cell)));
}

void RecordReader::SkipSpaces() {
  while (at_ < text_.size() && (text_[at_] == ' ' || (text_[at_] == '\t' && delimiter_ != '\t'))) {
    ++at_;
  }
}

bool RecordReader::EndsCell(std::size_t position) const {
  if (position >= text_.size()) return true;
  const char letter = text_[position];
  return letter == delimiter_ || letter == '\n' || letter == '\r' ||
         (delimiter_ == ' ' && letter == '\t');
}

std::string_view RecordReader::ReadCell() {
  SkipSpaces();
  std::string_view cell;
  if (at_ < text_.size() && text_[at_] == '"' && ReadQuotedCell(cell)) return Trim(cell);
  const std::size_t begin = at_;
  while (!EndsCell(at_)) ++at_;
  return Trim(text_.substr(begin, at_ - begin));
}

// False if the quote is never properly closed: it is then a letter like any other.
bool RecordReader::ReadQuotedCell(std::string_view& cell) {
  std::size_t close = text_.find('"', at_ + 1);
  bool has_escapes = false;
  while (close != std::string_view::npos && text_.substr(close + 1).starts_with('"')) {
    has_escapes = true;
    close = text_.find('"', close + 2);
  }
  if (close == std::string_view::npos) return false;
  std::size_t end = close + 1;
  while (!EndsCell(end) && (text_[end] == ' ' || text_[end] == '\t')) ++end;
  if (!EndsCell(end)) return false;

  cell = text_.substr(at_ + 1, close - at_ - 1);
  at_ = end;
  lines_read_ += static_cast<std::uint32_t>(std::ranges::count(cell, '\n'));
  if (has_escapes) {
    std::string plain;
    for (std::size_t i = 0; i < cell.size(); i += cell[i] == '"' ? 2 : 1) plain += cell[i];
    cell = Keep(std::move(plain));
  }
  return true;
}

}  // namespace unblink
