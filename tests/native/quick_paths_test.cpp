// Each quick way of doing something gives what the plain way gives.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include <boost/crc.hpp>
#include <gtest/gtest.h>

#include "base/checksum.h"
#include "base/parallel_sort.h"
#include "base/random.h"
#include "base/text.h"

namespace unblink {
namespace {

TEST(QuickPaths, TheChecksumIsBoostsWhereverTheBytesAreCut) {
  Random random = RandomStream({1});
  for (std::string bytes; bytes.size() < 100; bytes += static_cast<char>(random())) {
    boost::crc_32_type expected;
    expected.process_bytes(bytes.data(), bytes.size());
    const std::size_t cut = random() % (bytes.size() + 1);
    ASSERT_EQ(Crc32(bytes.substr(cut), Crc32(bytes.substr(0, cut))), expected.checksum());
  }
}

TEST(QuickPaths, NumbersAreWrittenAsByTheStandardLibrary) {
  Random random = RandomStream({2});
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
  std::ranges::generate(items, RandomStream({3}));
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
