// What differs between systems and their C++ libraries.
#include <bit>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <string>
#include <string_view>

#include <gtest/gtest.h>

#include "base/read_double.h"
#include "base/text.h"
#include "support/seeded.h"
#include "support/temporary_folder.h"
#include "unblink/unblink.h"

namespace unblink {
namespace {

TEST(Portability, FilesAndFoldersMayHaveAnyLetters) {
  const TemporaryFolder temporary;
  const std::filesystem::path folder = temporary.path() / u8"Zoë 细胞 Клетка 🔬";
  const std::filesystem::path table = folder / u8"细胞.csv";
  const std::filesystem::path region = folder / u8"Клетка.geojson";
  const Column::Numbers x{0.1, 0.5, 0.9, 1.3, 1.7, 2.1, 2.5, 2.9, 3.3, 3.7, 4.1, 4.5};
  const Column::Numbers y{2.2, 4.0, 0.3, 3.1, 1.4, 4.7, 0.8, 2.6, 3.9, 1.1, 2.0, 4.4};
  WriteTable(Table({{"x [px]", x}, {"y [px]", y}}), table);
  std::ofstream(folder / u8"细胞-protocol.txt") << R"({ "pixelSize": 100.0 })";
  std::ofstream(region)
      << R"({"type": "Polygon", "coordinates": [[[0,0], [500,0], [500,500], [0,500], [0,0]]]})";

  const Table read = ReadTable(table);
  WriteResult(FindAnalysis("summary").run(&read, {{"roi", PathText(region)}}, {}), folder / u8"ü");
  std::string json;
  std::getline(std::ifstream(folder / u8"ü" / "result.json"), json, '\0');
  EXPECT_NE(json.find(R"("name": "细胞.csv")"), std::string::npos) << json;
  EXPECT_NE(json.find(R"("pixel_size": 100)"), std::string::npos) << json;
  try {
    ReadTable(folder / u8"缺.csv");
    ADD_FAILURE();
  } catch (const DataError& error) {
    EXPECT_NE(std::string_view(error.what()).find("缺.csv: No such file"), std::string::npos)
        << error.what();
  }
}

TEST(Portability, TheFloatParserReadsBackEveryDouble) {
  Random random = Seeded({9});
  for (int i = 0; i < 20'000; ++i) {
    const auto value = i % 2 == 0 ? std::bit_cast<double>(random()) : 1e4 * Uniform(random);
    if (!std::isfinite(value)) continue;
    const std::string text = Text(value);
    double read = 0;
    EXPECT_EQ(ReadDouble(text.data(), text.data() + text.size(), read).ptr,
              text.data() + text.size());
    EXPECT_EQ(read, value) << text;
  }
}

#ifdef __cpp_lib_to_chars
TEST(Portability, TheFloatParserStopsAndFailsAsFromCharsDoes) {
  for (const std::string_view text : {"",
                                      "-",
                                      "+1",
                                      " 1",
                                      ".",
                                      "-.",
                                      ".5",
                                      "5.",
                                      "-0",
                                      "1,5",
                                      "1.2.3",
                                      "0x10",
                                      "1e",
                                      "1e+",
                                      "e5",
                                      "1E-3x",
                                      "1.5e+02",
                                      "1e999",
                                      "-1e-999",
                                      "0e99999999999999999999",
                                      "1e99999999999999999999",
                                      "inf",
                                      "-Infinity",
                                      "infinit",
                                      "NaN",
                                      "-nan(ind)",
                                      "nan(",
                                      "nan(a b)",
                                      "na",
                                      "--1"}) {
    const char* const first = text.data();
    double expected = 7;
    double read = 7;
    const auto wanted = std::from_chars(first, first + text.size(), expected);
    EXPECT_TRUE(ReadDouble(first, first + text.size(), read) == wanted) << text;
    if (wanted.ec == std::errc()) {
      EXPECT_EQ(Text(read), Text(expected)) << text;
    }
  }
}
#endif

}  // namespace
}  // namespace unblink
