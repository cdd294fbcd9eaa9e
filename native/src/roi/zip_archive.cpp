#include "roi/zip_archive.h"

#include <boost/beast/zlib/inflate_stream.hpp>

#include "base/checksum.h"
#include "base/text.h"
#include "roi/bytes.h"

namespace unblink {
namespace {

std::string Inflate(std::string_view packed, std::size_t size) {
  namespace zlib = boost::beast::zlib;
  // The decoder looks ahead of the last code.
  const std::string padded = std::string(packed) + std::string(8, '\0');
  std::string bytes(size, '\0');
  zlib::z_params state;
  state.next_in = padded.data();
  state.avail_in = padded.size();
  state.next_out = bytes.data();
  state.avail_out = bytes.size();
  boost::system::error_code left_to_the_checksum;
  zlib::inflate_stream().write(state, zlib::Flush::sync, left_to_the_checksum);
  return bytes;
}

}  // namespace

// The offsets are those of PKWARE's end record, central directory and local header.
std::vector<ZipEntry> Unzip(std::string_view archive, std::string_view suffix) {
  const Bytes zip(archive, std::endian::little);
  const std::size_t end = std::min(archive.rfind("PK\5\6"), archive.size());
  std::size_t at = zip.Unsigned(end + 16, 4);
  std::size_t unpacked = 0;
  std::vector<ZipEntry> entries;
  for (std::uint32_t left = zip.Unsigned(end + 10, 2); left > 0; --left) {
    const std::string_view name = zip.Part(at + 46, zip.Unsigned(at + 28, 2));
    // macOS adds a shadow of each file.
    if (Lowercase(name).ends_with(suffix) && !name.starts_with("__MACOSX")) {
      const std::size_t local = zip.Unsigned(at + 42, 4);
      const std::string_view packed =
          zip.Part(local + 30 + zip.Unsigned(local + 26, 2) + zip.Unsigned(local + 28, 2),
                   zip.Unsigned(at + 20, 4));
      const std::size_t size = zip.Unsigned(at + 24, 4);
      unpacked += std::max(size, packed.size());
      if (unpacked > kLargestRegionBytes) {
        throw DataError(
            Text("the archive unpacks to over ", kLargestRegionBytes / 1'000'000, " MB"));
      }
      const bool stored = zip.Unsigned(at + 10, 2) == 0;
      entries.push_back({std::string(name), stored ? std::string(packed) : Inflate(packed, size)});
      if (Crc32(entries.back().bytes) != zip.Unsigned(at + 16, 4)) {
        throw DataError(Text(Quoted(name), " is damaged, encrypted or packed in an unusual way"));
      }
    }
    at += 46 + name.size() + zip.Unsigned(at + 30, 2) + zip.Unsigned(at + 32, 2);
  }
  return entries;
}

}  // namespace unblink
