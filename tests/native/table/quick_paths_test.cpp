// Each quick way of doing something gives what the plain way gives.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <string>
#include <vector>

#include <boost/crc.hpp>
#include <gtest/gtest.h>

#include "base/checksum.h"
#include "base/parallel_sort.h"
#include "base/text.h"
#include "support/seeded.h"
#include "table/text/plain_rows.h"

namespace unblink {
namespace {

TEST(QuickPaths, TheChecksumIsBoosts) {
  Runner runner;
  for (const std::size_t size : {0, 1, 15, 16, 17, 65'536, 200'003}) {
    std::string bytes(size, 0);
    std::ranges::generate(bytes, Seeded({size}));
    boost::crc_32_type expected;
    expected.process_bytes(bytes.data(), bytes.size());
    EXPECT_EQ(Crc32(bytes, runner), expected.checksum()) << size;
  }
}

TEST(QuickPaths, PlainRowsAreReadAsByTheStandardLibraryUpToAnyOther) {
  constexpr std::size_t kRows = 60'000;
  Random random = Seeded({4});
  std::string text;
  std::vector<Column::Numbers> expected(2);
  for (std::size_t i = 0; i < 2 * kRows; ++i) {
    std::string cell = std::to_string(random() >> random() % 64);
    cell.insert(random() % (cell.size() + 1), ".");
    // Just between two doubles, and as long as ThunderSTORM writes them.
    if (i % 11 == 0) cell = Text(4'503'599'627'370'496 + i, i % 2 == 0 ? ".5" : ".51");
    if (i % 3 == 0) cell = Text(1e4 * Uniform(random));
    cell = Text(i % 5 == 0 ? "-" : "", cell, i % 7 == 0 ? "E-3" : "");
    expected[i % 2].push_back(std::strtod(cell.c_str(), nullptr));
    text += Text(cell, std::array{",", "\n", ",", "\r\n"}[i % 4]);
  }
  Runner runner;
  for (const char* other :
       {"007,1\n", "1E3,1\n", "1,\n", "1,2,3\n", "1\n", "\n", "1,2 \n", "1,nan\n", "1,2\r3,4\n",
        "1,\"2\"\n", "1,2e\n", "1,1e999\n", "1,1.2.3\n", "1,.\n"}) {
    const PlainRows plain =
        ReadPlainRows(Text(text, other, text), ',', {false, false}, nullptr, runner);
    EXPECT_EQ(plain.bytes, text.size()) << other;
    EXPECT_TRUE(plain.columns == expected) << other;
  }
}

TEST(QuickPaths, NumbersAreWrittenAsByTheStandardLibrary) {
  Random random = Seeded({2});
  std::vector<double> values = {0, -0.0, 1e-4, 5e-5, 10, 1e10, 1e10 - 1e-4, 0.1 + 0.2};
  while (values.size() < 50'000) {
    const double whole = std::round((Uniform(random) - 0.5) * std::pow(10, random() % 16));
    values.push_back(whole / std::pow(10, random() % 7));
  }
  for (const double value : values) {
    std::array<char, 40> digits{};
    std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::fixed);
    std::string written;
    AppendNumber(written, value);
    ASSERT_EQ(written, digits.data());
  }
}

TEST(QuickPaths, AnyNumberOfThreadsSorts) {
  std::vector<std::uint64_t> items(70'001);
  std::ranges::generate(items, Seeded({3}));
  std::vector<std::uint64_t> expected = items;
  std::ranges::sort(expected);
  for (const int threads : {1, 2, 3, 16}) {
    Runner runner({}, threads);
    std::vector<std::uint64_t> sorted = items;
    ParallelSort(std::span(sorted), std::less(), runner);
    ASSERT_EQ(sorted, expected);
  }
}

}  // namespace
}  // namespace unblink
