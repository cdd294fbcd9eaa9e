#include "table/plain_rows.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "table/numbers.h"

namespace unblink {
namespace {

// Whole lines, so that a line end stops every scan.
struct Stretch {
  std::string_view text;
  std::size_t first_row = 0;
  std::size_t rows = 0;
};

// Returns the end of the number, or null if it is none or could be a code such as "007".
const char* ReadNumber(const char* first, const char* last, double& value) {
  // With so few digits, both the digits and their power of ten are exact, so one division is too.
  static constexpr std::array<double, 16> kPowers = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                     1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  std::uint64_t digits = 0;
  const auto take_digits = [&](const char* at) {
    for (; *at >= '0' && *at <= '9'; ++at) digits = 10 * digits + static_cast<unsigned>(*at - '0');
    return at;
  };
  const char* const point = take_digits(first);
  const char* const end = *point == '.' ? take_digits(point + 1) : point;
  if (point > first && end - first <= 15 && *end != 'e' && *end != 'E' && *first != '0') {
    value = static_cast<double>(static_cast<std::int64_t>(digits)) /
            kPowers[end == point ? 0 : end - point - 1];
    return end;
  }
  const auto [stop, error] = std::from_chars(first, last, value);
  const std::string_view cell(first, stop);
  return error != std::errc() || IsCode(cell) || (std::isnan(value) && cell != "NaN") ? nullptr
                                                                                      : stop;
}

// Leaves in `stretch` the text that was not read, and the number of rows that were.
void ReadStretch(Stretch& stretch, char delimiter, std::vector<Column::Numbers>& columns) {
  const char* const last = stretch.text.data() + stretch.text.size();
  const auto read_row = [&](const char* at, std::size_t row) -> const char* {
    for (std::size_t left = columns.size(); Column::Numbers& column : columns) {
      at = ReadNumber(at, last, column[row]);
      if (at == nullptr) return nullptr;
      if (--left == 0 && *at == '\r') ++at;
      if (*at++ != (left == 0 ? '\n' : delimiter)) return nullptr;
    }
    return at;
  };
  const char* at = stretch.text.data();
  std::size_t row = 0;
  for (; row < stretch.rows; ++row) {
    const char* const next = read_row(at, stretch.first_row + row);
    if (next == nullptr) break;
    at = next;
  }
  stretch = {{at, last}, stretch.first_row, row};
}

std::vector<Stretch> CutIntoStretches(std::string_view text, std::size_t columns, Runner& runner) {
  constexpr std::size_t kLength = 200'000;
  std::vector<Stretch> stretches;
  for (text = text.substr(0, text.rfind('\n') + 1); !text.empty();) {
    const std::size_t length = text.find('\n', std::min(kLength, text.size() - 1)) + 1;
    stretches.push_back({text.substr(0, length)});
    text.remove_prefix(length);
  }
  runner.ForEach(stretches.size(), [&](std::size_t i) {
    std::uint32_t lines = 0;
    for (const char letter : stretches[i].text) lines += letter == '\n' ? 1 : 0;
    // Blank lines under a wide header must not claim memory.
    stretches[i].rows = std::min<std::size_t>(lines, stretches[i].text.size() / (2 * columns));
  });
  for (std::size_t i = 1; i < stretches.size(); ++i)
    stretches[i].first_row = stretches[i - 1].first_row + stretches[i - 1].rows;
  return stretches;
}

}  // namespace

PlainRows ReadPlainRows(std::string_view text, char delimiter, std::size_t columns,
                        Runner& runner) {
  PlainRows plain{std::vector<Column::Numbers>(columns)};
  if (columns == 0) return plain;
  std::vector<Stretch> stretches = CutIntoStretches(text, columns, runner);
  if (stretches.empty()) return plain;
  runner.ForEach(columns, [&](std::size_t i) {
    plain.columns[i].resize(stretches.back().first_row + stretches.back().rows);
  });
  runner.ForEach(stretches.size(), [&](std::size_t i) {
    runner.Report(static_cast<double>(i) / static_cast<double>(stretches.size()));
    ReadStretch(stretches[i], delimiter, plain.columns);
  });
  const Stretch& last = *std::find_if(stretches.begin(), stretches.end() - 1,
                                      [](const Stretch& stretch) { return !stretch.text.empty(); });
  plain.rows = last.first_row + last.rows;
  plain.bytes = static_cast<std::size_t>(last.text.data() - text.data());
  for (Column::Numbers& column : plain.columns) column.resize(plain.rows);
  return plain;
}

}  // namespace unblink
