#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "unblink/base/progress.h"

namespace unblink {

struct Column {
  using Numbers = std::vector<double>;
  using Texts = std::vector<std::string>;  // UTF-8

  std::string name;  // With its unit, as in a file's header: "x [nm]".
  std::variant<Numbers, Texts> values;
};

// How the table lies on the camera's image, as far as a file recorded it.
struct CameraRecord {
  std::string stated_in;  // Where the pixel size was found, in words for people.
  // The place on that image, in its pixels, from which the table's positions count.
  double origin_x = 0;
  double origin_y = 0;
  double aspect = 1;  // A pixel's size along the table's y, over that along its x.
};

// What a file told us beside its cells. Empty for a table made in memory.
struct TableSource {
  std::filesystem::path path;
  std::string checksum;              // "crc32:" and eight hex digits, of the file's bytes.
  std::vector<std::uint32_t> lines;  // The line on which each row begins, from 1.
  std::optional<double> pixel_size;  // In nm, from the file or one beside it.
  std::vector<std::string> warnings;
  std::string form;  // How the file held the table, in words for people.
  CameraRecord camera;
};

// Named columns of equal length. Analyses find the ones they need by name.
class Table {
 public:
  Table() = default;
  // Throws DataError if the lengths differ.
  explicit Table(std::vector<Column> columns, TableSource source = {});

  std::size_t rows() const { return rows_; }
  const std::vector<Column>& columns() const { return columns_; }
  const TableSource& source() const { return source_; }

  // The numeric column with exactly this name. Throws DataError if there is none.
  const Column::Numbers& numbers(std::string_view name) const;

 private:
  std::vector<Column> columns_;
  TableSource source_;
  std::size_t rows_ = 0;
};

// Reads a delimited text file, which may be gzipped, finding its encoding, header, delimiter and
// decimal mark. Columns keep their names and units.
Table ReadTable(const std::filesystem::path& path, const ProgressCallback& progress = {});

// Writes CSV, whole or not at all, and never over the file that the table came from.
// ThunderSTORM can import the file if every column is numeric.
void WriteTable(const Table& table, const std::filesystem::path& path,
                const ProgressCallback& progress = {});

}  // namespace unblink
