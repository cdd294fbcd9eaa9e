// Seeded properties of reading and writing: any table comes back, however a person saves it.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <locale>
#include <sstream>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "base/text.h"
#include "support/seeded.h"
#include "support/temporary_folder.h"
#include "table/text/parse_table.h"
#include "table/text/write_table.h"
#include "unblink/unblink.h"

namespace unblink {
namespace {

template <class Choices>
auto Pick(Random& random, const Choices& choices) {
  return choices[random() % choices.size()];
}

double AnyNumber(Random& random) {
  const std::array<double, 6> kinds = {std::bit_cast<double>(random()),
                                       Uniform(random) * 1e5,
                                       std::floor(Uniform(random) * 2000) - 1000,
                                       0,
                                       NAN,
                                       -HUGE_VAL};
  return Pick(random, kinds);
}

// It ends in a letter, since spaces around a cell are not part of it.
std::string AnyText(Random& random) {
  const std::array<const char*, 16> pieces = {"=", "+",  "-",   "@", "'", "\"",       ",",  ";",
                                              "#", "07", "a b", "|", "1", "\xC2\xB5", "\n", "q\tq"};
  std::string text;
  for (auto count = random() % 5; count > 0; --count) text += Pick(random, pieces);
  return text + "w";
}

Table AnyTable(Random& random) {
  const std::size_t rows = 1 + random() % 12;
  const auto cells = [&](auto draw) {
    std::vector<decltype(draw(random))> values(rows);
    for (auto& value : values) value = draw(random);
    return values;
  };
  std::vector<Column> columns = {{"x [nm]", cells(AnyNumber)}, {"y [nm]", cells(AnyNumber)}};
  for (auto extra = random() % 4; extra > 0; --extra) {
    Column column{Text("c", AnyText(random), extra), cells(AnyText)};
    if (random() % 2 == 0) column.values = cells(AnyNumber);
    columns.insert(columns.begin() + static_cast<int>(random() % (columns.size() + 1)), column);
  }
  return Table(columns);
}

// As text, in which NaN equals NaN, and numbers differ from text by their quotes.
std::string Written(const Table& table) {
  Runner runner;
  std::ostringstream stream;
  WriteCsv(table, stream, runner);
  return stream.str();
}

Table Parsed(const std::string& bytes) {
  Runner runner;
  return ParseTable(bytes, "file", {}, runner);
}

TEST(RoundTrip, AnyTableReadsBackAsItWasWritten) {
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    Random random = Seeded({seed});
    const std::string written = Written(AnyTable(random));
    ASSERT_EQ(Written(Parsed(written)), written) << "seed " << seed;
  }
}

TEST(RoundTrip, ConvertingTwiceChangesNothingMore) {
  const std::array<const char*, 4> headers = {
      "Channel,Frame,X (nm),Y (nm),X precision (nm),Y precision (nm),Photons,Background",
      "frame,x,y,photons,sx,lpx,lpy,n", "X,Y,Xc,Yc,Frame,Length,Photons,Channel Name",
      "x,y,z,phot,frame_ix,id,x_sig,y_sig"};
  for (const char* header : headers) {
    ConvertOptions first;
    first.position_unit = LengthUnit::kPixels;
    first.pixel_size = 100;
    const Table once = Convert(Parsed(Text(header, "\n1,2,3,4,5,6,7,8\n")), first).table("table");
    EXPECT_EQ(Written(Convert(Parsed(Written(once))).table("table")), Written(once));
  }
}

// One way in which a person might save a table.
class Habit {
 public:
  explicit Habit(Random& random)
      : delimiter_(Pick(random, std::array{",", "\t", ";", "|"})),
        line_end_(Pick(random, std::array{"\n", "\r\n", "\r"})),
        quote_(Pick(random, std::array{"", "\""})),
        space_(Pick(random, std::array{"", " "})),
        decimal_comma_(random() % 2 == 0 && (delimiter_ != "," || !quote_.empty())),
        has_index_(random() % 2 == 0),
        random_(random) {}

  std::string Saved(const Table& table) {
    std::string text = Pick(random_, std::array{"", "Cell 3, day 2", "# x and y in nm", "a;b\tc"});
    text += line_end_ + Line({"Frame", "X [nm]", "y (NM)"}, "");
    for (std::size_t row = 0; row < table.rows(); ++row) {
      std::vector<std::string> cells;
      for (const Column& column : table.columns()) {
        cells.push_back(Text(std::get<Column::Numbers>(column.values)[row]));
        if (decimal_comma_) std::ranges::replace(cells.back(), '.', ',');
      }
      text += Line(cells, Text(row));
      if (random_() % 4 == 0) text += Line({"", "", ""}, "");
    }
    text += Pick(random_, std::array{"", "Exported on Monday"});
    return Encoded(text);
  }

 private:
  std::string Line(std::vector<std::string> cells, const std::string& index) const {
    if (has_index_) cells.insert(cells.begin(), index);
    const auto dressed = [&](const std::string& cell) {
      return Text(space_, quote_, cell, quote_, space_);
    };
    return Joined(cells, delimiter_, dressed) + line_end_;
  }

  std::string Encoded(const std::string& ascii) {
    const auto kind = random_() % 4;
    if (kind < 2) return (kind == 0 ? "" : "\xEF\xBB\xBF") + ascii;
    std::string wide = kind == 2 ? "\xFF\xFE" : "\xFE\xFF";
    for (const char letter : ascii)
      wide += kind == 2 ? std::string{letter, 0} : std::string{0, letter};
    return wide;
  }

  std::string delimiter_;
  std::string line_end_;
  std::string quote_;
  std::string space_;
  bool decimal_comma_;
  bool has_index_;
  Random& random_;
};

TEST(RoundTrip, AnyMixOfHabitsReadsAsTheCleanFile) {
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    Random random = Seeded({seed, 1});
    Column::Numbers x;
    Column::Numbers y;
    for (int row = 0; row < 4; ++row) {
      x.push_back(Uniform(random) * 3e4);
      y.push_back(std::round(Uniform(random) * 1e5) / 100 - 200);
    }
    const Table clean({{"frame", Column::Numbers{1, 1, 2, 1500}}, {"x [nm]", x}, {"y [nm]", y}});
    const Table read = Convert(Parsed(Habit(random).Saved(clean))).table("table");
    for (const Column& column : clean.columns())
      ASSERT_EQ(read.numbers(column.name), clean.numbers(column.name)) << "seed " << seed;
  }
}

struct GermanNumbers : std::numpunct<char> {
 protected:
  char do_decimal_point() const override { return ','; }
  char do_thousands_sep() const override { return '.'; }
  std::string do_grouping() const override { return "\3"; }
};

TEST(RoundTrip, TheHostsLocaleMakesNoDifference) {
  const TemporaryFolder folder;
  const std::filesystem::path path = folder.path() / u8"Z\u00E9lle 1.csv";
  const std::locale before = std::locale::global(std::locale(std::locale(), new GermanNumbers));
  WriteTable(Table({{"x", Column::Numbers{1234.5}}, {"y", Column::Numbers{-2e6}}}), path);
  const std::string again = Written(ReadTable(path));
  std::locale::global(before);
  EXPECT_EQ(again, "\"x\",\"y\"\n1234.5,-2000000\n");
}

}  // namespace
}  // namespace unblink
