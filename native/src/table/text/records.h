#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace unblink {

// Splits delimited text into records of trimmed, unquoted cells. A copy reads on independently.
class RecordReader {
 public:
  // A space as `delimiter` stands for any run of spaces and tabs.
  RecordReader(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  // Moves to the next record that is not blank. False at the end.
  bool Next();

  std::string_view unread() const { return text_.substr(at_); }
  // Passes over whole lines that were read in another way.
  void Skip(std::size_t bytes, std::size_t lines) {
    at_ += bytes;
    line_ = lines_read_ += static_cast<std::uint32_t>(lines);
  }

  // Valid until the next call of Next.
  const std::vector<std::string_view>& cells() const { return cells_; }
  std::uint32_t line() const { return line_; }
  bool begins_quoted() const { return begins_quoted_; }
  char delimiter() const { return delimiter_; }
  double share_read() const { return static_cast<double>(at_) / static_cast<double>(text_.size()); }

 private:
  void ReadRecord();
  std::string_view ReadCell();
  bool ReadQuotedCell(std::string_view& cell);
  void SplitWrappedRecord();
  std::string_view Keep(std::string cell);
  void SkipSpaces();
  bool EndsCell(std::size_t position) const;

  std::string_view text_;
  char delimiter_;
  std::size_t at_ = 0;
  std::uint32_t line_ = 0;
  std::uint32_t lines_read_ = 0;
  bool begins_quoted_ = false;
  std::vector<std::string_view> cells_;
  // Cells that do not stand in the text as they are. Shared, so that a copy's cells stay valid.
  std::vector<std::shared_ptr<const std::string>> unescaped_;
};

// The number of cells up to the last that is not empty.
template <class Cells>
std::size_t FilledWidth(const Cells& cells) {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) --count;
  return count;
}

}  // namespace unblink
