#include "table/text/parse_table.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/encoding.h"
#include "base/gzip.h"
#include "base/text.h"
#include "table/table_limits.h"
#include "table/text/preambles.h"
#include "table/text/row_parser.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kNeedsPython =
    "If Picasso, DECODE, SMAP, ShareLoc or a MINFLUX microscope wrote it, the command \"unblink "
    "convert\" makes a CSV of it. Otherwise export the localizations as CSV";

struct OtherFile {
  std::string_view start;
  std::string_view kind;
  std::string_view advice;
};

constexpr std::array<OtherFile, 9> kOtherFiles = {{
    {"\x89HDF", "an HDF5 file", kNeedsPython},
    {"MATLAB 5.0 MAT", "a MATLAB file", kNeedsPython},
    {"MATLAB 7.3 MAT", "a MATLAB file", kNeedsPython},
    {"PK\3\4", "a zip archive or an Excel workbook", kNeedsPython},
    {"\xD0\xCF\x11\xE0", "an Excel workbook", "Save it as CSV"},
    {"\x93NUMPY", "a NumPy array", kNeedsPython},
    {"PAR1", "a Parquet file", "The command \"unblink convert\" makes a CSV of it"},
    {"II*\0"sv, "a TIFF image", "Localize the molecules first, as with ThunderSTORM"},
    {"MM\0*"sv, "a TIFF image", "Localize the molecules first, as with ThunderSTORM"},
}};

[[noreturn]] void FailForNoText(const std::string& file) {
  throw DataError(
      Text(file, ": this is not a text table, or it is damaged. Export the localizations as CSV"));
}

// True if a line ends in every stretch of half the limit. It need look at few bytes.
bool HasOnlyShortLines(std::string_view text) {
  constexpr std::size_t kHalf = kLongestLine / 2;
  for (; text.size() >= kHalf; text.remove_prefix(kHalf)) {
    if (text.substr(0, kHalf).find('\n') == std::string_view::npos) return false;
  }
  return true;
}

void CheckLines(std::string_view text, const std::string& file, Runner& runner) {
  if (text.size() <= kMostRows && HasOnlyShortLines(text)) return;
  const char line_end = text.find('\n') <= kLongestLine ? '\n' : '\r';
  std::size_t lines = 0;
  for (std::size_t at = 0; at < text.size();) {
    if (++lines % 65536 == 0) runner.CheckCancel();
    const std::size_t end = std::min(text.find(line_end, at), text.size());
    // A file may mix its line ends.
    if (end - at > kLongestLine &&
        text.substr(at, kLongestLine + 1).find_first_of("\r\n") == std::string_view::npos) {
      throw DataError(Text(file, ", line ", lines, ": the line is longer than the limit of ",
                           kLongestLine, " bytes. Each localization must have a line of its own"));
    }
    at = end + 1;
  }
  if (lines > kMostRows) {
    throw DataError(Text(file, ": the file has ", lines, " lines; the limit is ", kMostRows,
                         ". Split it into parts of the field"));
  }
}

std::string Unpacked(std::string_view archive, const std::string& file, Runner& runner) {
  std::string bytes;
  try {
    bytes = Gunzip(archive, kLargestTableBytes, runner);
  } catch (const DataError& error) {
    throw DataError(Text(file, ": ", error.what()));
  }
  // A tar archive names itself within its first header.
  const bool is_tar = bytes.size() > 262 && bytes.compare(257, 5, "ustar") == 0;
  if (is_tar || IsGzip(bytes) || std::ranges::any_of(kOtherFiles, [&](const OtherFile& other) {
        return bytes.starts_with(other.start);
      })) {
    throw DataError(Text(file, ": this gzip archive holds no text table. Unpack it first"));
  }
  return bytes;
}

}  // namespace

void RefuseOtherFiles(std::string_view start, const std::string& file) {
  if (IsGzip(start)) return;
  for (const OtherFile& other : kOtherFiles) {
    if (!start.starts_with(other.start)) continue;
    throw DataError(Text(file, ": this is ", other.kind, ", not a text table. ", other.advice));
  }
  const std::optional<DecodedText> decoded = DecodeText(std::string(start));
  if (!decoded || (decoded->text.empty() && start.size() > kLongestLine)) FailForNoText(file);
}

Table ParseTable(std::string bytes, const std::string& file, TableSource source, Runner& runner) {
  const bool is_packed = IsGzip(bytes);
  if (is_packed) bytes = Unpacked(bytes, file, runner);
  const std::optional<DecodedText> decoded = DecodeText(std::move(bytes));
  if (!decoded) FailForNoText(file);
  CheckLines(decoded->text, file, runner);
  const Layout layout = DetectLayout(decoded->text, file);
  source.form =
      Text(decoded->encoding, is_packed ? " text, gzipped; " : " text; ", LayoutText(layout));
  source.warnings = layout.warnings;
  if (decoded->is_doubtful) {
    source.warnings.emplace_back(
        "The file is in an old code page, and was read as Western European. If its text looks "
        "wrong, save it as UTF-8.");
  }
  std::vector<Column> columns = ParseRows(layout, file, source, runner);
  ApplyDecodeUnits(decoded->text, columns, source);
  ReadPixelSizeOfHeader(decoded->text, source);
  return Table(std::move(columns), std::move(source));
}

}  // namespace unblink
