#include "table/text/plain_rows.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>

#include "base/large_memory.h"
#include "base/numbers.h"
#include "base/read_double.h"
#include "base/text.h"

namespace unblink {
namespace {

// Whole lines, so that a line end stops every scan.
struct Stretch {
  std::string_view text;
  std::size_t first_row = 0;
  std::size_t rows = 0;
};

constexpr int kMostDigits = 18;

// The nearest double to digits / 10^decimals, where one division of exact numbers can tell it.
std::optional<double> Quotient(std::int64_t digits, std::ptrdiff_t decimals) {
  static constexpr auto kPowers = [] {
    std::array<double, kMostDigits> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
    return powers;
  }();
  if constexpr (std::numeric_limits<long double>::digits == 64) {
    if (digits > 1'000'000'000'000'000) {
      // Rounding twice errs only next to the middle of two doubles.
      const long double wide = static_cast<long double>(digits) / kPowers[decimals];
      const auto below = static_cast<double>(wide * (1 - 0x1p-62L));
      if (below == static_cast<double>(wide * (1 + 0x1p-62L))) return below;
    }
  }
  if (digits > 1'000'000'000'000'000) return std::nullopt;
  return static_cast<double>(digits) / kPowers[decimals];
}

// Passes over the next eight letters if all are digits, and appends them in a few steps.
const char* TakeEightDigits(const char* at, const char* last, std::uint64_t& digits) {
  constexpr std::uint64_t kEach = 0x0101'0101'0101'0101;
  if (std::endian::native != std::endian::little || last - at < 8) return at;
  std::uint64_t word = 0;
  std::memcpy(&word, at, 8);
  word ^= '0' * kEach;
  if (((word | (word + 6 * kEach)) & (0xF0 * kEach)) != 0) return at;
  word = (10 * word + (word >> 8U)) & 0x00FF'00FF'00FF'00FFU;
  word = (100 * word + (word >> 16U)) & 0x0000'FFFF'0000'FFFFU;
  digits = 100'000'000 * digits + ((10'000 * word + (word >> 32U)) & 0xFFFF'FFFFU);
  return at + 8;
}

// Returns the end of the number, or null if it is none or could be a code such as "007".
const char* ReadNumber(const char* first, const char* last, double& value) {
  std::uint64_t digits = 0;
  const auto take_digits = [&](const char* at) {
    for (; *at >= '0' && *at <= '9'; ++at) digits = 10 * digits + static_cast<unsigned>(*at - '0');
    return at;
  };
  const char* const point = take_digits(first);
  const char* const end =
      *point == '.' ? take_digits(TakeEightDigits(point + 1, last, digits)) : point;
  const bool is_usual = point > first && end - first <= (end == point ? 15 : kMostDigits + 1) &&
                        *end != 'e' && *end != 'E' && (*first != '0' || point == first + 1);
  if (is_usual) {
    const auto exact =
        Quotient(static_cast<std::int64_t>(digits), end == point ? 0 : end - point - 1);
    value = exact.value_or(0);
    if (exact) return end;
  }
  const auto [stop, error] = ReadDouble(first, last, value);
  const std::string_view cell(first, stop);
  return error != std::errc() || IsCode(cell) || (std::isnan(value) && cell != "NaN") ? nullptr
                                                                                      : stop;
}

// Returns the end of the cell, or null if it has a stray quote.
const char* ReadText(const char* first, char delimiter, std::string_view& cell) {
  const bool is_quoted = *first == '"';
  const char* const begin = is_quoted ? first + 1 : first;
  const char* end = begin;
  while (*end != '"' && *end != '\n' && *end != '\r' && (is_quoted || *end != delimiter)) ++end;
  if ((*end == '"') != is_quoted) return nullptr;
  cell = Trim({begin, end});
  return is_quoted ? end + 1 : end;
}

struct PlainForm {
  char delimiter = ',';
  TextCheck is_plain = nullptr;
};

// Returns the start of the next line, or null if this one is not plain.
const char* ReadPlainRow(const char* at, const char* last, const PlainForm form, std::size_t row,
                         PlainRows& plain) {
  const std::size_t columns = plain.columns.size();
  for (std::size_t i = 0; i < columns; ++i) {
    if (plain.columns[i].empty()) {
      std::string_view cell;
      at = ReadText(at, form.delimiter, cell);
      if (!form.is_plain(cell, i)) return nullptr;
      plain.texts[i][row] = cell;
    } else {
      at = ReadNumber(at, last, plain.columns[i][row]);
    }
    if (at == nullptr) return nullptr;
    if (i + 1 == columns && *at == '\r') ++at;
    if (*at++ != (i + 1 == columns ? '\n' : form.delimiter)) return nullptr;
  }
  return at;
}

// Leaves in `stretch` the text that was not read, and the number of rows that were.
void ReadStretch(Stretch& stretch, const PlainForm form, PlainRows& plain) {
  const char* const last = stretch.text.data() + stretch.text.size();
  const char* at = stretch.text.data();
  std::size_t row = 0;
  for (; row < stretch.rows; ++row) {
    const char* const next = ReadPlainRow(at, last, form, stretch.first_row + row, plain);
    if (next == nullptr) break;
    at = next;
  }
  stretch = {{at, last}, stretch.first_row, row};
}

void Resize(PlainRows& plain, std::size_t column, bool is_text, std::size_t rows) {
  if (is_text) {
    plain.texts[column].resize(rows);
    return;
  }
  ReserveLarge(plain.columns[column], rows);
  plain.columns[column].resize(rows);
}

bool BeginsPlainly(Stretch stretch, const PlainForm& form, const std::vector<bool>& is_text,
                   PlainRows row) {
  for (std::size_t i = 0; i < is_text.size(); ++i) Resize(row, i, is_text[i], 1);
  stretch.rows = 1;
  ReadStretch(stretch, form, row);
  return stretch.rows == 1;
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
    // A cell takes two bytes, which bounds the memory that blank lines can claim.
    stretches[i].rows = std::min<std::size_t>(lines, stretches[i].text.size() / (2 * columns));
  });
  for (std::size_t i = 1; i < stretches.size(); ++i)
    stretches[i].first_row = stretches[i - 1].first_row + stretches[i - 1].rows;
  return stretches;
}

}  // namespace

PlainRows ReadPlainRows(std::string_view text, char delimiter, const std::vector<bool>& is_text,
                        TextCheck is_plain, Runner& runner) {
  const std::size_t columns = is_text.size();
  const PlainForm form{delimiter, is_plain};
  PlainRows plain{std::vector<Column::Numbers>(columns), std::vector<Column::Texts>(columns)};
  if (columns == 0) return plain;
  std::vector<Stretch> stretches = CutIntoStretches(text, columns, runner);
  if (stretches.empty() || !BeginsPlainly(stretches.front(), form, is_text, plain)) return plain;
  const std::size_t most_rows = stretches.back().first_row + stretches.back().rows;
  runner.ForEach(columns, [&](std::size_t i) { Resize(plain, i, is_text[i], most_rows); });
  runner.ForEach(stretches.size(), [&](std::size_t i) {
    runner.Report(static_cast<double>(i) / static_cast<double>(stretches.size()));
    ReadStretch(stretches[i], form, plain);
  });
  const Stretch& last = *std::find_if(stretches.begin(), stretches.end() - 1,
                                      [](const Stretch& stretch) { return !stretch.text.empty(); });
  plain.rows = last.first_row + last.rows;
  plain.bytes = static_cast<std::size_t>(last.text.data() - text.data());
  for (std::size_t i = 0; i < columns; ++i) Resize(plain, i, is_text[i], plain.rows);
  return plain;
}

}  // namespace unblink
